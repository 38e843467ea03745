//! Looks up what only some flags show, and only for the rows that were kept.

use std::io;
use std::path::Path;

use crate::listing::{Section, Source};
use crate::options::{Format, Options};
use crate::system::report::{Exit, Report};
use crate::system::{path, platform};
use crate::{git, scanner};

/// Returns whether the section can be shown.
pub fn fetch(section: &mut Section, options: &Options, report: &mut Report) -> bool {
    let shows_heads =
        options.style.branch && matches!(options.format, Format::Table | Format::Json);
    if shows_heads || options.shows_counts() {
        for row in section
            .rows
            .iter()
            .filter(|row| row.entry.is_dir() && !row.is_gone)
        {
            let dir = section.path_of(row.name);
            if platform::is_automount_point(&dir) {
                continue;
            }
            let extra = section.extras.entry(row.name).or_default();
            if shows_heads && !options.git.off {
                extra.head = git::head_of(&dir);
            }
            if options.shows_counts() {
                let unreadable = |error| report.cannot(Exit::Incomplete, "count", &dir, &error);
                extra.children = scanner::count_children(&dir).map_err(unreadable).ok();
            }
        }
    }
    if options.style.hyperlinks && options.format == Format::Long {
        find_destinations(section);
    }
    let is_lost = |error| report.cannot(Exit::Failure, "locate", Path::new("."), &error);
    !options.shows_absolute_paths() || locate(section).map_err(is_lost).is_ok()
}

/// A dangling link leads to where its target would be.
fn find_destinations(section: &mut Section) {
    for row in section.rows.unordered() {
        if let Some(link) = &row.entry.link {
            let path = section.path_of(row.name);
            let lexical =
                |_| std::path::absolute(path.with_file_name(path::from_bytes(&link.target)));
            let destination = platform::canonicalize(&path).or_else(lexical).ok();
            section.extras.entry(row.name).or_default().destination = destination;
        }
    }
}

/// Fails only when the working directory is gone.
fn locate(section: &mut Section) -> io::Result<()> {
    if let Source::Directory { path: dir, .. } = section.source {
        section.absolute_prefix = path::as_prefix(&std::path::absolute(dir)?);
        return Ok(());
    }
    for row in section.rows.unordered() {
        let absolute = std::path::absolute(path::from_bytes(row.name))?;
        let absolute = path::bytes(absolute.components().as_path()).to_vec();
        section.extras.entry(row.name).or_default().absolute_path = Some(absolute);
    }
    Ok(())
}
