//! Makes the most of one screen. A terminal shows the end of the output, so that is where what
//! matters has to be.

pub mod changed_paths;
pub mod closing_lines;
pub mod focus;
pub mod footer;
mod git_footer;
mod git_lines;
pub mod layout;
pub mod news;
pub mod overview;
mod repos_footer;
mod series_lines;
pub mod summary;
mod view_footer;
