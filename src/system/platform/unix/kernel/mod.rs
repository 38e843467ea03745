//! What Linux offers, and how the other systems do without.

#[cfg(target_os = "linux")]
mod access;
#[cfg(target_os = "linux")]
mod filesystem;
#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod other;

#[cfg(not(target_os = "linux"))]
pub use other::*;
#[cfg(target_os = "linux")]
pub use {access::*, filesystem::*, linux::*};
