//! `--proof`: the file.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use founded_program::Program;
use founded_solve::AnswerSetSolver;

use crate::Error;
use crate::whole_file::{folder, replace};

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
    pub fn start(path: &Path, solver: &mut AnswerSetSolver) -> Result<Self, Error> {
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
    pub fn finish(
        mut self,
        solver: &mut AnswerSetSolver,
        program: &Program,
    ) -> Result<bool, Error> {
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
