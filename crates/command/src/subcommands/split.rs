//! `founded split`, which prints cubes for `--assume`.

use std::io::{self, BufWriter, Write};

use founded_session::Error;
use founded_session::settings::values;
use founded_session::{Project, Session};

use super::inputs::Inputs;
use crate::watch::Watch;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// How many cubes to make. An easy program may give fewer
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    cubes: u32,
    /// Use only projected atoms, so that no projection lies in two cubes
    #[arg(long, value_name = "ATOMS", value_parser = values::project, default_value = "no")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    project: Project,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let mut settings = arguments.inputs.settings();
    settings.project = arguments.project;
    let mut session = Session::new(settings, watch.cancel().clone())?;
    session.listen(Box::new(|event| {
        super::inputs::listen(event);
        Ok(())
    }));
    for path in arguments.inputs.paths() {
        session.load(&path)?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for cube in session.named_cubes(arguments.cubes as usize)? {
        writeln!(out, "{cube}")?;
    }
    out.flush()?;
    Ok(0)
}
