//! The `ls.exe` of Git Bash, MSYS2 and Cygwin reads its command line much as a shell does. Outside
//! double quotes, `it's` becomes `its` and `{a}` becomes `a`, and `std` quotes neither.

use std::ffi::OsStr;
use std::os::windows::process::CommandExt;
use std::process::Command;

pub fn add_ls_argument(command: &mut Command, argument: &OsStr) {
    match argument.to_str() {
        Some(text) if needs_quotes(text) => command.raw_arg(quoted(text)),
        _ => command.arg(argument),
    };
}

/// A glob gets none, since cmd and PowerShell leave it for `ls` to expand.
fn needs_quotes(argument: &str) -> bool {
    argument.contains(['\'', '{']) && !argument.contains(['*', '?'])
}

/// By Microsoft's rules, so that a native `ls` reads it too: backslashes are doubled only before a quote.
fn quoted(argument: &str) -> String {
    let mut pieces = Vec::new();
    for piece in argument.split('"') {
        let final_backslashes = &piece[piece.trim_end_matches('\\').len()..];
        pieces.push(format!("{piece}{final_backslashes}"));
    }
    format!("\"{}\"", pieces.join("\\\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn apostrophes_and_braces_are_quoted_except_in_a_glob() {
        for (argument, expected) in [
            ("it's", r#""it's""#),
            ("{1234}", r#""{1234}""#),
            (r"a\it's\", r#""a\it's\\""#),
            (r#"'a"b\"c"#, r#""'a\"b\\\"c""#),
            ("*.{c,h}", "*.{c,h}"),
            (r"\\server\share", r"\\server\share"),
        ] {
            let mut command = Command::new("ls");
            add_ls_argument(&mut command, argument.as_ref());
            assert_eq!(command.get_args().collect::<Vec<_>>(), [expected]);
        }
    }
}
