//! Starts git so that it reads only the repository that we checked, runs nothing that this
//! repository names, and changes nothing.

mod git;
mod guard;
mod lfs;
mod output;
mod program;
mod scratch;

pub use git::Git;
pub use output::Output;
