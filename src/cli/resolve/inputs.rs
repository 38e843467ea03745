//! All that [`crate::options::Options`] is concluded from.

use super::choices::Choices;
use crate::options::Asked;
use crate::system::environment::Environment;
use crate::view::View;

pub struct Inputs<'a> {
    pub view: View,
    pub operand_count: usize,
    /// See [`crate::cli::command_line::CommandLine::is_in_place_of_ls`].
    pub is_in_place_of_ls: bool,
    /// By the defaults, the command line and the variables together.
    pub chosen: Choices,
    /// By the command line alone.
    pub typed: Choices,
    pub env: &'a Environment,
}

impl Inputs<'_> {
    pub fn on_terminal(&self) -> bool {
        self.env.stdout_is_terminal
    }

    pub fn asked(&self, is_on: impl Fn(&Choices) -> bool) -> Asked {
        if is_on(&self.typed) {
            Asked::Typed
        } else if is_on(&self.chosen) {
            Asked::ByDefault
        } else {
            Asked::No
        }
    }
}
