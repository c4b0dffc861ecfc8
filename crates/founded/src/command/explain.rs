//! `founded explain`.

use std::io::{self, Write};

use founded_ground::{Mode, Options};

use super::arguments::Inputs;
use super::common;
use super::watch::Watch;
use crate::Error;
use crate::explanation::Explanation;
use crate::input::{self, Input};
use crate::loader::{Loader, display_name};
use crate::steps::{Satisfiability, Steps};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Show how this atom is derived in an answer set
    #[arg(long, value_name = "ATOM", group = "atom", allow_hyphen_values = true)]
    why: Option<String>,
    /// Show why no rule derives this atom, and whether any answer set has it
    #[arg(long, value_name = "ATOM", group = "atom", allow_hyphen_values = true)]
    why_not: Option<String>,
    /// The shown atoms of the answer set to use instead of the first
    #[arg(
        long,
        value_name = "ATOMS",
        requires = "atom",
        allow_hyphen_values = true
    )]
    model: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let mut piped = Vec::new();
    let mut ground = |options: Options| {
        let (mode, is_edited) = (options.mode, options.edit.is_some());
        let mut loader = arguments.inputs.loader(options)?;
        let result = load(&arguments.inputs, &mut piped, &mut loader)
            .and_then(|()| Steps::default().advance(&mut loader, Satisfiability::Unknown, None));
        if mode == Mode::Simplify && !is_edited {
            common::warn(&mut loader);
        }
        result?;
        loader.complete_step();
        // From here on a stop leaves a conflict to print, which is worth waiting for.
        if mode == Mode::Verbatim || loader.is_ground_input() {
            watch.be_patient();
        }
        Ok(loader)
    };
    let atom = arguments.why.as_deref().or(arguments.why_not.as_deref());
    let explanation = Explanation::new(
        &mut ground,
        atom,
        arguments.model.as_deref(),
        watch.cancel(),
    )?;
    let text = if arguments.json {
        explanation.to_json() + "\n"
    } else {
        explanation.to_string()
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(0)
}

/// `piped` keeps, for each input read so far, its source if that cannot be read a second time.
fn load(
    inputs: &Inputs,
    piped: &mut Vec<Option<Vec<u8>>>,
    loader: &mut Loader,
) -> Result<(), Error> {
    for (number, path) in inputs.paths().into_iter().enumerate() {
        let input = match piped.get(number) {
            Some(Some(bytes)) => Input::Source(bytes.clone()),
            _ => {
                input::open(path).map_err(|error| Error::unreadable(&display_name(path), error))?
            }
        };
        if number == piped.len() {
            piped.push(match &input {
                Input::Source(bytes) => Some(bytes.clone()),
                _ => None,
            });
        }
        loader.load_input(path, input)?;
    }
    common::refuse_steps(loader)
}
