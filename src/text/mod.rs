//! Names and other outside text, as bytes: shown safely, measured and matched. Pure.

#[cfg(test)]
pub mod arbitrary;
pub mod escape;
pub mod glob;
pub mod numerals;
pub mod pattern;
pub mod quoting;
pub mod width;
