//! `clingo_main`: the command under an application's name.

use std::ffi::OsString;

use founded_command::{Application, OwnFlag};
use pyo3::prelude::*;

use crate::interpreter::Scripts;
use crate::on_large_stack;

#[derive(FromPyObject)]
struct Flag {
    group: String,
    name: String,
    letter: Option<char>,
    description: String,
    value_name: Option<String>,
    repeats: bool,
}

#[derive(FromPyObject)]
struct Description {
    name: String,
    version: String,
    details: String,
    flags: Vec<Flag>,
    speaks_as_clingo: bool,
    drives: bool,
    takes_warnings: bool,
    prints_models: bool,
}

/// The host has the attributes of a [`Description`], and the methods that [`Scripts`] calls.
#[pyfunction]
pub fn run_application(arguments: Vec<OsString>, host: Bound<'_, PyAny>) -> PyResult<u8> {
    let (py, given): (_, Description) = (host.py(), host.extract()?);
    let flags = given.flags.into_iter().map(|flag| OwnFlag {
        group: flag.group,
        name: flag.name,
        letter: flag.letter,
        description: flag.description,
        value_name: flag.value_name,
        repeats: flag.repeats,
    });
    let application = Application {
        name: given.name,
        version: given.version,
        details: given.details,
        flags: flags.collect(),
        speaks_as_clingo: given.speaks_as_clingo,
        has_main: given.drives,
        takes_warnings: given.takes_warnings,
        prints_models: given.prints_models,
    };
    let (options, mut interpreter) = (Scripts(host.clone().unbind()), Scripts(host.unbind()));
    let mut configure = |flags: &[(usize, String)]| {
        let fault = options.with(|host| host.call_method1("configure", (flags,))?.extract())?;
        Option::<String>::map_or(fault, Ok(()), Err)
    };
    let code = py
        .detach(|| on_large_stack(|| application.run(arguments, &mut configure, &mut interpreter)));
    // The command has dealt with Ctrl-C already.
    _ = py.check_signals();
    Ok(code)
}
