//! What a repository's own files say, read without running git. All of it is untrusted.

pub mod config;
pub mod control_file;
pub mod discover;
pub mod encoding;
pub mod head;
pub mod ignore_rules;
pub mod index;
pub mod operation;
pub mod real_path;
pub mod ref_files;
mod reftable;
