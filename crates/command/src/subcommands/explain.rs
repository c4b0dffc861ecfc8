//! `founded explain`.

use std::io::{self, Write};

use founded_inspect::Explanation;
use founded_session::Error;

use super::inputs::Inputs;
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
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let atom = arguments.why.as_deref().or(arguments.why_not.as_deref());
    let explanation = Explanation::of_files(
        &arguments.inputs.files(),
        atom,
        arguments.model.as_deref(),
        watch.cancel(),
        || watch.be_patient(),
    )?;
    let text = if arguments.json {
        explanation.to_json() + "\n"
    } else {
        explanation.to_string()
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(0)
}
