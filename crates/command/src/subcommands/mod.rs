//! The subcommands. Each has a file of its own with its `Arguments` and its `run`.

mod analyze;
mod check;
mod explain;
pub mod inputs;
mod loops;
mod model_file;
mod model_flags;
mod query;
mod split;
mod translate;
mod verify;

use std::io::{self, Write};
use std::time::Duration;

use founded_session::Error;

use crate::watch::{Limits, Stop, Watch};
use crate::{FAILURE, console, current_rule, help, values};

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Say why there is no answer set, or why an atom is or is not in one
    Explain(Limited<explain::Arguments>),
    /// Classify a program by its loops, and draw its dependency graph
    Analyze(Limited<analyze::Arguments>),
    /// List the loops and their formulas, or ask about one set of atoms
    Loops(Limited<loops::Arguments>),
    /// Say whether a candidate is a model, supported and stable, and why
    Check(Limited<check::Arguments>),
    /// Say whether some or every answer set has the given atoms
    Query(Limited<query::Arguments>),
    /// Write the program as clauses, a quantified formula or a simpler program
    Translate(Limited<translate::Arguments>),
    /// Cut the search into parts that `--assume` solves one by one
    Split(Limited<split::Arguments>),
    /// Check a proof that `--proof` wrote
    Verify(Limited<verify::Arguments>),
    /// Print a script that completes founded's flags in a shell
    Completions { shell: clap_complete::Shell },
}

impl Subcommand {
    /// Returns the exit code.
    pub fn run(self) -> Result<u8, Error> {
        match self {
            Self::Explain(command) => command.run(explain::run),
            Self::Analyze(command) => command.run(analyze::run),
            Self::Loops(command) => command.run(loops::run),
            Self::Check(command) => command.run(check::run),
            Self::Query(command) => command.run(query::run),
            Self::Translate(command) => command.run(translate::run),
            Self::Split(command) => command.run(split::run),
            Self::Verify(command) => command.run(verify::run),
            Self::Completions { shell } => completions(shell),
        }
    }
}

/// A subcommand's arguments, and the limits that all of them take.
#[derive(clap::Args)]
pub struct Limited<T: clap::Args> {
    #[command(flatten)]
    arguments: T,
    /// Stop after this many seconds; 0 is no limit
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Stop once the process holds this much memory, such as 500M or 2G; 0 is no limit
    #[arg(long, value_name = "SIZE", value_parser = values::memory, help_heading = "Limits")]
    memory_limit: Option<u64>,
}

impl<T: clap::Args> Limited<T> {
    fn run(&self, work: fn(&T, &Watch) -> Result<u8, Error>) -> Result<u8, Error> {
        let limits = Limits {
            time: self.time_limit,
            memory: self.memory_limit,
        };
        within_limits(&limits, |watch| work(&self.arguments, watch))
    }
}

/// Returns the exit code.
pub fn within_limits(
    limits: &Limits,
    work: impl FnOnce(&Watch) -> Result<u8, Error>,
) -> Result<u8, Error> {
    let watch = Watch::start(limits, |overdue| {
        if let Some(stop) = overdue {
            founded_platform::exit(report_stop(stop).into());
        }
    })?;
    match (work(&watch), watch.stop()) {
        (Err(error), Some(stop)) if error.is_cancelled() => Ok(report_stop(stop)),
        (result, _) => result,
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
    clap_complete::generate(shell, &mut help::command(), "founded", &mut script);
    io::stdout().write_all(&script)?;
    Ok(0)
}

/// A `--limit` of 0 is none.
fn limit(value: usize) -> usize {
    if value == 0 { usize::MAX } else { value }
}
