//! Writes the steps of a program that is only ground.

use std::io::{Stdout, stdout};

use founded_program::format::{ReifyOptions, StepWriter, TextWriter, WriteError, write_smodels};
use founded_session::Event;

use crate::invocation::{Format, Invocation};

enum FormatWriter {
    Steps(StepWriter<Stdout>),
    Text(Box<TextWriter<Stdout>>),
    Smodels,
}

pub struct Writer {
    format: FormatWriter,
    /// With several calls to the grounder, a later one may change what is shown or how it is named.
    streams: bool,
}

impl Writer {
    /// `None` if the program is to be solved.
    pub fn new(invocation: &Invocation, incremental: bool) -> Option<Self> {
        let options = ReifyOptions {
            incremental,
            steps: invocation.reifies_steps,
            components: invocation.reifies_components,
        };
        let format = match invocation.format? {
            Format::Intermediate => FormatWriter::Steps(StepWriter::aspif(stdout(), incremental)),
            Format::Reify => FormatWriter::Steps(StepWriter::reify(stdout(), options)),
            Format::Text => FormatWriter::Text(TextWriter::new(stdout()).into()),
            Format::Smodels => FormatWriter::Smodels,
        };
        let streams = !incremental;
        Some(Self { format, streams })
    }

    pub fn listen(&mut self, event: &Event<'_>) -> Result<(), WriteError> {
        use FormatWriter::{Smodels, Steps, Text};
        match (&mut self.format, event) {
            (_, Event::Growing(_)) if !self.streams => Ok(()),
            (Steps(writer), Event::Growing(growing)) => Ok(writer.write_early(*growing)?),
            (Text(writer), Event::Growing(growing)) => Ok(writer.write_early(*growing)?),
            (Steps(writer), Event::Step(program)) => writer.write_step(program),
            // These have no steps, so they get the program as the last step leaves it.
            (Text(writer), Event::LastStep(program)) => writer.write_rest(program),
            (Smodels, Event::LastStep(program)) => write_smodels(program, stdout()),
            _ => Ok(()),
        }
    }
}
