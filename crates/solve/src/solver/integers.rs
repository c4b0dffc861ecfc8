//! Gives the program's integer constraints to the search.

use founded_integers::{Integers, Reader, System, first_integer_atom};
use founded_program::Program;

use super::AnswerSetSolver;
use crate::optimise::Level;
use crate::{EngineKind, Error};

impl AnswerSetSolver {
    /// The integer constraints that have been read, if there are any.
    pub fn integer_system(&self) -> Option<&System> {
        self.integer_reader.as_ref().map(Reader::system)
    }

    /// Whether the new step changes what counts as a model.
    pub(super) fn has_outgrown_differences(&self, program: &Program) -> bool {
        let reader = self.integer_reader.as_ref();
        reader.is_some_and(|reader| reader.is_outgrown(program))
    }

    pub(super) fn read_integers(&mut self, program: &mut Program) -> Result<(), Error> {
        if self.integer_reader.is_none() {
            self.integer_reader = Reader::new(self.options.integers, program);
        }
        let Some(reader) = &mut self.integer_reader else {
            return Ok(());
        };
        if self.options.engine != EngineKind::Native {
            let message = "only the native engine solves integer constraints";
            return Err(founded_integers::Error::new(first_integer_atom(program), message).into());
        }
        reader.read(program)?;
        let integers = &mut self.engine.propagators.integers;
        let integers = integers.get_or_insert_with(|| Box::new(Integers::new(reader)));
        let literal_of = |atom: founded_program::Atom| self.completion.literal(atom.positive());
        Ok(integers.attach(reader, &mut self.engine.solver, literal_of)?)
    }

    /// Each integer cost comes after the cost of `#minimize` at the same priority.
    pub(super) fn add_integer_levels(&mut self) {
        if let Some(integers) = &self.engine.propagators.integers {
            let goals = integers.goals().iter().enumerate();
            self.levels.extend(goals.map(Level::of_goal));
            (self.levels).sort_by_key(|level| std::cmp::Reverse(level.priority));
        }
    }

    /// With differences alone, models that differ only in the literals for bounds are one model.
    pub(super) fn difference_projection(&self) -> Option<Vec<bool>> {
        let choices = self.engine.propagators.integers.as_ref()?.choices()?;
        let mut projected = self.atom_projection();
        for literal in choices {
            projected[literal.variable().index()] = true;
        }
        Some(projected)
    }
}
