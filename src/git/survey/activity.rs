//! When work last happened beneath a directory.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use super::bursts::Bursts;
use crate::entry::timestamp::Timestamp;
use crate::git::status::change::{Mark, Record};
use crate::git::status::marks::fold;
use crate::system::path;
use crate::system::platform::LOOSE_NAMES;

#[derive(Debug, Default)]
pub struct Activity {
    bursts: Bursts,
    latest_path: Vec<u8>,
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
        if self.time().is_none_or(|latest| latest < time) {
            path.clone_into(&mut self.latest_path);
        }
        self.bursts.add(time);
    }

    pub fn time(&self) -> Option<Timestamp> {
        self.bursts.newest().map(|burst| burst.last)
    }

    /// From the directory.
    pub fn latest_path(&self) -> Option<&[u8]> {
        Some(&*self.latest_path).filter(|path| !path.is_empty())
    }

    /// The latest path and how many others were written with it, unless that was everything.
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
        let slot = self.slots.get(&*folded_key(dir));
        slot.map(|&slot| &self.all[slot])
    }

    /// A number for `dir` that spares looking it up for each file.
    pub(super) fn slot_of(&mut self, dir: &[u8]) -> usize {
        *self
            .slots
            .entry(folded_key(dir).into_owned())
            .or_insert_with(|| {
                self.all.push(Activity::default());
                self.all.len() - 1
            })
    }

    pub(super) fn at(&mut self, slot: usize) -> &mut Activity {
        &mut self.all[slot]
    }

    /// Adds the times on disk of the changed paths beneath each directory. The directories take
    /// turns, so that one with many changes cannot use up the `look_ups`.
    pub fn add_changes(
        &mut self,
        root: &Path,
        changes: &[(Vec<u8>, &[Record])],
        look_ups: usize,
        now: Timestamp,
    ) {
        let mut turns = Vec::new();
        for (dir, records) in changes {
            turns.extend(
                (0..look_ups)
                    .zip(*records)
                    .map(|(turn, record)| (turn, dir, record)),
            );
        }
        turns.sort_unstable_by_key(|&(turn, dir, _)| (turn, dir));
        let mut budget = 0..look_ups;
        for (_, dir, record) in turns {
            let base = root.join(path::from_bytes(dir));
            let time_of = |it: &[u8]| {
                base.join(path::from_bytes(it))
                    .symlink_metadata()
                    .ok()?
                    .modified()
                    .ok()
            };
            // A deletion shows in the time of the nearest directory that is left.
            let witnesses =
                path::ancestors(&record.path).skip((record.mark == Some(Mark::Deleted)).into());
            if let Some(time) = witnesses.zip(&mut budget).find_map(|(it, _)| time_of(it)) {
                let slot = self.slot_of(dir);
                self.at(slot).add(time.into(), &record.shown_path(), now);
            }
        }
    }
}

pub(super) fn folded_key(path: &[u8]) -> Cow<'_, [u8]> {
    if LOOSE_NAMES {
        fold(path).into()
    } else {
        path.into()
    }
}
