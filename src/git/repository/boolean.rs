//! Git's spellings of true and false.

pub fn is_true(value: &[u8]) -> bool {
    parse(value) == Some(true)
}

pub fn parse(value: &[u8]) -> Option<bool> {
    match &*value.to_ascii_lowercase() {
        b"true" | b"yes" | b"on" => Some(true),
        b"false" | b"no" | b"off" | b"" => Some(false),
        number => Some(str::from_utf8(number).ok()?.parse::<i32>().ok()? != 0),
    }
}
