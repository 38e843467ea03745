//! What a finished command left, with the assertions that tests make most.

use std::process::Command;

#[derive(Debug)]
pub struct Outcome {
    pub stdout: Vec<u8>,
    pub stderr: String,
    pub code: i32,
}

pub trait Run {
    fn run(&mut self) -> Outcome;
}

impl Run for Command {
    fn run(&mut self) -> Outcome {
        let output = self.output().unwrap();
        Outcome {
            stdout: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into(),
            code: output.status.code().expect("no death by a signal"),
        }
    }
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into()
    }

    /// The output of a quiet success.
    #[track_caller]
    pub fn ok(&self) -> String {
        assert_eq!((self.code, &*self.stderr), (0, ""));
        self.text()
    }

    /// The output of a run that ended with `code` and one message, which holds `words`.
    #[track_caller]
    pub fn says(&self, code: i32, words: &str) -> String {
        assert!(
            self.stderr.contains(words),
            "expected {words:?} in {:?}",
            self.stderr
        );
        assert_eq!(
            (self.code, self.stderr.lines().count()),
            (code, 1),
            "{}",
            self.stderr
        );
        self.text()
    }

    /// Exit 2, one message and no output.
    #[track_caller]
    pub fn refuses(&self, words: &str) {
        assert_eq!(self.says(2, words), "");
    }

    /// From `--raw`, the entries that have a mark: `M a, ? b`.
    #[track_caller]
    pub fn marks(&self) -> String {
        let text = self.ok();
        let marked = text.lines().filter(|row| !row.starts_with('-'));
        let marks = marked.map(|row| row.split('\t').take(2).collect::<Vec<_>>().join(" "));
        marks.collect::<Vec<_>>().join(", ")
    }
}
