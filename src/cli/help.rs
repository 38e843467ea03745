//! `-h`, which fits one screen, and `--help`, which has every flag.

use clap::Command;

use super::definition::command;
use crate::view::View;

const EVERYDAY: [&str; 14] = [
    "-a --all",
    "--top",
    "--since",
    "--match",
    "--no-noise",
    "-l",
    "-1",
    "--paths",
    "--raw",
    "--json",
    "--why",
    "-t",
    "--branch",
    "--base",
];

pub const EXIT_STATUS: &str =
    "Exit status: 0; 1 if an entry could not be inspected; 2 for any other failure.";

const MARKS: &str = "\
Marks:
  C conflict   M modified   A added   D deleted   ? untracked
  With --base, committed on this branch:   m modified   a added   d deleted";

pub fn short() -> Vec<u8> {
    let everyday = command().mut_args(|arg| {
        let is_shown = EVERYDAY.contains(&arg.get_id().as_str());
        arg.hide(!is_shown).help_heading(None)
    });
    render(
        everyday,
        "{options}\nMost flags of ls work too; --help has them all.",
    )
}

pub fn long() -> Vec<u8> {
    let flags = command().mut_args(|arg| {
        if arg.is_positional() {
            arg.hide(true)
        } else {
            arg
        }
    });
    render(flags, &format!("{{all-args}}\n\n{EXIT_STATUS}\n\n{MARKS}"))
}

fn render(command: Command, body: &str) -> Vec<u8> {
    let views: String = View::choices()
        .map(|(name, help)| format!("  {name:<8}{help}\n"))
        .collect();
    let template = format!("{{about}}\nUsage: {{usage}}\n\n{views}\n{body}");
    command
        .help_template(template)
        .render_help()
        .to_string()
        .into_bytes()
}
