//! Starts the one `git status` of a repository, so that it runs nothing and changes nothing.

mod guard;
mod invocation;
mod lfs;
mod outcome;
mod program;

pub use guard::Guard;
pub use invocation::Invocation;
pub use outcome::Outcome;
pub use program::find as find_program;
