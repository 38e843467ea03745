//! `cargo bench`: wodilist beside its peers, as the ratios in `docs/performance.md`.
//!
//! `cargo bench -- DIR` keeps the fixtures in `DIR` for the next run, and `DIR PART` runs only
//! `terminal`, `names`, `repositories`, `pipes`, `mounts` or `simulated-mount`.

#[cfg(target_os = "linux")]
mod fixtures;
#[cfg(target_os = "linux")]
mod floor;
#[cfg(target_os = "linux")]
mod mounts;
#[cfg(target_os = "linux")]
mod names;
#[cfg(target_os = "linux")]
#[path = "../../tests/cli/support/network_mount.rs"]
mod network_mount;
#[cfg(target_os = "linux")]
mod pipes;
#[cfg(target_os = "linux")]
#[path = "../../tests/cli/support/pty.rs"]
mod pty;
#[cfg(target_os = "linux")]
mod race;
#[cfg(target_os = "linux")]
mod repositories;
#[cfg(target_os = "linux")]
mod runners;
#[cfg(target_os = "linux")]
#[expect(dead_code, reason = "only the tests watch the server")]
#[path = "../../tests/cli/support/slow_mount.rs"]
mod slow_mount;
#[cfg(target_os = "linux")]
mod table;
#[cfg(target_os = "linux")]
mod terminal;

#[cfg(target_os = "linux")]
fn main() {
    let args: Vec<_> = std::env::args().skip(1).collect();
    match &*args {
        [flag, listing @ ..] if flag == floor::FLAG => floor::run(listing.first()),
        // `cargo test --all-targets` runs this too, but without `--bench`.
        _ if !args.iter().any(|arg| arg == "--bench") => {}
        [dir, part, _] => run(dir.as_ref(), Some(part)),
        [dir, _] => run(dir.as_ref(), None),
        _ => run(
            tempfile::tempdir().expect("a temporary directory").path(),
            None,
        ),
    }
}

#[cfg(target_os = "linux")]
fn run(root: &std::path::Path, only: Option<&str>) {
    for peer in ["eza", "lsd"]
        .into_iter()
        .filter(|peer| race::on_path(peer.as_ref()).is_none())
    {
        println!("{peer} is not on PATH and is left out; `cargo install --locked {peer}` adds it.");
    }
    let mut table = table::Table::default();
    println!("| case | measure | got | limit | |\n| --- | --- | --- | --- | --- |");
    let names = [
        "terminal",
        "names",
        "repositories",
        "pipes",
        "mounts",
        "simulated-mount",
    ];
    let parts = [
        terminal::run,
        names::run,
        repositories::run,
        pipes::run,
        mounts::real,
        mounts::simulated,
    ];
    for (name, part) in names.into_iter().zip(parts) {
        if only.is_none_or(|only| only == name) {
            part(&mut table, root);
        }
    }
    println!(
        "\n| case | median times in ms |\n| --- | --- |\n{}",
        table.times
    );
}

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("The benchmark compares with GNU ls and Linux system calls, so it needs Linux.");
}
