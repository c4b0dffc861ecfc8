//! The sequence of programs that one run solves: one, an aspif file's steps, or `<incmode>`'s.

use founded_ground::{Functions, Part};
use founded_program::{Atom, ExternalValue, RowState, SymbolView};

use crate::Error;
use crate::loader::Loader;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Satisfiability {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

#[derive(Default)]
pub struct Steps {
    taken: i64,
    /// The previous step's `query(t)`.
    query: Option<Atom>,
}

impl Steps {
    /// Grows the program by its next step, given the result of the last. False if none is due.
    pub fn advance(
        &mut self,
        loader: &mut Loader,
        last: Satisfiability,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<bool, Error> {
        let step = self.taken;
        self.taken += 1;
        if loader.is_ground_input() {
            return Ok(step == 0 || loader.read_step()?);
        }
        if loader.grounder.is_incremental() {
            return self.increment(loader, step, last, functions);
        }
        if step == 0 {
            loader
                .grounder
                .ground_with(&mut loader.program, &[Part::BASE], functions)?;
        }
        Ok(step == 0)
    }

    fn increment(
        &mut self,
        loader: &mut Loader,
        step: i64,
        last: Satisfiability,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<bool, Error> {
        let least = integer_constant(loader, "imin")?.unwrap_or(0).max(1);
        let most = integer_constant(loader, "imax")?.unwrap_or(i64::MAX);
        let goal = goal(loader)?;
        if step >= most || (step >= least && last == goal) {
            return Ok(false);
        }
        let Loader {
            program, grounder, ..
        } = loader;
        let arguments = &[program.symbols.integer(step)];
        let growth = if step == 0 {
            grounder.add(program, "check", &["t"], "#external query(t).")?;
            Part::BASE
        } else {
            Part {
                name: "step",
                arguments,
            }
        };
        program.externals.extend(
            self.query
                .take()
                .map(|atom| (atom, ExternalValue::Released)),
        );
        grounder.ground_with(
            program,
            &[
                growth,
                Part {
                    name: "check",
                    arguments,
                },
            ],
            functions,
        )?;
        let name = program.symbols.name("query");
        let query = program.symbols.function(name, false, arguments);
        if let Some(RowState::Open(atom)) = grounder.lookup(program, query) {
            program.externals.push((atom, ExternalValue::True));
            self.query = Some(atom);
        }
        Ok(true)
    }
}

fn integer_constant(loader: &mut Loader, name: &str) -> Result<Option<i64>, Error> {
    let value = loader.grounder.constant(&mut loader.program, name);
    match value.map(|value| loader.program.symbols.view(value)) {
        None => Ok(None),
        Some(SymbolView::Integer(value)) => Ok(Some(value)),
        Some(_) => Err(Error::message(format!(
            "the constant `{name}` must be an integer"
        ))),
    }
}

/// The result at which `<incmode>` stops.
fn goal(loader: &mut Loader) -> Result<Satisfiability, Error> {
    let value = loader.grounder.constant(&mut loader.program, "istop");
    match value
        .map(|value| loader.program.symbols.to_text(value))
        .as_deref()
    {
        None | Some("\"SAT\"") => Ok(Satisfiability::Satisfiable),
        Some("\"UNSAT\"") => Ok(Satisfiability::Unsatisfiable),
        Some("\"UNKNOWN\"") => Ok(Satisfiability::Unknown),
        Some(_) => Err(Error::message(
            r#"the constant `istop` must be "SAT", "UNSAT" or "UNKNOWN""#,
        )),
    }
}
