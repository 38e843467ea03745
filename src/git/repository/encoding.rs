//! How git spells booleans, numbers and names in its files.

use crate::system::environment::Environment;

pub fn is_on(env: &Environment, variable: &str) -> bool {
    let value = env.var(variable).unwrap_or_default();
    boolean(value.as_encoded_bytes()) == Some(true)
}

pub fn boolean(value: &[u8]) -> Option<bool> {
    match &*value.to_ascii_lowercase() {
        b"true" | b"yes" | b"on" => Some(true),
        b"false" | b"no" | b"off" | b"" => Some(false),
        digits => {
            let number: i32 = str::from_utf8(digits).ok()?.parse().ok()?;
            Some(number != 0)
        }
    }
}

/// `None` unless `id` is a whole commit id, which is then also safe to hand to git.
pub fn commit_id(id: &[u8]) -> Option<String> {
    if id.len() < 40 || !id.iter().all(u8::is_ascii_hexdigit) {
        return None;
    }
    Some(String::from_utf8_lossy(id).to_ascii_lowercase())
}

/// Takes a variable-length number off the front. `None` if it is cut short or absurdly large.
pub fn take_varint(bytes: &mut &[u8]) -> Option<usize> {
    let mut number = 0usize;
    loop {
        let &byte = bytes.split_off_first()?;
        number = number.checked_mul(128)? | usize::from(byte & 127);
        if byte < 128 {
            return Some(number);
        }
        // Git adds one at each step, so that no number has two spellings.
        number = number.checked_add(1)?;
    }
}

/// Takes a fixed number of bytes off the front, as for `u32::from_be_bytes`.
pub fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

/// `text` in double quotes, as a config file and a list of alternates both read it.
pub fn double_quoted(text: &[u8]) -> Vec<u8> {
    let mut quoted = vec![b'"'];
    for &byte in text {
        match byte {
            b'"' | b'\\' | b'\n' => quoted.extend(byte.escape_ascii()),
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'"');
    quoted
}

pub fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    text.split(|&byte| byte == b'\n')
}

pub fn split_once<'a>(text: &'a [u8], separator: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let at = text
        .windows(separator.len())
        .position(|window| window == separator)?;
    Some((&text[..at], &text[at + separator.len()..]))
}
