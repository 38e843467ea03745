//! On a terminal, on real network mounts and on a simulated one that sends no attributes.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::Duration;

use crate::fixtures;
use crate::network_mount::{Client, NetworkMount};
use crate::race::{Runner, median, race};
use crate::runners::{EARLIER, WODILIST, earlier, line, ours};
use crate::slow_mount::{Server, SlowMount};
use crate::table::Table;
use crate::terminal::typed;

/// Each takes a new mount for every command.
const ROUNDS: usize = 11;
const REPEATS: usize = 3;

/// Before each listing. rclone sends a WebDAV server one request in 10 ms at most, and nobody types so fast.
const PAUSE: Duration = Duration::from_millis(20);

const SHORT_LS: &str = "ls --color=auto";
const LONG_LS: &str = "ls -l --color=auto";

/// The listings on one mount: the first, and those that follow.
#[derive(Default)]
struct Visits {
    millis: [Vec<f64>; 2],
    most_requests: [usize; 2],
}

pub fn real(table: &mut Table, root: &Path) {
    let places = [
        ("200 entries", fixtures::flat(root, 200), ""),
        ("a repository", fixtures::repository(root, 5), ""),
        ("100 files in it", fixtures::repository(root, 5), "dir0"),
    ];
    for (client, name) in [(Client::Sshfs, "sshfs"), (Client::Rclone, "rclone")] {
        for millis in [2, 30] {
            for (place, top, within) in &places {
                let case = format!("{name}, {millis} ms, {place}");
                let dir = Path::new(top.file_name().unwrap()).join(within);
                if let Err(error) = one_place(table, &case, client, millis, root, &dir) {
                    return eprintln!("{name} needs root, FUSE and its programs: {error}");
                }
            }
        }
    }
}

fn one_place(
    table: &mut Table,
    case: &str,
    client: Client,
    millis: u32,
    root: &Path,
    dir: &Path,
) -> io::Result<()> {
    let mount_point = tempfile::tempdir()?;
    let config = root.join("recommended.toml");
    fs::write(&config, r#"defaults = ["--base", "--branch"]"#)?;
    let alias = |label, flags: &[&str], is_configured| {
        let mut runner = Runner::new(label, WODILIST, &[&["--as-ls"], flags].concat())?;
        if is_configured {
            runner.command.env("WODILIST_CONFIG", &config);
        }
        Some(runner)
    };
    let one_file = mount_point.path().join("recommended.toml");
    let runners = [
        line(SHORT_LS),
        alias("alias", &[], false),
        alias("alias with config", &[], true),
        line(LONG_LS),
        alias("-l", &["-l"], false),
        alias("-l with config", &["-l"], true),
        line("eza"),
        earlier(&["--as-ls"]),
        // What one request takes, with the work of client and server.
        Runner::new(
            "reading a byte",
            "head",
            &["-c1", one_file.to_str().unwrap()],
        ),
    ];
    let runners = runners.into_iter().filter_map(typed(root));
    let mut runners: Vec<_> = runners.map(|runner| (runner, Visits::default())).collect();
    let dir = mount_point.path().join(dir);
    let mut buffer = vec![0; 1 << 16];
    for _ in 0..ROUNDS {
        for (runner, visits) in &mut runners {
            let round_trip = Duration::from_millis(millis.into());
            let mount = NetworkMount::new(client, round_trip, root, mount_point.path())?;
            // As `cd` would have.
            dir.metadata()?;
            runner.command.current_dir(&dir);
            for visit in (0..=REPEATS).map(|nth| nth.min(1)) {
                std::thread::sleep(PAUSE);
                mount.take_requests();
                visits.millis[visit].push(runner.run_once(&mut buffer).millis);
                visits.most_requests[visit] =
                    mount.take_requests().max(visits.most_requests[visit]);
            }
        }
    }

    for (visit, name) in ["first", "again"].into_iter().enumerate() {
        let case = format!("{case}, {name}");
        let time = |index: usize| median(runners[index].1.millis[visit].clone());
        let beyond = [(1, 0), (2, 0), (4, 3), (5, 3)].map(|(ours, ls)| time(ours) - time(ls));
        let worst = beyond.into_iter().fold(f64::MIN, f64::max) / f64::from(millis);
        table.row(&case, "most round trips more than `ls`", worst, Some(2.0));
        let times = runners.iter().enumerate().map(|(index, (runner, visits))| {
            let requests = visits.most_requests[visit];
            format!("{} {:.1} ({requests} requests)", runner.label, time(index))
        });
        table.note_times(&case, &times.collect::<Vec<_>>().join(", "));
    }
    Ok(())
}

/// Every request takes a millisecond.
pub fn simulated(table: &mut Table, root: &Path) {
    const SHORT: [&str; 3] = [SHORT_LS, "eza", "lsd"];
    const LONG: [&str; 3] = [LONG_LS, "eza -l", "lsd -l"];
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
        let runners = [ours(args), earlier(args)]
            .into_iter()
            .chain(peers.map(line));
        let results = race(dir.path(), rounds, runners.map(&typed));
        table.ratios(case, &results, &[(peers[0], Some(limit)), (EARLIER, None)]);
    }
}
