//! Everything that knows about git. It runs one `git status` for each repository, and no other
//! program.

mod answer;
mod call;
mod command;
mod finder;
mod inquiry;
mod question;
mod repository;
mod scope;
mod status;
mod survey;
mod unavailable;

pub use answer::{Answer, Restriction, Summary};
pub use inquiry::Inquiry;
pub use question::{Settings, Subject};
pub use repository::discover::is_root;
pub use repository::head::{Head, head_of, last_move};
pub use repository::operation::Operation;
pub use status::branch::{Branch, Divergence};
pub use status::change::{Change, Counts, Mark, Record, Staged, Stages};
pub use survey::activity::Activity;
pub use unavailable::Unavailable;
