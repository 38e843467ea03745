//! The flags that choose which entries are listed.

use crate::cli::command_line::Flag;
use crate::options::Filter;
use crate::text::glob::Glob;

/// Any other flag is passed over. `--hide` counts only without `all`, which is `-a` or the like.
pub fn of(flags: &[Flag], all: bool) -> Filter {
    let mut filter = Filter {
        all,
        ..Filter::default()
    };
    for flag in flags.iter().cloned() {
        match flag {
            Flag::All | Flag::Unsorted => filter.dot_entries = true,
            Flag::AlmostAll => filter.dot_entries = false,
            Flag::Ignore(glob) => filter.ignored.push(glob),
            Flag::Hide(glob) if !all => filter.ignored.push(glob),
            Flag::IgnoreBackups => filter.ignored.extend([Glob::new(b"*~"), Glob::new(b".*~")]),
            Flag::Top(count) => filter.top = count,
            Flag::Since(span) => filter.since = Some(span),
            Flag::Match(pattern) => filter.patterns.push(pattern),
            Flag::Only(kinds) => filter.kinds = kinds,
            Flag::NoNoise => filter.no_noise = true,
            Flag::Stage(stage) => *filter.stages.get_or_insert_default() |= stage,
            _ => {}
        }
    }
    filter
}
