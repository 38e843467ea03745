//! The promises of the layout, over seeded random directories and screens.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::{DAY, HOUR, OnTerminal, Sandbox, rounds};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Conflict,
    Modified,
    Untracked,
    Clean,
    Ignored,
}

struct File {
    name: String,
    width: usize,
    state: State,
}

/// Each name starts with a number of its own, so it is part of no other.
fn random_files(rng: &mut Rng, longest: usize, fillers: &[(&str, usize)]) -> Vec<File> {
    use State::*;
    let states = [Clean, Ignored, Clean, Modified, Clean, Untracked, Conflict];
    let count = rng.usize(1..70);
    let variety = rng.usize(1..=states.len());
    let file = |number| {
        let state = states[rng.usize(..variety)];
        let (filler, cells) = fillers[rng.usize(..fillers.len())];
        let length = rng.usize(..=longest).min(rng.usize(..=longest)) / cells;
        let ending = if state == Ignored { 'o' } else { 'c' };
        File {
            name: format!("n{number:02}{}.{ending}", filler.repeat(length)),
            width: 5 + length * cells,
            state,
        }
    };
    (0..count).map(file).collect()
}

fn repository(files: &[File], rng: &mut Rng) -> Sandbox {
    let sandbox = Sandbox::with("git init -q; mkdir -p .git/info; echo '*.o' > .git/info/exclude");
    let tracked = files.iter().filter(|file| file.state != State::Untracked);
    tracked.for_each(|file| sandbox.write(&file.name, ""));
    let blob =
        sandbox.sh("git add -A; git commit -q --allow-empty -m a; git hash-object -w /dev/null");
    let mut conflicts = String::new();
    for File { name, state, .. } in files {
        if *state < State::Clean {
            sandbox.write(name, "edit");
        }
        if *state == State::Conflict {
            let blob = blob.trim();
            writeln!(conflicts, "0 {blob}\t{name}\n100644 {blob} 2\t{name}").unwrap();
        }
        sandbox.aged(
            name,
            [1, HOUR, 40 * DAY, 40 * DAY][rng.usize(..4)] * rng.i64(1..9),
        );
    }
    sandbox.write("../conflicts", conflicts);
    sandbox.sh("git update-index --index-info < ../conflicts");
    sandbox
}

fn check(sandbox: &Sandbox, files: &[File], width: usize, height: usize) {
    // With `--match` there are no series. Those have a test of their own.
    let screen = sandbox
        .wodilist("--match n")
        .on_terminal(width as u16, height as u16);
    let lines = screen.unwrapped_lines();
    let text: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
    let context = format!("at {width}x{height}:\n{text}");

    for file in files {
        let times = text.matches(&file.name).count();
        assert!((1..=2).contains(&times), "{} {context}", file.name);
    }
    for (line, _) in lines.iter().filter(|&&(_, rows)| rows > 1) {
        let is_the_line = |file: &File| file.width > width && line.ends_with(&file.name);
        assert!(files.iter().any(is_the_line), "{line:?} broke {context}");
    }

    let rows = |lines: &[(String, usize)]| lines.iter().map(|(_, rows)| rows).sum::<usize>();
    if rows(&lines) < height && !text.contains("\n\n") {
        return;
    }
    // The focus repeats what the grids have.
    let is_repeated = |file: &File| text.matches(&file.name).count() == 2;
    let last_block = lines
        .split(|(line, _)| line.is_empty())
        .next_back()
        .unwrap();
    let focus = if files.iter().any(is_repeated) {
        last_block
    } else {
        &[]
    };
    assert!(rows(focus) < height, "the focus scrolls {context}");

    let (inside, outside): (Vec<_>, Vec<_>) = files.iter().partition(|file| is_repeated(file));
    let claim = |file: &&File| (file.state != State::Conflict, file.state >= State::Clean);
    let weakest = inside.iter().map(claim).max();
    let strongest = outside.iter().map(claim).min();
    assert!(
        weakest.zip(strongest).is_none_or(|(a, b)| a <= b),
        "passed over {context}"
    );
    let takes_one_line = files.iter().all(|file| file.width + 22 <= width);
    if takes_one_line && outside.iter().any(|file| file.state < State::Clean) {
        let room = (height / 2).min(height.saturating_sub(2));
        assert!(inside.len() >= room, "room to spare {context}");
    }
}

#[test]
fn no_name_is_lost_and_what_matters_stays_in_sight() {
    for seed in 0..rounds() / 25 {
        let mut rng = Rng::with_seed(seed);
        // The emulator cannot put a wide character on a screen of one column.
        let (fillers, narrowest): (&[_], _) = match seed % 3 {
            0 => (&[("x", 1), ("日", 2), ("e\u{301}", 1)], 2),
            _ => (&[("x", 1)], 1),
        };
        let longest = [4, 20, 70][rng.usize(..3)];
        let files = random_files(&mut rng, longest, fillers);
        let sandbox = repository(&files, &mut rng);
        check(&sandbox, &files, narrowest, 1);
        for (widest, tallest) in [
            (12, 6),
            (12, 40),
            (50, 6),
            (50, 40),
            (130, 12),
            (130, 40),
            (130, 60),
        ] {
            check(
                &sandbox,
                &files,
                rng.usize(narrowest..widest),
                rng.usize(1..tallest),
            );
        }
    }
}
