//! Output and exit code against the machine's GNU `ls`, over seeded random command lines.
#![cfg(target_os = "linux")]

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::support::{DAY, Outcome, Run, Sandbox, WODILIST, gnu_ls, is_root, requires, rounds};

pub const FORMATS: &str = "-l -1 -C -x -g -o -n -m --zero --full-time --format=verbose --format=single-column \
    --format=commas --format=horizontal --format=vert";
pub const FLAGS: &str = "-a -A -d -B -I*.c -I[a-c]* -I?[[:digit:]]* --ignore=.* -L -H -w0 -w1 -w40 -w133 \
    -h --si -i -s -k -F -p -G --classify=never --indicator-style=none -c -u --time=birth \
    --time-style=full-iso --time-style=long-iso --time-style=iso --time-style=+%s.%N_%a_%Z -N -q -Q -b \
    -t -S -X -v -U -r --group-directories-first --sort=time --sort=ext --color=never --color=tty \
    -T0 -T1 -T3 --tabsize=12 --show-control-chars --hide=*.c --hide=v* --file-type --indicator-style=file-type \
    --sort=width --quoting-style=literal --quoting-style=shell --quoting-style=shell-always \
    --quoting-style=shell-escape --quoting-style=shell-escape-always --quoting-style=c --quoting-style=c-maybe \
    --quoting-style=escape --quoting-style=locale --quoting-style=clocale --block-size=1 --block-size=K \
    --block-size=kB --block-size=MiB --block-size=4k --block-size='1 --block-size='si --block-size=human \
    --time-style=posix-long-iso --time-style=locale --time-style=+%b_%B_%b_%3N_%q_%:z_%:::z_%-d_%c_%Ey_%%b \
    --color --color --color --color --color --color";

/// Each variable with its values, of which an empty one leaves it unset.
const VARIABLES: [(&str, &str); 10] = [
    (
        "LANG",
        "C|C|C.UTF-8|en_US.UTF-8|en_US.UTF-8|fr_FR.UTF-8|fr_FR.UTF-8",
    ),
    (
        "TZ",
        "America/New_York|CET-1CEST|<-0044>0:44:30|Asia/Kolkata|nowhere",
    ),
    ("QUOTING_STYLE", "||||||shell-escape|c|nonsense"),
    ("TABSIZE", "||||0|4"),
    ("COLUMNS", "||||30|200"),
    ("BLOCK_SIZE", "||||||M|'1"),
    ("LS_BLOCK_SIZE", "||||||si|512"),
    ("BLOCKSIZE", "|||K|2048"),
    ("TIME_STYLE", "||||posix-iso|long-iso"),
    (
        "LS_COLORS",
        "di=1|rs=0:di=01;34:ln=01;36:mh=00:or=40;31;01:mi=00:ex=01;32:*.gz=01;31:*~=00;90:*.c=00\
         |no=33:fi=4:mh=7:ln=target:su=00:*.c=1|ln=target:or=31:mi=5:cl=:tw=0|mi=5:no=1:rs=22:di=\
         |lc=\\e[0;:rc=\\155:ec=^[[m\\_:*\\x2egz=2:or=9|lc=<:rc=>:di=blue:fi=plain",
    ),
];

/// Later releases list a looping operand; wodilist follows 9.1.
const OPERAND_AS_IN_9_1: &[u8] = b"loop";

/// In these wodilist follows the later releases.
const FLAGS_AS_SINCE_9_6: [&str; 3] = ["-f", "--sort=name", "--time=mtime"];

const NAMES: [&[u8]; 44] = [
    b"a",
    b"B",
    b"a.c",
    b"b.C",
    b"a.tar.gz",
    b"v1.9",
    b"v1.10",
    b"v1.010",
    b"v1.10~rc1",
    b"v1-a.b2",
    b"007",
    b"backup~",
    b".backup~",
    b".hidden",
    b".h.c",
    b"..dots",
    b"end.",
    b"with space",
    b"new\nline",
    b"tab\t",
    b"esc\x1b",
    b"quo\"te'",
    b"back\\slash",
    b"star*",
    b"eq=at@",
    b"co:lon",
    b"caf\xc3\xa9",
    b"\xff\xfe",
    b"\xc3\x84pfel",
    b"\xe6\x97\xa5\xe6\x9c\xac",
    b"_config",
    b"it's",
    b"it's@",
    b"#it's",
    b"it's\nso",
    b"{",
    b"{a}~#",
    b"wh?t",
    b"-dash",
    b"setuid",
    b"setgid",
    b"run",
    b"nameless",
    b"a-rather-long-name-that-widens-its-column.txt",
];
const OTHER_OPERANDS: &str = ". dir dir/ empty sticky to-dir to-dir/ to-run dangling pipe nope a/ co:dir \
    /dev/null /dev/zero unsearchable unreadable";

