//! The newest work beneath each listed directory.

use std::collections::HashMap;

use super::bursts::Bursts;
use crate::entry::timestamp::Timestamp;
use crate::system::path::name_key;

#[derive(Debug, Default)]
pub struct Activity {
    bursts: Bursts,
    latest_path: Option<Vec<u8>>,
}

impl Activity {
    /// Work of which only the time is known.
    pub fn at(time: Timestamp, now: Timestamp) -> Self {
        let mut activity = Self::default();
        if time.age(now) >= 0 {
            activity.bursts.add(time);
        }
        activity
    }

    /// A time more than a day ahead is left out.
    pub(super) fn add(&mut self, time: Timestamp, path: &[u8], now: Timestamp) {
        if time.age(now) < 0 {
            return;
        }
        if self.time().is_none_or(|latest| latest < time) {
            path.clone_into(self.latest_path.get_or_insert_default());
        }
        self.bursts.add(time);
    }

    pub fn time(&self) -> Option<Timestamp> {
        self.bursts.newest().map(|burst| burst.last)
    }

    /// The newest file, as a path from the directory.
    pub fn latest_path(&self) -> Option<&[u8]> {
        self.latest_path.as_deref()
    }

    /// The newest file, and how many others were written in the same burst. `None` if all files
    /// were, as after a clone.
    pub fn last_work(&self) -> Option<(&[u8], usize)> {
        let burst = self.bursts.newest().filter(|_| self.bursts.are_several())?;
        Some((self.latest_path()?, burst.files - 1))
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
        let slot = self.slots.get(&*name_key(dir));
        slot.map(|&slot| &self.all[slot])
    }

    /// The number by which [`Self::at`] finds `dir`, without hashing its path for each file.
    pub(super) fn slot_of(&mut self, dir: &[u8]) -> usize {
        *self
            .slots
            .entry(name_key(dir).into_owned())
            .or_insert_with(|| {
                self.all.push(Activity::default());
                self.all.len() - 1
            })
    }

    pub(super) fn at(&mut self, slot: usize) -> &mut Activity {
        &mut self.all[slot]
    }
}
