//! The subcommands. Each has a file of its own with its `Arguments` and its `run`.

use std::io::{self, Write};

use clap::CommandFactory;

use crate::Error;

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say why there is no answer set, or why an atom is or is not in one
    Explain(super::explain::Arguments),
    /// Print a script that completes founded's flags in a shell
    Completions { shell: clap_complete::Shell },
}

impl Subcommand {
    /// Returns the exit code.
    pub fn run(self) -> Result<u8, Error> {
        match self {
            Self::Explain(arguments) => super::explain::run(&arguments),
            Self::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<u8, Error> {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut super::CommandLine::command(),
        "founded",
        &mut script,
    );
    io::stdout().write_all(&script)?;
    Ok(0)
}
