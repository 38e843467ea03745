//! `--as-ls`: which command lines are left to the system's `ls`.

use std::ffi::OsString;

use super::command_line::Flag;
use super::definition::AS_LS;
use super::parse::{Instead, Parsed, parse};
use crate::system::environment::Environment;
use crate::system::platform;

/// The short flags that the `ls` of macOS and the BSDs has alone, or with another meaning.
/// On the BSDs `-o` shows file flags; on macOS it is as in GNU `ls`.
const BSD_LETTERS: &[u8] = if cfg!(target_os = "macos") {
    b"%,@BDIOPTUWXevwy"
} else {
    b"%,@BDIOPTUWXeovwy"
};

/// With a bad or missing value these do not parse, so they have to be recognised by name.
const OUR_FLAGS_WITH_VALUES: [&str; 7] = [
    "--top",
    "--since",
    "--match",
    "--only",
    "--base",
    "--git-timeout",
    "--generate",
];

/// The arguments for `ls`, if the line is one for it.
pub fn arguments(
    args: &[OsString],
    parsed: &Result<Parsed, String>,
    env: &Environment,
) -> Option<Vec<OsString>> {
    let (flags, operands) = args.split_at(
        args.iter()
            .position(|arg| arg == "--")
            .unwrap_or(args.len()),
    );
    let is_as_ls = |arg: &&OsString| {
        arg.len() > "--a".len() && AS_LS.as_bytes().starts_with(arg.as_encoded_bytes())
    };
    flags.iter().find(is_as_ls)?;
    let is_for_ls = match parsed {
        // The word `--as-ls` was the value of another flag, as in `--ignore --as-ls`.
        Ok(parsed) if !parsed.line.has(|flag| matches!(flag, Flag::AsLs)) => false,
        _ if platform::HAS_BSD_LS && flags.iter().any(has_bsd_letter) => true,
        Ok(parsed) => {
            let is_refused = matches!(parsed.instead, Some(Instead::Refuse(_)));
            (is_refused || !env.stdout_is_terminal) && !is_our_own(parsed)
        }
        // We cannot parse the line, but a newer `ls` might, unless one of our own flags is on it.
        Err(_) => !flags.iter().any(is_meant_for_us),
    };
    is_for_ls.then(|| {
        flags
            .iter()
            .filter(|arg| !is_as_ls(arg))
            .chain(operands)
            .cloned()
            .collect()
    })
}

fn is_our_own(parsed: &Parsed) -> bool {
    !parsed.line.view.is_plain()
        || parsed.line.has(Flag::is_our_own)
        || matches!(
            parsed.instead,
            Some(Instead::Print {
                is_our_own: true,
                ..
            })
        )
}

/// For a word on a line that we cannot read as a whole.
fn is_meant_for_us(word: &OsString) -> bool {
    let text = word.to_string_lossy();
    text.split('=')
        .next()
        .is_some_and(|flag| OUR_FLAGS_WITH_VALUES.contains(&flag))
        || parse(&[AS_LS.into(), word.clone()]).is_ok_and(|parsed| is_our_own(&parsed))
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
    fn the_list_of_our_flags_with_values_is_complete() {
        let is_ours = |flag: &String| {
            let with = |value| parse(&[format!("{flag}={value}").into()]);
            ["1", "1s", "dirs", "man"]
                .iter()
                .any(|value| with(value).is_ok_and(|it| is_our_own(&it)))
        };
        let flags = crate::cli::definition::flags().filter(|arg| arg.get_value_names().is_some());
        let flags = flags.filter_map(|arg| Some(format!("--{}", arg.get_long()?)));
        assert_eq!(Vec::from_iter(flags.filter(is_ours)), OUR_FLAGS_WITH_VALUES);
    }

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
