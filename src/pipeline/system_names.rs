//! Asks the system what it calls users, dates and numbers, and only for what is shown.

use crate::entry::Details;
use crate::formatter::{Accounts, Dates, SystemNames};
use crate::listing::Section;
use crate::options::{Need, Options, Scale, TimeStyle, Units};
use crate::system::platform::{self, DateFormat};
use crate::text::numerals::Numerals;

pub fn fetch(sections: &[Section], options: &Options) -> SystemNames {
    let mut names = SystemNames {
        numerals: numerals(options),
        ..SystemNames::default()
    };
    if options.needs(Need::Calendar) {
        names.dates = options.style.time_style.as_ref().and_then(dates);
        // Twenty rows of `2y ago` would tell nothing.
        if options.git.commit_times.is_on() && options.style.time_style.is_none() {
            names.days = dates(&TimeStyle::dates("%Y-%m-%d", "%Y-%m-%d"));
        }
    }
    if options.style.hyperlinks {
        names.host = platform::url_host();
    }
    let has_numeric_ids = options
        .format
        .long()
        .is_some_and(|long| long.has_numeric_ids);
    if options.needs(Need::UserNames) && !has_numeric_ids {
        names.users = accounts(sections, |details| details.owner, platform::user_name);
    }
    if options.needs(Need::GroupNames) && !has_numeric_ids {
        names.groups = accounts(sections, |details| details.group, platform::group_name);
    }
    names
}

fn accounts(
    sections: &[Section],
    id_in: fn(&Details) -> u32,
    name_of: fn(u32) -> Option<Vec<u8>>,
) -> Accounts {
    let mut names = Accounts::new();
    let rows = sections.iter().flat_map(Section::rows_for_widths);
    for details in rows.filter_map(|row| row.entry.details.as_deref()) {
        let id = id_in(details);
        names.entry(id).or_insert_with(|| name_of(id));
    }
    names
}

fn dates(style: &TimeStyle) -> Option<Dates> {
    match style {
        TimeStyle::Relative => None,
        TimeStyle::Locale => Some(Dates {
            old: DateFormat::new(&platform::date_format_of_ls("%b %e  %Y")),
            recent: DateFormat::new(&platform::date_format_of_ls("%b %e %H:%M")),
        }),
        TimeStyle::Dates { old, recent } => Some(Dates {
            old: DateFormat::new(old.as_bytes()),
            recent: DateFormat::new(recent.as_bytes()),
        }),
    }
}

/// The locale is loaded only if some size needs its decimal point or its separator of thousands.
fn numerals(options: &Options) -> Numerals {
    let Options { format, style, .. } = options;
    let shows_sizes_of_ls = format.is_long() || (style.shows_blocks() && format.is_of_ls());
    let needs_locale = |units: &Units| {
        let has_fractions = !matches!(units.scale, Scale::Fixed { .. });
        units.is_grouped || (shows_sizes_of_ls && has_fractions)
    };
    if style
        .size_units
        .iter()
        .chain(&style.block_units)
        .any(needs_locale)
    {
        platform::numerals()
    } else {
        Numerals::default()
    }
}
