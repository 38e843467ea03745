//! Seeded random names, for property tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same cases on every run, and no files left behind.
pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Byte strings glued together from `fragments`, with a stray byte here and there.
pub fn bytes_from(fragments: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        9 => prop::sample::select(fragments).prop_map(|text| text.as_bytes().to_vec()),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

pub fn awkward_bytes() -> impl Strategy<Value = Vec<u8>> {
    bytes_from(&[
        "a", "A", "z", "0", "1", "10", ".", "~", " ", "'", "\"", "\\", "!", "\n", "\t", "\x1b",
        "é", "É", "İ", "日", "\u{301}", "\u{85}", "\u{202e}", "\u{202c}",
    ])
}
