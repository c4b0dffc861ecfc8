//! `founded check`: what the papers ask of one candidate.

use std::io;

use founded_inspect::{UNFOUNDED_SET_LIMIT, check};
use founded_session::Error;
use founded_session::input::is_standard_input;

use super::inputs::Inputs;
use super::model_flags::ModelArguments;
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(mut_group("candidate", |group| group.required(true)))]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    model: ModelArguments,
    /// List at most this many unfounded sets; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = UNFOUNDED_SET_LIMIT)]
    limit: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let files = arguments.inputs.files();
    let program_on_input = files.paths().iter().any(|path| is_standard_input(path));
    if program_on_input && arguments.model.reads_standard_input() {
        return Err(Error::message(
            "the program and the model cannot both come from standard input",
        ));
    }
    let candidate = arguments.model.candidate()?.expect("clap requires one");
    let (limit, out) = (super::limit(arguments.limit), &mut io::stdout().lock());
    let program = check(
        &files,
        candidate,
        limit,
        watch.cancel(),
        (out, arguments.json),
    )?;
    // The process is about to end, and freeing a large program would only delay that.
    std::mem::forget(program);
    Ok(0)
}
