//! What the counters of a series have to tell: from where to where, and what is missing or empty.

use std::collections::HashSet;

use super::counter::Notation;

/// How many runs of missing or empty numbers are spelled out. Nobody would read more.
pub const MOST_RUNS: usize = 3;

/// With this many numbers, the step can be told without the last one.
const LONG_RUN: usize = 10;

/// With more than one number in this many absent, the numbers are ids or times of day, and nothing
/// is missing. With as many members empty, that is how they should be, as with error logs.
const SPARSE: usize = 5;

/// What is known about the counters of a series. Numbers are spelled as in the names.
pub struct Numbers {
    pub first: String,
    pub last: String,
    pub counts_days: bool,
    /// `None` where the steps are uneven, or too many numbers are absent to call them gaps.
    pub spacing: Option<Spacing>,
    /// `None` unless a few members are empty.
    pub empty: Option<Runs>,
}

pub struct Spacing {
    pub step: u64,
    pub missing: Runs,
    /// Every step has a member. Where none is missing, another name or a weekend may explain a gap.
    pub is_unbroken: bool,
}

/// Some of a series' numbers.
pub struct Runs {
    pub count: usize,
    /// The first few, such as `7` and `100-104`.
    pub spelled: Vec<String>,
    pub has_more: bool,
}

impl Numbers {
    /// `present` has at least two numbers, in order. What other entries have `taken` is not missing.
    pub fn new(present: &[u64], empty: &[u64], taken: &HashSet<u64>, notation: Notation) -> Self {
        let (first, last) = (present[0], present[present.len() - 1]);
        // A long run may stop between two steps, as with 9000, 10000, 10500.
        let steady = if present.len() >= LONG_RUN {
            &present[..present.len() - 1]
        } else {
            present
        };
        // The step is 0 if two names have the same number, like `7` and `007`.
        let step = distances(steady).min().unwrap_or(0);
        let spacing = missing(present, step, taken, notation).map(|missing| Spacing {
            step,
            missing: Runs::of(&missing, step, notation),
            is_unbroken: distances(present).all(|distance| distance == step),
        });
        let has_few_empty = !empty.is_empty() && is_rare(empty.len(), present.len());
        Self {
            first: notation.spell(first),
            last: notation.spell(last),
            counts_days: notation.is_date(),
            spacing,
            // With a larger step, `12-14` would suggest a file 13.
            empty: has_few_empty.then(|| Runs::of(empty, 1, notation)),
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

/// Saturday and Sunday as remainders of a day's number, but for one on which the series has a member.
fn days_off(present: &[u64]) -> Vec<u64> {
    // Day 0 was a Thursday.
    let mut weekend = vec![2, 3];
    weekend.retain(|&weekday| !present.iter().any(|day| day % 7 == weekday));
    weekend
}

/// The steps between the `present` numbers that have no member.
fn absent(present: &[u64], step: u64) -> Vec<u64> {
    let mut absent = Vec::new();
    for pair in present.windows(2) {
        absent.extend((1..(pair[1] - pair[0]) / step).map(|steps| pair[0] + steps * step));
    }
    absent
}

/// The numbers in the gaps. `None` if the steps are uneven or too many numbers are absent.
fn missing(
    present: &[u64],
    step: u64,
    taken: &HashSet<u64>,
    notation: Notation,
) -> Option<Vec<u64>> {
    if step == 0 || distances(present).any(|distance| distance == 0 || distance % step != 0) {
        return None;
    }
    // Give up early if most must be absent, so as not to walk through a range of billions.
    let steps = (present[present.len() - 1] - present[0]) / step;
    if steps / 2 > (present.len() + taken.len()) as u64 {
        return None;
    }

    let mut missing = absent(present, step);
    if notation.is_date() {
        let days_off = days_off(present);
        missing.retain(|day| !days_off.contains(&(day % 7)));
    }
    let expected = present.len() + missing.len();
    missing.retain(|number| !taken.contains(number));
    is_rare(missing.len(), expected).then_some(missing)
}

fn is_rare(count: usize, among: usize) -> bool {
    count <= among / SPARSE
}
