//! Relevance: which signals an entry gives, and what each is worth. Pure.

mod entry_points;
mod roles;
mod score;

pub use entry_points::{is_beside_the_program, starts_a_program};
pub use roles::{Roles, Rule};
pub use score::{Score, Signal};

use crate::entry::timestamp::{DAY, HOUR, Timestamp, WEEK};
use crate::entry::{Entry, Kind};
use crate::git::{CommitTime, Mark};
use crate::system::path;

pub struct Scorer<'a> {
    pub roles: &'a Roles,
    pub now: Timestamp,
}

/// What git adds to an entry's score.
#[derive(Clone, Copy, Default)]
pub struct GitFacts {
    pub mark: Option<Mark>,
    /// Ignored, in a directory where not everything is.
    pub is_ignored: bool,
    /// A directory in which git tracks files.
    pub has_tracked_files: bool,
    /// A changed file that is listed by its path, and that has noise among the directories in it.
    pub lies_in_noise: bool,
    /// A repository that holds work found nowhere else, or with `--base` an entry that the
    /// branch has changed.
    pub is_unfinished: bool,
    /// When work last happened inside, if that outranks the entry's own time.
    pub activity: Option<Timestamp>,
    /// With `--time=commit`.
    pub last_commit: Option<CommitTime>,
}

impl Scorer<'_> {
    pub fn score(&self, name: &[u8], entry: &Entry, facts: GitFacts) -> Score {
        let is_dir = entry.is_dir();
        let has_tracked_change = facts.mark.is_some_and(|mark| mark != Mark::Untracked);
        let holds_work = (is_dir && has_tracked_change) || facts.is_unfinished;
        let has_noisy_name = self
            .roles
            .is_noise(name, is_dir, || facts.has_tracked_files);
        let is_noise = facts.lies_in_noise || (!holds_work && (facts.is_ignored || has_noisy_name));
        let is_hidden = path::is_dotfile(name) || entry.stat.is_some_and(|stat| stat.hidden);

        let mut score = Score::default();
        if let Some(mark) = facts.mark {
            score.add(change(mark));
        } else if facts.is_unfinished {
            score.add(Signal::Unfinished);
        }
        if let Some(time) = time_of_work(entry, facts, is_noise)
            && let Some(signal) = recency(time.age(self.now))
        {
            score.add(signal);
        }
        if !is_dir && self.roles.is_entry_point(name) {
            score.add(Signal::EntryPoint);
        }
        if entry.kind() == Kind::Exec {
            score.add(Signal::Executable);
        }
        if is_dir && !is_noise {
            score.add(Signal::Directory);
        }
        if is_hidden {
            score.add(Signal::Hidden);
        }
        if is_noise {
            score.add(Signal::Noise);
        }
        score
    }
}

/// The time by which an entry counts as recent, if it can.
fn time_of_work(entry: &Entry, facts: GitFacts, is_noise: bool) -> Option<Timestamp> {
    if let Some(commit) = facts.last_commit
        && facts.mark.is_none()
    {
        return commit.exact();
    }
    // An ignored file is mostly build output, which is always fresh, so it earns no recency.
    if facts.is_ignored && !entry.is_dir() {
        return None;
    }
    if is_noise {
        return entry.modified();
    }
    facts.activity.or(entry.modified())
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

    fn total(name: &str, file_type: FileType, age: i64, facts: GitFacts) -> i16 {
        let scorer = Scorer {
            roles: &Roles::default(),
            now: Timestamp::at(0),
        };
        let score = scorer.score(name.as_bytes(), &sample(file_type, 0, -age), facts);
        assert_eq!(
            score.signals().map(|signal| signal.points()).sum::<i16>(),
            score.total()
        );
        score.total()
    }

    fn marked(mark: Mark) -> GitFacts {
        GitFacts {
            mark: Some(mark),
            ..GitFacts::default()
        }
    }

    #[test]
    fn the_manual_has_the_table_of_signals() {
        let manual = include_str!("../../docs/ranking.md");
        let documented = manual.lines().filter_map(|line| {
            let mut cells = line.strip_prefix("| `")?.split('|');
            let label = cells.next()?.trim().strip_suffix('`')?;
            Some((label, cells.next()?.trim().parse().ok()?))
        });
        let documented: Vec<_> = documented.collect();
        let signals: Vec<_> = Signal::ALL
            .iter()
            .map(|signal| (signal.label(), signal.points()))
            .collect();
        assert_eq!(documented, signals);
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
        let points = ages.map(|age| total("a", FileType::Regular, age, GitFacts::default()));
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
        let plain = |name, file_type| total(name, file_type, WEEK, GitFacts::default());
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
