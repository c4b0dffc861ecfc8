//! What a user's propagator can do before a query.

use founded_cdcl::Literal;
use founded_program::Weight;

use super::state::{Constraint, Cost};
use super::{CheckMode, Misuse, UserAssignment, UserLiteral, UserState};
use crate::ProgramLiteral;
use crate::completion::Completion;
use crate::engine::Engine;

/// As in clingo.
const MOST_THREADS: usize = 64;
/// A weight constraint's numbers can be negated and added without overflow.
const MAXIMUM_TOTAL: u128 = 1 << 62;

/// How a literal and its weight constraint depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The constraint implies the literal.
    If,
    /// The literal implies the constraint.
    OnlyIf,
    Both,
}

/// All that is added here holds for this query and all later ones. The methods that add a
/// constraint return false once the problem is known to have no model.
pub struct PropagateInit<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) completion: &'a Completion,
    pub(super) state: &'a mut UserState,
    pub(super) threads: usize,
    /// The propagator's.
    pub(super) index: usize,
}

impl PropagateInit<'_> {
    pub fn threads(&self) -> usize {
        self.threads
    }

    pub fn assignment(&self) -> &UserAssignment {
        &self.state.assignment
    }

    pub fn check_mode(&mut self) -> &mut CheckMode {
        &mut self.state.modes[self.index].check
    }

    /// Whether a level on which there was a check is undone even if it has no changes.
    pub fn undoes_checks(&mut self) -> &mut bool {
        &mut self.state.modes[self.index].undoes_checks
    }

    /// An atom keeps its literal from one query to the next.
    pub fn solver_literal(&mut self, literal: ProgramLiteral) -> UserLiteral {
        let UserState {
            atoms, assignment, ..
        } = self.state;
        let number = match self.completion.atoms.get(literal.atom().index()) {
            Some(&found) => *atoms
                .entry(literal.atom())
                .or_insert_with(|| assignment.number(found)),
            None => assignment.number(Literal::FALSE),
        };
        match literal.is_positive() {
            true => number,
            false => -number,
        }
    }

    pub fn add_literal(&mut self) -> UserLiteral {
        let literal = self.engine.solver.add_variable().positive();
        self.state.assignment.follow(&self.engine.solver);
        let number = self.state.assignment.number(literal);
        self.state.own_literals.push(number);
        number
    }

    /// In one thread, or else in all, also in those that later queries add.
    pub fn set_watch(
        &mut self,
        literal: UserLiteral,
        thread: Option<usize>,
        is_watched: bool,
    ) -> Result<(), Misuse> {
        let is_true = self.assignment().value(literal)? == Some(true);
        let threads = match thread {
            Some(thread) if thread >= MOST_THREADS.max(self.threads) => {
                return Err(Misuse::Thread(thread));
            }
            Some(thread) => {
                self.state.provide_threads(thread + 1);
                thread..thread + 1
            }
            None => {
                self.state.template[self.index].set_watch(literal, is_watched);
                0..self.state.listeners.len()
            }
        };
        for listeners in &mut self.state.listeners[threads] {
            let listener = &mut listeners[self.index];
            if is_true && !listener.watches(literal) {
                listener.read = 0;
            }
            listener.set_watch(literal, is_watched);
        }
        Ok(())
    }

    pub fn add_clause(&mut self, literals: &[UserLiteral]) -> Result<bool, Misuse> {
        self.require(literals.iter().copied())?;
        self.add(Constraint::Clause(literals.into()));
        Ok(self.conclude())
    }

    /// Ties the literal to `Σ terms ≥ bound`. As in clingo, an equation also ties its complement to
    /// `Σ terms > bound`, which is not the same as tying the literal to `Σ terms = bound`.
    pub fn add_weight_constraint(
        &mut self,
        literal: UserLiteral,
        terms: &[(UserLiteral, Weight)],
        bound: Weight,
        direction: Direction,
        is_equation: bool,
    ) -> Result<bool, Misuse> {
        self.require(terms.iter().map(|term| term.0).chain([literal]))?;
        let numbers = terms.iter().map(|term| term.1).chain([bound]);
        let sizes = numbers.map(|number| u128::from(number.unsigned_abs()));
        if sizes.sum::<u128>() > MAXIMUM_TOTAL {
            return Err(Misuse::Weights);
        }
        self.tie(literal, terms, bound, direction);
        if is_equation {
            self.tie(-literal, terms, bound + 1, direction);
        }
        Ok(self.conclude())
    }

    fn tie(
        &mut self,
        literal: UserLiteral,
        terms: &[(UserLiteral, Weight)],
        bound: Weight,
        direction: Direction,
    ) {
        if direction != Direction::If {
            self.add(Constraint::AtLeast {
                condition: literal,
                terms: terms.into(),
                bound,
            });
        }
        if direction != Direction::OnlyIf {
            self.add(Constraint::AtLeast {
                condition: -literal,
                terms: terms.iter().map(|term| (term.0, -term.1)).collect(),
                bound: 1 - bound,
            });
        }
    }

    pub fn add_cost(
        &mut self,
        literal: UserLiteral,
        weight: Weight,
        priority: i64,
    ) -> Result<(), Misuse> {
        self.require([literal])?;
        self.state.costs.push(Cost {
            literal,
            weight,
            priority,
        });
        Ok(())
    }

    /// Draws the consequences of all that has been added, without the user's propagators.
    pub fn propagate(&mut self) -> bool {
        let engine = &mut *self.engine;
        engine.solver.start_following(&mut engine.propagators);
        self.conclude()
    }

    fn require(&self, literals: impl IntoIterator<Item = UserLiteral>) -> Result<(), Misuse> {
        let mut literals = literals.into_iter();
        literals.try_for_each(|literal| self.assignment().literal(literal).map(drop))
    }

    fn add(&mut self, constraint: Constraint) {
        constraint.add_to(&mut self.engine.solver, &self.state.assignment);
        self.state.constraints.push(constraint);
    }

    fn conclude(&mut self) -> bool {
        let (assignment, solver) = (&mut self.state.assignment, &self.engine.solver);
        assignment.follow(solver);
        assignment.has_conflict = solver.is_refuted();
        !solver.is_refuted()
    }
}
