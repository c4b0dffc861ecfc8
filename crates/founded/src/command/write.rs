//! Writes the ground program instead of solving it.

use std::io::stdout;

use founded_program::Program;
use founded_program::format::{
    AspifWriter, ReifyOptions, ReifyWriter, WriteError, write_smodels, write_text,
};

use super::arguments::{Arguments, Engine, Format};
use super::run::Run;
use crate::Error;
use crate::steps::Satisfiability;

pub fn write(run: &mut Run<'_>, format: Format) -> Result<(), Error> {
    let incremental = run.loader.is_incremental();
    let loader = &mut run.loader;
    if loader.grounder.is_incremental()
        && loader
            .grounder
            .constant(&mut loader.program, "imax")
            .is_none()
    {
        return Err(Error::message(
            "without solving, <incmode> never stops; give the number of steps with `-c imax=N`",
        ));
    }
    match format {
        Format::Intermediate => {
            let mut writer = AspifWriter::new(stdout(), incremental);
            each_step(run, |program| writer.write_step(program))
        }
        Format::Reify => {
            let grounding = &run.arguments.grounding;
            let options = ReifyOptions {
                incremental,
                steps: grounding.reify_steps,
                components: grounding.reify_sccs,
            };
            let mut writer = ReifyWriter::new(stdout(), options);
            each_step(run, |program| writer.write_step(program))
        }
        // These have no steps, so they get the program as the last step leaves it.
        Format::Text => {
            each_step(run, |_| Ok(()))?;
            run.loader.quote_foreign_names();
            Ok(write_text(&run.loader.program, stdout())?)
        }
        Format::Smodels => {
            each_step(run, |_| Ok(()))?;
            Ok(write_smodels(&run.loader.program, stdout())?)
        }
    }
}

fn each_step(
    run: &mut Run<'_>,
    mut write: impl FnMut(&Program) -> Result<(), WriteError>,
) -> Result<(), Error> {
    while run.advance(Satisfiability::Unknown)? {
        write(&run.loader.program)?;
    }
    Ok(())
}

/// Refuses founded's own flags for the search where there is none. clingo's pass, as they do there.
pub fn check_flags(arguments: &Arguments) -> Result<(), Error> {
    let search = &arguments.search;
    let flags = [
        (search.assume.is_some(), "--assume"),
        (search.self_check, "--self-check"),
        (search.engine != Engine::Native, "--engine"),
        (search.sat_solver.is_some(), "--sat-solver"),
    ];
    match flags
        .iter()
        .find(|flag| flag.0 && arguments.grounding.format().is_some())
    {
        Some((_, flag)) => Err(Error::message(format!(
            "`{flag}` cannot be combined with flags that only ground"
        ))),
        None => Ok(()),
    }
}
