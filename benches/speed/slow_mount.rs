//! On a terminal, in a simulated network mount whose every request takes a millisecond.

use std::fs::File;
use std::path::Path;

use crate::race::race;
use crate::runners::{line, ours};
use crate::table::Table;
use crate::terminal::typed;

#[expect(dead_code, reason = "only the tests watch the server")]
#[path = "../../tests/cli/support/slow_mount.rs"]
mod mount;

use mount::{Server, SlowMount};

pub fn run(table: &mut Table, root: &Path) {
    const SHORT: [&str; 3] = ["ls --color=auto", "eza", "lsd"];
    const LONG: [&str; 3] = ["ls -l --color=auto", "eza -l", "lsd -l"];
    let typed = typed(root);
    // The peers take seconds, and vary little.
    for (entries, case, args, peers, rounds, limit) in [
        (30, "slow mount, 30 entries", &[][..], SHORT, 15, 0.3),
        (200, "slow mount, 200", &[], SHORT, 5, 0.1),
        (2000, "slow mount, 2,000", &[], SHORT, 3, 0.06),
        (200, "slow mount, 200, `-l`", &["-l"], LONG, 5, 0.12),
    ] {
        let [source, dir] = [(); 2].map(|()| tempfile::tempdir_in(root).unwrap());
        for number in 0..entries {
            File::create(source.path().join(format!("file_{number}.txt"))).unwrap();
        }
        let _mount = match SlowMount::new(source.path(), dir.path(), Server::default()) {
            Ok(mount) => mount,
            Err(error) => {
                return eprintln!("The slow mount needs root and FUSE, and is left out: {error}");
            }
        };
        let runners = [ours(args)].into_iter().chain(peers.map(line));
        let results = race(dir.path(), rounds, runners.map(&typed));
        table.ratios(case, &results, &[(peers[0], Some(limit))]);
    }
}
