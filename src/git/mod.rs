//! Everything that knows about git.
//!
//! The pipeline starts a [`Query`] about some [`Subject`]s, and gets an [`Answer`] for each.
//! `inspect.rs` has the steps that are taken for one repository.

mod activity;
mod answer;
mod base;
mod commit_times;
mod comparison;
mod context;
mod diff;
mod inspect;
mod local_work;
mod network;
mod process;
mod query;
mod record;
mod refs;
mod repository;
mod scope;
mod status;
mod subject;
#[cfg(test)]
pub mod tests;
mod trunk;
mod unavailable;

pub use activity::Activity;
pub use answer::{Answer, RepositoryState, committed_files};
pub use base::{BaseName, NotCompared};
pub use commit_times::CommitTime;
pub use context::{Base, Plan, Settings};
pub use local_work::{LocalWork, Share, Standing, Unpushed};
pub use network::InRepository;
pub use query::{Answers, Query};
pub use record::{Mark, Record, ShownMark, Staged, Stages};
pub use repository::discover::{identity, is_root, looks_bare};
pub use repository::head::{Head, head_of, last_move};
pub use repository::operation::Operation;
pub use repository::real_path::real_path;
pub use status::{Branch, Change, ChangedPath, Counts, Divergence, Part, Restriction, paths_of};
pub use subject::{Subject, root_around};
pub use unavailable::Unavailable;
