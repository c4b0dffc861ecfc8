//! `--proof`: the flags that it excludes, and its file.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use founded_program::Program;
use founded_solve::{Enumeration, Optimisation, Solver};

use super::arguments::{self, Engine};
use super::whole_file::{folder, replace};
use crate::Error;

/// Refuses the flags under which the result would not be the one that a proof is about.
pub fn check_flags(arguments: &arguments::Arguments) -> Result<(), Error> {
    let search = &arguments.search;
    let obstacles = [
        (
            arguments.grounding.format().is_some(),
            "flags that only ground",
        ),
        (
            search.engine != Engine::Native,
            "`--engine`: only the native engine writes proofs",
        ),
        (search.parallel_mode > 1, "more than one thread"),
        (search.supp_models, "`--supp-models`"),
        (search.assume.is_some(), "`--assume`"),
        (search.self_check, "`--self-check`"),
        (
            search.enum_mode != Enumeration::Models,
            "`--enum-mode=brave` or `cautious`",
        ),
        (
            !matches!(
                search.opt_mode.0,
                Optimisation::Optimum | Optimisation::Ignore
            ),
            "`--opt-mode=optN` or `enum`",
        ),
        (!search.opt_mode.1.0.is_empty(), "a bound in `--opt-mode`"),
    ];
    match obstacles
        .iter()
        .find(|obstacle| obstacle.0 && search.proof.is_some())
    {
        Some((_, flags)) => Err(Error::message(format!(
            "`--proof` cannot be combined with {flags}"
        ))),
        None => Ok(()),
    }
}

/// A proof on its way to its file, which appears only once it is whole.
pub struct Recording {
    path: PathBuf,
    /// It has no name, so it goes with the process however that ends.
    file: File,
}

fn unwritable(path: &Path, error: io::Error) -> Error {
    Error::message(format!(
        "cannot write the proof {}: {error}",
        path.display()
    ))
}

impl Recording {
    pub fn start(path: &Path, solver: &mut Solver) -> Result<Self, Error> {
        let start = || {
            // The proof waits in the file's folder, which a device or a pipe does not have.
            if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                return Err(io::Error::other("it is not a regular file"));
            }
            let file = tempfile::tempfile_in(folder(path))?;
            Ok((file.try_clone()?, file))
        };
        let (out, file) = start().map_err(|error| unwritable(path, error))?;
        solver.record_proof(Box::new(out));
        Ok(Self {
            path: path.to_owned(),
            file,
        })
    }

    /// Returns false, and leaves no file, if there is nothing to prove.
    pub fn finish(mut self, solver: &mut Solver, program: &Program) -> Result<bool, Error> {
        let mut finish = || {
            if !solver.finish_proof(program)? {
                return Ok(false);
            }
            self.file.rewind()?;
            replace(&self.path, &self.file)?;
            Ok(true)
        };
        finish().map_err(|error| unwritable(&self.path, error))
    }
}
