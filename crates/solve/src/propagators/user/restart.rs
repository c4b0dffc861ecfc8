//! Carries the propagators' literals and constraints over to a solver that has started afresh.
//!
//! A number that was given for an atom or added by a propagator keeps its meaning. Any other stood
//! for something inside the old solver, and becomes false.

use founded_cdcl::{Literal, Solver};
use founded_program::Atom;

use super::assignment::place;
use super::state::Constraint;
use super::{Failed, UserAssignment, UserLiteral, UserPropagators, UserState};
use crate::Error;
use crate::completion::Completion;
use crate::engine::Engine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Restart {
    /// All that held in the old solver still holds.
    SameProgram,
    /// Atoms that were false, or equivalent, may no longer be.
    ChangedProgram,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Program(Literal),
    Propagator,
    Lost,
}

impl UserState {
    /// To be called before the `old` solver is dropped.
    pub fn note_restart(&mut self, restart: Restart, old: &mut Solver) {
        if !self.is_used() {
            return;
        }
        if self.restart.is_none() {
            old.propagate_root();
            self.assignment.follow(old);
            self.assignment.has_conflict = old.is_refuted();
        }
        self.restart = self.restart.max(Some(restart));
    }

    pub(super) fn carry_over(
        &mut self,
        engine: &mut Engine,
        completion: &Completion,
    ) -> Result<(), Error> {
        let Some(restart) = self.restart else {
            return Ok(());
        };
        let solver = &mut engine.solver;
        solver.propagate_root();
        let literal_of = |atom: Atom| {
            let literal = completion.literal(atom.positive());
            let value = solver.root_value(literal);
            value.map_or(literal, |value| Literal::TRUE.signed(value))
        };
        let origins = self.origins(literal_of, restart)?;
        self.restart = None;
        let old = std::mem::replace(&mut self.assignment, name_again(&origins, solver));
        for constraint in &self.constraints {
            constraint.add_to(solver, &self.assignment);
        }
        let is_lost = |number| origins[place(number)] == Origin::Lost;
        if restart == Restart::SameProgram {
            let fixed = old.trail().iter().filter(|&&number| !is_lost(number));
            let units = fixed.map(|&number| Constraint::Clause([number].into()));
            let empty = old.has_conflict.then(|| Constraint::Clause([].into()));
            for constraint in units.chain(empty) {
                constraint.add_to(solver, &self.assignment);
            }
        }
        let listeners = self.listeners.iter_mut().flatten();
        for listener in listeners.chain(&mut self.template) {
            listener.read = 0;
            listener.unsettle(is_lost);
            listener.remove_watches(is_lost);
        }
        solver.start_following(&mut engine.propagators);
        self.assignment.follow(solver);
        self.assignment.has_conflict = solver.is_refuted();
        self.outdated_threads = Vec::from_iter(0..self.listeners.len());
        Ok(())
    }

    /// By number, less 1. It is an error if a constraint has a number whose meaning is gone.
    fn origins(
        &mut self,
        literal_of: impl Fn(Atom) -> Literal,
        restart: Restart,
    ) -> Result<Vec<Origin>, Error> {
        let mut origins = vec![Origin::Lost; self.assignment.size().max(1)];
        origins[0] = Origin::Program(Literal::TRUE);
        for &number in &self.own_literals {
            origins[place(number)] = Origin::Propagator;
        }
        // A number has split if it stood for several atoms, or for one and a constant, and these now differ.
        let (mut has_split, mut strays) = (vec![false; origins.len()], Vec::new());
        for (&atom, &number) in &self.atoms {
            let origin = Origin::Program(literal_of(atom).signed(number > 0));
            let known = &mut origins[place(number)];
            if *known == Origin::Lost {
                *known = origin;
            } else if *known != origin && restart == Restart::ChangedProgram {
                has_split[place(number)] = true;
                strays.push(atom);
            }
        }
        let is_gone = |number: UserLiteral| {
            has_split[place(number)] || origins[place(number)] == Origin::Lost
        };
        if self.constraints.iter().any(|one| one.mentions(is_gone))
            || self.costs.iter().any(|cost| is_gone(cost.literal))
        {
            return Err(Error::LostLiteral);
        }
        for atom in strays {
            self.atoms.remove(&atom);
        }
        Ok(origins)
    }

    /// Takes back the changes of level 0 that the new solver does not have, in the first so many
    /// threads.
    pub(super) fn undo_lapsed_changes(
        &mut self,
        propagators: &dyn UserPropagators,
        threads: usize,
    ) -> Result<(), Failed> {
        let (assignment, mut result) = (&self.assignment, Ok(()));
        let has_lapsed =
            |number| !assignment.has_conflict && assignment.value(number) != Ok(Some(true));
        for thread in self
            .outdated_threads
            .extract_if(.., |thread| *thread < threads)
        {
            for (index, listener) in self.listeners[thread].iter_mut().enumerate() {
                let lapsed = listener.unsettle(has_lapsed);
                if !lapsed.is_empty() {
                    result = result.and(propagators.undo(index, thread, assignment, &lapsed));
                }
            }
        }
        result
    }
}

/// An empty assignment in which each number has a variable of its own.
fn name_again(origins: &[Origin], solver: &mut Solver) -> UserAssignment {
    let mut assignment = UserAssignment::default();
    for &origin in origins {
        if let Origin::Program(literal) = origin
            && assignment.number(literal) == 0
        {
            assignment.name(literal);
            continue;
        }
        let own = solver.add_variable().positive();
        assignment.name(own);
        match origin {
            Origin::Program(literal) => {
                solver.add_clause(&[!own, literal]);
                solver.add_clause(&[own, !literal]);
            }
            Origin::Propagator => {}
            Origin::Lost => solver.add_clause(&[!own]),
        }
    }
    assignment
}
