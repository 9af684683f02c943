//! What the command line takes.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use stepladder::limits;

/// Runs a language's inference rules, and draws the derivations.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 for a result or a true claim, 1 for any other outcome or a counterexample, 2 for bad input."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Lists the built-in languages
    Languages {
        #[arg(long, value_enum, default_value_t)]
        format: Listing,
    },
    /// Runs a program or checks a judgment or a derivation, and draws the trees
    Run {
        #[command(flatten)]
        job: Job,
        /// Gives only this transition's tree, counting from 1
        #[arg(long, value_name = "N")]
        step: Option<u64>,
        #[command(flatten)]
        output: Output,
    },
    /// Finds every configuration that a program can reach
    Explore {
        #[command(flatten)]
        job: Job,
        /// Gives only this transition's tree, by its number in the listing
        #[arg(long, value_name = "N")]
        step: Option<u64>,
        #[command(flatten)]
        output: Output,
    },
    /// Prints a language's grammar and rules
    Rules {
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        output: Output,
    },
    /// Reports a definition's errors and warnings
    Check {
        /// A .sos file
        file: String,
    },
    /// Tries a language's theorems on random programs
    Test {
        /// A built-in language, or the path of a .sos file
        #[arg(short, long = "lang", alias = "language", value_name = "LANG")]
        language: String,
        /// Tries only this value of an option
        #[arg(short, long = "option", value_name = "NAME=VALUE", value_parser = option)]
        options: Vec<(String, String)>,
        #[command(flatten)]
        random: Random,
    },
    /// Compares two programs on random states
    Equivalent {
        #[command(flatten)]
        choice: Choice,
        /// The text of the two programs
        #[arg(
            num_args = 2,
            required = true,
            allow_hyphen_values = true,
            value_name = "PROGRAM"
        )]
        programs: Vec<String>,
        #[command(flatten)]
        random: Random,
    },
    /// Prints a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Choice {
    /// A built-in language, or the path of a .sos file
    #[arg(short, long = "lang", alias = "language", value_name = "LANG")]
    pub language: String,
    /// Which of its semantics, such as small, big or types
    #[arg(short, long)]
    pub semantics: Option<String>,
    /// Sets an option of the language
    #[arg(short, long = "option", value_name = "NAME=VALUE", value_parser = option)]
    pub options: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub choice: Choice,
    /// The store, the environment or the typing context
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    pub state: String,
    /// The numbers that `read` takes
    #[arg(
        long,
        value_name = "NUMBERS",
        default_value = "",
        hide_default_value = true,
        allow_hyphen_values = true
    )]
    pub input: String,
    /// The most steps; or nodes, in a big-step or typing run
    #[arg(long, value_name = "N", default_value_t = limits::BUDGET)]
    pub max_steps: u64,
    /// The program's text
    #[arg(
        short = 'e',
        value_name = "PROGRAM",
        allow_hyphen_values = true,
        conflicts_with = "file",
        required_unless_present = "file"
    )]
    pub program: Option<String>,
    /// The program's file, or - for standard input
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Output {
    #[arg(long, value_enum, default_value_t)]
    pub format: Kind,
    /// Whether long stores and phrases are given names
    #[arg(long, value_enum, default_value_t)]
    pub names: Naming,
    /// The columns that text is fitted to [default: $COLUMNS, the terminal's width, or 120]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(40..))]
    pub width: Option<u16>,
    /// Whether text is coloured
    #[arg(
        long,
        alias = "colour",
        value_name = "WHEN",
        value_enum,
        default_value_t
    )]
    pub color: Colouring,
    /// The LaTeX package that draws trees
    #[arg(long, value_enum, default_value_t)]
    pub package: Package,
    /// Leaves out the LaTeX preamble, or Typst's page set-up
    #[arg(long)]
    pub snippet: bool,
}

#[derive(Args)]
pub struct Random {
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How many programs, or states, to try
    #[arg(long, value_name = "N", default_value_t = 2_000)]
    pub cases: u64,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Listing {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Kind {
    #[default]
    Text,
    Summary,
    Json,
    Latex,
    /// Slides that build the tree, or step the run
    Beamer,
    Typst,
    Svg,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Naming {
    /// Only if the trees need them to fit
    #[default]
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Colouring {
    /// Only on a terminal, and unless NO_COLOR is set
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Package {
    #[default]
    Ebproof,
    Bussproofs,
}

fn option(text: &str) -> Result<(String, String), String> {
    let (name, value) = text
        .split_once(['=', ':'])
        .ok_or("an option is given as NAME=VALUE")?;
    Ok((name.into(), value.into()))
}
