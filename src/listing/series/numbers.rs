//! What the counters of a series have to tell: from where to where, and what is missing or empty.

use std::collections::HashSet;

use super::counter::Notation;

/// How many runs of missing or empty numbers are spelled out. Nobody would read more.
const MOST_RUNS: usize = 3;

/// With this many numbers, the step can be told without the last one.
const LONG_RUN: usize = 10;

/// With more than one number in this many absent, the numbers are ids, times of day or working
/// days, and nothing is missing.
const SPARSE: u64 = 5;

/// What is known about the counters of a series. Numbers are spelled as in the names.
pub struct Numbers {
    pub first: String,
    pub last: String,
    pub counts_days: bool,
    /// `None` where the steps are uneven, or too many numbers are absent to call them gaps.
    pub spacing: Option<Spacing>,
    pub empty: Runs,
}

pub struct Spacing {
    pub step: u64,
    pub missing: Runs,
}

/// Some of a series' numbers.
pub struct Runs {
    pub count: usize,
    /// The first few, such as `7` and `100-104`.
    pub spelled: Vec<String>,
    pub has_more: bool,
}

impl Numbers {
    /// `present` has at least two numbers, in order, and `ends` the text of its first and last.
    /// What other entries have `taken` is not missing.
    pub fn new(
        present: &[u64],
        empty: &[u64],
        taken: &HashSet<u64>,
        ends: [&[u8]; 2],
        notation: Notation,
    ) -> Self {
        let [first, last] = ends.map(|text| String::from_utf8_lossy(text).into_owned());
        // A long run may stop between two steps, as with 9000, 10000, 10500.
        let steady = if present.len() >= LONG_RUN {
            &present[..present.len() - 1]
        } else {
            present
        };
        // The step is 0 if two names have the same number, like `7` and `007`.
        let step = distances(steady).min().unwrap_or(0);
        let spacing = missing(present, step, taken).map(|missing| Spacing {
            step,
            missing: Runs::of(&missing, step, notation),
        });
        Self {
            first,
            last,
            counts_days: notation.is_date(),
            spacing,
            empty: Runs::of(empty, step, notation),
        }
    }

    pub fn gaps(&self) -> Option<&Runs> {
        let missing = &self.spacing.as_ref()?.missing;
        (missing.count > 0).then_some(missing)
    }
}

impl Runs {
    fn of(numbers: &[u64], step: u64, notation: Notation) -> Self {
        let spell = |run: &[u64]| {
            let first = notation.spell(run[0]);
            let last = notation.spell(run[run.len() - 1]);
            // Dates contain hyphens, so a hyphen between two of them would be hard to see.
            match (run.len(), notation) {
                (1, _) => first,
                (_, Notation::Digits { .. }) => format!("{first}-{last}"),
                (2, Notation::Date { .. }) => format!("{first}, {last}"),
                (_, Notation::Date { .. }) => format!("{first} to {last}"),
            }
        };
        let mut runs = numbers.chunk_by(|lower, higher| higher - lower == step);
        Self {
            count: numbers.len(),
            spelled: runs.by_ref().take(MOST_RUNS).map(spell).collect(),
            has_more: runs.next().is_some(),
        }
    }
}

fn distances(numbers: &[u64]) -> impl Iterator<Item = u64> {
    numbers.windows(2).map(|pair| pair[1] - pair[0])
}

/// The numbers in the gaps. `None` if the steps are uneven or too many numbers are absent.
fn missing(present: &[u64], step: u64, taken: &HashSet<u64>) -> Option<Vec<u64>> {
    if step == 0 || distances(present).any(|distance| distance == 0 || distance % step != 0) {
        return None;
    }
    let steps = (present[present.len() - 1] - present[0]) / step;
    let in_range = steps.saturating_add(1);
    // Give up early if too many must be absent, so as not to walk through a range of billions.
    let accounted_for = (present.len() + taken.len()) as u64;
    if in_range.saturating_sub(accounted_for) > in_range / SPARSE {
        return None;
    }

    let mut missing = Vec::new();
    for pair in present.windows(2) {
        let between = (1..(pair[1] - pair[0]) / step).map(|steps| pair[0] + steps * step);
        missing.extend(between.filter(|number| !taken.contains(number)));
    }
    (missing.len() as u64 <= in_range / SPARSE).then_some(missing)
}
