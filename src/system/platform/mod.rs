//! Everything that differs between operating systems, behind identical signatures.

mod dataless;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
#[cfg(not(target_os = "linux"))]
mod without_linux;

pub use dataless::is_dataless;
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;
#[cfg(not(target_os = "linux"))]
pub use without_linux::*;
