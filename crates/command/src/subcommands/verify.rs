//! `founded verify`.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;

use founded_verify::Verdict;

use founded_session::Error;

use super::inputs::Inputs;
use crate::console;
use crate::watch::Watch;

/// The exit code for a proof that does not hold.
const REJECTED: u8 = 2;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The proof that `founded --proof` wrote for these files and constants
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    proof: PathBuf,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let name = arguments.proof.display().to_string();
    let proof = File::open(&arguments.proof).map_err(|error| Error::unreadable(&name, error))?;
    let mut loader = arguments.inputs.files().ground(watch.cancel())?;
    loader.grounder.release_indexes();
    let claim = match founded_verify::verify(&mut loader.program, proof, watch.cancel()) {
        Ok(Verdict::Unsatisfiable) => "the program has no answer set".to_owned(),
        Ok(Verdict::Optimum(costs)) => {
            format!(
                "the optimum is {}",
                costs
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        }
        Err(founded_verify::Error::Cancelled) => return Err(Error::cancelled()),
        Err(founded_verify::Error::Read(error)) => return Err(Error::unreadable(&name, error)),
        Err(error) => {
            console::say(&format!("error: {name}: {error}"));
            writeln!(io::stdout(), "NOT VERIFIED")?;
            return Ok(REJECTED);
        }
    };
    writeln!(io::stdout(), "VERIFIED: {claim}")?;
    Ok(0)
}
