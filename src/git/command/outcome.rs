//! Reads what a git that has ended left on its two streams.

use std::process::Output;

use crate::git::status::branch::Branch;
use crate::git::status::porcelain;
use crate::git::status::records::Status;
use crate::text::escape::visible;

/// Git's exit code for a flag that it does not know.
const USAGE_ERROR: i32 = 129;

pub struct Outcome {
    pub branch: Branch,
    pub status: Status,
    /// What git said although it succeeded, such as a path that it could not inspect.
    pub warnings: Vec<String>,
}

impl Outcome {
    /// Fails with the reason in one line.
    pub fn of(output: &Output) -> Result<Self, String> {
        let lines = output
            .stderr
            .split(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii);
        let said = lines.filter(|line| !line.is_empty() && !line.starts_with(b"hint:"));
        let warnings: Vec<_> = said.map(visible).collect();
        if !output.status.success() {
            return Err(failure(output, &warnings));
        }
        let (branch, status) =
            porcelain::parse(&output.stdout).ok_or("git printed something that is not a status")?;
        Ok(Self {
            branch,
            status,
            warnings,
        })
    }
}

fn failure(output: &Output, said: &[String]) -> String {
    if output.status.code() == Some(USAGE_ERROR) {
        return "git is too old; wodilist needs git 2.18 or later".to_owned();
    }
    if said
        .iter()
        .any(|line| line.ends_with("from promisor remote"))
    {
        return "this partial clone lacks an object that git needs; run 'git status' once to fetch it".to_owned();
    }
    let starting_with = |start| said.iter().find(|line| line.starts_with(start));
    match ["error: ", "fatal: ", ""]
        .into_iter()
        .find_map(starting_with)
    {
        Some(reason) => format!("git failed: {reason}"),
        None => format!("git failed: {}", output.status),
    }
}
