//! What git says about one subject.

use std::sync::Arc;

use super::branch::Branch;
use super::guard::Restrictions;
use super::marks::Marks;

#[derive(Debug)]
pub struct Answer {
    pub marks: Marks,
    pub summary: Arc<Summary>,
}

/// What holds for a whole repository.
#[derive(Debug)]
pub struct Summary {
    pub branch: Branch,
    pub restrictions: Restrictions,
    /// What git said although it succeeded, such as a directory it could not read.
    pub warning: Option<String>,
}
