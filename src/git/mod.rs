//! Everything that knows about git. It runs one `git status` for each repository, and no other
//! program.

mod answer;
mod boolean;
mod branch;
mod call;
mod change;
mod config;
mod control_file;
mod discover;
mod guard;
mod head;
mod marks;
mod plan;
mod porcelain;
mod question;
mod unavailable;

pub use answer::{Answer, Summary};
pub use branch::{Branch, Divergence};
pub use change::{Change, Counts, Mark, Stages};
pub use head::{Head, head_of};
pub use marks::Marks;
pub use plan::Plan;
pub use question::{Settings, Subject};
pub use unavailable::Unavailable;
