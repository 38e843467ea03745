//! The clock, the variables and the terminal, read once and passed to whatever needs them.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use is_terminal::IsTerminal;

use super::family::Family;
use super::platform;
use crate::entry::timestamp::Timestamp;
use crate::text::escape::Charset;
use crate::text::width::{self, Ellipsis};

/// Everything about the surroundings that shapes a listing. The default is an empty
/// environment with output going to a pipe.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    variables: Arc<[(OsString, OsString)]>,
    /// Looked up once, since a network share can come and go.
    home: Arc<OnceLock<Option<PathBuf>>>,
    pub(crate) family: Family,
    pub(crate) now: Timestamp,
    pub(crate) stdout_is_terminal: bool,
    pub(crate) stderr_is_terminal: bool,
    /// Known only when stdout is a terminal that reports it.
    pub(crate) screen: Option<Screen>,
    /// A terminal may report its columns but no rows, as after `stty cols` on a serial line.
    width_without_screen: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
}

impl Screen {
    /// For a terminal that does not tell its size.
    pub const USUAL: Self = Self {
        width: 80,
        height: 24,
    };

    /// How many lines `output` takes on this screen. Counting stops once it exceeds the height.
    pub fn lines(self, output: &[u8]) -> usize {
        width::lines(output, self.width, self.height)
    }
}

impl Environment {
    /// Reads the surroundings of this process.
    pub fn capture() -> Self {
        let stdout_is_terminal = IsTerminal::is_terminal(&io::stdout());
        let mut screen = None;
        let mut width_without_screen = None;
        if stdout_is_terminal
            && let Some((columns, rows)) = platform::terminal_size()
            && columns > 0
        {
            if rows > 0 {
                screen = Some(Screen {
                    width: columns.into(),
                    height: rows.into(),
                });
            } else {
                width_without_screen = Some(columns.into());
            }
        }
        Self {
            variables: std::env::vars_os().collect(),
            home: Arc::default(),
            family: Family::CURRENT,
            now: SystemTime::now().into(),
            stdout_is_terminal,
            stderr_is_terminal: IsTerminal::is_terminal(&io::stderr()),
            screen,
            width_without_screen,
        }
    }

    #[cfg(test)]
    pub(crate) fn with(variables: &[(&str, &str)]) -> Self {
        let variables = variables
            .iter()
            .map(|(name, value)| (name.into(), value.into()));
        Self {
            variables: variables.collect(),
            ..Self::default()
        }
    }

    #[cfg(test)]
    pub(crate) fn on(self, family: Family) -> Self {
        Self { family, ..self }
    }

    /// A variable's value, even an empty one.
    pub(crate) fn get(&self, name: &str) -> Option<&OsStr> {
        self.variables
            .iter()
            .find(|(key, _)| platform::is_variable(key, name))
            .map(|(_, value)| value.as_os_str())
    }

    /// A variable's value, where empty means unset.
    pub(crate) fn var(&self, name: &str) -> Option<&OsStr> {
        self.get(name).filter(|value| !value.is_empty())
    }

