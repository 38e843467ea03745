//! The table of signals, and a score as a set of them.

/// Declares [`Signal`] from a table, so that none can lack its label or its points.
macro_rules! signals {
    ($($signal:ident $label:literal $points:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Signal {
            $($signal,)*
        }

        impl Signal {
            pub(super) const ALL: &[Self] = &[$(Self::$signal,)*];

            /// What `--why` calls it.
            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$signal => $label,)*
                }
            }

            pub fn points(self) -> i16 {
                match self {
                    $(Self::$signal => $points,)*
                }
            }
        }
    };
}

signals! {
    Conflict    "conflict"     110,
    Modified    "modified"     100,
    Added       "added"         90,
    Untracked   "untracked"     75,
    Deleted     "deleted"       60,
    Unfinished  "unfinished"    40,
    LastHour    "last hour"     50,
    LastDay     "last day"      35,
    LastWeek    "last week"     20,
    EntryPoint  "entry point"   30,
    Executable  "executable"    15,
    Directory   "directory"      5,
    Hidden      "hidden"       -30,
    Noise       "noise"        -50,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// One bit for each signal.
    signals: u16,
    total: i16,
}

const _: () = assert!(
    Signal::ALL.len() <= u16::BITS as usize,
    "Score::signals needs more bits"
);

impl Score {
    pub fn total(self) -> i16 {
        self.total
    }

    pub fn has(self, signal: Signal) -> bool {
        self.signals & (1 << signal as u16) != 0
    }

    pub fn signals(self) -> impl Iterator<Item = Signal> {
        let mut bits = self.signals;
        std::iter::from_fn(move || {
            let lowest = *Signal::ALL.get(bits.trailing_zeros() as usize)?;
            // Clears the lowest bit that is set.
            bits &= bits - 1;
            Some(lowest)
        })
    }

    pub(super) fn add(&mut self, signal: Signal) {
        self.signals |= 1 << signal as u16;
        self.total += signal.points();
    }
}
