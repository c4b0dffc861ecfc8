//! Files that get each step of the ground program before it is solved.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use founded_program::format::{ReifyOptions, StepWriter, write_smodels};

use crate::{Error, Session, whole_file};

#[derive(Clone, Copy)]
pub enum StepFormat {
    Aspif,
    Reify { components: bool, steps: bool },
    Smodels,
}

pub(crate) enum StepFile {
    Steps(StepWriter<File>),
    /// The format has no steps, so each step replaces the file with the whole program.
    Smodels(PathBuf),
}

impl Session {
    /// [`Self::end_observed_step`] writes to it. The first step has the whole program so far.
    pub fn write_steps_to(&mut self, path: PathBuf, format: StepFormat) -> Result<(), Error> {
        let unwritable =
            |error: io::Error| Error::message(format!("cannot write {}: {error}", path.display()));
        let file = File::create(&path).map_err(unwritable)?;
        self.loader.mixing.settle();
        self.step_files.push(match format {
            StepFormat::Aspif => StepFile::Steps(StepWriter::aspif(file, true)),
            StepFormat::Reify { components, steps } => {
                let options = ReifyOptions {
                    incremental: true,
                    steps,
                    components,
                };
                StepFile::Steps(StepWriter::reify(file, options))
            }
            StepFormat::Smodels => StepFile::Smodels(path),
        });
        Ok(())
    }

    pub(crate) fn write_step_files(&mut self, assumed: &[i64]) -> Result<(), Error> {
        if self.step_files.is_empty() {
            return Ok(());
        }
        let assumed = self.literals(assumed)?;
        let program = &mut self.loader.program;
        let own = program.assumptions.len();
        program.assumptions.extend(assumed);
        let written = self.step_files.iter_mut().try_for_each(|file| match file {
            StepFile::Steps(writer) => writer.write_step(program),
            StepFile::Smodels(path) => {
                let mut bytes = Vec::new();
                write_smodels(program, &mut bytes)?;
                Ok(whole_file::replace(path, &bytes[..])?)
            }
        });
        program.assumptions.truncate(own);
        Ok(written?)
    }
}
