//! The note of a series against plain arithmetic, over seeded random numbers and dates.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::series::notes;
use crate::support::{DAY, OnTerminal, Sandbox, rounds};

/// Enough for each kind of note to come up.
const FEWEST_ROUNDS: u64 = 200;

#[derive(Clone, Copy)]
enum Counter {
    Padded(usize),
    /// The days since 1 December 2023, so that the end of a year and a leap day come soon.
    Date(&'static str),
}

impl Counter {
    fn spell(self, number: u64) -> String {
        match self {
            Self::Padded(width) => format!("{number:0width$}"),
            Self::Date(separator) => {
                let (year, month, day) = date_after(number);
                format!("{year}{separator}{month:02}{separator}{day:02}")
            }
        }
    }

    fn spell_run(self, run: &[u64]) -> String {
        let first = self.spell(run[0]);
        let last = self.spell(run[run.len() - 1]);
        match (self, run.len()) {
            (_, 1) => first,
            (Self::Padded(_), _) => format!("{first}-{last}"),
            (Self::Date(_), 2) => format!("{first}, {last}"),
            (Self::Date(_), _) => format!("{first} to {last}"),
        }
    }

    /// `9 missing: 7, 100-104, 200, …`
    fn list(self, adjective: &str, numbers: &[u64], step: u64) -> String {
        let runs = numbers.chunk_by(|lower, higher| lower + step == *higher);
        let mut runs: Vec<String> = runs.map(|run| self.spell_run(run)).collect();
        if runs.len() > 3 {
            runs.splice(3.., ["…".to_owned()]);
        }
        format!("{} {adjective}: {}", numbers.len(), runs.join(", "))
    }
}

fn date_after(days: u64) -> (u64, u64, u64) {
    let mut date = (2023, 12, 1);
    for _ in 0..days {
        let (year, month, day) = date;
        let days_in_month = match month {
            2 if year % 4 == 0 => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        date = if day < days_in_month {
            (year, month, day + 1)
        } else if month < 12 {
            (year, month + 1, 1)
        } else {
            (year + 1, 1, 1)
        };
    }
    date
}

struct Photos {
    counter: Counter,
    present: Vec<u64>,
    empty: Vec<u64>,
    /// The numbers of videos, which share a counter with the photos unless it is a date.
    videos: Vec<u64>,
    /// The numbers of unfinished downloads, which are missing all the same.
    partial: Vec<u64>,
    states_total: bool,
}

impl Photos {
    fn random(rng: &mut Rng) -> Self {
        let (counter, stride) = if rng.bool() {
            let separator = ["-", "", "_"][rng.usize(..3)];
            (Counter::Date(separator), [1, 1, 2, 7][rng.usize(..4)])
        } else {
            (
                Counter::Padded(rng.usize(..6)),
                [1, 1, 2, 500][rng.usize(..4)],
            )
        };
        let start = [0, 1, 75, 1001][rng.usize(..4)];
        let percent_gone = [0, 5, 20, 60][rng.usize(..4)];
        let all = (0..rng.u64(30..70)).map(|steps| start + steps * stride);
        let (mut present, gone): (Vec<_>, Vec<_>) =
            all.partition(|_| rng.u8(..100) >= percent_gone);
        if matches!(counter, Counter::Date(_)) && rng.u8(..3) == 0 {
            present.retain(|day| ![1, 2].contains(&(day % 7)));
        }
        if let Some(&last) = present.last()
            && rng.u8(..8) == 0
        {
            present.push(last + stride + 1);
        }
        let one_empty_in = [30, 30, 3][rng.usize(..3)];
        let mut some_of = |numbers: &[u64], one_in: u8| -> Vec<u64> {
            let chosen = numbers.iter().copied().filter(|_| rng.u8(..one_in) == 0);
            chosen.take(9).collect()
        };
        Self {
            counter,
            empty: some_of(&present, one_empty_in),
            videos: some_of(&gone, 10),
            partial: some_of(&gone, 10),
            present,
            states_total: rng.u8(..4) == 0,
        }
    }

    fn ending(&self) -> &str {
        if self.states_total {
            "-of-0777.jpg"
        } else {
            ".jpg"
        }
    }

    fn write(&self, sandbox: &Sandbox) {
        let name = |number| format!("p_{}{}", self.counter.spell(number), self.ending());
        for &number in &self.present {
            let contents = if self.empty.contains(&number) {
                ""
            } else {
                "x"
            };
            sandbox.write(name(number), contents);
        }
        for &number in &self.videos {
            sandbox.write(format!("clip{}.mov", self.counter.spell(number)), "");
        }
        for &number in &self.partial {
            sandbox.write(name(number) + ".part", "");
        }
        sandbox.aged_throughout(".", 40 * DAY);
    }

    fn step(&self) -> u64 {
        let but_last = &self.present[..self.present.len() - 1];
        but_last
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .min()
            .unwrap()
    }

    /// The steps of the range, less the days of a weekend on which no member falls.
    fn range(&self) -> Vec<u64> {
        let first = self.present[0];
        let last = self.present[self.present.len() - 1];
        let mut range: Vec<u64> = (first..=last).step_by(self.step() as usize).collect();
        if let Counter::Date(_) = self.counter {
            // 1 December 2023 was a Friday.
            for weekday in [1, 2] {
                if self.present.iter().all(|day| day % 7 != weekday) {
                    range.retain(|day| day % 7 != weekday);
                }
            }
        }
        range
    }

    /// `None` where the note has to keep quiet about gaps.
    fn missing(&self) -> Option<Vec<u64>> {
        let range = self.range();
        let is_taken = |number| match self.counter {
            Counter::Date(_) => false,
            Counter::Padded(_) => self.videos.contains(number),
        };
        let absent = range.iter().filter(|number| !self.present.contains(number));
        let missing: Vec<u64> = absent
            .filter(|number| !is_taken(*number))
            .copied()
            .collect();
        let is_even = self.present.iter().all(|number| range.contains(number));
        (is_even && missing.len() * 5 <= range.len()).then_some(missing)
    }

    fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        if self.states_total {
            faults.push(format!("{} of 777 files", self.present.len()));
        }
        if let Some(missing @ [_, ..]) = self.missing().as_deref() {
            faults.push(self.counter.list("missing", missing, self.step()));
        }
        if !self.empty.is_empty() && self.empty.len() * 5 <= self.present.len() {
            faults.push(self.counter.list("empty", &self.empty, 1));
        }
        faults
    }

    fn note(&self) -> String {
        let counter = self.counter;
        let step = self.step();
        let first = counter.spell(self.present[0]);
        let last = counter.spell(self.present[self.present.len() - 1]);
        let mut range = format!("{first} to {last}");
        if self.missing().is_some() && step > 1 {
            range += &format!(", every {step}");
            if matches!(counter, Counter::Date(_)) {
                range += " days";
            }
        }

        let label = format!("p_*{}:", self.ending());
        let faults = self.faults();
        let is_unbroken = self
            .present
            .is_sorted_by(|lower, higher| lower + step == *higher);
        if !faults.is_empty() {
            format!("{label} {} ({range})", faults.join(", "))
        } else if is_unbroken {
            format!("{label} {range}, no gaps")
        } else {
            format!("{label} {range}")
        }
    }
}

#[test]
fn each_note_agrees_with_plain_arithmetic() {
    let mut seen = BTreeSet::new();
    for seed in 0..(rounds() / 5).max(FEWEST_ROUNDS) {
        let photos = Photos::random(&mut Rng::with_seed(seed));
        if photos.present.len() < 10 {
            continue;
        }
        let sandbox = Sandbox::new();
        photos.write(&sandbox);
        assert_eq!(notes(&sandbox, ""), [photos.note()], "seed {seed}");
        let is_date = matches!(photos.counter, Counter::Date(_));
        seen.insert((is_date, photos.missing().map(|missing| missing.is_empty())));
    }
    assert_eq!(
        seen.len(),
        6,
        "gaps, no gaps and silence come up for numbers and for dates"
    );
}

#[test]
fn each_fault_stays_in_sight_at_every_height_and_on_one_line() {
    let mut faulty = 0;
    for seed in 0..(rounds() / 50).max(20) {
        let mut rng = Rng::with_seed(seed);
        let photos = Photos::random(&mut rng);
        if photos.present.len() < 10 || photos.faults().is_empty() {
            continue;
        }
        faulty += 1;
        let sandbox = Sandbox::new();
        photos.write(&sandbox);
        if rng.bool() {
            sandbox.sh("git init -q; git add .; git commit -qm 1; echo 1 | tee a b c .d");
        }
        for height in 10..=60 {
            let args = ["", "--as-ls", "--as-ls -l", "recent", "--table"][rng.usize(..5)];
            let width = rng.u16(50..130);
            let screen = sandbox.wodilist(args).on_terminal(width, height);
            let lines = screen.unwrapped_lines();
            let context = format!("seed {seed}, {args:?} at {width}x{height}: {lines:#?}");
            let place = lines.iter().position(|(line, _)| line.contains("p_*"));
            let closing = &lines[place.expect(&context)..];
            assert!(closing.len() < height.into(), "{context}");
            assert!(closing.iter().all(|&(_, rows)| rows == 1), "{context}");
            for fault in photos.faults() {
                let count = fault.split(':').next().unwrap();
                assert!(closing[0].0.contains(count), "{fault}, {context}");
            }
        }
    }
    assert!(faulty > 0);
}
