//! The subcommands that put the theory of loops to work on a program.

pub mod analyze;
pub mod check;
pub mod loops;
pub mod query;
pub mod translate;

mod model_file;
mod model_flags;
mod picture;

use std::time::Duration;

use founded_ground::Options;
use founded_program::Cancel;

use super::arguments::Inputs;
use super::common;
use crate::Error;
use crate::analysis::subject::Subject;
use crate::loader::Loader;

fn reader(inputs: &Inputs) -> impl Fn(Options) -> Result<Loader, Error> {
    |options| common::load(inputs, options.mode, &options.cancel)
}

fn load(inputs: &Inputs, cancel: &Cancel) -> Result<Subject, Error> {
    Subject::new(&reader(inputs), common::warn, cancel)
}

fn ground(inputs: &Inputs, cancel: &Cancel) -> Result<Subject, Error> {
    let mut subject = load(inputs, cancel)?;
    subject.ground_within(Duration::MAX)?;
    Ok(subject)
}

/// A `--limit` of 0 is none.
fn limit(value: usize) -> usize {
    if value == 0 { usize::MAX } else { value }
}
