//! The interface for constraints that are not clauses.

use crate::assignment::Reason;
use crate::{Literal, Solver};

/// The solver holds a conflict, which the caller must hand back to it at once.
#[derive(Debug)]
#[must_use]
pub struct Conflict(pub(crate) ());

/// A propagator reads the trail for itself, so the solver keeps no watches or callbacks for it.
pub trait Propagator {
    /// Called whenever unit propagation is done, until a call assigns nothing. Only the first
    /// `unchanged` literals of the trail are sure to have stayed since the last call.
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict>;

    /// Called on a total assignment, which is a model unless this objects or adds a variable.
    fn check(&mut self, _solver: &mut Solver) -> Result<(), Conflict> {
        Ok(())
    }

    /// Whether [`Self::decide`] is to be called. Asked at the start of each search.
    fn makes_decisions(&self) -> bool {
        false
    }

    /// An open literal to decide in place of `fallback`, the search's own choice. It may add
    /// variables and clauses. If that assigns anything, propagation comes first and it is asked again.
    fn decide(
        &mut self,
        _solver: &mut Solver,
        _fallback: Literal,
    ) -> Result<Option<Literal>, Conflict> {
        Ok(None)
    }

    /// The false literals behind a literal that it gave to [`Solver::imply_lazily`] with this token.
    /// All of them were false before it.
    fn explain(&self, _token: u32) -> Box<[Literal]> {
        unreachable!("only a propagator that implies lazily is asked to explain")
    }

    /// Every literal that it reads or sets. Their variables must not be eliminated.
    fn for_each_literal(&self, _visit: &mut dyn FnMut(Literal)) {}

    /// Whether local search may suggest phases. Asked at the start of each search.
    fn allows_local_search(&self) -> bool {
        true
    }

    /// Whether the constraints may be rewritten between stretches of search, which also adds
    /// variables. Asked at the start of each search.
    fn allows_simplification(&self) -> bool {
        true
    }

    /// Whether it was cancelled before it had judged the assignment, which is then no model.
    fn is_unfinished(&self) -> bool {
        false
    }
}

impl Propagator for () {
    fn propagate(&mut self, _: &mut Solver, _: usize) -> Result<(), Conflict> {
        Ok(())
    }
}

impl Solver {
    #[inline]
    pub fn trail(&self) -> &[Literal] {
        &self.assignment.trail
    }

    /// How many literals of the trail are at the root.
    pub fn root_size(&self) -> usize {
        self.assignment
            .levels
            .first()
            .map_or(self.trail().len(), |level| level.trail as usize)
    }

    pub fn level(&self) -> u32 {
        self.assignment.level()
    }

    /// The level at which an assigned literal got its value.
    #[inline]
    pub fn level_of(&self, literal: Literal) -> u32 {
        self.assignment.level_of(literal)
    }

    /// The place on the trail at which an assigned literal got its value.
    #[inline]
    pub fn position_of(&self, literal: Literal) -> usize {
        self.assignment.of(literal.variable()).position as usize
    }

    /// Makes the open ones among `literals` true, because all of `reason` are false. The reason is
    /// stored once, and only until the solver backtracks.
    pub fn imply(&mut self, literals: &[Literal], reason: &[Literal]) {
        debug_assert!(reason.iter().all(|&literal| self.is_false(literal)));
        let explanations = &mut self.assignment.explanations;
        let start = explanations.len() as u32;
        explanations.extend_from_slice(reason);
        let reason = Reason::Explained {
            start,
            end: explanations.len() as u32,
        };
        for &literal in literals {
            if self.assignment.value(literal) == 0 {
                self.assignment.assign(literal, reason);
            }
        }
    }

    /// Reports a clause whose literals are distinct and all false. If `keep`, it is also learnt.
    pub fn reject(&mut self, clause: &[Literal], keep: bool) -> Conflict {
        debug_assert!(clause.iter().all(|&literal| self.is_false(literal)));
        self.search.keep_conflict = keep;
        self.conflict_on(clause)
    }

    /// Counts a propagator's work, so that schedules that go by ticks see it.
    #[inline]
    pub fn add_ticks(&mut self, ticks: u64) {
        self.statistics.ticks += ticks;
    }
}
