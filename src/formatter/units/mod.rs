//! Numbers, sizes and times as text.

pub mod size;
pub mod time;
