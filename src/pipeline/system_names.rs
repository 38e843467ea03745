//! Asks the system what it calls users, dates and numbers, and only for what is shown.

use std::collections::BTreeMap;

use crate::formatter::{Dates, SystemNames};
use crate::listing::Section;
use crate::options::{Format, Options, Scale, TimeStyle, Units};
use crate::system::platform::{self, DateFormat};
use crate::text::numerals::Numerals;

pub fn fetch(sections: &[Section], options: &Options) -> SystemNames {
    let style = &options.style;
    let mut system_names = SystemNames {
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
        let rows = sections.iter().flat_map(Section::rows_for_widths);
        for details in rows.filter_map(|row| row.entry.details.as_deref()) {
            if !style.hide_owner {
                system_names
                    .users
                    .entry(details.owner)
                    .or_insert_with_key(|&id| platform::user_name(id));
            }
            if !style.hide_group {
                system_names
                    .groups
                    .entry(details.group)
                    .or_insert_with_key(|&id| platform::group_name(id));
            }
        }
    }
    system_names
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
    let shows_fractions = *format == Format::Long || (style.blocks && format.is_ls_format());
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
