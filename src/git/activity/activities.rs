//! The newest work beneath each listed directory.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::entry::timestamp::Timestamp;
use crate::system::path::name_key;

#[derive(Debug, Default)]
pub struct Activity {
    /// The times of all files, in no order.
    times: Vec<Timestamp>,
    latest: Option<Timestamp>,
    latest_path: Vec<u8>,
    /// The times that were looked up on disk, which are mostly those of changed paths.
    on_disk: HashMap<Vec<u8>, Timestamp>,
    /// How many files the newest burst has. Counted when it is first needed.
    in_newest_burst: OnceLock<usize>,
}

impl Activity {
    /// Work of which only the time is known.
    pub fn at(time: Timestamp, now: Timestamp) -> Self {
        let mut activity = Self::default();
        activity.add(time, b"", now);
        activity
    }

    /// A time more than a day ahead is left out.
    pub(super) fn add(&mut self, time: Timestamp, path: &[u8], now: Timestamp) {
        if time.age(now) < 0 {
            return;
        }
        if self.latest < Some(time) {
            self.latest = Some(time);
            path.clone_into(&mut self.latest_path);
        }
        self.times.push(time);
    }

    /// The path of a directory ends in a slash.
    pub(super) fn add_from_disk(&mut self, time: Timestamp, path: &[u8], now: Timestamp) {
        self.add(time, path, now);
        let path = path.strip_suffix(b"/").unwrap_or(path);
        self.on_disk.insert(path.to_vec(), time);
    }

    /// When a changed `path` was last written, if that was looked up.
    pub fn time_of(&self, path: &[u8]) -> Option<Timestamp> {
        self.on_disk.get(path).copied()
    }

    pub fn time(&self) -> Option<Timestamp> {
        self.latest
    }

    /// The newest file, as a path from the directory.
    pub fn latest_path(&self) -> Option<&[u8]> {
        if self.latest_path.is_empty() {
            None
        } else {
            Some(&self.latest_path)
        }
    }

    /// The newest file, and how many others were written in the same burst. `None` if all files
    /// were, as after a clone.
    pub fn last_work(&self) -> Option<(&[u8], usize)> {
        let files = *self.in_newest_burst.get_or_init(|| {
            let mut times = self.times.clone();
            times.sort_unstable();
            let mut bursts = times.chunk_by(|earlier, later| !earlier.is_long_before(*later));
            bursts.next_back().map_or(0, <[_]>::len)
        });
        if files == self.times.len() {
            return None;
        }
        Some((self.latest_path()?, files - 1))
    }
}

/// The activity of each directory that is listed, by its path from the repository's root.
#[derive(Debug, Default)]
pub struct Activities {
    slots: HashMap<Vec<u8>, usize>,
    all: Vec<Activity>,
}

impl Activities {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn get(&self, dir: &[u8]) -> Option<&Activity> {
        let &slot = self.slots.get(&*name_key(dir))?;
        Some(&self.all[slot])
    }

    /// The number by which [`Self::at`] finds `dir`, without hashing its path for each file.
    pub(super) fn slot_of(&mut self, dir: &[u8]) -> usize {
        let next = self.all.len();
        let slot = *self.slots.entry(name_key(dir).into_owned()).or_insert(next);
        self.all.resize_with(self.slots.len(), Activity::default);
        slot
    }

    pub(super) fn at(&mut self, slot: usize) -> &mut Activity {
        &mut self.all[slot]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_work_is_the_newest_burst_unless_that_is_all() {
        // The file written at second 0 is `a`, that at second 1 is `b`, and so on.
        let last_work = |times: &[i64]| {
            let mut activity = Activity::default();
            for &time in times {
                activity.add(Timestamp::at(time), &[b'a' + time as u8], Timestamp::at(99));
            }
            activity.last_work().map(|(path, others)| (path[0], others))
        };
        assert_eq!(last_work(&[9, 0, 5, 7]), Some((b'j', 2)));
        assert_eq!(last_work(&[9, 0, 6]), Some((b'j', 0)));
        assert_eq!(last_work(&[4, 0, 2]), None);
    }
}
