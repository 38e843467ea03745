//! Shell completions and the manual page, from the one definition of the command line.
//!
//! clap's scripts complete an operand as words or as paths, never both, so each gets a touch-up.

use clap::{Arg, ArgAction, Command, ValueHint};
use clap_complete::Shell;

use super::command_line::Artifact;
use super::definition::{self, NAME, command};
use super::help;
use crate::view::View;

/// Prints what Tab offers after `--base=`, in any of the shells. A partial clone must not fetch.
const BRANCHES: &str = "env GIT_NO_LAZY_FETCH=1 GIT_ALLOW_PROTOCOL= git for-each-ref \
    --format='%(refname:strip=2)' refs/heads refs/remotes 2>/dev/null";

impl Artifact {
    pub fn render(self) -> Vec<u8> {
        match self {
            Self::Bash => bash().into(),
            Self::Zsh => zsh().into(),
            Self::Fish => fish().into(),
            Self::PowerShell => script(Shell::PowerShell, flags()).into(),
            Self::Manual => manual(),
        }
    }
}

fn bash() -> String {
    let takes_next_word = |arg: &Arg| arg.get_value_names().is_some() && !needs_equals(arg);
    let valued = flags().into_iter().filter(takes_next_word);
    let valued: Vec<_> = valued.map(|arg| arg.get_id().to_string()).collect();
    let operands = include_str!("operands.bash")
        .replace("@VALUED@", &valued.join(" "))
        .replace("@BRANCHES@", BRANCHES)
        .replace("@VIEWS@", &view_names().join(" "));
    script(Shell::Bash, flags()) + &operands
}

fn zsh() -> String {
    let first = Arg::new("view or path").value_parser(view_names());
    let rest = Arg::new("path")
        .action(ArgAction::Append)
        .value_hint(ValueHint::AnyPath);
    let views = format!("({})", view_names().join(" "));
    let both = format!(r#"{{_alternative "views:view:{views}" "files:path:_files"}}"#);
    let branches =
        format!("_wodilist_branches() {{\n    compadd \"$@\" -- ${{(f)\"$({BRANCHES})\"}}\n}}");
    let mut script = script(Shell::Zsh, flags().into_iter().chain([first, rest]))
        .replace(&views, &both)
        .replace(":REF:_default", ":REF:_wodilist_branches")
        .replace(
            "\n_wodilist() {",
            &format!("\n{branches}\n\n_wodilist() {{"),
        );
    // `=-` is zsh for a value that must be attached.
    for long in optional_flags() {
        script = script.replace(&format!("--{long}=["), &format!("--{long}=-["));
    }
    script
}

fn fish() -> String {
    let mut lines = String::new();
    for line in script(Shell::Fish, flags()).lines() {
        let is_optional = optional_flags().any(|long| line.contains(&format!(" -l {long} ")));
        if line.contains(" -l base ") {
            lines += &format!("{} -f -a \"({BRANCHES})\"", line.trim_end_matches(" -r"));
        } else if is_optional {
            lines += &line.replace(" -r -f ", " -f ");
        } else {
            lines += line;
        }
        lines.push('\n');
    }
    for (name, help) in View::choices() {
        lines += &format!("complete -c {NAME} -n __fish_use_subcommand -a {name} -d '{help}'\n");
    }
    lines
}

fn manual() -> Vec<u8> {
    let views: Vec<_> = View::choices()
        .map(|(name, help)| format!("{name}: {help}."))
        .collect();
    let views = views.join("\n\n");
    let description = format!(
        "Lists one directory level: directories, executables, files and links, each group with \
         the most relevant first. A view as the first operand chooses other rows.\n\n{views}\n\n\
         Defaults are read from wodilist/config.toml in $XDG_CONFIG_HOME or ~/.config, or from \
         the file that $WODILIST_CONFIG names.\n\n{}",
        help::EXIT_STATUS
    );
    let mut page = Vec::new();
    clap_mangen::Man::new(command().long_about(description))
        .render(&mut page)
        .expect("writing to memory cannot fail");
    page
}

fn script(shell: Shell, args: impl IntoIterator<Item = Arg>) -> String {
    let mut command = Command::new(NAME).disable_help_flag(true).args(args);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, NAME, &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// The flags to offer; the generators would include hidden ones.
fn flags() -> Vec<Arg> {
    let mut offered = Vec::new();
    for arg in definition::flags().filter(|arg| !arg.is_hide_set()) {
        // `-F` takes no value although `--classify` may.
        if needs_equals(&arg)
            && let Some(short) = arg.get_short()
        {
            let switch = Arg::new("short form").short(short).action(ArgAction::Count);
            offered.push(switch.help(arg.get_help().cloned().unwrap_or_default()));
            offered.push(arg.short(None));
        } else {
            offered.push(arg);
        }
    }
    offered
}

fn optional_flags() -> impl Iterator<Item = String> {
    flags()
        .into_iter()
        .filter(needs_equals)
        .filter_map(|arg| arg.get_long().map(str::to_owned))
}

fn needs_equals(arg: &Arg) -> bool {
    arg.is_require_equals_set()
}

fn view_names() -> Vec<&'static str> {
    View::choices().map(|(name, _)| name).collect()
}
