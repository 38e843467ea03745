//! The order of `--sort=name`, and of the ties in the other sorts of `ls`.

use std::borrow::Cow;

use crate::system::platform;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Collation {
    #[default]
    Bytes,
    IgnoreCase,
    /// The C library's, which takes time to load. Where it is not installed, case is ignored.
    Locale,
}

impl Collation {
    /// Bytes that compare as `name` does, and hold no NUL.
    pub fn key(self, name: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Bytes => name.into(),
            Self::IgnoreCase => folded(name).into(),
            Self::Locale => platform::collation_key(name)
                .unwrap_or_else(|| folded(name))
                .into(),
        }
    }

    /// The first eight bytes of the key as a number. A locale's keys are costly, so there it is 0
    /// for every name and the whole keys decide.
    pub fn prefix(self, name: &[u8]) -> u64 {
        let mut start = [0; 8];
        let head = &name[..name.len().min(start.len())];
        let key = match self {
            Self::Locale => return 0,
            Self::IgnoreCase if !head.is_ascii() => self.key(name),
            _ => head.into(),
        };
        let length = key.len().min(start.len());
        start[..length].copy_from_slice(&key[..length]);
        if self == Self::IgnoreCase {
            start.make_ascii_lowercase();
        }
        u64::from_be_bytes(start)
    }
}

fn folded(name: &[u8]) -> Vec<u8> {
    let mut key = Vec::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        key.extend_from_slice(chunk.valid().to_lowercase().as_bytes());
        key.extend_from_slice(chunk.invalid());
    }
    key
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::text::arbitrary::{awkward_bytes, seeded};

    #[test]
    fn case_is_ignored_until_it_is_the_only_difference() {
        let mut names = ["Éz", "b", "éa", "a", "B", "A"];
        names.sort_by_key(|&name| (Collation::IgnoreCase.key(name.as_bytes()), name));
        assert_eq!(names, ["A", "a", "B", "b", "éa", "Éz"]);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn prefixes_never_contradict_the_full_comparison(a in awkward_bytes(), b in awkward_bytes()) {
            for collation in [Collation::Bytes, Collation::IgnoreCase] {
                let full = collation.key(&a).cmp(&collation.key(&b));
                prop_assert_eq!(collation.prefix(&a).cmp(&collation.prefix(&b)).then(full), full);
            }
        }
    }
}
