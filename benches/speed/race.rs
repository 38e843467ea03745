//! Times whole processes that take turns, with their output going into a pipe or a terminal.

use std::fs::File;
use std::io::Read;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use crate::pty;

pub struct Runner {
    pub label: &'static str,
    pub command: Command,
    has_terminal: bool,
    /// The clock stops when this many bytes have arrived, and not when the process has ended.
    timed_bytes: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub millis: f64,
    pub megabytes: f64,
}

pub struct Results(Vec<(&'static str, Sample)>);

impl Runner {
    /// `None` if the program is not installed. The user's settings are kept out.
    pub fn new(label: &'static str, program: impl AsRef<Path>, args: &[&str]) -> Option<Self> {
        let mut command = Command::new(on_path(program.as_ref())?);
        command
            .args(args)
            .env_clear()
            .env("LC_ALL", "C.UTF-8")
            .env("HOME", "/nonexistent");
        command
            .env("PATH", std::env::var_os("PATH")?)
            .stdin(Stdio::null())
            .stdout(Stdio::piped());
        Some(Self {
            label,
            command,
            has_terminal: false,
            timed_bytes: None,
        })
    }

    pub fn on_terminal(self) -> Self {
        Self {
            has_terminal: true,
            ..self
        }
    }

    pub fn timed_until(self, bytes: usize) -> Self {
        Self {
            timed_bytes: Some(bytes),
            ..self
        }
    }

    /// How many bytes it writes to a terminal in `dir`.
    pub fn bytes_on_terminal(mut self, dir: &Path) -> usize {
        let terminal = pty::attach(&mut self.command, 80, 24);
        let mut child = self.command.current_dir(dir).spawn().unwrap();
        pty::detach(&mut self.command);
        let bytes = pty::read_until_closed(terminal);
        child.wait().unwrap();
        bytes.len()
    }

    /// The same command in a directory of its own, whatever that of the race.
    pub fn elsewhere(mut self, label: &'static str, dir: &Path) -> Self {
        self.command.current_dir(dir);
        Self { label, ..self }
    }

    pub fn run_once(&mut self, buffer: &mut [u8]) -> Sample {
        let terminal = self
            .has_terminal
            .then(|| pty::attach(&mut self.command, 80, 24));
        let start = Instant::now();
        let mut child = self.command.spawn().unwrap();
        let pipe = child
            .stdout
            .take()
            .map(|stdout| File::from(OwnedFd::from(stdout)));
        if self.has_terminal {
            pty::detach(&mut self.command);
        }
        let mut output = terminal.or(pipe).unwrap();
        let mut arrived = 0;
        let mut stopped = None;
        // Linux ends a closed terminal with an error.
        while let Ok(length @ 1..) = output.read(buffer) {
            arrived += length;
            if self.timed_bytes.is_some_and(|bytes| arrived >= bytes) {
                stopped.get_or_insert_with(Instant::now);
            }
        }
        let kibibytes = wait_for_peak_memory(child);
        Sample {
            millis: (stopped.unwrap_or_else(Instant::now) - start).as_secs_f64() * 1e3,
            megabytes: kibibytes * 1024.0 / 1e6,
        }
    }
}

impl Results {
    pub fn get(&self, label: &str) -> Option<Sample> {
        self.0
            .iter()
            .find(|(name, _)| *name == label)
            .map(|(_, sample)| *sample)
    }

    /// The milliseconds that wodilist takes longer.
    pub fn beyond(&self, peer: &str) -> f64 {
        self.get("wodilist").unwrap().millis - self.get(peer).unwrap().millis
    }

    pub fn times(&self) -> String {
        let times = self
            .0
            .iter()
            .map(|(label, sample)| format!("{label} {:.2}", sample.millis));
        times.collect::<Vec<_>>().join(", ")
    }
}

/// Runs each in `dir` once to warm the cache, then `rounds` times in shuffled turns.
pub fn race(
    dir: &Path,
    rounds: usize,
    runners: impl IntoIterator<Item = Option<Runner>>,
) -> Results {
    let mut buffer = vec![0; 1 << 16];
    let mut runners: Vec<_> = runners
        .into_iter()
        .flatten()
        .map(|runner| (runner, Vec::new()))
        .collect();
    for (runner, _) in &mut runners {
        if runner.command.get_current_dir().is_none() {
            runner.command.current_dir(dir);
        }
        runner.run_once(&mut buffer);
    }
    let mut turns: Vec<_> = (0..runners.len()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..rounds {
        rng.shuffle(&mut turns);
        for &turn in &turns {
            let (runner, samples) = &mut runners[turn];
            samples.push(runner.run_once(&mut buffer));
        }
    }
    let sample = |samples: &[Sample]| Sample {
        millis: median(samples.iter().map(|sample| sample.millis).collect()),
        megabytes: median(samples.iter().map(|sample| sample.megabytes).collect()),
    };
    Results(
        runners
            .iter()
            .map(|(runner, samples)| (runner.label, sample(samples)))
            .collect(),
    )
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn on_path(program: &Path) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|dir| dir.join(program))
        .find(|path| path.is_file())
}

/// In KiB. Only `wait4` tells this for one child.
#[allow(unsafe_code)]
fn wait_for_peak_memory(child: Child) -> f64 {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zero is valid, and both pointers are to
    // locals that outlive the call.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (
            libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage),
            usage,
        )
    };
    assert!(waited > 0 && status == 0, "a measured command failed");
    usage.ru_maxrss as f64
}
