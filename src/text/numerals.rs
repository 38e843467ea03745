//! How a locale punctuates numbers.

pub struct Numerals {
    pub point: Vec<u8>,
    pub separator: Vec<u8>,
    /// The number of digits in each group, from the right. The last one repeats.
    pub groups: Vec<u8>,
}

impl Default for Numerals {
    fn default() -> Self {
        Self {
            point: b".".into(),
            separator: Vec::new(),
            groups: Vec::new(),
        }
    }
}

impl Numerals {
    /// Inserts separators into the digits in `text[start..]`: `1234567` becomes `1,234,567`.
    pub fn group(&self, start: usize, text: &mut Vec<u8>) {
        let mut end = text.len();
        let repeated = self.groups.last().into_iter().cycle();
        for &digits in self.groups.iter().chain(repeated) {
            end = end.saturating_sub(digits.into());
            if end <= start {
                return;
            }
            text.splice(end..end, self.separator.iter().copied());
        }
    }
}

/// `2,999`, for a count in a sentence.
pub fn with_commas(count: usize) -> String {
    let english = Numerals {
        separator: b",".into(),
        groups: vec![3],
        ..Numerals::default()
    };
    let mut text = count.to_string().into_bytes();
    english.group(0, &mut text);
    String::from_utf8_lossy(&text).into_owned()
}

/// `1 stash`, `2 stashes`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    let noun = if count == 1 { one } else { many };
    format!("{} {noun}", with_commas(count))
}

pub fn integer(number: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_group_repeats() {
        let indian = Numerals {
            separator: b",".into(),
            groups: vec![3, 2],
            ..Numerals::default()
        };
        let mut text = b"x1234567".to_vec();
        indian.group(1, &mut text);
        assert_eq!(text, b"x12,34,567");
    }
}
