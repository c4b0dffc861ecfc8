//! The subcommands. Each has a file of its own with its `Arguments` and its `run`.

use std::io::{self, Write};

use clap::CommandFactory;

use super::theory;
use crate::Error;

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say why there is no answer set, or why an atom is or is not in one
    Explain(super::explain::Arguments),
    /// Classify a program by its loops, and draw its dependency graph
    Analyze(theory::analyze::Arguments),
    /// List the loops and their formulas, or ask about one set of atoms
    Loops(theory::loops::Arguments),
    /// Say whether a candidate is a model, supported and stable, and why
    Check(theory::check::Arguments),
    /// Say whether some or every answer set has the given atoms
    Query(theory::query::Arguments),
    /// Write the program as clauses, a quantified formula or a simpler program
    Translate(theory::translate::Arguments),
    /// Cut the search into parts that `--assume` solves one by one
    Split(super::cubes::Arguments),
    /// Check a proof that `--proof` wrote
    Verify(super::proof::Arguments),
    /// Print a script that completes founded's flags in a shell
    Completions { shell: clap_complete::Shell },
}

impl Subcommand {
    /// Returns the exit code.
    pub fn run(self) -> Result<u8, Error> {
        match self {
            Self::Explain(arguments) => super::explain::run(&arguments),
            Self::Analyze(arguments) => theory::analyze::run(&arguments),
            Self::Loops(arguments) => theory::loops::run(&arguments),
            Self::Check(arguments) => theory::check::run(&arguments),
            Self::Query(arguments) => theory::query::run(&arguments),
            Self::Translate(arguments) => theory::translate::run(&arguments),
            Self::Split(arguments) => super::cubes::run(&arguments),
            Self::Verify(arguments) => super::proof::run(&arguments),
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
