//! The subcommands. Each has a file of its own with its `Arguments` and its `run`.

use std::io::{self, Write};

use clap::CommandFactory;

use super::arguments::Limits;
use super::watch::{Stop, Watch};
use super::{FAILURE, console, current_rule, theory};
use crate::Error;

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say why there is no answer set, or why an atom is or is not in one
    Explain(Limited<super::explain::Arguments>),
    /// Classify a program by its loops, and draw its dependency graph
    Analyze(Limited<theory::analyze::Arguments>),
    /// List the loops and their formulas, or ask about one set of atoms
    Loops(Limited<theory::loops::Arguments>),
    /// Say whether a candidate is a model, supported and stable, and why
    Check(Limited<theory::check::Arguments>),
    /// Say whether some or every answer set has the given atoms
    Query(Limited<theory::query::Arguments>),
    /// Write the program as clauses, a quantified formula or a simpler program
    Translate(Limited<theory::translate::Arguments>),
    /// Cut the search into parts that `--assume` solves one by one
    Split(Limited<super::cubes::Arguments>),
    /// Check a proof that `--proof` wrote
    Verify(Limited<super::verify::Arguments>),
    /// Print a script that completes founded's flags in a shell
    Completions { shell: clap_complete::Shell },
}

impl Subcommand {
    /// Returns the exit code.
    pub fn run(self) -> Result<u8, Error> {
        match self {
            Self::Explain(command) => command.run(super::explain::run),
            Self::Analyze(command) => command.run(theory::analyze::run),
            Self::Loops(command) => command.run(theory::loops::run),
            Self::Check(command) => command.run(theory::check::run),
            Self::Query(command) => command.run(theory::query::run),
            Self::Translate(command) => command.run(theory::translate::run),
            Self::Split(command) => command.run(super::cubes::run),
            Self::Verify(command) => command.run(super::verify::run),
            Self::Completions { shell } => completions(shell),
        }
    }
}

/// A subcommand's arguments, and the limits that all of them take.
#[derive(clap::Args)]
pub struct Limited<T: clap::Args> {
    #[command(flatten)]
    arguments: T,
    #[command(flatten)]
    limits: Limits,
}

impl<T: clap::Args> Limited<T> {
    fn run(&self, work: fn(&T, &Watch) -> Result<u8, Error>) -> Result<u8, Error> {
        let watch = Watch::start(&self.limits, |overdue| {
            if let Some(stop) = overdue {
                std::process::exit(report_stop(stop).into());
            }
        })?;
        match (work(&self.arguments, &watch), watch.stop()) {
            (Err(error), Some(stop)) if error.is_cancelled() => Ok(report_stop(stop)),
            (result, _) => result,
        }
    }
}

/// Returns the exit code.
fn report_stop(stop: Stop) -> u8 {
    if let Some(rule) = current_rule::get() {
        console::say(&current_rule::note(&rule));
    }
    console::say(&format!("error: {}", stop.cause()));
    if stop == Stop::MemoryLimit {
        FAILURE
    } else {
        1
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
