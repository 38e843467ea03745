//! Reads the output of `git status --porcelain -z --no-renames --branch`, version 1 or 2.

use super::branch::{Branch, Divergence, Upstream};
use crate::git::record::{Record, Records};
use crate::git::repository::encoding::split_once;
use crate::git::repository::head::Head;

/// `None` if the output is cut short or is something else.
pub fn parse(output: &[u8]) -> Option<(Branch, Records)> {
    let mut branch = Branch::default();
    let mut records = Vec::new();
    for line in output.split_inclusive(|&byte| byte == 0) {
        let line = line.strip_suffix(b"\0")?;
        match line {
            // The header of version 1.
            [b'#', b'#', b' ', header @ ..] => branch = parse_header(header)?,
            // The lines of version 2: a fact about the branch, a changed path, an unmerged path,
            // and an untracked or ignored path.
            [b'#', b' ', fact @ ..] => parse_fact(fact, &mut branch)?,
            [b'1', b' ', ..] => records.push(long_record(line, 8)?),
            [b'u', b' ', ..] => records.push(long_record(line, 10)?),
            [sign @ (b'?' | b'!'), b' ', path @ ..] => records.push(Record::new([*sign; 2], path)?),
            // A record of version 1.
            [index, work_tree, b' ', path @ ..] => {
                records.push(Record::new([*index, *work_tree], path)?)
            }
            _ => return None,
        }
    }
    Some((branch, Records::new(records)))
}

/// Whether git could not read the current branch, and so compared the index with nothing.
///
/// Version 1 then prints `## ` with no name and no end, so that the first record follows at once.
pub fn has_unreadable_branch(output: &[u8]) -> bool {
    match output.strip_prefix(b"## ") {
        Some([]) => true,
        // A record has a space after its two letters, and a branch's name has none. A NUL in
        // second place ends a name of one letter.
        Some(rest @ [_, (1..), b' ', ..]) => !rest.starts_with(b"No commits yet on "),
        Some(_) => false,
        None => output.starts_with(b"# branch.oid (initial)\0# branch.head (unknown)\0"),
    }
}

/// A version 2 record, whose path follows `fields` others.
fn long_record(line: &[u8], fields: usize) -> Option<Record> {
    let mut parts = line.splitn(fields + 1, |&byte| byte == b' ');
    let code = <[u8; 2]>::try_from(parts.nth(1)?).ok()?;
    let code = code.map(|letter| if letter == b'.' { b' ' } else { letter });
    Record::new(code, parts.nth(fields - 2)?)
}

/// One of the lines that version 2 has in place of the header.
fn parse_fact(line: &[u8], branch: &mut Branch) -> Option<()> {
    let (key, value) = split_once(line, b" ")?;
    match key {
        b"branch.oid" if value == b"(initial)" => branch.has_no_commits = true,
        // It counts as detached unless a `branch.head` line with a name follows.
        b"branch.oid" => branch.head = Head::detached_at(value)?,
        b"branch.head" if value != b"(detached)" => branch.head = Head::Branch(value.to_vec()),
        // It counts as gone unless a `branch.ab` line follows.
        b"branch.upstream" => {
            branch.upstream = Some(Upstream {
                name: value.to_vec(),
                divergence: Divergence::Gone,
            })
        }
        b"branch.ab" => {
            // Such as `+1 -2`.
            let (ahead, behind) = str::from_utf8(value).ok()?.split_once(" -")?;
            branch.upstream.as_mut()?.divergence = Divergence::Counted {
                ahead: ahead.parse().ok()?,
                behind: behind.parse().ok()?,
            };
        }
        b"stash" => branch.stashes = str::from_utf8(value).ok()?.parse().ok()?,
        _ => {}
    }
    Some(())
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
        ..Branch::default()
    })
}

/// Reads `origin/main`, `origin/main [gone]` or `origin/main [ahead 1, behind 2]`.
fn parse_upstream(text: &[u8]) -> Option<Upstream> {
    let (name, state) = match split_once(text, b" [") {
        Some((name, rest)) => (name, str::from_utf8(rest).ok()?.strip_suffix(']')?),
        None => (text, ""),
    };
    let divergence = match state {
        "gone" => Divergence::Gone,
        "different" => Divergence::Uncounted,
        counts => {
            let count = |label| match counts.split(", ").find_map(|part| part.strip_prefix(label)) {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::git::Mark;
    use crate::git::scope::Scope;
    use crate::git::status::changes::Changes;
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
        let counted = |ahead, behind| Divergence::Counted { ahead, behind };
        for (state, divergence) in [
            ("", counted(0, 0)),
            (" [behind 2]", counted(0, 2)),
            (" [ahead 1, behind 2]", counted(1, 2)),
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

    #[test]
    fn a_header_without_a_name_is_an_unreadable_branch() {
        for (output, expected) in [
            ("## ", true),
            ("## A  f\0", true),
            ("## ?? f\0", true),
            ("# branch.oid (initial)\0# branch.head (unknown)\0", true),
            ("## a\0 M f\0", false),
            ("## ab\0", false),
            ("## No commits yet on main\0", false),
            ("## HEAD (no branch)\0", false),
        ] {
            assert_eq!(
                has_unreadable_branch(output.as_bytes()),
                expected,
                "{output:?}"
            );
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_bytes_are_refused_or_give_sorted_unique_records(
            output in bytes_from(&["## a", "...", " [", "]", "?? a", "D  a", "!! /", "/", "b", "\0", "\0"]),
        ) {
            if let Some((_, status)) = parse(&[&*output, b"\0"].concat()) {
                prop_assert!(status.all().is_sorted_by(|a, b| a.path < b.path));
                Changes::of(&status, &Scope::Contents("a".into()), false);
                Changes::of(&status, &Scope::Repository, false);
            }
        }
    }
}
