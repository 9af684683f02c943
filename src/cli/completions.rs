//! Scripts for a shell's completion.

use super::arguments::Arguments;
use clap::{Command, CommandFactory, builder::PossibleValuesParser};
use clap_complete::{Shell, generate};
use stepladder::definition::catalog;

/// `--lang` takes a path too, so only the script is told of the built-in languages.
fn with_languages(command: Command) -> Command {
    command.mut_args(|argument| match argument.get_id().as_str() {
        "language" => argument.value_parser(PossibleValuesParser::new(catalog::ids())),
        _ => argument,
    })
}

pub fn script(shell: Shell) -> String {
    let (mut command, mut script) = (
        Arguments::command().mut_subcommands(with_languages),
        Vec::new(),
    );
    generate(shell, &mut command, "stepladder", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
