//! `--as-ls`: who answers a command line, we or the system's `ls`.

use std::ffi::OsString;
use std::slice;

use clap::builder::PossibleValue;

use super::command_line::{CommandLine, Flag, FormatChoice, Meaning, When};
use super::definition::{self, AS_LS};
use super::parse::parse;
use crate::system::environment::Environment;
use crate::system::ls::{Dialect, Ls};

/// The short flags that POSIX asks of every `ls`.
const POSIX_LETTERS: &[u8] = b"1ACFHLRSacdfgiklmnopqrstux";

pub enum Route {
    Ours,
    /// With its arguments.
    HandOver(Ls, Vec<OsString>),
    /// The line is one for `ls`, but none is installed that takes it.
    InPlaceOfLs,
}

pub fn route(args: &[OsString], parsed: &Result<CommandLine, String>, env: &Environment) -> Route {
    let end_of_flags = args.iter().position(|arg| arg == "--");
    let (words, literal_operands) = args.split_at(end_of_flags.unwrap_or(args.len()));
    if !words.iter().any(is_as_ls) {
        return Route::Ours;
    }
    let mut words = words.to_vec();
    words.retain(|word| !is_as_ls(word));
    if has_something_of_ours(&words, parsed) {
        return Route::Ours;
    }

    // Most listings on a terminal are ours whichever `ls` there is, which saves the search for it.
    let system_dialect = Dialect::native_to(env.family);
    if !is_for_ls(&words, parsed, system_dialect, env) {
        return Route::Ours;
    }
    let ls = Ls::find(env);
    let dialect = ls.as_ref().map_or(Dialect::Gnu, |ls| ls.dialect);
    if !is_for_ls(&words, parsed, dialect, env) {
        return Route::Ours;
    }

    let can_list = parsed.as_ref().is_ok_and(|line| line.instead.is_none());
    let is_rejected_by =
        |ls: &Ls| !is_sure_to_be_known(&words, dialect) && ls.rejects(&without_operands(&words));
    match ls {
        Some(ls) if !(can_list && is_rejected_by(&ls)) => {
            Route::HandOver(ls, [&words, literal_operands].concat())
        }
        _ if env.stdout_is_terminal => Route::Ours,
        _ => Route::InPlaceOfLs,
    }
}

/// Makes the line print into a pipe what `ls` would. Its own flags come last, so they win.
pub fn imitate_ls(mut line: CommandLine) -> CommandLine {
    let defaults_of_ls = [
        Flag::Format(FormatChoice::Names),
        Flag::Color(When::Never),
        Flag::NoGit,
        Flag::NoConfig,
    ];
    line.flags.splice(..0, defaults_of_ls);
    line.is_in_place_of_ls = true;
    line
}

fn is_as_ls(word: &OsString) -> bool {
    word.len() > "--a".len() && AS_LS.as_bytes().starts_with(word.as_encoded_bytes())
}

fn has_something_of_ours(words: &[OsString], parsed: &Result<CommandLine, String>) -> bool {
    match parsed {
        // Without the flag, the word `--as-ls` was a value, as in `--ignore --as-ls`.
        Ok(line) => is_our_own(line) || !line.has(|flag| matches!(flag, Flag::AsLs)),
        Err(_) => words.iter().any(is_meant_for_us),
    }
}

/// For a line that has nothing of ours.
fn is_for_ls(
    words: &[OsString],
    parsed: &Result<CommandLine, String>,
    dialect: Dialect,
    env: &Environment,
) -> bool {
    // A line that we cannot read may be one for a newer `ls`.
    let Ok(line) = parsed else {
        return true;
    };
    let is_refused = matches!(line.instead, Some(Meaning::Refused(_)));
    let means_something_else = letters(words).any(|letter| dialect.own_letters().contains(letter));
    is_refused || means_something_else || !env.stdout_is_terminal
}

/// Whether every `ls` of this dialect has all the flags.
fn is_sure_to_be_known(words: &[OsString], dialect: Dialect) -> bool {
    let is_long_flag = |word: &OsString| word.as_encoded_bytes().starts_with(b"--");
    let is_known =
        |letter| POSIX_LETTERS.contains(letter) || dialect.own_letters().contains(letter);
    !words.iter().any(is_long_flag) && letters(words).all(is_known)
}

/// The short flags: `l`, `a` and `t` in `-la -t --reverse dir`.
fn letters(words: &[OsString]) -> impl Iterator<Item = &u8> {
    words.iter().flat_map(|word| match word.as_encoded_bytes() {
        [b'-', b'-', ..] => &[],
        [b'-', letters @ ..] => letters,
        _ => &[],
    })
}

