//! Looks up what only some flags show, and only for the rows that were kept.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use crate::formatter::{Dates, Locale};
use crate::listing::{Row, Section, Source};
use crate::options::{Format, Options, Scale, TimeStyle, Units};
use crate::system::platform::DateFormat;
use crate::system::report::{Exit, Report};
use crate::system::{path, platform};
use crate::text::numerals::Numerals;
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

pub fn locale(sections: &[Section], options: &Options) -> Locale {
    let style = &options.style;
    let mut locale = Locale {
        dates: dates(options),
        numerals: numerals(options),
        host: if style.hyperlinks {
            platform::url_host()
        } else {
            Vec::new()
        },
        users: BTreeMap::new(),
        groups: BTreeMap::new(),
    };
    if options.format == Format::Long && !style.numeric_ids {
        let rows = sections.iter().flat_map(|section| {
            section
                .rows
                .unordered()
                .iter()
                .copied()
                .chain(section.bystanders())
        });
        for details in rows.filter_map(|row: Row| row.entry.details.as_deref()) {
            if !style.hide_owner {
                locale
                    .users
                    .entry(details.owner)
                    .or_insert_with_key(|&id| platform::user_name(id));
            }
            if !style.hide_group {
                locale
                    .groups
                    .entry(details.group)
                    .or_insert_with_key(|&id| platform::group_name(id));
            }
        }
    }
    locale
}

fn dates(options: &Options) -> Option<Dates> {
    let is_shown = matches!(options.format, Format::Long | Format::Table);
    let formats = match options.style.time_style.as_ref().filter(|_| is_shown)? {
        TimeStyle::Relative => return None,
        TimeStyle::Locale => ["%b %e  %Y", "%b %e %H:%M"].map(platform::date_format_of_ls),
        TimeStyle::Dates { old, recent } => [old, recent].map(|it| it.clone().into_bytes()),
    };
    let [old, recent] = formats.map(|format| DateFormat::new(&format));
    Some(Dates { old, recent })
}

fn numerals(options: &Options) -> Numerals {
    let Options { format, style, .. } = options;
    let shows_fractions = *format == Format::Long || (style.blocks && format.is_of_ls());
    let is_local = |units: &Units| {
        units.is_grouped || (shows_fractions && !matches!(units.scale, Scale::Fixed { .. }))
    };
    if style
        .size_units
        .iter()
        .chain(&style.block_units)
        .any(is_local)
    {
        platform::numerals()
    } else {
        Numerals::default()
    }
}
