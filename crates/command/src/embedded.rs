//! The command inside a host that reads its standard output as data, as the npm package does.
//! Each function takes the main command's arguments, and returns an exit code.

use std::ffi::OsString;

use founded_session::settings::refuse;
use founded_session::{Cancel, Error, Files};

use crate::invocation::{Invocation, Layout, Purpose, or_standard_input};
use crate::subcommands::{inputs, within_limits};
use crate::{exit_code, run};

fn read(arguments: Vec<OsString>) -> Result<Invocation, Error> {
    let read = Invocation::read_for_caller(arguments)?;
    refuse(
        (true, "WebAssembly"),
        &[
            (read.purpose != Purpose::Run, "`--help` or `--version`"),
            (read.format.is_some(), "flags that only ground"),
            (read.settings.proof.is_some(), "`--proof`"),
            (read.settings.sat_solver.is_some(), "`--sat-solver`"),
        ],
    )?;
    Ok(read)
}

/// Solves, and prints JSON whatever `--outf` says.
pub fn solve(arguments: Vec<OsString>) -> u8 {
    exit_code(read(arguments).and_then(|mut invocation| {
        invocation.printing.layout = Layout::Json;
        invocation.ignored.clear();
        run::run(&invocation, None, None)
    }))
}

/// Runs `work` on the files, under the limits, as a subcommand runs. The work calls its last
/// argument if from then on it will print a result even when it is stopped.
pub fn inspect(
    arguments: Vec<OsString>,
    work: impl FnOnce(&Files, &Cancel, &dyn Fn()) -> Result<(), Error>,
) -> u8 {
    exit_code(read(arguments).and_then(|invocation| {
        let paths = or_standard_input(&invocation.files);
        let files = Files::new(paths, invocation.settings, inputs::listen);
        within_limits(&invocation.limits, |watch| {
            work(&files, watch.cancel(), &|| watch.be_patient()).map(|()| 0)
        })
    }))
}
