//! Turns the config file's bytes into text, however an editor saved them.

/// The text without a byte-order mark, or the line where it stops being readable.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let text = match bytes {
        // UTF-32, whose little-endian mark starts like that of UTF-16.
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => return Err(1),
        // Without a mark, the zero half of the first character tells the byte order.
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes)
            .map_err(|error| line_at(bytes, error.valid_up_to()))?
            .to_owned(),
    };
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text
        .iter()
        .take(offset)
        .filter(|&&byte| byte == b'\n')
        .count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    let last_line = |text: &str| line_at(text.as_bytes(), text.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| last_line(&text))?);
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(last_line(&text))
    }
}
