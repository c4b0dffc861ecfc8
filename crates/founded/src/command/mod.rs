//! The `founded` command. It takes over the process: its signals, standard streams and exit.

mod arguments;
mod common;
mod console;
mod control;
mod cubes;
mod current_rule;
mod explain;
mod flags;
mod profile;
mod proof;
mod report;
mod run;
pub mod scripts;
mod self_check;
mod solve;
mod spelling;
mod subcommands;
mod theory;
mod values;
mod verify;
mod watch;
mod whole_file;
mod write;

use std::ffi::OsString;
use std::io::Write;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand as _};

pub use founded_ground::{STACK_SIZE, Script};
pub use founded_program::Cancel;

use self::arguments::Arguments;
pub use self::control::{Answer, AtomEntry, Control, Verdict};
pub use self::current_rule::out_of_memory;
use self::scripts::Interpreter;
use self::subcommands::Subcommand;
use crate::Error;

/// clingo's exit codes for a bad command line and for a failed run.
const USAGE: u8 = 1;
const FAILURE: u8 = 65;

/// Finds the answer sets of logic programs. It takes clingo's language and flags.
#[derive(Parser)]
#[command(name = "founded", bin_name = "founded", version = concat!("version ", env!("CARGO_PKG_VERSION")))]
#[command(override_usage = "founded [NUMBER] [OPTIONS] [FILES]...\n       founded <COMMAND> ...")]
#[command(args_override_self = true, args_conflicts_with_subcommands = true)]
#[command(disable_version_flag = true, disable_help_subcommand = true)]
#[command(
    after_help = "Exit codes: 10 an answer set was found, 20 there is none, 30 all or the best were found, 65 an error."
)]
struct CommandLine {
    #[command(subcommand)]
    subcommand: Option<Subcommand>,
    /// Print the version
    #[arg(short, long, action = clap::ArgAction::Version)]
    version: Option<bool>,
    #[command(flatten)]
    arguments: Arguments,
}

/// Runs the command on the arguments after the program's name, and returns its exit code.
pub fn run(flags: Vec<OsString>, interpreter: Option<&mut dyn Interpreter>) -> u8 {
    let parsed = parse(flags.clone()).map(|(line, ignored)| {
        if !ignored.is_empty() {
            console::say(&format!(
                "note: these flags tune clingo and have no effect here: {}",
                ignored.join(" ")
            ));
        }
        line
    });
    let result = match parsed {
        Ok(CommandLine {
            subcommand: Some(subcommand),
            ..
        }) => subcommand.run(),
        Ok(CommandLine { arguments, .. }) => run::run(
            &arguments,
            interpreter.map(|interpreter| (interpreter as _, flags)),
        ),
        Err(error) if error.use_stderr() => {
            console::say(error.to_string().trim_end());
            Ok(USAGE)
        }
        Err(help) => write!(std::io::stdout(), "{help}")
            .map(|()| 0)
            .map_err(Error::from),
    };
    result.unwrap_or_else(|error| {
        console::say(&error.render(console::colour()));
        if error.is_cancelled() { 1 } else { FAILURE }
    })
}

/// Also returns the flags that have no effect.
fn parse(mut arguments: Vec<OsString>) -> Result<(CommandLine, Vec<String>), clap::Error> {
    let first = arguments.first().and_then(|first| first.to_str());
    let mut ignored = Vec::new();
    if !first.is_some_and(Subcommand::has_subcommand) {
        let respelt = spelling::respell(arguments.into_iter());
        let respelt = respelt
            .map_err(|fault| CommandLine::command().error(ErrorKind::InvalidValue, fault))?;
        (arguments, ignored) = (respelt.arguments, respelt.ignored);
    }
    let line =
        CommandLine::try_parse_from([OsString::from("founded")].into_iter().chain(arguments))?;
    if line.arguments.search.heuristic == Some(values::Heuristic::Other) {
        ignored.push("--heuristic".into());
    }
    Ok((line, ignored))
}
