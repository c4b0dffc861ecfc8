//! A writer of either format that has steps.

use std::io::{self, Write};

use super::{AspifWriter, Growing, ReifyOptions, ReifyWriter, WriteError};
use crate::Program;

pub enum StepWriter<W> {
    Aspif(Box<AspifWriter<W>>),
    Reify(Box<ReifyWriter<W>>),
}

impl<W: Write> StepWriter<W> {
    pub fn aspif(out: W, incremental: bool) -> Self {
        Self::Aspif(AspifWriter::new(out, incremental).into())
    }

    pub fn reify(out: W, options: ReifyOptions) -> Self {
        Self::Reify(ReifyWriter::new(out, options).into())
    }

    pub fn write_early(&mut self, growing: Growing<'_>) -> io::Result<()> {
        match self {
            Self::Aspif(writer) => writer.write_early(growing),
            Self::Reify(writer) => writer.write_early(growing),
        }
    }

    pub fn write_step(&mut self, program: &Program) -> Result<(), WriteError> {
        match self {
            Self::Aspif(writer) => writer.write_step(program),
            Self::Reify(writer) => writer.write_step(program),
        }
    }
}
