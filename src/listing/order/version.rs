//! The order of `ls -v`: runs of digits count as numbers, and extensions only break ties.

use std::cmp::Ordering;

pub fn compare(a: &[u8], b: &[u8]) -> Ordering {
    tier(a)
        .cmp(&tier(b))
        .then_with(|| compare_runs(stem(a), stem(b)))
        .then_with(|| compare_runs(a, b))
}

/// `.` comes first, then `..`, then the dotfiles, then the rest.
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
        let text_a = take_run(&mut a, |byte| !byte.is_ascii_digit());
        let text_b = take_run(&mut b, |byte| !byte.is_ascii_digit());
        let ordering = weights(text_a).cmp(weights(text_b));
        if ordering.is_ne() {
            return ordering;
        }

        let number_a = take_run(&mut a, u8::is_ascii_digit);
        let number_b = take_run(&mut b, u8::is_ascii_digit);
        let ordering = magnitude(number_a).cmp(&magnitude(number_b));
        if ordering.is_ne() {
            return ordering;
        }
    }
    Ordering::Equal
}

/// Removes from the start of `text` the bytes that `belongs` accepts, and returns them.
fn take_run<'a>(text: &mut &'a [u8], belongs: impl Fn(&u8) -> bool) -> &'a [u8] {
    let length = text.iter().take_while(|byte| belongs(byte)).count();
    let (run, rest) = text.split_at(length);
    *text = rest;
    run
}

/// `~` comes before the end of a run, which comes before letters, which come before the rest.
fn weights(run: &[u8]) -> impl Iterator<Item = (u8, u8)> {
    const END_OF_RUN: (u8, u8) = (1, 0);
    let weight = |&byte: &u8| match byte {
        b'~' => (0, byte),
        b'a'..=b'z' | b'A'..=b'Z' => (2, byte),
        _ => (3, byte),
    };
    run.iter().map(weight).chain([END_OF_RUN])
}

/// Compares as the number does, however long it is.
fn magnitude(digits: &[u8]) -> (usize, &[u8]) {
    let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
    let digits = &digits[zeros..];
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
