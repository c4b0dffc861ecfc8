//! Short searches under stacked levels of fixed literals, for large neighbourhood search.
//!
//! Learning treats the fixed levels like the root. That keeps its clauses short, but they hold only
//! until a fixed level is undone, and are deleted then. So the solver must be a copy that proves
//! nothing and is used for nothing else.

use founded_graph::Lists;

use crate::assignment::Reason;
use crate::clauses::{ClauseId, Status};
use crate::restart::Mode;
use crate::{Answer, Literal, Propagator, Solver, Variable};

/// Longer learnt clauses would slow down each fixing, and seldom matter under it.
const USEFUL_SIZE: usize = 8;
const RESTART_INTERVAL: u64 = 100;
/// The words of deleted clauses that are worth a collection.
const MUCH_GARBAGE: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(crate) struct Fixing {
    /// Those that hold only under the fixed levels.
    clauses: Vec<ClauseId>,
    garbage: usize,
}

impl Solver {
    /// Gives the solver over to searches under fixed literals.
    pub fn begin_fixing(&mut self) {
        self.prepare(&[]);
        self.forget_longer_than(USEFUL_SIZE);
        self.order.unsteer();
        self.restarts.mode = Mode::Focused;
        self.order_for(Mode::Focused);
    }

    /// Opens a level on which the literals are true. Returns false if propagation refutes them.
    pub fn fix(&mut self, literals: &[Literal], propagator: &mut dyn Propagator) -> bool {
        if self.level() == 0 {
            self.start_following(propagator);
            if self.refuted {
                return false;
            }
        }
        let is_open = self.decide_all(literals.iter().copied()).is_ok();
        self.set_floor(self.level());
        is_open && self.propagate_with(propagator).is_ok()
    }

    /// Undoes the levels above `level`, and forgets what was learnt under them.
    pub fn unfix(&mut self, level: u32) {
        self.retract(level);
        self.set_floor(level);
        self.analysis.conflict_clause = None;
        self.search.keep_conflict = false;
        for clause in std::mem::take(&mut self.fixing.clauses) {
            let literals = self.clauses.literals(clause);
            self.fixing.garbage += literals.len();
            self.watches.unwatch_clause(clause, literals);
            self.clauses.mark_deleted(clause);
        }
        if level == 0 && self.fixing.garbage > MUCH_GARBAGE {
            self.fixing.garbage = 0;
            self.reduce();
        }
    }

    fn set_floor(&mut self, level: u32) {
        (self.search.floor, self.analysis.fixed_level) = (level, level);
    }

    /// Undoes the decisions, and keeps the fixed levels with all that was learnt under them.
    pub fn return_to_fixed(&mut self) {
        self.backtrack(self.search.floor);
    }

    /// Decisions take the default values again, whatever earlier searches have found.
    pub fn forget_phases(&mut self) {
        self.phases.forget_saved();
    }

    /// The next search starts by deciding these literals, the last one first.
    pub fn decide_first(&mut self, literals: &[Literal]) {
        self.phases.save(literals);
        self.order.bring_to_front(literals);
    }

    /// Adds a clause of distinct, open literals until a fixed level is undone.
    pub fn add_clause_while_fixed(&mut self, clause: &[Literal]) {
        match *clause {
            [unit] => self.assignment.assign(unit, Reason::None),
            _ => _ = self.store_while_fixed(clause),
        }
    }

    fn store_while_fixed(&mut self, clause: &[Literal]) -> ClauseId {
        let id = self.clauses.add(clause, Status::learnt(0));
        self.watches.watch_clause(id, clause);
        self.fixing.clauses.push(id);
        id
    }

    /// Searches above the fixed levels, within the limits.
    pub fn search_while_fixed(&mut self, propagator: &mut dyn Propagator) -> Answer {
        let mut restart_at = self.statistics.conflicts + RESTART_INTERVAL;
        loop {
            let mut result = self.propagate_with(propagator);
            if result.is_ok() {
                if self.must_stop() {
                    return Answer::Unknown;
                }
                if self.statistics.conflicts >= restart_at {
                    restart_at = self.statistics.conflicts + RESTART_INTERVAL;
                    self.return_to_fixed();
                    continue;
                }
                if let Some(variable) = self.next_variable() {
                    self.statistics.decisions += 1;
                    self.decide(self.phases.choose(variable, Mode::Focused));
                    continue;
                }
                let variables = self.variable_count();
                result = propagator.check(self);
                if result.is_ok() && self.variable_count() == variables {
                    return Answer::Satisfiable;
                }
            }
            if result.is_err() && !self.learn_while_fixed(propagator) {
                return Answer::Unsatisfiable;
            }
        }
    }

    /// Returns false if the conflict needs no decision.
    fn learn_while_fixed(&mut self, propagator: &dyn Propagator) -> bool {
        self.statistics.conflicts += 1;
        let level = self.conflict_level();
        if level <= self.search.floor {
            return false;
        }
        self.backtrack(level);
        if std::mem::take(&mut self.search.keep_conflict) {
            self.keep_conflict();
        }
        self.analyse(propagator);
        let learnt = std::mem::take(&mut self.analysis.learnt);
        let jump = learnt.get(1).map(|&literal| self.level_of(literal));
        self.backtrack(jump.unwrap_or(self.search.floor));
        let reason = jump.map_or(Reason::None, |_| {
            Reason::Clause(self.store_while_fixed(&learnt))
        });
        self.assignment.assign(learnt[0], reason);
        self.analysis.learnt = learnt;
        true
    }

    /// The literals that a clause of two makes true once this one is.
    pub fn implied_by(&self, literal: Literal) -> &[Literal] {
        self.watches.binaries(!literal)
    }

    /// The open variables of each constraint that still matters, without long learnt clauses.
    pub fn constraint_variables(&self) -> Lists<Variable> {
        let constraints = self.open_constraints();
        let mut variables = Lists::default();
        for clause in constraints.clauses.iter() {
            variables.push(clause.iter().map(|literal| literal.variable()));
        }
        for sum in constraints.sums.iter() {
            variables.push(sum.iter().map(|term| term.0.variable()));
        }
        variables
    }
}
