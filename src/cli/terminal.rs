//! Finds out how wide standard output is, and whether it takes colour.

use super::arguments::{Colouring, Output};
use std::{env, io::IsTerminal, io::stdout};
use stepladder::export::Terminal;

impl Output {
    pub fn terminal(&self) -> Terminal {
        let variable = || {
            env::var("COLUMNS")
                .ok()?
                .trim()
                .parse::<u16>()
                .ok()
                .filter(|columns| *columns > 0)
        };
        let window = || terminal_size::terminal_size_of(stdout()).map(|(width, _)| width.0);
        let declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|name| name == "dumb");
        Terminal {
            columns: self
                .width
                .or_else(variable)
                .or_else(window)
                .map(usize::from),
            stacks: stdout().is_terminal(),
            colour: match self.color {
                Colouring::Auto => stdout().is_terminal() && !declined,
                Colouring::Always => true,
                Colouring::Never => false,
            },
        }
    }
}
