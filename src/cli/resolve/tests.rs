//! Command lines, and what each resolves to. No disk, git or terminal is involved.

use std::ffi::OsString;
use std::time::Duration;

use super::resolve;
use crate::cli::config::Config;
use crate::cli::parse::{parse, parse_defaults};
use crate::entry::TimeField;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Asked, Face, Flow, Format, Long, Options, TableLayout, TimeStyle};
use crate::system::environment::{Environment, Screen};
use crate::system::report::Report;

const GRID: Format = Format::Grid {
    flow: Flow::Down,
    tab_size: 0,
};
const LONG: Long = Long {
    has_owner: true,
    has_group: true,
    has_numeric_ids: false,
};

/// `line` reads like a shell's: variables first, and `| cat` at the end for a pipe. The defaults
/// of the config file stand before a `;`.
fn try_options(line: &str) -> Result<Options, String> {
    let (defaults, line) = line.split_once(';').unwrap_or(("", line));
    let (line, is_piped) = match line.strip_suffix("| cat") {
        Some(line) => (line, true),
        None => (line, false),
    };
    let mut variables = Vec::new();
    let mut args = Vec::new();
    for word in line.split_whitespace() {
        match word.split_once('=') {
            Some(variable) if !word.starts_with('-') => variables.push(variable),
            _ => args.push(OsString::from(word)),
        }
    }
    // Without it, colour on Windows depends on whether the tests run in a console.
    variables.push(("TERM", "xterm"));
    let mut env = Environment::with(&variables);
    if !is_piped {
        env.stdout_is_terminal = true;
        env.screen = Some(Screen::USUAL);
    }
    let defaults: Vec<&str> = defaults.split_whitespace().collect();
    let config = Config {
        defaults: parse_defaults(&defaults)?,
        ..Config::default()
    };
    resolve(
        parse(&args)?,
        config,
        &env,
        &mut Report::new(&mut Vec::new()),
    )
}

fn options(line: &str) -> Options {
    try_options(line).unwrap()
}

#[test]
fn the_face_is_that_of_ls_only_behind_the_alias_on_a_terminal() {
    for (line, face) in [
        ("", Face::Own),
        ("-l", Face::Own),
        ("--as-ls | cat", Face::Own),
        ("--as-ls", Face::LsWithNews),
        ("--as-ls -aF dir", Face::LsWithNews),
        (
            "--as-ls --no-noise --group-directories-first",
            Face::LsWithNews,
        ),
        (
            "--base --branch --sort=kind --time=mtime; --as-ls",
            Face::LsWithNews,
        ),
        ("--as-ls -t", Face::Ls),
        ("-t; --as-ls", Face::Ls),
        ("--as-ls -r", Face::Ls),
        ("--as-ls -u", Face::Ls),
        ("--as-ls -C", Face::Ls),
        ("--as-ls -d", Face::Ls),
        ("--as-ls a b", Face::Ls),
        ("--as-ls -lt a b", Face::LsWithMarks),
        ("--table; --as-ls -l", Face::LsWithMarks),
        ("--table; --as-ls", Face::Own),
        ("--as-ls dirty", Face::Own),
        ("--as-ls --branch", Face::Own),
        ("--as-ls --sort=kind", Face::Own),
        ("--as-ls -l --top=3", Face::Own),
        ("--as-ls --json", Face::Own),
    ] {
        assert_eq!(options(line).face, face, "{line}");
    }
}

#[test]
fn a_format_holds_its_own_settings() {
    let with_tabs = |flow, tab_size| Format::Grid { flow, tab_size };
    for (line, format) in [
        ("", Format::Table(TableLayout::Flexible)),
        ("--sort=relevance;", Format::Table(TableLayout::Flexible)),
        ("--sort=relevance", Format::Table(TableLayout::EveryRow)),
        ("--top=3", Format::Table(TableLayout::EveryRow)),
        ("| cat", Format::Table(TableLayout::EveryRow)),
        ("-l --table", Format::Table(TableLayout::OnlyRows)),
        ("-l -1", Format::Long(LONG)),
        ("-l; -1", Format::Names),
        ("-l; --raw", Format::Raw),
        (
            "-g -C -l",
            Format::Long(Long {
                has_owner: false,
                ..LONG
            }),
        ),
        (
            "-on",
            Format::Long(Long {
                has_group: false,
                has_numeric_ids: true,
                ..LONG
            }),
        ),
        ("--as-ls", GRID),
        ("-C -w0 | cat", GRID),
        ("-x | cat", with_tabs(Flow::Across, 8)),
        ("NO_COLOR=1 TABSIZE=4 --as-ls", with_tabs(Flow::Down, 4)),
        ("TABSIZE=4 -C -T2 | cat", with_tabs(Flow::Down, 2)),
    ] {
        assert_eq!(options(line).format, format, "{line}");
    }
}

