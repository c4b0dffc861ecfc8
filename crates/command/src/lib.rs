//! The `founded` command. It takes over the process: its signals, standard streams and exit.
//! Internal to founded.

mod allocator;
mod application;
mod console;
mod current_rule;
pub mod embedded;
mod flags;
mod help;
mod invocation;
mod profile;
mod report;
mod run;
mod subcommands;
mod values;
mod voice;
mod watch;
mod write;

use std::ffi::OsString;
use std::io::Write;

use clap::{FromArgMatches, Subcommand as _};
use founded_session::Error;

pub use allocator::Allocator;
pub use application::{Application, Output, OwnFlag};
pub use current_rule::out_of_memory;
pub use invocation::library_settings;
pub use report::Printout;
pub use run::Interpreter;

use invocation::{Invocation, Purpose};
use subcommands::Subcommand;

/// clingo's exit codes for a bad command line and for a failed run.
const USAGE: u8 = 1;
const FAILURE: u8 = 65;
/// What a shell reports for a filter that a closed pipe has ended.
const CLOSED_OUTPUT: u8 = 141;

/// Runs the command on the arguments after the program's name, and returns its exit code.
pub fn run(arguments: Vec<OsString>, interpreter: Option<&mut dyn Interpreter>) -> u8 {
    let first = arguments.first().and_then(|first| first.to_str());
    let result = match first.is_some_and(Subcommand::has_subcommand) {
        true => run_subcommand(arguments, interpreter),
        false => run_main(arguments, interpreter),
    };
    exit_code(result)
}

fn exit_code(result: Result<u8, Error>) -> u8 {
    result.unwrap_or_else(|error| {
        if error.is_closed_output() {
            return CLOSED_OUTPUT;
        }
        console::say(&error.render(console::colour()));
        if error.is_cancelled() { 1 } else { FAILURE }
    })
}

fn run_subcommand(
    arguments: Vec<OsString>,
    interpreter: Option<&mut dyn Interpreter>,
) -> Result<u8, Error> {
    let arguments = [OsString::from("founded")].into_iter().chain(arguments);
    let matches = help::command().try_get_matches_from(arguments);
    match matches.and_then(|matches| Subcommand::from_arg_matches(&matches)) {
        Ok(subcommand) => {
            // Checking somebody's proof must not run their code.
            if let Some(host) = interpreter.filter(|_| !matches!(subcommand, Subcommand::Verify(_)))
            {
                subcommands::inputs::SCRIPTS.get_or_init(|| host.runner());
            }
            subcommand.run()
        }
        Err(error) if error.use_stderr() => Ok(misuse(&error)),
        Err(help) => print(&help),
    }
}

fn run_main(
    arguments: Vec<OsString>,
    interpreter: Option<&mut dyn Interpreter>,
) -> Result<u8, Error> {
    let invocation = match Invocation::read(arguments) {
        Ok(invocation) => invocation,
        Err(fault) => return Ok(misuse(&help::error(fault))),
    };
    match invocation.purpose {
        Purpose::Help => print(&help::command().render_help()),
        Purpose::Version => print(&format_args!("{}\n", voice::SOLVER)),
        Purpose::Run => run::run(&invocation, interpreter, None),
    }
}

fn misuse(error: &clap::Error) -> u8 {
    console::say(error.to_string().trim_end());
    USAGE
}

fn print(text: &dyn std::fmt::Display) -> Result<u8, Error> {
    write!(std::io::stdout(), "{text}")?;
    Ok(0)
}
