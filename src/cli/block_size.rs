//! The value of `--block-size`: `512`, `4K`, `MB`, `'1`, `si`.

use crate::options::{Scale, Units};

const PREFIXES: &str = "KMGTPE";

pub fn parse(text: &[u8]) -> Result<Units, &'static str> {
    let text = String::from_utf8_lossy(text);
    let ungrouped = text.strip_prefix('\'');
    let scale = match ungrouped.unwrap_or(&text) {
        "" => None,
        word if "human-readable".starts_with(word) => Some(Scale::Binary),
        word if "si".starts_with(word) => Some(Scale::Decimal),
        size => fixed(size),
    };
    Ok(Units {
        scale: scale.ok_or("expected a size such as 512, 4K, M or MB, or human-readable, or si")?,
        is_grouped: ungrouped.is_some(),
    })
}

fn fixed(size: &str) -> Option<Scale> {
    let unit = size.trim_start_matches(|it: char| it.is_ascii_digit());
    let count = &size[..size.len() - unit.len()];
    let (unit_bytes, name) = if unit.is_empty() {
        (1, String::new())
    } else {
        self::unit(unit)?
    };
    // As in `ls`, `--block-size=K` prints the `K` after each size, and `1K` does not.
    let (bytes, suffix) = match count {
        "" => (unit_bytes, name),
        _ => (
            count.parse::<u64>().ok()?.checked_mul(unit_bytes)?,
            String::new(),
        ),
    };
    (bytes > 0).then_some(Scale::Fixed { bytes, suffix })
}

/// Its bytes, and its usual spelling.
fn unit(text: &str) -> Option<(u64, String)> {
    let (prefix, ending) = text.split_at_checked(1)?;
    let prefix = prefix.to_ascii_uppercase();
    let base: u64 = match ending {
        "" | "iB" => 1024,
        "B" => 1000,
        _ => return None,
    };
    let power = PREFIXES.find(&prefix)? as u32 + 1;
    Some((base.pow(power), (prefix + ending).replace("KB", "kB")))
}
