//! Finds the newest burst among times that come in any order, in bounded memory.

use crate::entry::timestamp::{HOUR, Timestamp};

/// Older bursts are kept because a time that comes later may bridge the gap to the newest.
const MOST_BURSTS: usize = 64;

/// A time this far before the newest burst is taken never to become part of it.
const REACH: i64 = HOUR;

#[derive(Clone, Copy, Debug)]
pub struct Burst {
    first: Timestamp,
    pub last: Timestamp,
    pub files: usize,
}

#[derive(Debug, Default)]
pub struct Bursts {
    newest_first: Vec<Burst>,
    has_forgotten: bool,
}

impl Bursts {
    pub fn add(&mut self, time: Timestamp) {
        let bursts = &mut self.newest_first;
        if bursts
            .first()
            .is_some_and(|newest| time.seconds < newest.first.seconds.saturating_sub(REACH))
        {
            self.has_forgotten = true;
            return;
        }
        let at = bursts.partition_point(|burst| time.is_long_before(burst.first));
        let Some(burst) = bursts
            .get_mut(at)
            .filter(|it| !it.last.is_long_before(time))
        else {
            bursts.insert(
                at,
                Burst {
                    first: time,
                    last: time,
                    files: 1,
                },
            );
            self.has_forgotten |= bursts.len() > MOST_BURSTS;
            return bursts.truncate(MOST_BURSTS);
        };
        (burst.first, burst.last) = (burst.first.min(time), burst.last.max(time));
        burst.files += 1;
        if bursts
            .get(at + 1)
            .is_some_and(|older| !older.last.is_long_before(time))
        {
            let older = bursts.remove(at + 1);
            bursts[at].first = older.first;
            bursts[at].files += older.files;
        }
    }

    pub fn newest(&self) -> Option<Burst> {
        self.newest_first.first().copied()
    }

    pub fn are_several(&self) -> bool {
        self.newest_first.len() > 1 || self.has_forgotten
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::seeded;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_order_gives_the_burst_that_sorting_does(mut times in prop::collection::vec(0..60i64, 1..40)) {
            let mut bursts = Bursts::default();
            times.iter().for_each(|&time| bursts.add(Timestamp::at(time)));
            times.sort_unstable();
            let newest = times.chunk_by(|a, b| b - a <= 2).next_back().unwrap();
            let found = bursts.newest().unwrap();
            prop_assert_eq!((found.last, found.files), (Timestamp::at(*times.last().unwrap()), newest.len()));
            prop_assert_eq!(bursts.are_several(), newest.len() < times.len());
        }
    }
}