/// For the words of a line that we can read.
fn without_operands(words: &[OsString]) -> Vec<OsString> {
    let mut flags = Vec::new();
    let mut words = words.iter();
    while let Some(word) = words.next() {
        let is_flag = word.len() > 1 && word.as_encoded_bytes().starts_with(b"-");
        if !is_flag {
            continue;
        }
        flags.push(word.clone());
        let lacks_its_value = parse(slice::from_ref(word)).is_err();
        if lacks_its_value {
            flags.extend(words.next().cloned());
        }
    }
    flags
}

/// `--help` and `--version` may be left to `ls`.
fn is_our_own(line: &CommandLine) -> bool {
    let prints_ours = matches!(
        line.instead,
        Some(Meaning::ShortHelp | Meaning::Generate(_))
    );
    prints_ours || !line.view.is_plain() || line.has(Flag::is_our_own)
}

/// For a word on a line that we cannot read as a whole.
fn is_meant_for_us(word: &OsString) -> bool {
    match parse(&[AS_LS.into(), word.clone()]) {
        Ok(parsed) => is_our_own(&parsed),
        Err(_) => {
            let word = word.to_string_lossy();
            is_our_flag(word.split_once('=').map_or(&word, |(flag, _value)| flag))
        }
    }
}

/// Whether a flag whose value is bad or missing would be ours with any value. `--top x` is, but
/// `--sort x` may be meant for a newer `ls`. We try the flag's choices, and `1`, which passes for a
/// number, a size and a glob.
fn is_our_flag(flag: &str) -> bool {
    let Some(name) = flag.strip_prefix("--") else {
        return false;
    };
    let mut with_values = definition::flags().filter(|arg| arg.get_value_names().is_some());
    let Some(arg) = with_values.find(|arg| arg.get_long() == Some(name)) else {
        return false;
    };
    let choices = arg.get_possible_values();
    let mut values = choices.iter().map(PossibleValue::get_name).chain(["1"]);
    let is_of_ls =
        |value| parse(&[format!("{flag}={value}").into()]).is_ok_and(|line| !is_our_own(&line));
    !values.any(is_of_ls)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<OsString> {
        line.split(' ').map(OsString::from).collect()
    }

    fn goes_to_ls_on_a_terminal(line: &str, dialect: Dialect) -> bool {
        let mut env = Environment::default();
        env.stdout_is_terminal = true;
        let parsed = parse(&words(&format!("{AS_LS} {line}")));
        let words = words(line);
        !has_something_of_ours(&words, &parsed) && is_for_ls(&words, &parsed, dialect, &env)
    }

    #[test]
    fn a_letter_with_two_meanings_goes_only_to_the_ls_of_bsd() {
        for line in ["-lU", "-v", "-X", "-w 80", "-I x"] {
            assert!(goes_to_ls_on_a_terminal(line, Dialect::Apple), "{line}");
            assert!(goes_to_ls_on_a_terminal(line, Dialect::Bsd), "{line}");
            assert!(!goes_to_ls_on_a_terminal(line, Dialect::Gnu), "{line}");
        }
        assert!(goes_to_ls_on_a_terminal("-lo", Dialect::Bsd));
        assert!(!goes_to_ls_on_a_terminal("-lo", Dialect::Apple));
    }

    #[test]
    fn a_letter_of_bsd_counts_only_among_short_flags() {
        for line in ["-le", "-l@", "-T"] {
            assert!(goes_to_ls_on_a_terminal(line, Dialect::Apple), "{line}");
        }
        for line in ["-lG", "--reverse", "e"] {
            assert!(!goes_to_ls_on_a_terminal(line, Dialect::Apple), "{line}");
        }
    }

    #[test]
    fn a_view_or_flag_of_ours_keeps_the_line_beside_any_letter() {
        for line in [
            "dirty -U",
            "recent -w 80",
            "--json -v",
            "--table -e",
            "dirty -@",
        ] {
            assert!(!goes_to_ls_on_a_terminal(line, Dialect::Apple), "{line}");
        }
    }

    #[test]
    fn only_flags_beyond_posix_need_a_trial() {
        let is_sure = |line, dialect| is_sure_to_be_known(&words(line), dialect);
        assert!(is_sure("-la -t Queue", Dialect::Gnu));
        assert!(is_sure("-lU", Dialect::Apple));
        assert!(!is_sure("-lQ", Dialect::Apple));
        assert!(!is_sure("--group-directories-first", Dialect::Apple));
    }

    #[test]
    fn a_trial_has_the_flags_with_their_values_and_no_operand() {
        assert_eq!(
            without_operands(&words("a -lI a --sort name b --color - -h -w80 c")),
            words("-lI a --sort name --color -h -w80")
        );
    }
}
