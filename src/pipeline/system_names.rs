//! Asks the system what it calls users, dates and numbers, and only for what is shown.

use std::collections::BTreeMap;

use crate::entry::Details;
use crate::formatter::{Dates, SystemNames};
use crate::listing::Section;
use crate::options::{Format, Options, Scale, TimeStyle, Units};
use crate::system::platform::{self, DateFormat};
use crate::text::numerals::Numerals;

pub fn fetch(sections: &[Section], options: &Options) -> SystemNames {
    let style = &options.style;
    let accounts =
        |is_hidden: bool, id_in: fn(&Details) -> u32, name_of: fn(u32) -> Option<Vec<u8>>| {
            let mut names = BTreeMap::new();
            if options.format == Format::Long && !is_hidden && !style.numeric_ids {
                let rows = sections.iter().flat_map(Section::rows_for_widths);
                for details in rows.filter_map(|row| row.entry.details.as_deref()) {
                    let id = id_in(details);
                    names.entry(id).or_insert_with(|| name_of(id));
                }
            }
            names
        };
    let host = style.hyperlinks.then(platform::url_host);
    SystemNames {
        dates: dates(options),
        numerals: numerals(options),
        host: host.unwrap_or_default(),
        users: accounts(style.hide_owner, |it| it.owner, platform::user_name),
        groups: accounts(style.hide_group, |it| it.group, platform::group_name),
    }
}

fn dates(options: &Options) -> Option<Dates> {
    let is_shown = options.has_table_rows() || options.format == Format::Long;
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
    let mut units = style.size_units.iter().chain(&style.block_units);
    match units.any(is_local) {
        true => platform::numerals(),
        false => Numerals::default(),
    }
}