#[test]
fn the_order_goes_by_the_view_the_face_and_the_time() {
    let modified = Time::Own(TimeField::Modified);
    let accessed = Time::Own(TimeField::Accessed);
    for (line, sort, time) in [
        ("", Sort::Kind, Time::Activity),
        ("-l", Sort::Kind, modified),
        ("--as-ls -l", Sort::Name, modified),
        ("--sort=relevance; --as-ls", Sort::Name, modified),
        ("-t; -S", Sort::Size, Time::Activity),
        ("-S; recent", Sort::Time, Time::Activity),
        ("-u", Sort::Time, accessed),
        ("--as-ls -lu", Sort::Name, accessed),
        ("--time=mtime", Sort::Kind, modified),
        ("--as-ls --time=mtime", Sort::Time, modified),
    ] {
        let order = options(line).order;
        assert_eq!((order.sort, order.time), (sort, time), "{line}");
    }
}

#[test]
fn git_gets_more_time_and_more_places_when_it_was_asked_for() {
    // The seconds on a local disk and on a network mount, where git runs.
    for (line, expected) in [
        ("--no-git", None),
        ("-1U | cat", None),
        ("--base --branch; --as-ls -t", None),
        ("", Some((1, None))),
        ("--base --branch; --as-ls", Some((1, None))),
        ("--json", Some((1, Some(1)))),
        ("--branch", Some((1, Some(10)))),
        ("--repos;", Some((1, Some(10)))),
        ("--no-git; dirty", Some((30, Some(30)))),
        ("dirty --git-timeout=5s", Some((5, Some(5)))),
    ] {
        let seconds = options(line).git.plan.map(|plan| {
            (
                plan.timeout.as_secs(),
                plan.on_network.as_ref().map(Duration::as_secs),
            )
        });
        assert_eq!(seconds, expected, "{line}");
    }
}

#[test]
fn the_branch_is_off_where_nothing_would_show_it() {
    for (line, branch) in [
        ("--branch; --branch", Asked::Typed),
        ("--branch; --as-ls", Asked::ByDefault),
        ("--branch; --as-ls -t", Asked::No),
        ("--branch -1 | cat", Asked::No),
        ("--branch --raw", Asked::No),
    ] {
        assert_eq!(options(line).git.branch, branch, "{line}");
    }
}

#[test]
fn dot_entries_are_for_the_formats_of_ls_behind_the_alias() {
    for (line, has_dot_entries) in [
        ("--as-ls -a", true),
        ("--as-ls -f", true),
        ("--as-ls -aA", false),
        ("--as-ls -a --table", false),
        ("-la", false),
    ] {
        assert_eq!(options(line).filter.dot_entries, has_dot_entries, "{line}");
    }
}

#[test]
fn a_variable_yields_to_its_flag_and_never_reaches_a_script() {
    for (line, style) in [
        ("-l", Some(TimeStyle::Locale)),
        ("TIME_STYLE=full-iso -l", Some(TimeStyle::full_iso())),
        (
            "TIME_STYLE=nonsense -l --time-style=relative",
            Some(TimeStyle::Relative),
        ),
        ("TIME_STYLE=nonsense --json", None),
    ] {
        assert_eq!(options(line).style.time_style, style, "{line}");
    }
}

#[test]
fn a_contradiction_is_named() {
    for (line, words) in [
        ("--raw --json", "cannot be used together"),
        ("dirty --no-git", "dirty needs git"),
        ("--staged", "belong to the dirty view"),
        ("TIME_STYLE=nonsense -l", "'nonsense' for TIME_STYLE"),
    ] {
        let message = try_options(line).unwrap_err();
        assert!(message.contains(words), "{line}: {message}");
    }
}
