//! The real binary, on real directories, with real git. Windows runs only `portable`.

#[cfg(unix)]
mod architecture;
#[cfg(unix)]
mod bindfs;
#[cfg(unix)]
mod config;
#[cfg(unix)]
mod failures;
#[cfg(unix)]
mod filters;
#[cfg(unix)]
mod git;
#[cfg(unix)]
mod ls;
#[cfg(unix)]
mod machine_formats;
#[cfg(unix)]
mod paths;
mod portable;
#[cfg(unix)]
mod screen;
#[cfg(unix)]
mod shells;
#[cfg(unix)]
mod slow_mount;
#[cfg(unix)]
mod support;
#[cfg(unix)]
mod system_calls;
#[cfg(unix)]
mod table;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod usage;
#[cfg(unix)]
mod views;
#[cfg(unix)]
mod without_git;
