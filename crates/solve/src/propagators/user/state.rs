//! What lasts of the user's propagators from one query to the next.

use std::sync::Arc;

use founded_cdcl::{Literal, Solver, Term};
use founded_program::{Atom, Weight};
use rustc_hash::FxHashMap;

use super::listener::Listener;
use super::shared::{Seat, Shared};
use super::{Modes, PropagateInit, Restart, UserAssignment, UserLiteral};
use super::{UserPropagators, UserSearch};
use crate::Error;
use crate::completion::Completion;
use crate::engine::Engine;

pub(super) enum Constraint {
    Clause(Box<[UserLiteral]>),
    AtLeast {
        condition: UserLiteral,
        terms: Box<[(UserLiteral, Weight)]>,
        bound: Weight,
    },
}

fn literal_of(assignment: &UserAssignment, number: UserLiteral) -> Literal {
    let literal = assignment.literal(number);
    literal.expect("a number is checked before it is kept")
}

impl Constraint {
    pub fn add_to(&self, solver: &mut Solver, assignment: &UserAssignment) {
        let literal = |number| literal_of(assignment, number);
        match self {
            Self::Clause(numbers) => {
                solver.add_clause(&Vec::from_iter(numbers.iter().map(|&one| literal(one))));
            }
            Self::AtLeast {
                condition,
                terms,
                bound,
            } => {
                let terms = Vec::from_iter(terms.iter().map(|term| (literal(term.0), term.1)));
                solver.add_at_least_if(literal(*condition), &terms, *bound);
            }
        }
    }

    pub fn mentions(&self, is_meant: impl Fn(UserLiteral) -> bool) -> bool {
        match self {
            Self::Clause(numbers) => numbers.iter().any(|&number| is_meant(number)),
            Self::AtLeast {
                condition, terms, ..
            } => is_meant(*condition) || terms.iter().any(|term| is_meant(term.0)),
        }
    }
}

pub(super) struct Cost {
    pub literal: UserLiteral,
    pub weight: Weight,
    pub priority: i64,
}

#[derive(Default)]
pub(crate) struct UserState {
    pub is_expected: bool,
    /// The caller's thread's, which has it during a query.
    pub(super) assignment: UserAssignment,
    /// By thread and propagator.
    pub(super) listeners: Vec<Vec<Listener>>,
    /// What another thread would watch.
    pub(super) template: Vec<Listener>,
    pub(super) modes: Vec<Modes>,
    pub(super) costs: Vec<Cost>,
    /// For a fresh start: the atoms whose numbers were asked for, the literals that were added, and
    /// the constraints that last.
    pub(super) atoms: FxHashMap<Atom, UserLiteral>,
    pub(super) own_literals: Vec<UserLiteral>,
    pub(super) constraints: Vec<Constraint>,
    /// The solver has started afresh since the last query.
    pub(super) restart: Option<Restart>,
    /// The threads that have not searched since it last did.
    pub(super) outdated_threads: Vec<usize>,
}

impl UserState {
    pub(super) fn provide_threads(&mut self, threads: usize) {
        if threads > self.listeners.len() {
            self.listeners.resize(threads, self.template.clone());
        }
    }

    pub fn is_used(&self) -> bool {
        !self.modes.is_empty()
    }

    /// Each with its priority.
    pub fn costs(&self) -> Vec<(i64, Term)> {
        let term = |cost: &Cost| (literal_of(&self.assignment, cost.literal), cost.weight);
        Vec::from_iter(self.costs.iter().map(|cost| (cost.priority, term(cost))))
    }

    pub fn has_costs(&self) -> bool {
        !self.costs.is_empty()
    }

    pub fn forget_costs(&mut self) {
        self.costs.clear();
    }

    /// Initialises the propagators. A failure among them only cancels the query.
    pub fn initialise(
        &mut self,
        propagators: &dyn UserPropagators,
        engine: &mut Engine,
        completion: &Completion,
        threads: usize,
    ) -> Result<(), Error> {
        let count = propagators.count();
        self.modes.resize(count, Modes::default());
        for listeners in self.listeners.iter_mut().chain([&mut self.template]) {
            listeners.resize(count, Listener::default());
        }
        self.provide_threads(threads);
        // The propagators would meet variables that they know nothing of.
        engine.solver.keep_variables();
        self.carry_over(engine, completion)?;
        let undone = self.undo_lapsed_changes(propagators, threads);
        let initialise = |index| {
            let mut init = PropagateInit {
                engine,
                completion,
                state: self,
                threads,
                index,
            };
            init.propagate();
            propagators.init(index, init)
        };
        if undone
            .and_then(|()| (0..count).try_for_each(initialise))
            .is_err()
        {
            engine.settings().cancel.raise();
        }
        Ok(())
    }

    /// Puts the propagators into the engine for one query.
    pub fn begin(&mut self, propagators: Arc<dyn UserPropagators>, engine: &mut Engine) {
        self.assignment.follow(&engine.solver);
        let lasting = self.assignment.size();
        let guard = engine.solver.add_variable().positive();
        let mut further = self.listeners[1..].to_vec();
        // Their last solvers had the same root in another order.
        further.iter_mut().flatten().for_each(|one| one.read = 0);
        let cancel = engine.settings().cancel.clone();
        let modes = self.modes.clone();
        let shared = Shared::new(propagators, modes, (guard, lasting), further, cancel);
        let seat = Seat {
            assignment: std::mem::take(&mut self.assignment),
            listeners: std::mem::take(&mut self.listeners[0]),
            ..Seat::default()
        };
        engine.propagators.user = Some(Box::new(UserSearch::new(&Arc::new(shared), seat)));
    }

    /// Takes the propagators out of the engine, waits for the further threads, which must have
    /// been sent home, and undoes every thread's levels.
    pub fn end(&mut self, engine: &mut Engine) {
        let Some(search) = engine.propagators.user.take() else {
            return;
        };
        let shared = Arc::clone(search.shared());
        drop(search);
        let solver = &mut engine.solver;
        solver.add_clause(&[!shared.guard]);
        for mut seat in shared.collect_seats() {
            shared.undo(&mut seat, 0);
            for listener in &mut seat.listeners {
                let settled = listener.end_query(shared.lasting);
                // A propagator hears of these only once, so every later solver must know them.
                for &number in settled.iter().filter(|_| seat.thread > 0) {
                    solver.add_clause(&[literal_of(&seat.assignment, number)]);
                }
            }
            for clause in seat.locked.into_iter().map(Constraint::Clause) {
                if seat.thread > 0 {
                    clause.add_to(solver, &seat.assignment);
                }
                self.constraints.push(clause);
            }
            self.listeners[seat.thread] = seat.listeners;
            if seat.thread == 0 {
                // The guard's complement satisfies their clauses, and they must not repeat models.
                for literal in seat.volatile {
                    solver.add_clause(&[!literal]);
                }
                self.assignment = seat.assignment;
            }
        }
    }
}
