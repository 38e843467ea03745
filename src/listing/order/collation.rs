//! The order of `--sort=name`, and of the ties in the other sorts of `ls`.

use std::borrow::Cow;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Collation {
    #[default]
    Bytes,
    /// Names that differ only in case fall back to their bytes.
    IgnoreCase,
}

impl Collation {
    pub fn of_locale(locale: &str) -> Self {
        match locale.split('.').next() {
            Some("C" | "POSIX") => Self::Bytes,
            _ => Self::IgnoreCase,
        }
    }

    pub fn compare(self, a: &[u8], b: &[u8]) -> Ordering {
        let ignoring_case = match self {
            Self::Bytes => Ordering::Equal,
            Self::IgnoreCase => folded(a).cmp(folded(b)),
        };
        ignoring_case.then_with(|| a.cmp(b))
    }

    /// The start of a name as a number: where two differ, they agree with [`Self::compare`].
    pub fn prefix(self, name: &[u8]) -> u64 {
        let mut start = [0; 8];
        match self {
            Self::Bytes => match name.first_chunk() {
                Some(whole) => start = *whole,
                None => start[..name.len()].copy_from_slice(name),
            },
            Self::IgnoreCase => start
                .iter_mut()
                .zip(folded(name))
                .for_each(|(slot, byte)| *slot = byte),
        }
        u64::from_be_bytes(start)
    }
}

/// The name's bytes in lower case. An ASCII name needs no copy.
fn folded(name: &[u8]) -> impl Iterator<Item = u8> {
    let bytes: Cow<[u8]> = if name.is_ascii() {
        name.into()
    } else {
        let chunks = name.utf8_chunks();
        chunks
            .flat_map(|it| [it.valid().to_lowercase().as_bytes(), it.invalid()].concat())
            .collect()
    };
    (0..bytes.len()).map(move |index| bytes[index].to_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    #[test]
    fn case_is_ignored_until_it_is_the_only_difference() {
        let mut names = ["Éz", "b", "éa", "a", "B", "A"];
        names.sort_by(|a, b| Collation::IgnoreCase.compare(a.as_bytes(), b.as_bytes()));
        assert_eq!(names, ["A", "a", "B", "b", "éa", "Éz"]);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn prefixes_never_contradict_the_full_comparison(a in awkward_bytes(), b in awkward_bytes()) {
            for collation in [Collation::Bytes, Collation::IgnoreCase] {
                let full = collation.compare(&a, &b);
                prop_assert_eq!(collation.prefix(&a).cmp(&collation.prefix(&b)).then(full), full);
            }
        }
    }
}
