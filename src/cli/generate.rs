//! Shell completions and the manual page, from the one definition of the command line.

use clap_complete::Shell;

use super::{NAME, command};

#[derive(Clone, Copy, Debug)]
pub enum Artifact {
    Bash,
    Zsh,
    Fish,
    PowerShell,
    Manual,
}

impl Artifact {
    pub fn render(self) -> Vec<u8> {
        let mut out = Vec::new();
        let shell = match self {
            Self::Bash => Shell::Bash,
            Self::Zsh => Shell::Zsh,
            Self::Fish => Shell::Fish,
            Self::PowerShell => Shell::PowerShell,
            Self::Manual => {
                let _ = clap_mangen::Man::new(command()).render(&mut out);
                return out;
            }
        };
        clap_complete::generate(shell, &mut command(), NAME, &mut out);
        out
    }
}
