//! The system's `ls`.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::environment::Environment;
use super::family::Family;
use super::platform;
use super::report::{Exit, Report};

/// Names each `ls` that was handed this command line already. If we see it set, one of them was
/// a script that started us again, and trying it once more would loop.
const TRIED: &str = "WODILIST_TRIED_AS_LS";

/// Which set of flags an `ls` understands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// GNU coreutils. uutils and BusyBox follow it.
    Gnu,
    Apple,
    Bsd,
}

impl Dialect {
    /// On macOS and the BSDs, `/bin/ls` is the system's own. We take any other `ls` for GNU's,
    /// since that is the usual reason to install one.
    fn of(canonical_program: &Path, family: Family) -> Self {
        if canonical_program == Path::new("/bin/ls") {
            Self::native_to(family)
        } else {
            Self::Gnu
        }
    }

    /// The dialect of the `ls` that comes with the system.
    pub fn native_to(family: Family) -> Self {
        match family {
            Family::MacOs => Self::Apple,
            Family::Bsd => Self::Bsd,
            Family::Musl | Family::Other => Self::Gnu,
        }
    }

    /// The short flags that GNU `ls` lacks, or has with another meaning.
    pub fn own_letters(self) -> &'static [u8] {
        match self {
            Self::Gnu => b"",
            Self::Apple => b"%,@BDIOPTUWXevwy",
            // There `-o` shows file flags.
            Self::Bsd => b"%,@BDIOPTUWXeovwy",
        }
    }
}

pub struct Ls {
    program: PathBuf,
    pub dialect: Dialect,
    tried: Vec<PathBuf>,
}

impl Ls {
    /// The first `ls` on `PATH` that is not this program and has not been tried already.
    pub fn find(env: &Environment) -> Option<Self> {
        let tried = match env.var(TRIED) {
            Some(list) => env::split_paths(list).collect(),
            None => Vec::new(),
        };
        let program = env
            .programs("ls")
            .find(|program| !tried.contains(program) && !is_wodilist(program))?;
        let dialect = if env.family.has_bsd_ls() {
            Dialect::of(&platform::canonicalize(&program).ok()?, env.family)
        } else {
            Dialect::Gnu
        };
        Some(Self {
            program,
            dialect,
            tried,
        })
    }

    /// Whether this `ls` refuses the flags. No version number tells which flags an `ls` has, so this
    /// runs `ls -d FLAGS /`.
    pub fn rejects(&self, flags: &[OsString]) -> bool {
        let mut trial = self.command();
        trial.arg("-d").args(flags).arg("/");
        trial.stdout(Stdio::null()).stderr(Stdio::null());
        // Each `ls` answers a usage error with one of these.
        trial
            .status()
            .is_ok_and(|status| matches!(status.code(), Some(1 | 2)))
    }

    /// Runs this `ls` in our place. On Unix it replaces the process, and returns only on failure.
    pub fn take_over(self, args: Vec<OsString>, env: &Environment, report: &mut Report) {
        let mut command = self.command_for(&args, env);
        match platform::run_instead(&mut command).map(|status| status.code()) {
            Ok(Some(0)) => {}
            Ok(Some(1)) => report.worsen(Exit::Incomplete),
            Ok(_) => report.worsen(Exit::Failure),
            Err(error) => report.cannot(Exit::Failure, "run", &self.program, &error),
        }
    }

    fn command_for(&self, args: &[OsString], env: &Environment) -> Command {
        let mut command = self.command();
        // In colour, the `ls` of BSD does not follow a link that is named as an operand. So asking
        // it for colour would change what it lists.
        let can_color = self.dialect == Dialect::Gnu;
        // Some versions of uutils refuse a second `--color`.
        let mut flags = args.iter().take_while(|arg| *arg != "--");
        let has_color_flag = flags.any(|arg| arg.as_encoded_bytes().starts_with(b"--col"));
        if can_color && !has_color_flag && env.stdout_is_terminal && env.wants_color() {
            command.arg("--color=auto");
        }
        for arg in args {
            platform::add_ls_argument(&mut command, arg);
        }
        command
    }

    fn command(&self) -> Command {
        let mut command = platform::command_named(&self.program, "ls");
        let tried = env::join_paths(self.tried.iter().chain([&self.program]));
        command.env(TRIED, tried.unwrap_or_default());
        command
    }
}

/// Whether it is this program, by a link or as a copy.
fn is_wodilist(program: &Path) -> bool {
    let size = |file: &Path| fs::metadata(file).ok().map(|metadata| metadata.len());
    let Ok(own) = env::current_exe() else {
        return false;
    };
    size(&own) == size(program) && fs::read(own).ok() == fs::read(program).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_ls_that_comes_with_the_system_is_that_of_bsd() {
        let homebrew = "/opt/homebrew/Cellar/coreutils/9.7/bin/gls";
        for (program, family, expected) in [
            ("/bin/ls", Family::MacOs, Dialect::Apple),
            ("/bin/ls", Family::Bsd, Dialect::Bsd),
            ("/bin/ls", Family::Other, Dialect::Gnu),
            (homebrew, Family::MacOs, Dialect::Gnu),
        ] {
            assert_eq!(Dialect::of(Path::new(program), family), expected);
        }
    }

    #[test]
    fn only_gnu_ls_is_asked_for_colour() {
        let mut env = Environment::default();
        env.stdout_is_terminal = true;
        for (dialect, expected) in [
            (Dialect::Gnu, &["--color=auto", "-R"][..]),
            (Dialect::Apple, &["-R"]),
            (Dialect::Bsd, &["-R"]),
        ] {
            let ls = Ls {
                program: "/bin/ls".into(),
                dialect,
                tried: Vec::new(),
            };
            let command = ls.command_for(&["-R".into()], &env);
            assert_eq!(command.get_args().collect::<Vec<_>>(), expected);
            let variables: Vec<_> = command.get_envs().map(|(name, _)| name).collect();
            assert_eq!(variables, [TRIED]);
        }
    }
}
