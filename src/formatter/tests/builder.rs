//! Makes a section from a description, and shows it. Only this file knows what a section holds.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::Path;

use crate::cli::{self, Task};
use crate::entry::timestamp::Timestamp;
use crate::entry::{self, Entry, FileType, Link, Permissions, Referent, Stat};
use crate::formatter::{self, SystemNames};
use crate::git::tests::{Porcelain, no_answer};
use crate::git::{Activity, Answer, Unavailable};
use crate::listing::{RowBuilder, Rows, Section};
use crate::options::{Face, Options};
use crate::pipeline::digest;
use crate::repos::{Checked, Survey};
use crate::scorer::Scorer;
use crate::system::environment::{Environment, Screen};
use crate::system::report::Report;

const NOW: i64 = 1_700_000_000;

/// More lines than any test prints, so that nothing scrolls away.
const TALL: u16 = 500;

/// Entries that are alike but for their names. They start out empty and modified just now.
pub struct Alike {
    names: Vec<String>,
    /// `None` for names that only git knows.
    entry: Option<Entry>,
}

/// One name, which may hold spaces.
pub fn file(name: &str) -> Alike {
    Alike {
        names: vec![name.to_owned()],
        entry: Some(entry::sample(FileType::Regular, 0, NOW)),
    }
}

/// `names` are split at spaces, here and below.
pub fn files(names: &str) -> Alike {
    Alike {
        names: names.split_whitespace().map(str::to_owned).collect(),
        ..file("")
    }
}

pub fn dirs(names: &str) -> Alike {
    let mut dirs = files(names);
    dirs.entry_mut().file_type = FileType::Directory;
    dirs
}

/// Tracked files that are no longer on disk.
pub fn gone(names: &str) -> Alike {
    Alike {
        entry: None,
        ..files(names)
    }
}

pub fn link(name: &str, target: &str) -> Alike {
    let referent = Referent::Found(FileType::Regular, Permissions(0o644));
    link_to(name, target, referent)
}

pub fn broken_link(name: &str, target: &str) -> Alike {
    link_to(name, target, Referent::Broken)
}

fn link_to(name: &str, target: &str, referent: Referent) -> Alike {
    let mut link = file(name).sized(target.len() as u64);
    link.entry_mut().file_type = FileType::Symlink;
    link.entry_mut().link = Some(Box::new(Link {
        target: target.into(),
        referent,
    }));
    link
}

/// `pattern` once for each number, which takes the place of its `#`. `###` pads to three digits.
pub fn numbered(pattern: &str, numbers: impl IntoIterator<Item = u64>) -> String {
    let width = pattern.matches('#').count();
    let name = |number| pattern.replace(&"#".repeat(width), &format!("{number:0width$}"));
    let names: Vec<String> = numbers.into_iter().map(name).collect();
    names.join(" ")
}

/// The same with `a` to `j` for the digits, so that the names make no series.
pub fn lettered(pattern: &str, count: u64) -> String {
    let letter = |character: char| match character.to_digit(10) {
        Some(digit) => char::from(b'a' + digit as u8),
        None => character,
    };
    numbered(pattern, 1..=count).chars().map(letter).collect()
}

impl Alike {
    pub fn sized(mut self, bytes: u64) -> Self {
        self.stat_mut().size = bytes;
        self
    }

    pub fn aged(mut self, seconds: i64) -> Self {
        self.stat_mut().modified = Some(Timestamp::at(NOW - seconds));
        self
    }

    pub fn executable(mut self) -> Self {
        self.stat_mut().permissions = Permissions(0o755);
        self
    }

    fn entry_mut(&mut self) -> &mut Entry {
        self.entry.as_mut().expect("the entries are on disk")
    }

    fn stat_mut(&mut self) -> &mut Stat {
        self.entry_mut().stat.as_mut().unwrap()
    }
}

/// Choosing rows is the pipeline's work, so every entry gets one, whatever the view or filter.
/// Only dotfiles and `--top` leave any out, since closing lines tell of those.
pub struct Directory {
    entries: Vec<Alike>,
    answer: Answer,
    repositories: Vec<(&'static str, Answer)>,
    /// Always empty. It is here because rows borrow from it.
    head_moves: HashMap<Vec<u8>, Activity>,
    unasked_repositories: usize,
    not_looked_into: Vec<&'static str>,
}

/// It lies outside any repository.
pub fn directory(entries: impl IntoIterator<Item = Alike>) -> Directory {
    Directory {
        entries: entries.into_iter().collect(),
        answer: no_answer(Unavailable::NoRepository),
        repositories: Vec::new(),
        head_moves: HashMap::new(),
        unasked_repositories: 0,
        not_looked_into: Vec::new(),
    }
}

impl Directory {
    /// At the root of a repository for which `git status --porcelain` prints this.
    pub fn with_status(self, status: &str) -> Self {
        self.with_git(Porcelain {
            status,
            ..Porcelain::default()
        })
    }

    pub fn with_git(self, porcelain: Porcelain) -> Self {
        self.with_answer(porcelain.about(""))
    }

    pub fn with_answer(self, answer: Answer) -> Self {
        Self { answer, ..self }
    }

