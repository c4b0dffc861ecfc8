//! `founded explain`.

use std::io::{self, Write};
use std::time::Duration;

use founded_inspect::{Explanation, Question};
use founded_session::Error;

use super::inputs::Inputs;
use crate::values;
use crate::watch::Watch;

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
    /// Search this long for a minimal conflict and its mistake [default: 1.5 plus 7 times the
    /// solving time]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    budget: Option<Duration>,
    /// Print everything, and not just what fits in 40 lines
    #[arg(long, conflicts_with = "json")]
    all: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let question = Question {
        atom: arguments.why.as_deref().or(arguments.why_not.as_deref()),
        model: arguments.model.as_deref(),
        budget: arguments.budget,
    };
    let files = arguments.inputs.files();
    let explanation =
        Explanation::of_files(&files, question, watch.cancel(), || watch.be_patient())?;
    let text = if arguments.json {
        explanation.to_json() + "\n"
    } else if arguments.all {
        explanation.to_whole_text()
    } else {
        explanation.to_string()
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(0)
}
