//! The alias on a terminal, in large directories whose names programs have made.

use std::fs::File;
use std::path::Path;

use fastrand::Rng;

use crate::race::race;
use crate::runners::{line, ours};
use crate::table::Table;
use crate::{fixtures, terminal};

type Name = fn(u32, &mut Rng) -> String;

const SHAPES: [(&str, Name); 4] = [
    ("hex", |_, rng| format!("{:032x}", rng.u128(..))),
    ("UUID", |_, rng| {
        let hex = format!("{:032x}", rng.u128(..));
        [0..8, 8..12, 12..16, 16..20, 20..32]
            .map(|range| &hex[range])
            .join("-")
    }),
    ("dated", |minutes, _| {
        let days = minutes / 1440;
        let hour = minutes / 60 % 24;
        let minute = minutes % 60;
        let year = 2020 + days / 336;
        let month = 1 + days / 28 % 12;
        let day = 1 + days % 28;
        format!("cam_{year}-{month:02}-{day:02}_{hour:02}{minute:02}.jpg")
    }),
    ("numbered", |number, _| format!("frame_{number:07}.exr")),
];

pub fn run(table: &mut Table, root: &Path) {
    const LS: &str = "ls --color=auto";
    let typed = terminal::typed(root);
    for (entries, size, rounds) in [(100_000, "100,000", 9), (1_000_000, "1,000,000", 3)] {
        for (shape, name) in SHAPES {
            let dir = fixtures::once(root, &format!("{shape}-{entries}"), |dir| {
                let mut rng = Rng::with_seed(entries.into());
                for number in 0..entries {
                    File::create(dir.join(name(number, &mut rng))).unwrap();
                }
            });
            let results = race(&dir, rounds, [ours(&["--as-ls"]), line(LS)].map(&typed));
            table.ratios(
                &format!("{size} {shape} names"),
                &results,
                &[(LS, Some(0.6))],
            );
        }
    }
}
