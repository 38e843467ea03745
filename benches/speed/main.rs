//! `cargo bench`: wodilist beside its peers, as the ratios in `docs/performance.md`.
//!
//! `cargo bench -- DIR` keeps the fixtures in `DIR` for the next run.

#[cfg(target_os = "linux")]
mod cases;
#[cfg(target_os = "linux")]
mod fixtures;
#[cfg(target_os = "linux")]
mod floor;
#[cfg(target_os = "linux")]
mod race;

#[cfg(target_os = "linux")]
fn main() {
    let args: Vec<_> = std::env::args().skip(1).collect();
    match &*args {
        [flag] if flag == floor::FLAG => floor::run(),
        // `cargo test --all-targets` runs this too, but without `--bench`.
        _ if !args.iter().any(|arg| arg == "--bench") => {}
        [dir, _] => cases::run(dir.as_ref()),
        _ => cases::run(tempfile::tempdir().expect("a temporary directory").path()),
    }
}

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("The benchmark compares with GNU ls and Linux system calls, so it needs Linux.");
}