struct Duel {
    sandbox: Sandbox,
    ls: PathBuf,
    is_9_1: bool,
    is_9_6_or_later: bool,
}

type Variables = Vec<(&'static str, &'static str)>;

impl Duel {
    fn new() -> Option<Self> {
        let (ls, version) = gnu_ls()?;
        let sandbox = awkward_tree();
        if !sandbox.add_locales() {
            return None;
        }
        let numbers: Vec<u32> = version
            .split('.')
            .map_while(|part| part.parse().ok())
            .collect();
        Some(Self {
            is_9_6_or_later: numbers >= vec![9, 6],
            sandbox,
            ls,
            is_9_1: version == "9.1",
        })
    }

    /// Allows for the differences that `docs/ls.md` lists, and no others.
    fn check(&self, flags: &[&str], operands: &[&[u8]], variables: &Variables) {
        let run = |program: &Path, before: &str, after: &str| {
            let mut command = self.sandbox.unprivileged(program, before);
            command.args(flags).args(after.split_whitespace()).arg("--");
            command.args(operands.iter().map(|operand| OsStr::from_bytes(operand)));
            command.env_remove("LC_ALL").env("LC_MESSAGES", "C");
            command.envs(variables.iter().copied());
            if is_musl() {
                command.envs(variables.iter().filter_map(stand_in_under_musl));
            }
            command.run()
        };
        let has = |letters: &str| {
            flags.iter().any(|flag| {
                !flag.starts_with("--")
                    && !flag.starts_with("-I")
                    && flag.contains(|c| letters.contains(c))
            })
        };
        let ls = || run(&self.ls, "", "");
        // Without -l, asking for another time sorts by it, unless a sort is named.
        let asks_for_time = has("cu") || flags.iter().any(|flag| flag.starts_with("--time="));
        let ours = || {
            let is_long = run(&self.ls, "", "-d /dev/null")
                .stdout
                .windows(4)
                .any(|start| start == b"crw-");
            let sort = if asks_for_time && !is_long {
                ""
            } else {
                "--sort=name"
            };
            run(WODILIST.as_ref(), &format!("--as-ls --no-git {sort}"), "")
        };

        // Listing a directory or a link can change its access time, and /dev is alive.
        let differences = std::iter::repeat_with(|| difference(&ls(), &ours())).take(3);
        if let Some(all) = differences.collect::<Option<Vec<_>>>() {
            let operands: Vec<_> = operands
                .iter()
                .map(|line| line.escape_ascii().to_string())
                .collect();
            panic!("{variables:?} {flags:?} {operands:?}\n{}", all[2]);
        }
    }

    fn random_flags(&self, rng: &mut Rng) -> Vec<&'static str> {
        let formats: Vec<_> = FORMATS.split(' ').collect();
        let mut pool: Vec<_> = FLAGS.split_whitespace().chain(formats.clone()).collect();
        if self.is_9_6_or_later {
            pool.extend(FLAGS_AS_SINCE_9_6);
        }
        let mut flags: Vec<_> = (0..rng.usize(..7))
            .map(|_| pool[rng.usize(..pool.len())])
            .collect();
        flags.push(formats[rng.usize(..formats.len())]);
        rng.shuffle(&mut flags);
        // Later releases also changed some colours.
        flags.retain(|&flag| flag != "--color" || self.is_9_1);
        flags
    }
}

/// `.ci/cross` tests the static binary with tests that were built for glibc.
pub fn is_musl() -> bool {
    cfg!(target_env = "musl") || std::env::var_os("WODILIST_TEST_MUSL").is_some()
}

/// What both programs get instead of a setting that only glibc follows.
pub fn stand_in_under_musl(variable: &(&str, &str)) -> Option<(&'static str, &'static str)> {
    match *variable {
        ("LANG", locale) if locale != "C" => Some(("LANG", "C.UTF-8")),
        // musl has no default dates for summer time.
        ("TZ", "CET-1CEST") => Some(("TZ", "CET-1")),
        ("TZ", "nowhere") => Some(("TZ", "UTC")),
        _ => None,
    }
}

pub fn random_variables(rng: &mut Rng) -> Variables {
    let pick = |(name, values): (_, &'static str)| {
        let values: Vec<_> = values.split('|').collect();
        Some((name, values[rng.usize(..values.len())])).filter(|(_, value)| !value.is_empty())
    };
    VARIABLES.into_iter().filter_map(pick).collect()
}

