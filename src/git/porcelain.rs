//! Reads the output of `git status --porcelain=v1 -z --no-renames --branch`.

use super::branch::{Branch, Divergence, Upstream};
use super::change::{Mark, Record, Stages};
use super::head::Head;

/// One record for each path, sorted by path.
#[derive(Debug, Default)]
pub struct Status(Vec<Record>);

impl Status {
    pub fn records(&self) -> &[Record] {
        &self.0
    }

    /// Drops the changes that wait elsewhere, so that marks and counts tell only of these.
    pub fn narrow_to(&mut self, stages: Stages) {
        self.0.retain_mut(|record| {
            let shared = record.stages.shared_with(stages);
            record.stages = shared.unwrap_or_default();
            shared.is_some() || record.mark.is_none()
        });
    }

    pub fn at(&self, path: &[u8]) -> Option<&Record> {
        let index = self
            .0
            .binary_search_by(|record| record.path.as_slice().cmp(path));
        index.ok().map(|index| &self.0[index])
    }

    /// The records below `dir`, each with its path from there.
    pub fn beneath(&self, dir: &[u8]) -> impl Iterator<Item = (&[u8], &Record)> + use<'_> {
        let prefix = if dir.is_empty() {
            Vec::new()
        } else {
            [dir, b"/"].concat()
        };
        let start = self.0.partition_point(|record| record.path < prefix);
        let records = self.0[start..].iter();
        records.map_while(move |record| Some((record.path.strip_prefix(&*prefix)?, record)))
    }
}

/// `None` if the output is cut short or is something else.
pub fn parse(output: &[u8]) -> Option<(Branch, Status)> {
    let (mut branch, mut records) = (Branch::default(), Vec::new());
    for line in output.split_inclusive(|&byte| byte == 0) {
        match line.strip_suffix(b"\0")? {
            [b'#', b'#', b' ', header @ ..] => branch = parse_header(header)?,
            [x, y, b' ', path @ ..] if !path.is_empty() => records.push(record(*x, *y, path)?),
            _ => return None,
        }
    }
    // After `git rm --cached` a path comes twice. The sort is stable and git puts the tracked
    // record first, so its mark is the one that stays.
    records.sort_by(|a, b| a.path.cmp(&b.path));
    records.dedup_by(|later, first| {
        let is_same = later.path == first.path;
        if is_same {
            first.stages |= later.stages;
            first.is_ignored |= later.is_ignored;
        }
        is_same
    });
    Some((branch, Status(records)))
}

fn record(x: u8, y: u8, path: &[u8]) -> Option<Record> {
    let tracked = |mark| {
        let stages = Stages {
            staged: x != b' ',
            unstaged: y != b' ',
            untracked: false,
        };
        (Some(mark), stages)
    };
    let (mark, stages) = match &[x, y] {
        b"!!" => (None, Stages::default()),
        b"??" => (Some(Mark::Untracked), Stages::UNTRACKED),
        b"DD" | b"AU" | b"UD" | b"UA" | b"DU" | b"AA" | b"UU" => tracked(Mark::Conflict),
        [_, b'D'] | b"D " => tracked(Mark::Deleted),
        b"DA" => tracked(Mark::Modified),
        [b'A', _] | [_, b'A'] => tracked(Mark::Added),
        [b' ' | b'A'..=b'Z', b' ' | b'A'..=b'Z'] => tracked(Mark::Modified),
        _ => return None,
    };
    let dir = path.strip_suffix(b"/");
    let path = dir.unwrap_or(path).to_vec();
    Some(Record {
        path,
        is_dir: dir.is_some(),
        mark,
        stages,
        is_ignored: mark.is_none(),
    })
}

/// A branch's name can hold neither `..` nor a space, so splitting at them is safe.
fn parse_header(header: &[u8]) -> Option<Branch> {
    if header == b"HEAD (no branch)" {
        return Some(Branch::default());
    }
    let unborn = header.strip_prefix(b"No commits yet on ");
    let header = unborn.unwrap_or(header);
    let (name, upstream) = match split_once(header, b"...") {
        Some((name, upstream)) => (name, Some(parse_upstream(upstream)?)),
        None => (header, None),
    };
    let head = Head::Branch(name.to_vec());
    Some(Branch {
        head,
        has_no_commits: unborn.is_some(),
        upstream,
        operation: None,
    })
}

fn parse_upstream(text: &[u8]) -> Option<Upstream> {
    let (name, state) = split_once(text, b" [").unwrap_or((text, b"]"));
    let divergence = match str::from_utf8(state).ok()?.strip_suffix(']')? {
        "gone" => Divergence::Gone,
        "different" => Divergence::Uncounted,
        counts => {
            let count = |label| match counts.split(", ").find_map(|it| it.strip_prefix(label)) {
                Some(number) => number.parse().ok(),
                None => Some(0),
            };
            Divergence::Counted {
                ahead: count("ahead ")?,
                behind: count("behind ")?,
            }
        }
    };
    Some(Upstream {
        name: name.to_vec(),
        divergence,
    })
}

fn split_once<'a>(text: &'a [u8], separator: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let at = text
        .windows(separator.len())
        .position(|window| window == separator)?;
    Some((&text[..at], &text[at + separator.len()..]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::git::Marks;
    use crate::text::arbitrary::{bytes_from, seeded};

    #[test]
    fn every_pair_gets_its_mark() {
        for (pairs, mark) in [
            ("DD,AU,UD,UA,DU,AA,UU", Mark::Conflict),
            ("??", Mark::Untracked),
            (" D,D ,MD,AD", Mark::Deleted),
            ("A ,AM, A,AT", Mark::Added),
            ("DA,MM, M,M , T,T ", Mark::Modified),
        ] {
            for pair in pairs.split(',') {
                let (_, status) = parse(format!("{pair} f\0").as_bytes()).unwrap();
                assert_eq!(status.at(b"f").unwrap().mark, Some(mark), "{pair:?}");
            }
        }
    }

    #[test]
    fn every_form_of_upstream_is_read() {
        for (state, divergence) in [
            (
                "",
                Divergence::Counted {
                    ahead: 0,
                    behind: 0,
                },
            ),
            (
                " [behind 2]",
                Divergence::Counted {
                    ahead: 0,
                    behind: 2,
                },
            ),
            (
                " [ahead 1, behind 2]",
                Divergence::Counted {
                    ahead: 1,
                    behind: 2,
                },
            ),
            (" [gone]", Divergence::Gone),
            (" [different]", Divergence::Uncounted),
        ] {
            let branch = parse_header(format!("v1.0...origin/v1.0{state}").as_bytes()).unwrap();
            assert_eq!(branch.head, Head::Branch(b"v1.0".into()));
            assert_eq!(
                branch.upstream,
                Some(Upstream {
                    name: b"origin/v1.0".into(),
                    divergence
                })
            );
        }
    }

    #[test]
    fn output_that_is_cut_short_or_foreign_is_refused() {
        for output in [" M a\0 M b", "hello\0", "?? \0", "a1 b\0"] {
            assert!(parse(output.as_bytes()).is_none(), "{output:?}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_bytes_are_refused_or_give_sorted_unique_records(
            output in bytes_from(&["## a", "...", " [", "]", "?? a", "D  a", "!! /", "/", "b", "\0", "\0"]),
        ) {
            if let Some((_, status)) = parse(&[&*output, b"\0"].concat()) {
                prop_assert!(status.records().is_sorted_by(|a, b| a.path < b.path));
                Marks::of_contents(&status, b"a");
                Marks::of_entry(&status, b"");
            }
        }
    }
}
