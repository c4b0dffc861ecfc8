//! Writes the steps of a program that is only ground.

use std::io::{Stdout, stdout};

use founded_program::format::{
    AspifWriter, ReifyOptions, ReifyWriter, WriteError, write_smodels, write_text,
};
use founded_session::Event;

use crate::invocation::{Format, Invocation};

pub enum Writer {
    Aspif(AspifWriter<Stdout>),
    Reify(ReifyWriter<Stdout>),
    Text,
    Smodels,
}

impl Writer {
    /// `None` if the program is to be solved.
    pub fn new(invocation: &Invocation, incremental: bool) -> Option<Self> {
        let options = ReifyOptions {
            incremental,
            steps: invocation.reifies_steps,
            components: invocation.reifies_components,
        };
        Some(match invocation.format? {
            Format::Intermediate => Self::Aspif(AspifWriter::new(stdout(), incremental)),
            Format::Reify => Self::Reify(ReifyWriter::new(stdout(), options)),
            Format::Text => Self::Text,
            Format::Smodels => Self::Smodels,
        })
    }

    pub fn listen(&mut self, event: &Event<'_>) -> Result<(), WriteError> {
        match (self, event) {
            (Self::Aspif(writer), Event::Step(program)) => writer.write_step(program),
            (Self::Reify(writer), Event::Step(program)) => writer.write_step(program),
            // These have no steps, so they get the program as the last step leaves it.
            (Self::Text, Event::LastStep(program)) => write_text(program, stdout()),
            (Self::Smodels, Event::LastStep(program)) => write_smodels(program, stdout()),
            _ => Ok(()),
        }
    }
}
