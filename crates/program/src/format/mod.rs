//! Ground programs as files.

mod aspif_integers;
mod aspif_reader;
mod aspif_theory;
mod aspif_writer;
mod cursor;
mod earlier_steps;
mod early;
mod heuristic_atoms;
mod numbered;
mod numbers;
mod reify;
mod scanner;
mod sink;
mod smodels_reader;
mod smodels_writer;
mod step;
mod step_writer;
mod text;
mod theory_step;

use std::io;

pub use aspif_reader::AspifReader;
pub use aspif_writer::AspifWriter;
pub use cursor::{Cursor, Gains};
pub use early::Growing;
pub use heuristic_atoms::add_named_heuristics;
pub use reify::{ReifyOptions, ReifyWriter};
pub use smodels_reader::read_smodels;
pub use smodels_writer::write_smodels;
pub use step_writer::StepWriter;
pub use text::{TextWriter, write_text};

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// Lines count from 1.
    #[error("line {line}: {cause}")]
    Malformed { line: u64, cause: String },
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("reading was interrupted")]
    Cancelled,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    /// Reported before any more of the step is written.
    #[error("{format} cannot express {what}")]
    Unsupported {
        format: &'static str,
        what: &'static str,
    },
    #[error(transparent)]
    Io(#[from] io::Error),
}
