//! The order of `ls -v`: runs of digits count as numbers, and extensions only break ties.

use std::cmp::Ordering;

pub fn compare(a: &[u8], b: &[u8]) -> Ordering {
    (tier(a).cmp(&tier(b)))
        .then_with(|| compare_runs(stem(a), stem(b)))
        .then_with(|| compare_runs(a, b))
}

fn tier(name: &[u8]) -> u8 {
    match name {
        b"." => 0,
        b".." => 1,
        [b'.', ..] => 2,
        _ => 3,
    }
}

/// The name without its extensions: dots followed by a letter or `~`, then letters, digits or `~`.
fn stem(mut name: &[u8]) -> &[u8] {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'~';
    while let Some(dot) = name.iter().rposition(|byte| !is_word(byte))
        && let [b'.', first, ..] = name[dot..]
        && !first.is_ascii_digit()
    {
        name = &name[..dot];
    }
    name
}

/// Takes turns between a run of non-digits and a run of digits.
fn compare_runs(mut a: &[u8], mut b: &[u8]) -> Ordering {
    while !a.is_empty() || !b.is_empty() {
        let ordering = (weights(take(&mut a, false)).cmp(weights(take(&mut b, false))))
            .then_with(|| magnitude(take(&mut a, true)).cmp(&magnitude(take(&mut b, true))));
        if ordering.is_ne() {
            return ordering;
        }
    }
    Ordering::Equal
}

fn take<'a>(text: &mut &'a [u8], digits: bool) -> &'a [u8] {
    let length = text
        .iter()
        .take_while(|byte| byte.is_ascii_digit() == digits)
        .count();
    let run;
    (run, *text) = text.split_at(length);
    run
}

/// `~` comes before the end of a run, which comes before letters, which come before the rest.
fn weights(run: &[u8]) -> impl Iterator<Item = (u8, u8)> {
    let weight = |&byte: &u8| match byte {
        b'~' => (0, byte),
        _ if byte.is_ascii_alphabetic() => (2, byte),
        _ => (3, byte),
    };
    run.iter().map(weight).chain([(1, 0)])
}

/// Compares as the number does, however long it is.
fn magnitude(digits: &[u8]) -> (usize, &[u8]) {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    (digits.len(), digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_tildes_and_extensions_sort_as_in_ls() {
        let expected = [
            ".z",
            "a~",
            "a",
            "a2.tar.gz",
            "a010",
            "aa",
            "a-1.2~rc",
            "a-1.2",
            "a-1.10",
        ];
        let mut names = expected;
        names.reverse();
        names.sort_by(|a, b| compare(a.as_bytes(), b.as_bytes()));
        assert_eq!(names, expected);
    }
}
