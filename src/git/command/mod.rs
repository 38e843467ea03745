//! Starts the one `git status` of a repository, so that it runs nothing and changes nothing.

mod arguments;
mod guard;
mod lfs;
mod outcome;
mod program;

pub use arguments::Invocation;
pub use guard::Guard;
pub use outcome::Report;
pub use program::find as find_program;
