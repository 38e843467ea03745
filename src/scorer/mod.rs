//! Relevance: which signals an entry gives, and what each is worth. Pure.

mod roles;

pub use roles::{Roles, Rule};

use crate::entry::timestamp::{DAY, HOUR, Timestamp, WEEK};
use crate::entry::{Entry, Kind};
use crate::git::Mark;
use crate::system::path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Conflict,
    Modified,
    Added,
    Untracked,
    Deleted,
    Unfinished,
    LastHour,
    LastDay,
    LastWeek,
    EntryPoint,
    Executable,
    Directory,
    Hidden,
    Noise,
}

pub struct Part {
    signal: Signal,
    pub label: &'static str,
    pub points: i16,
}

const fn part(signal: Signal, label: &'static str, points: i16) -> Part {
    Part {
        signal,
        label,
        points,
    }
}

/// In the order of [`Signal`].
const PARTS: [Part; 14] = [
    part(Signal::Conflict, "conflict", 110),
    part(Signal::Modified, "modified", 100),
    part(Signal::Added, "added", 90),
    part(Signal::Untracked, "untracked", 75),
    part(Signal::Deleted, "deleted", 60),
    part(Signal::Unfinished, "unfinished", 40),
    part(Signal::LastHour, "last hour", 50),
    part(Signal::LastDay, "last day", 35),
    part(Signal::LastWeek, "last week", 20),
    part(Signal::EntryPoint, "entry point", 30),
    part(Signal::Executable, "executable", 15),
    part(Signal::Directory, "directory", 5),
    part(Signal::Hidden, "hidden", -30),
    part(Signal::Noise, "noise", -50),
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    signals: u16,
    total: i16,
}

impl Score {
    pub fn total(self) -> i16 {
        self.total
    }

    pub fn has(self, signal: Signal) -> bool {
        self.signals & (1 << signal as u16) != 0
    }

    pub fn parts(self) -> impl Iterator<Item = &'static Part> {
        PARTS.iter().filter(move |part| self.has(part.signal))
    }

    fn with(self, signal: Option<Signal>) -> Self {
        signal.map_or(self, |signal| Self {
            signals: self.signals | 1 << signal as u16,
            total: self.total + PARTS[signal as usize].points,
        })
    }
}

pub struct Scorer<'a> {
    pub roles: &'a Roles,
    pub now: Timestamp,
}

/// What git adds to an entry's score.
#[derive(Clone, Copy, Default)]
pub struct Tracking {
    pub mark: Option<Mark>,
    /// Ignored, in a directory where not everything is.
    pub is_ignored: bool,
    /// A repository that holds work found nowhere else.
    pub is_unfinished: bool,
    /// When work last happened inside, if that outranks the entry's own time.
    pub activity: Option<Timestamp>,
}

impl Scorer<'_> {
    pub fn score(&self, name: &[u8], entry: &Entry, tracking: Tracking) -> Score {
        let is_dir = entry.is_dir();
        let has_tracked_change = tracking.mark.is_some_and(|mark| mark != Mark::Untracked);
        let holds_work = (is_dir && has_tracked_change) || tracking.is_unfinished;
        let is_noise = !holds_work && (tracking.is_ignored || self.roles.is_noise(name, is_dir));
        let is_hidden = path::is_dotfile(name) || entry.stat.is_some_and(|stat| stat.hidden);
        // Build output is always fresh, and that says nothing.
        let time = (tracking.activity.filter(|_| !is_noise))
            .or(entry.modified())
            .filter(|_| is_dir || !tracking.is_ignored);
        let unfinished = tracking.is_unfinished.then_some(Signal::Unfinished);
        Score::default()
            .with(tracking.mark.map(change).or(unfinished))
            .with(time.and_then(|time| recency(time.age(self.now))))
            .with((!is_dir && self.roles.is_entry_point(name)).then_some(Signal::EntryPoint))
            .with((entry.kind() == Kind::Exec).then_some(Signal::Executable))
            .with((is_dir && !is_noise).then_some(Signal::Directory))
            .with(is_hidden.then_some(Signal::Hidden))
            .with(is_noise.then_some(Signal::Noise))
    }
}

fn change(mark: Mark) -> Signal {
    match mark {
        Mark::Conflict => Signal::Conflict,
        Mark::Modified => Signal::Modified,
        Mark::Added => Signal::Added,
        Mark::Untracked => Signal::Untracked,
        Mark::Deleted => Signal::Deleted,
    }
}

fn recency(age: i64) -> Option<Signal> {
    match age {
        0..HOUR => Some(Signal::LastHour),
        HOUR..DAY => Some(Signal::LastDay),
        DAY..WEEK => Some(Signal::LastWeek),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::entry::FileType;
    use crate::entry::sample;

    fn total(name: &str, file_type: FileType, age: i64, tracking: Tracking) -> i16 {
        let scorer = Scorer {
            roles: &Roles::default(),
            now: Timestamp::at(0),
        };
        let score = scorer.score(name.as_bytes(), &sample(file_type, 0, -age), tracking);
        assert_eq!(
            score.parts().map(|part| part.points).sum::<i16>(),
            score.total()
        );
        score.total()
    }

    fn marked(mark: Mark) -> Tracking {
        Tracking {
            mark: Some(mark),
            ..Tracking::default()
        }
    }

    #[test]
    fn the_table_is_in_the_order_of_the_signals() {
        assert!(
            PARTS
                .iter()
                .enumerate()
                .all(|(index, part)| part.signal as usize == index)
        );
    }

    #[test]
    fn recency_steps_down_at_an_hour_a_day_and_a_week() {
        let ages = [
            -DAY - 1,
            -DAY,
            0,
            HOUR - 1,
            HOUR,
            DAY - 1,
            DAY,
            WEEK - 1,
            WEEK,
        ];
        let points = ages.map(|age| total("a", FileType::Regular, age, Tracking::default()));
        assert_eq!(points, [0, 50, 50, 50, 35, 35, 20, 20, 0]);
    }

    #[test]
    fn each_mark_has_its_points() {
        let marks = [
            Mark::Conflict,
            Mark::Modified,
            Mark::Added,
            Mark::Untracked,
            Mark::Deleted,
        ];
        let points = marks.map(|mark| total("a", FileType::Regular, WEEK, marked(mark)));
        assert_eq!(points, [110, 100, 90, 75, 60]);
    }

    #[test]
    fn roles_depend_on_being_a_directory() {
        let plain = |name, file_type| total(name, file_type, WEEK, Tracking::default());
        assert_eq!(plain("main.rs", FileType::Regular), 30);
        assert_eq!(plain("main.rs", FileType::Directory), 5);
        assert_eq!(plain("build", FileType::Regular), 0);
        assert_eq!(plain("a.egg-info", FileType::Directory), -50);
        assert_eq!(plain(".venv", FileType::Directory), -80);
    }

    #[test]
    fn only_tracked_changes_save_a_directory_from_being_noise() {
        assert_eq!(
            total("build", FileType::Directory, WEEK, marked(Mark::Modified)),
            105
        );
        assert_eq!(
            total("build", FileType::Directory, WEEK, marked(Mark::Untracked)),
            25
        );
    }
}
