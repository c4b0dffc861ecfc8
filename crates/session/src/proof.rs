//! `--proof`: the file, and the digest of the source that it records.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use founded_program::Program;
use founded_solve::AnswerSetSolver;
use founded_verify::{Digest, check_provable, write_head};
use sha2::{Digest as _, Sha256};

use crate::whole_file::{folder, replace};
use crate::{Error, Loader};

impl Loader {
    /// Of the constants and of the texts that the grounder has kept, but not of the files' names.
    /// `None` if it has kept none, or if a ground file has been read.
    pub(crate) fn take_digest(&mut self, constants: &[String]) -> Option<Digest> {
        let sources = self.grounder.take_sources()?;
        if self.is_ground_input() || self.is_mixed {
            return None;
        }
        let mut constants = Vec::from_iter(constants.iter().map(String::as_str));
        constants.sort_unstable();
        let mut hash = Sha256::new();
        let texts = sources.iter().map(|source| source.text());
        for list in [constants, texts.collect()] {
            hash.update((list.len() as u64).to_le_bytes());
            for text in list {
                hash.update((text.len() as u64).to_le_bytes());
                hash.update(text);
            }
        }
        Some(hash.finalize().into())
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
    /// The program's formulas must have been expanded.
    pub fn start(
        path: &Path,
        program: &Program,
        digest: Option<Digest>,
        solver: &mut AnswerSetSolver,
    ) -> Result<Self, Error> {
        check_provable(program).map_err(Error::message)?;
        let start = || {
            // The proof waits in the file's folder, which a device or a pipe does not have.
            if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
                return Err(io::Error::other("it is not a regular file"));
            }
            let file = tempfile::tempfile_in(folder(path))?;
            write_head(program, digest.as_ref(), &file)?;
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
