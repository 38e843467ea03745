//! What `git status` printed, and what that means for each entry. Pure.

pub mod branch;
pub mod change;
pub mod marks;
pub mod porcelain;
pub mod records;
