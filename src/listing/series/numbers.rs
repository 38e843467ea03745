//! What the counters of a series have to tell: from where to where, and what is missing or empty.

use std::collections::HashSet;

/// More would not be read.
const MOST_RUNS: usize = 3;

/// Enough to tell the step without the last number.
const LONG_RUN: usize = 10;

/// Numbers are spelled as in the names.
pub struct Numbers {
    pub first: String,
    pub last: String,
    /// How many there should be, for names with `-of-120`.
    pub expected: Option<u64>,
    /// `None` where the steps are uneven or more are missing than present, as with ids and times.
    pub missing: Option<Runs>,
    pub empty: Runs,
}

/// Some of a series' numbers.
pub struct Runs {
    pub count: usize,
    /// `7, 100-104`, or only the first few runs and `…`.
    pub text: String,
}

impl Numbers {
    /// `present` has at least two numbers, in order, and `ends` the digits of its first and last.
    /// `after` follows the counter in each name. What other entries have `taken` is not missing.
    pub fn new(
        present: &[u64],
        empty: &[u64],
        ends: [&[u8]; 2],
        after: &[u8],
        taken: &[&[u8]],
    ) -> Self {
        let [first, last] = ends.map(|digits| String::from_utf8_lossy(digits).into_owned());
        let spell = |number: u64| format!("{number:0width$}", width = first.len());
        // A long run may stop between two steps, as with 9000, 10000, 10500.
        let steady = &present[..present.len() - usize::from(present.len() >= LONG_RUN)];
        // It is 0 where `7` stands beside `007`.
        let step = distances(steady).min().unwrap_or(0);
        let as_spelled =
            |&digits: &&[u8]| value(digits).filter(|&it| spell(it).len() == digits.len());
        let missing = missing(
            present,
            step,
            &taken.iter().filter_map(as_spelled).collect(),
        );
        let total = after.strip_prefix(b"-of-").unwrap_or_default();
        let digits = total.iter().take_while(|it| it.is_ascii_digit()).count();
        Self {
            expected: value(&total[..digits]),
            missing: missing.map(|it| Runs::of(&it, step, spell)),
            empty: Runs::of(empty, step, spell),
            first,
            last,
        }
    }

    pub fn has_gaps(&self) -> bool {
        self.missing.as_ref().is_some_and(|it| it.count > 0)
    }
}

impl Runs {
    fn of(numbers: &[u64], step: u64, spell: impl Fn(u64) -> String) -> Self {
        let mut runs = numbers.chunk_by(|a, b| b - a == step);
        let mut texts = Vec::new();
        for run in runs.by_ref().take(MOST_RUNS) {
            texts.push(match *run {
                [first, .., last] => format!("{}-{}", spell(first), spell(last)),
                _ => spell(run[0]),
            });
        }
        if runs.next().is_some() {
            texts.push("…".to_owned());
        }
        Self {
            count: numbers.len(),
            text: texts.join(", "),
        }
    }
}

fn distances(numbers: &[u64]) -> impl Iterator<Item = u64> {
    numbers.windows(2).map(|pair| pair[1] - pair[0])
}

fn missing(present: &[u64], step: u64, taken: &HashSet<u64>) -> Option<Vec<u64>> {
    if step == 0 || distances(present).any(|it| it == 0 || it % step != 0) {
        return None;
    }
    let mut missing = Vec::new();
    for pair in present.windows(2) {
        let between = (1..(pair[1] - pair[0]) / step).map(|steps| pair[0] + steps * step);
        for number in between.filter(|it| !taken.contains(it)) {
            if missing.len() == present.len() {
                return None;
            }
            missing.push(number);
        }
    }
    Some(missing)
}

/// `None` for more digits than a counter has.
pub fn value(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}
