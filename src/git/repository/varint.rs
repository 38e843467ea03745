//! The variable-length numbers of the index and of reftables.

/// Takes one number off the front. `None` if it is cut short or absurdly large.
pub fn take(bytes: &mut &[u8]) -> Option<usize> {
    let mut number = 0usize;
    loop {
        let &byte = bytes.split_off_first()?;
        number = number.checked_mul(128)? | usize::from(byte & 127);
        if byte < 128 {
            return Some(number);
        }
        // So that no number has two spellings.
        number = number.checked_add(1)?;
    }
}
