//! `--repos`: which repositories are checked, and the verdict on each.
//!
//! The verdict is made once, in `verdict.rs`. The screen, stderr, JSON and the exit code only
//! translate it.

mod child_repositories;
mod enclosing;
mod messages;
pub mod not_looked_into;
mod survey;
mod verdict;

pub use child_repositories::{ChildRepositories, root};
pub use enclosing::{Enclosing, EnclosingRepository};
pub use messages::Messages;
pub use survey::Survey;
pub use verdict::{Checked, Doubt, Gap, Outcome, Reason, Tally, Unchecked};
