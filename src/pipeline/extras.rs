//! Looks up what only some flags show. This happens after sorting, so that the rows that `--top`
//! or a filter dropped cost nothing.

use std::io;
use std::path::Path;

use crate::listing::Section;
use crate::options::Options;
use crate::system::report::{Exit, Report};
use crate::system::{parallel, path, platform};
use crate::{git, scanner};

/// Returns whether the section can be shown.
pub fn fetch(section: &mut Section, options: &Options, report: &mut Report) -> bool {
    let shows_heads =
        options.git.shows_heads && !section.git.iter().any(|answer| answer.is_on_network());
    if shows_heads || options.shows_counts() {
        look_into_directories(section, shows_heads, options, report);
    }
    if options.style.hyperlinks && options.format.is_long() {
        find_destinations(section);
    }
    if options.shows_absolute_paths()
        && let Err(error) = locate(section)
    {
        report.cannot(Exit::Failure, "locate", Path::new("."), &error);
        return false;
    }
    true
}

fn look_into_directories(
    section: &mut Section,
    reads_head: bool,
    options: &Options,
    report: &mut Report,
) {
    let counts = options.shows_counts();
    let stays_out = |dir: &Path| {
        (!options.waits_for_mounts() && platform::is_network_mount(dir))
            || platform::is_automount_point(dir)
    };
    let rows = section.rows.unordered().iter();
    let dirs = rows.filter(|row| row.entry.is_dir() && !row.is_gone);
    let names: Vec<_> = dirs.map(|row| row.name).collect();
    let found = parallel::overlap(&names, |&name| {
        let dir = section.path_of(name);
        if stays_out(&dir) {
            return None;
        }
        let head = if reads_head { git::head_of(&dir) } else { None };
        Some((name, head, counts.then(|| scanner::count_children(&dir))))
    });
    for (name, head, count) in found.into_iter().flatten() {
        let children = match count {
            Some(Ok(count)) => Some(count),
            Some(Err(error)) => {
                report.cannot(Exit::Incomplete, "count", &section.path_of(name), &error);
                None
            }
            None => None,
        };
        let extra = section.extras.entry(name).or_default();
        extra.head = head;
        extra.children = children;
    }
}

/// A dangling link leads to where its target would be.
fn find_destinations(section: &mut Section) {
    let rows = section.rows.unordered().iter();
    let links: Vec<_> = rows
        .filter_map(|row| Some((row.name, row.entry.link.as_deref()?)))
        .collect();
    let found = parallel::overlap(&links, |&(name, link)| {
        let path = section.path_of(name);
        let destination = platform::canonicalize(&path).or_else(|_| {
            let target = path.with_file_name(path::from_bytes(&link.target));
            std::path::absolute(target)
        });
        (name, destination.ok())
    });
    for (name, destination) in found {
        section.extras.entry(name).or_default().destination = destination;
    }
}

/// Fails only when the working directory is gone.
fn locate(section: &mut Section) -> io::Result<()> {
    if let Some(dir) = section.directory {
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
