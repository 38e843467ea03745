//! Given these entries, these lines. No test here needs files, git or a terminal.

mod builder;
mod closing_lines;
mod focus;
mod news;
mod notes;
mod series;
mod table;
