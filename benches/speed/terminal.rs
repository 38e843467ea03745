//! As people type it: on an 80x24 terminal, in `en_US.UTF-8`, with the colours of `dircolors`.

use std::path::Path;

use crate::fixtures;
use crate::race::{Runner, race};
use crate::runners::{EARLIER, earlier, floor, line, ls_colors, ours};
use crate::table::Table;

pub fn run(table: &mut Table, root: &Path) {
    const LS: &str = "ls --color=auto";
    const LONG: &str = "ls -l --color=auto";
    let typed = typed(root);
    for (entries, case, rounds) in [
        (200, "terminal, 200 entries", 500),
        (10_000, "terminal, 10,000", 60),
        (100_000, "terminal, 100,000", 15),
    ] {
        let dir = fixtures::flat(root, entries);
        let listing = root.join("listing");
        let mut ls = line("ls --color=always -C -w80").unwrap().command;
        let output = ls.env("LS_COLORS", ls_colors()).current_dir(&dir).output();
        std::fs::write(&listing, output.unwrap().stdout).unwrap();
        let mut floor = floor().unwrap();
        floor.command.arg(listing);
        let runners = [
            ours(&[]),
            earlier(&[]),
            Some(floor),
            line(LS),
            line("eza"),
            // It takes ten seconds for 100,000.
            if entries < 100_000 { line("lsd") } else { None },
        ];
        let results = race(&dir, rounds, runners.map(&typed));
        let limits = [(LS, None), ("floor", Some(1.2)), (EARLIER, Some(1.03))];
        table.ratios(case, &results, &limits);
        let runners = [ours(&["--as-ls"]), earlier(&["--as-ls"]), line(LS)];
        let results = race(&dir, rounds, runners.map(&typed));
        let case = format!("{case}, the alias");
        table.ratios(&case, &results, &[(LS, None), (EARLIER, Some(1.03))]);
    }
    let runners = [
        ours(&["-l"]),
        earlier(&["-l"]),
        line(LONG),
        line("eza -l"),
        line("lsd -l"),
    ];
    let results = race(&fixtures::flat(root, 10_000), 40, runners.map(&typed));
    table.ratios(
        "terminal, 10,000, `-l`",
        &results,
        &[(LONG, None), (EARLIER, Some(1.03))],
    );
}

pub fn typed(root: &Path) -> impl Fn(Option<Runner>) -> Option<Runner> {
    let locales = fixtures::locales(root);
    let colors = ls_colors();
    move |runner| {
        let mut runner = runner?.on_terminal();
        runner
            .command
            .env("LC_ALL", "en_US.UTF-8")
            .env("LOCPATH", &locales);
        runner
            .command
            .env("LS_COLORS", &colors)
            .env("TERM", "xterm-256color");
        Some(runner)
    }
}
