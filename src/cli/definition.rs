//! The table of flags: each one's names, meaning and help.

use std::ffi::OsString;

use clap::{Arg, ArgAction, Command, ValueHint, value_parser};

use super::arg::{HIDDEN, optional, standing_for, switch, valued, when};
use super::command_line::{Flag, FormatChoice, Meaning, When};
use super::usage;
use super::values;
use crate::entry::TimeField;
use crate::git::Stages;
use crate::listing::Time;
use crate::listing::order::Sort;
use crate::options::{Flow, Follow, Indicator, Scale};
use crate::system::family::Family;
use crate::text::quoting::{Quotes, Quoting};
use crate::view::View;

pub const NAME: &str = env!("CARGO_PKG_NAME");
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub const AS_LS: &str = "--as-ls";
/// clap's id for the operands before `--`.
pub const OPERANDS: &str = "PATH";
/// clap's id for the operands after `--`.
pub const LITERAL_OPERANDS: &str = "literal";

/// The one definition behind parsing, help, completions and the manual.
pub fn command() -> Command {
    let operands = |id| {
        Arg::new(id)
            .action(ArgAction::Append)
            .value_parser(value_parser!(OsString))
    };
    let views: Vec<_> = View::choices().map(|(name, _)| name).collect();
    Command::new(NAME)
        .version(VERSION)
        .about("List a directory by what matters right now: git state, recency and role")
        .override_usage(format!("{NAME} [{}] [PATH]... [FLAGS]", views.join("|")))
        .no_binary_name(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .infer_long_args(true)
        .arg(
            operands(OPERANDS)
                .value_hint(ValueHint::AnyPath)
                .help("An optional view, then the paths to list"),
        )
        .arg(operands(LITERAL_OPERANDS).last(true).hide(true))
        .args(flags())
}

/// Every flag, in the order of the help.
pub fn flags() -> impl Iterator<Item = Arg> {
    let groups = [
        ("Which entries", entries()),
        ("Narrowing", narrowing()),
        ("Format", formats()),
        ("Detail", detail()),
        ("Order", order()),
        ("Terminal", terminal()),
        ("Git", git()),
        ("Other", other()),
    ];
    let mut flags = Vec::new();
    for (heading, group) in groups {
        flags.extend(group.into_iter().map(|flag| flag.help_heading(heading)));
    }
    flags.into_iter().chain(refused())
}

#[rustfmt::skip]
fn entries() -> Vec<Arg> {
    vec![
        switch("-a --all", Flag::All, "Show hidden entries too"),
        switch("-A --almost-all", Flag::AlmostAll, "Show hidden entries too, but never . and .."),
        switch("-d --directory", Flag::Directory, "List directories, not their contents"),
        switch("-B --ignore-backups", Flag::IgnoreBackups, "Leave out names that end in ~"),
        valued("-I --ignore", "GLOB", values::IGNORE, "Leave out names that match GLOB"),
        valued("--hide", "GLOB", values::HIDE, "Like --ignore, unless -a or -A is given"),
        switch("-L --dereference", Flag::Follow(Follow::All), "Describe the target of each link, not the link"),
        switch("-H --dereference-command-line", Flag::Follow(Follow::Operands), "Like -L, only for links on the command line"),
    ]
}

#[rustfmt::skip]
fn narrowing() -> Vec<Arg> {
    vec![
        valued("--top", "N", values::TOP, "Keep only the top N entries; --top=all keeps all"),
        valued("--since", "DURATION", values::SINCE, "Keep what changed in the last 2h, 3d, 1w..."),
        valued("--match", "PATTERN", values::MATCH, "Keep names that contain this text or match this glob"),
        valued("--only", "KINDS", values::ONLY, "Keep dirs, files, execs or links, as in --only=dirs,links"),
        switch("--no-noise", Flag::NoNoise, "Leave out git-ignored entries and build directories"),
        switch("--staged", Flag::Stage(Stages::STAGED), "With dirty, show only staged changes"),
        switch("--unstaged", Flag::Stage(Stages::UNSTAGED), "With dirty, show only changes that are not staged"),
        switch("--untracked", Flag::Stage(Stages::UNTRACKED), "With dirty, show only files that git does not track"),
    ]
}

#[rustfmt::skip]
fn formats() -> Vec<Arg> {
    vec![
        switch("--table", Flag::Format(FormatChoice::Table), "One table row for each entry, even if that scrolls"),
        switch("-l", Flag::Format(FormatChoice::Long), "The long format of ls"),
        switch("-g", Flag::LongWithoutOwner, "Like -l, without the owner"),
        switch("-o", Flag::LongWithoutGroup, "Like -l, without the group"),
        switch("-n --numeric-uid-gid", Flag::LongNumeric, "Like -l, with numeric owners"),
        switch("-1", Flag::OnePerLine, "Names only, one on each line"),
        switch("-C", Flag::Format(FormatChoice::Grid(Flow::Down)), "Names in a grid, down the columns"),
        switch("-x", Flag::Format(FormatChoice::Grid(Flow::Across)), "Names in a grid, along the rows"),
        switch("-m", Flag::Format(FormatChoice::Commas), "Names with commas between them"),
        valued("--format", "WORD", values::FORMAT, "Use this format: long, single-column, vertical, across or commas"),
        valued("-T --tabsize", "COLS", values::TAB_SIZE, "Assume tab stops this far apart in a grid; 0 uses spaces"),
        valued("-w --width", "COLS", values::WIDTH, "Assume a screen this wide; 0 means no limit"),
        switch("--zero", Flag::Zero, "Names only, each ended by NUL"),
        switch("--paths", Flag::Paths, "For scripts: one list of paths that work from here"),
        switch("--raw", Flag::Format(FormatChoice::Raw), "For scripts: five tab-separated fields"),
        switch("--json", Flag::Format(FormatChoice::Json), "For scripts: one JSON document"),
    ]
}

#[rustfmt::skip]
fn detail() -> Vec<Arg> {
    let mut flags = vec![
        switch("--why", Flag::Why, "Show each entry's relevance score and its reasons"),
        switch("--count", Flag::Count, "Show how many entries each directory holds"),
        switch("-h --human-readable", Flag::Units(Scale::Binary.into()), "Show sizes like 4.2K. With no other argument, -h prints a short help"),
        switch("--si", Flag::Units(Scale::Decimal.into()), "Like -h, in powers of 1000"),
        valued("--block-size", "SIZE", values::BLOCK_SIZE, "Show sizes in this unit, such as K, MB or 512"),
        switch("-i --inode", Flag::Inode, "Show inode numbers"),
        switch("-s --size", Flag::Blocks, "Show the disk space that each entry takes, in KiB"),
        switch("-k --kibibytes", Flag::Kibibytes, "Show disk space in KiB, whatever $BLOCK_SIZE says"),
        when("-F --classify", values::CLASSIFY, "Put one of */=@| after a name to show its type"),
        switch("--file-type", Flag::Indicator(Indicator::FileType), "Like -F, without the * after executables"),
        switch("-p", Flag::Indicator(Indicator::Slash), "Put / after directories"),
        valued("--indicator-style", "WORD", values::INDICATOR, "Choose the signs after names: none, slash, file-type or classify"),
        valued("--time-style", "STYLE", values::TIME_STYLE, "Show times as full-iso, long-iso, iso, locale, relative or +FORMAT"),
        switch("--full-time", Flag::FullTime, "Like -l --time-style=full-iso"),
        valued("--time", "WORD", values::TIME, "Use this time: activity, commit, mtime, atime, ctime or birth"),
        switch("-c", Flag::Time(Time::Own(TimeField::Changed)), "Use the time of the last status change"),
        switch("-u", Flag::Time(Time::Own(TimeField::Accessed)), "Use the time of the last access"),
        switch("-N --literal", Flag::Quoting(Quoting::Literal), "Put no quotes around names"),
        switch("-q --hide-control-chars", Flag::HideControl(true), "Print ? for unprintable characters"),
        switch("--show-control-chars", Flag::HideControl(false), "Print unprintable characters as they are, except to a terminal"),
        switch("-Q --quote-name", Flag::Quoting(Quoting::C(Quotes::Always)), "Put names in double quotes"),
        switch("-b --escape", Flag::Quoting(Quoting::Backslash), "Write C escapes for unprintable characters"),
        valued("--quoting-style", "WORD", values::QUOTING, "Quote as ls does: literal, shell-escape, c, escape..."),
    ];
    // `-G` means colour to the `ls` of BSD, and `--no-group` to that of GNU.
    let no_group = if Family::CURRENT.has_bsd_ls() {
        flags.push(switch("-G", Flag::Color(When::Auto), "Like --color=auto"));
        "--no-group"
    } else {
        "-G --no-group"
    };
    flags.push(switch(no_group, Flag::NoGroup, "With -l, leave out the group"));
    flags
}

#[rustfmt::skip]
fn order() -> Vec<Arg> {
    vec![
        valued("--sort", "WORD", values::SORT, "Sort by kind, relevance, name, time, size, extension, version, width or none"),
        switch("-t", Flag::Sort(Sort::Time), "Newest first"),
        switch("-S", Flag::Sort(Sort::Size), "Largest first"),
        switch("-X", Flag::Sort(Sort::Extension), "By extension"),
        switch("-v", Flag::Sort(Sort::Version), "By name, with numbers in numeric order"),
        switch("-U", Flag::Sort(Sort::None), "Unsorted, as the directory stores them"),
        switch("-f", Flag::Unsorted, "Like -aU"),
        switch("-r --reverse", Flag::Reverse, "Reverse the order"),
        switch("--group-directories-first", Flag::DirectoriesFirst, "Directories before the rest"),
    ]
}

#[rustfmt::skip]
fn terminal() -> Vec<Arg> {
    vec![
        // The hidden `--collapsed` would make `--col` ambiguous.
        when("--color", values::COLOR, "Use colour: always, auto or never").alias("col"),
        when("--hyperlink", values::HYPERLINK, "Make names clickable: always, auto or never"),
        switch("--no-footer", Flag::NoFooter, "Print no summary below the table"),
    ]
}

#[rustfmt::skip]
fn git() -> Vec<Arg> {
    vec![
        switch("--branch", Flag::Branch, "Show the git branch, also of each listed repository"),
        switch("--repos", Flag::Repos, "Show uncommitted and unpushed work in each listed repository"),
        optional("--base", "REF", values::NO_VALUE, values::BASE, "Also mark what was committed since the trunk or REF"),
        switch("--no-git", Flag::NoGit, "Do not run git"),
        valued("--git-timeout", "DURATION", values::GIT_TIMEOUT, "Wait this long for git (1s; 10s with --repos, 30s with dirty)"),
        switch("--git-trust", Flag::GitTrust, "Let git run the programs in the repository's config"),
    ]
}

#[rustfmt::skip]
fn other() -> Vec<Arg> {
    vec![
        switch(AS_LS, Flag::AsLs, "For 'alias ls': leave pipes and unsupported flags to the real ls"),
        switch("--no-config", Flag::NoConfig, "Do not read the config file"),
        valued("--generate", "WHAT", values::GENERATE, "Print completions (bash, zsh, fish, powershell) or the manual (man)"),
        standing_for("--help", Meaning::Help, "Print the full help"),
        standing_for("--version", Meaning::Version, "Print the version"),
        switch("--collapsed", Flag::NoEffect, HIDDEN),
    ]
}

/// The flags of GNU `ls` that we do not support. Naming them gives a better message. It also keeps
/// abbreviations as they are in `ls`: without `--dired`, `--dir` would pass for `--directory`.
fn refused() -> [Arg; 5] {
    let names = [
        "-R --recursive",
        "-D --dired",
        "-Z --context",
        "--author",
        "--dereference-command-line-symlink-to-dir",
    ];
    names.map(|names| standing_for(names, Meaning::Refused(usage::refusal(names)), HIDDEN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        command().debug_assert();
    }

    #[test]
    fn every_flag_is_in_the_docs() {
        let docs = [
            include_str!("../../docs/usage.md"),
            include_str!("../../docs/ls.md"),
        ]
        .concat();
        let code = docs.split('`').skip(1).step_by(2);
        let words: Vec<_> = code
            .flat_map(|span| span.split([' ', '=', '[', '\n']))
            .collect();
        let command = command();
        let missing: Vec<_> = crate::cli::usage::spellings(&command)
            .filter(|spelling| !words.contains(&spelling.as_str()))
            .collect();
        assert_eq!(missing, [""; 0]);
    }
}