fn difference(ls: &Outcome, ours: &Outcome) -> Option<String> {
    let lines = |outcome: &Outcome| -> Vec<_> {
        let lines = outcome
            .stdout
            .split_inclusive(|byte| b"\n\0".contains(byte));
        lines
            .map(|line| line.escape_ascii().to_string())
            .chain([format!("exit {}", outcome.code)])
            .collect()
    };
    let (ls, ours) = lines(ls)
        .into_iter()
        .zip(lines(ours))
        .find(|(ls, ours)| ls != ours)?;
    Some(format!("ls:       {ls}\nwodilist: {ours}"))
}

fn awkward_tree() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut rng = Rng::with_seed(7);
    let sizes = [
        0, 1, 999, 1000, 1023, 1024, 1025, 9999, 10_239, 10_241, 102_400, 1_048_575,
    ];
    for name in NAMES {
        sandbox.write(name, vec![1; sizes[rng.usize(..sizes.len())]]);
        let age = [
            100,
            100,
            170 * DAY,
            200 * DAY,
            9000 * DAY,
            22_000 * DAY,
            -3600,
            -400 * DAY,
        ][rng.usize(..8)];
        sandbox.dated(name, sandbox.now - age, rng.i64(0..2) * 123_456_789);
    }
    sandbox.sized("sparse", 5 << 30);
    UnixListener::bind(sandbox.path("socket")).unwrap();
    sandbox.sh(
        "mkdir dir empty sticky co:dir unsearchable unsearchable/d unreadable; touch dir/x dir/.y unsearchable/f; \
         ln -s f unsearchable/l; mkfifo pipe; ln a hard; ln -s dir to-dir; ln -s run to-run; ln -s pipe to-pipe; \
         ln -s 'no where' dangling; ln -s loop loop; ln -s ../a dir/up; chmod 755 run; chmod 4755 setuid; \
         chmod 2644 setgid; chmod 1777 sticky; chmod 444 unsearchable; chmod 000 unreadable",
    );
    if requires("setfacl") {
        sandbox.sh(
            "setfacl -m u:1:r v1.9 || true; setfacl -dm u:1:r empty || true; ln -s v1.9 to-acl",
        );
    }
    if is_root() && requires("setfattr") {
        sandbox.sh("setfattr -hn security.selinux -v u:r:t:s0 007 v1.9 to-run || true");
    }
    if is_root() {
        sandbox.sh("chown 54321:4321 nameless; chown 1:2 B; mknod char c 1 3 || true; mknod block b 259 1048 || true");
    }
    sandbox
}

#[test]
fn random_flags_and_operands() {
    let Some(duel) = Duel::new() else { return };
    let mut pool: Vec<_> = OTHER_OPERANDS
        .split_whitespace()
        .map(str::as_bytes)
        .collect();
    if duel.is_9_1 {
        pool.push(OPERAND_AS_IN_9_1);
    }
    for seed in 0..rounds() {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(..7).saturating_sub(2);
        let operand = |_| {
            if rng.u8(..3) > 0 {
                pool[rng.usize(..pool.len())]
            } else {
                NAMES[rng.usize(..NAMES.len())]
            }
        };
        let operands: Vec<_> = (0..count).map(operand).collect();
        duel.check(
            &duel.random_flags(&mut rng),
            &operands,
            &random_variables(&mut rng),
        );
    }
}

#[test]
fn everyday_aliases() {
    let Some(duel) = Duel::new() else { return };
    for flags in "-ltr -lrt -alF -lAFh -CF -1FSsh -1Fcart -1Gp -la -lh -lS -lt -1t -lisa".split(' ')
    {
        duel.check(&[flags], &[], &vec![("LANG", "en_US.UTF-8")]);
    }
    duel.check(&["-ld"], &[b".", b"..", b".hidden"], &vec![]);
}

#[test]
fn headings_in_every_quoting() {
    let Some(duel) = Duel::new() else { return };
    let dir = b"a b:c=d\"e'f\\g\th\xff";
    std::fs::create_dir(duel.sandbox.path(dir)).unwrap();
    for flags in "-1 -1N -1q -1b -1bF -1Q -1QF".split(' ') {
        duel.check(&[flags], &[dir, b"dir"], &vec![]);
    }
}

#[test]
#[ignore = "depends on the machine: live directories"]
fn system_directories() {
    let Some(duel) = Duel::new() else { return };
    for seed in 0..rounds() / 10 {
        let mut rng = Rng::with_seed(seed);
        let mut flags = duel.random_flags(&mut rng);
        let variables = random_variables(&mut rng);
        // These lead into /proc/self, which is something else for each process.
        flags.extend(["-Ifd", "-Istd*", "-Imtab"]);
        ["/usr/bin", "/dev", "/etc"]
            .iter()
            .for_each(|dir| duel.check(&flags, &[dir.as_bytes()], &variables));
    }
}