    /// A variable's value, if it is set, not empty and valid UTF-8.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.var(name)?.to_str()
    }

    /// A variable that names a directory. A relative path counts as unset, since it would lead
    /// into whatever directory is being listed.
    pub(crate) fn absolute_path(&self, name: &str) -> Option<&Path> {
        self.var(name)
            .map(Path::new)
            .filter(|path| path.is_absolute())
    }

    /// The absolute entries of `PATH`. An empty or relative one could run a program from the
    /// directory that is being listed.
    pub(crate) fn search_path(&self) -> impl Iterator<Item = PathBuf> {
        let entries = self.var("PATH").into_iter().flat_map(std::env::split_paths);
        entries.filter(|dir| dir.is_absolute())
    }

    /// Every program of this name, in the order of `PATH`.
    pub(crate) fn programs(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
        let candidates = self.search_path().map(move |dir| dir.join(&file));
        candidates.filter(|program| platform::is_runnable(program))
    }

    /// The home directory, as git chooses it.
    pub(crate) fn home(&self) -> Option<&Path> {
        let home = self.absolute_path("HOME");
        if home.is_none() && cfg!(windows) {
            return self.home.get_or_init(|| self.windows_home()).as_deref();
        }
        home
    }

    /// `HOMEDRIVE` and `HOMEPATH` together, or else `USERPROFILE`. The first two are passed over if
    /// they name a share that is disconnected, or `System32`, as they can in an elevated shell.
    fn windows_home(&self) -> Option<PathBuf> {
        if let Some(drive) = self.var("HOMEDRIVE")
            && let Some(path) = self.var("HOMEPATH")
        {
            let mut share = drive.to_owned();
            share.push(path);
            let share = PathBuf::from(share);
            let system = Path::new(self.var("SystemRoot").unwrap_or_default()).join("System32");
            let is_system = share.as_os_str().eq_ignore_ascii_case(system);
            if share.is_absolute() && !is_system && share.is_dir() {
                return Some(share);
            }
        }
        self.absolute_path("USERPROFILE").map(Path::to_owned)
    }

    /// The directory that holds the user's config files, such as `~/.config`.
    pub(crate) fn config_home(&self) -> Option<PathBuf> {
        if let Some(dir) = self.absolute_path("XDG_CONFIG_HOME") {
            return Some(dir.to_owned());
        }
        let (variable, subdirectory) = platform::CONFIG_HOME;
        Some(self.absolute_path(variable)?.join(subdirectory))
    }

    /// Replaces a leading `~` with the home directory; `None` if there is none.
    pub(crate) fn expand_home(&self, path: &Path) -> Option<PathBuf> {
        match path.strip_prefix("~") {
            Ok(rest) => Some(self.home()?.join(rest)),
            Err(_) => Some(path.to_owned()),
        }
    }

    /// Whether colour is wanted when no flag says.
    pub(crate) fn wants_color(&self) -> bool {
        let is_on = |name| {
            self.var(name)
                .is_some_and(|value| value != "0" && value != "false")
        };
        if self.var("NO_COLOR").is_some() {
            return false;
        }
        if is_on("FORCE_COLOR") || is_on("CLICOLOR_FORCE") {
            return true;
        }
        self.stdout_is_terminal && self.text("TERM") != Some("dumb") && !is_on("CI")
    }

    /// The terminal's width, or else `COLUMNS`.
    pub(crate) fn width(&self) -> Option<usize> {
        let of_screen = self.screen.map(|screen| screen.width);
        match of_screen.or(self.width_without_screen) {
            Some(width) => Some(width),
            None => self.text("COLUMNS")?.parse().ok(),
        }
    }

    pub(crate) fn charset(&self) -> Charset {
        match self.locale("LC_CTYPE") {
            "C" | "POSIX" => Charset::Ascii,
            _ => Charset::Utf8,
        }
    }

    /// `…`, or `...` on a terminal without UTF-8. A pipe always gets `…`, so that its bytes do not
    /// depend on the locale.
    pub(crate) fn ellipsis(&self) -> Ellipsis {
        let locale = self.locale("LC_CTYPE").to_ascii_lowercase();
        let is_utf8 = locale.contains("utf-8") || locale.contains("utf8");
        if is_utf8 || !self.stdout_is_terminal {
            Ellipsis::Character
        } else {
            Ellipsis::ThreeDots
        }
    }

    /// The name of the locale for a category such as `LC_TIME`.
    pub(crate) fn locale(&self, category: &str) -> &str {
        let named = ["LC_ALL", category, "LANG"]
            .into_iter()
            .find_map(|name| self.text(name));
        match named {
            Some(locale) => locale,
            // musl's default differs from the C locale only in its character set.
            None if self.family == Family::Musl && category == "LC_CTYPE" => "C.UTF-8",
            None => platform::DEFAULT_LOCALE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colour_variables_rank_no_color_then_force_then_the_terminal() {
        let wants = |stdout_is_terminal, variables| {
            Environment {
                stdout_is_terminal,
                ..Environment::with(variables)
            }
            .wants_color()
        };
        assert!(wants(true, &[("NO_COLOR", "")]));
        assert!(!wants(true, &[("NO_COLOR", "1"), ("FORCE_COLOR", "1")]));
        assert!(wants(false, &[("CLICOLOR_FORCE", "1"), ("CI", "true")]));
        assert!(!wants(false, &[("FORCE_COLOR", "0")]));
        assert!(!wants(true, &[("TERM", "dumb")]));
        assert!(!wants(true, &[("CI", "true")]));
    }

    #[test]
    fn on_windows_a_home_share_that_is_there_outranks_the_profile() {
        let dir = tempfile::tempdir().unwrap();
        let root = dir.path().to_str().unwrap();
        let home = |name: &str| {
            let path = format!("{}{name}", std::path::MAIN_SEPARATOR);
            let variables = [
                ("HOMEDRIVE", root),
                ("HOMEPATH", &path),
                ("USERPROFILE", root),
                ("SystemRoot", root),
            ];
            Environment::with(&variables).windows_home().unwrap()
        };
        std::fs::create_dir(dir.path().join("share")).unwrap();
        std::fs::create_dir(dir.path().join("system32")).unwrap();
        assert_eq!(home("share"), dir.path().join("share"));
        assert_eq!([home("disconnected"), home("system32")], [dir.path(); 2]);
    }

    #[test]
    #[cfg(unix)]
    fn without_a_locale_only_musl_takes_names_as_utf_8() {
        let is_utf_8 = |family, variables| {
            let env = Environment::with(variables).on(family);
            matches!(env.charset(), Charset::Utf8)
        };
        assert!(is_utf_8(Family::Musl, &[]));
        assert!(is_utf_8(Family::Musl, &[("LANG", "")]));
        assert!(!is_utf_8(Family::Musl, &[("LANG", "C")]));
        assert!(!is_utf_8(Family::Other, &[]));
        let musl = Environment::default().on(Family::Musl);
        assert_eq!(musl.locale("LC_TIME"), "C");
    }

    #[test]
    fn lc_all_outranks_the_category_which_outranks_lang() {
        let locale = |variables| Environment::with(variables).locale("LC_COLLATE").to_owned();
        assert_eq!(locale(&[("LANG", "en_US.UTF-8")]), "en_US.UTF-8");
        assert_eq!(locale(&[("LANG", "en_US.UTF-8"), ("LC_COLLATE", "C")]), "C");
        assert_eq!(
            locale(&[("LC_COLLATE", "de_DE"), ("LC_ALL", "C.utf8")]),
            "C.utf8"
        );
    }
}