    /// What `--repos` learnt about the entry of this name.
    pub fn with_repository(mut self, name: &'static str, answer: Answer) -> Self {
        self.repositories.push((name, answer));
        self
    }

    pub fn with_unasked_repositories(mut self, count: usize) -> Self {
        self.unasked_repositories = count;
        self
    }

    pub fn not_looking_into(mut self, names: &'static str) -> Self {
        self.not_looked_into = names.split(' ').collect();
        self
    }

    /// `args` are split at spaces.
    pub fn piped(&self, args: &str) -> String {
        self.output(args, None)
    }

    /// As a terminal of this size shows them, so a line that wrapped counts twice.
    pub fn lines(&self, args: &str, width: u16, height: u16) -> Vec<String> {
        lines_of(self.terminal(args, width, height).screen())
    }

    pub fn last_line(&self, args: &str, width: u16, height: u16) -> String {
        self.lines(args, width, height).pop().unwrap()
    }

    /// The first cell of the first place that shows `text`, on a terminal of the usual size.
    pub fn cell_of(&self, args: &str, text: &str) -> vt100::Cell {
        let terminal = self.terminal(args, 80, 24);
        let mut lines = (0..).zip(lines_of(terminal.screen()));
        let place = lines.find_map(|(row, line)| Some((row, line.find(text)? as u16)));
        let (row, column) = place.unwrap();
        terminal.screen().cell(row, column).unwrap().clone()
    }

    fn terminal(&self, args: &str, width: u16, height: u16) -> vt100::Parser {
        let screen = Screen {
            width: width.into(),
            height: height.into(),
        };
        let output = self.output(args, Some(screen));
        let mut terminal = vt100::Parser::new(TALL, width, 0);
        terminal.process(output.replace('\n', "\r\n").as_bytes());
        terminal
    }

    fn output(&self, args: &str, screen: Option<Screen>) -> String {
        let mut env = Environment::with(&[("LC_ALL", "C.UTF-8"), ("TERM", "xterm")]);
        env.now = Timestamp::at(NOW);
        env.screen = screen;
        env.stdout_is_terminal = screen.is_some();

        let mut out = Vec::new();
        let mut messages = Vec::new();
        let mut report = Report::new(&mut messages);
        let args: Vec<OsString> = args.split_whitespace().map(OsString::from).collect();
        // With no home in the environment there is no config file to read.
        let Task::List(options) = cli::interpret(&args, &env, &mut report).unwrap() else {
            panic!("{args:?} asks for no listing");
        };
        let names = SystemNames::default();
        let sections = [self.section(&options, env.now)];
        if options.face == Face::LsWithNews {
            let [section] = &sections;
            let after = formatter::write_names(section, &options, &env, &names, &mut out).unwrap();
            formatter::write_news(section, after, &options, &env, &names, &mut out, &report)
                .unwrap();
        } else {
            formatter::write(&sections, &options, &env, &names, &mut out, &mut report).unwrap();
        }
        String::from_utf8(out).unwrap()
    }

    fn section(&self, options: &Options, now: Timestamp) -> Section<'_> {
        let scorer = Scorer {
            roles: &options.roles,
            now,
        };
        let is_untracked = self.answer.is_untracked_as_a_whole;
        let repositories = self
            .repositories
            .iter()
            .map(|(name, answer)| (name.as_bytes(), Checked::of(answer)))
            .collect();
        let builder = RowBuilder {
            scorer: &scorer,
            answer: &self.answer,
            repositories: &repositories,
            head_moves: &self.head_moves,
            omits_marks: is_untracked,
        };
        let mut rows = Vec::new();
        let mut hidden_changes = Vec::new();
        for Alike { names, entry } in &self.entries {
            for name in names {
                let row = builder.child(name.as_bytes(), entry.as_ref());
                if options.filter.all || !name.starts_with('.') {
                    rows.push(row);
                } else if let Some(mark) = row.shown_mark() {
                    hidden_changes.push((row.name, mark));
                }
            }
        }
        let found = rows.len();
        let rows = Rows::top(rows, options.order, options.filter.top);

        let mut section = Section {
            directory: Some(Path::new(".")),
            git: vec![&self.answer],
            left_out: found - rows.len(),
            hidden_changes,
            is_untracked,
            unasked_repositories: self.unasked_repositories,
            repos: Survey {
                entries: repositories,
                enclosing: Vec::new(),
                has_repositories_deeper: !self.not_looked_into.is_empty(),
                not_looked_into: self
                    .not_looked_into
                    .iter()
                    .map(|name| name.as_bytes())
                    .collect(),
            },
            rows,
            ..Section::default()
        };
        section.digest = digest::of(&section, &[], options, now);
        section
    }
}

/// Lines of a status that give each of `paths` the same two letters.
pub fn status_of(code: &str, paths: &str) -> String {
    paths
        .split(' ')
        .map(|path| format!("{code} {path}\n"))
        .collect()
}

fn lines_of(screen: &vt100::Screen) -> Vec<String> {
    let rows = screen.rows(0, screen.size().1);
    let written = rows.take(screen.cursor_position().0.into());
    written.map(|row| row.trim_end().to_owned()).collect()
}
