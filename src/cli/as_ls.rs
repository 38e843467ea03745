//! `--as-ls`: which command lines are left to the system's `ls`.

use std::ffi::OsString;

use clap::builder::PossibleValue;

use super::command_line::{CommandLine, Flag, Meaning};
use super::definition::{self, AS_LS};
use super::parse::parse;
use crate::system::environment::Environment;
use crate::system::platform;

/// The short flags that the `ls` of macOS and the BSDs has alone, or with another meaning.
/// On the BSDs `-o` shows file flags; on macOS it is as in GNU `ls`.
const BSD_LETTERS: &[u8] = if cfg!(target_os = "macos") {
    b"%,@BDIOPTUWXevwy"
} else {
    b"%,@BDIOPTUWXeovwy"
};

/// The arguments for `ls`, if the line is one for it.
pub fn arguments(
    args: &[OsString],
    parsed: &Result<CommandLine, String>,
    env: &Environment,
) -> Option<Vec<OsString>> {
    let end_of_flags = args.iter().position(|arg| arg == "--");
    let (flags, operands) = args.split_at(end_of_flags.unwrap_or(args.len()));
    let is_as_ls = |arg: &OsString| {
        arg.len() > "--a".len() && AS_LS.as_bytes().starts_with(arg.as_encoded_bytes())
    };
    if !flags.iter().any(is_as_ls) {
        return None;
    }
    let is_for_ls = match parsed {
        // The word `--as-ls` was the value of another flag, as in `--ignore --as-ls`.
        Ok(parsed) if !parsed.has(|flag| matches!(flag, Flag::AsLs)) => false,
        _ if platform::HAS_BSD_LS && flags.iter().any(has_bsd_letter) => true,
        Ok(parsed) => {
            let is_refused = matches!(parsed.instead, Some(Meaning::Refused(_)));
            (is_refused || !env.stdout_is_terminal) && !is_our_own(parsed)
        }
        // We cannot parse the line, but a newer `ls` might, unless one of our own flags is on it.
        Err(_) => !flags.iter().any(is_meant_for_us),
    };
    if !is_for_ls {
        return None;
    }
    let other_flags = flags.iter().filter(|arg| !is_as_ls(arg));
    Some(other_flags.chain(operands).cloned().collect())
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

/// For a flag whose value is bad or missing. One from our table is ours, unless some value
/// turns it into a flag of `ls`: one of its choices, or `1`, which is a number, a size and a glob.
fn is_our_flag(flag: &str) -> bool {
    let mut with_values = definition::flags().filter(|arg| arg.get_value_names().is_some());
    let Some(arg) =
        with_values.find(|arg| arg.get_long().is_some_and(|it| flag == format!("--{it}")))
    else {
        return false;
    };
    let choices = arg.get_possible_values();
    let mut values = choices.iter().map(PossibleValue::get_name).chain(["1"]);
    let is_of_ls =
        |value| parse(&[format!("{flag}={value}").into()]).is_ok_and(|it| !is_our_own(&it));
    !values.any(is_of_ls)
}

fn has_bsd_letter(arg: &OsString) -> bool {
    match arg.as_encoded_bytes() {
        [b'-', letters @ ..] if !letters.starts_with(b"-") => {
            letters.iter().any(|it| BSD_LETTERS.contains(it))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_of_bsd_counts_only_among_short_flags() {
        let has = |arg: &str| has_bsd_letter(&arg.into());
        assert_eq!(
            ["-le", "-l@", "-T", "-lG", "--reverse", "e"].map(has),
            [true, true, true, false, false, false]
        );
        assert_eq!(has("-lo"), !cfg!(target_os = "macos"));
    }
}
