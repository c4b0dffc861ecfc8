//! Variables and clauses that arrive in the middle of a search.
//!
//! Adding one never backtracks, so a propagator can go on with the assignment that it has. A clause
//! that is unit on an earlier level implies its literal on the current one. Backtracking may then
//! undo that literal and leave the others false, so the clause is visited again.

use crate::assignment::Reason;
use crate::clauses::Status;
use crate::{Conflict, Literal, Solver, Variable};

/// How long the solver keeps a clause that is added during a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retention {
    /// Like a learnt clause. Whoever added it must be able to add it again.
    Deletable,
    Permanent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Task {
    /// Propagate the clauses of this literal, which was false before they came.
    Watch(Literal),
    Unit(Literal),
    /// Add this permanent clause.
    Clause(Box<[Literal]>),
}

/// Work that is due once the trail no longer has the literal at `position`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Revisit {
    position: usize,
    task: Task,
}

impl Solver {
    /// A variable that the current search will decide, unless something implies it.
    pub fn add_variable_in_search(&mut self) -> Variable {
        let variable = self.add_variable();
        self.order_new_variables();
        variable
    }

    /// Adds any clause, on any level. If it is unit, its literal is true afterwards. No proof or
    /// journal records it.
    pub fn add_clause_in_search(
        &mut self,
        literals: &[Literal],
        retention: Retention,
    ) -> Result<(), Conflict> {
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend_from_slice(literals);
        clause.retain(|&literal| self.root_value(literal) != Some(false));
        clause.sort_unstable();
        clause.dedup();
        let always_holds = clause.windows(2).any(|pair| pair[0] == !pair[1])
            || clause.iter().any(|&one| self.root_value(one).is_some());
        let result = match clause[..] {
            _ if always_holds => Ok(()),
            [] => Err(self.conflict_on(&[])),
            [unit] => self.establish_unit(unit),
            _ => self.attach(&mut clause, retention),
        };
        self.scratch = clause;
        result
    }

    /// Adds a permanent clause as soon as the search goes on. Unlike [`Self::add_clause`], it leaves
    /// the model and an enumeration as they are.
    pub fn add_clause_later(&mut self, literals: &[Literal]) {
        self.search.revisits.push(Revisit {
            position: usize::MAX,
            task: Task::Clause(literals.into()),
        });
    }

    /// Asks the search to go back as near to `level` as its assumptions and an enumeration allow.
    /// `None` if that undoes nothing. Only the native search takes this kind of conflict.
    pub fn request_backjump(&mut self, level: u32) -> Option<Conflict> {
        let level = level.max(self.restart_level());
        self.search.requested_level = (level < self.level()).then_some(level);
        self.search.requested_level.map(|_| Conflict(()))
    }

    /// Unit propagation, for a propagator that wants to see what follows from its clauses.
    pub fn propagate_units(&mut self) -> Result<(), Conflict> {
        self.propagate()
    }

    fn establish_unit(&mut self, unit: Literal) -> Result<(), Conflict> {
        self.revisit_after_this_level(Task::Unit(unit));
        match self.value(unit) {
            None => self.assign_as_root(unit),
            Some(true) => {}
            Some(false) => return Err(self.conflict_on(&[unit])),
        }
        Ok(())
    }

    /// The literals are at least two, and distinct.
    fn attach(&mut self, clause: &mut [Literal], retention: Retention) -> Result<(), Conflict> {
        // The first two are watched, so they must be the last to be false.
        clause.sort_unstable_by_key(|&literal| match self.value(literal) {
            Some(true) => (0, self.position_of(literal)),
            None => (1, 0),
            Some(false) => (2, !self.position_of(literal)),
        });
        let reason = self.store_in_search(clause, retention);
        let (first, second) = (clause[0], clause[1]);
        if !self.is_false(second) {
            return Ok(());
        }
        let level = self.level_of(second);
        if level < self.level() && !(self.is_true(first) && self.level_of(first) <= level) {
            self.revisit_after_this_level(Task::Watch(second));
        }
        match self.value(first) {
            None => self.assignment.assign(first, reason),
            Some(true) => {}
            Some(false) => return Err(self.conflict_on(clause)),
        }
        Ok(())
    }

    /// Returns the clause as a reason for its first literal.
    fn store_in_search(&mut self, clause: &[Literal], retention: Retention) -> Reason {
        let status = match (clause, retention) {
            (&[_, second], _) => {
                self.watches.add_short(clause);
                return Reason::Binary(second);
            }
            (&[_, second, third], Retention::Permanent) => {
                self.watches.add_short(clause);
                return Reason::Ternary([second, third]);
            }
            (_, Retention::Permanent) => Status::default(),
            (_, Retention::Deletable) => {
                self.reductions.note_added_clause();
                let open = clause.partition_point(|&one| !self.is_false(one)).max(1);
                let (analysis, assignment) = (&mut self.analysis, &self.assignment);
                let levels = analysis.glue(&clause[open..], assignment, u32::MAX);
                Status::learnt(levels + open as u32 - 1)
            }
        };
        let id = self.clauses.add(clause, status);
        self.watches.watch_clause(id, clause);
        Reason::Clause(id)
    }

    fn revisit_after_this_level(&mut self, task: Task) {
        let Some(level) = self.assignment.levels.last() else {
            return;
        };
        let position = level.trail as usize;
        let revisit = Revisit { position, task };
        if self.search.revisits.last() != Some(&revisit) {
            self.search.revisits.push(revisit);
        }
    }

    /// Draws the consequences of added clauses that backtracking has undone.
    #[inline]
    pub(crate) fn revisit(&mut self) -> Result<(), Conflict> {
        match self.search.revisits.last() {
            Some(last) if last.position >= self.search.unchanged => self.do_due_revisits(),
            _ => Ok(()),
        }
    }

    #[cold]
    fn do_due_revisits(&mut self) -> Result<(), Conflict> {
        let (revisits, unchanged) = (&mut self.search.revisits, self.search.unchanged);
        let due = revisits.split_off(revisits.partition_point(|one| one.position < unchanged));
        let mut result = Ok(());
        for Revisit { task, .. } in due {
            match task {
                // A conflict undoes this level, which makes the task due again.
                task if result.is_err() => self.revisit_after_this_level(task),
                Task::Unit(unit) => result = self.establish_unit(unit),
                Task::Clause(clause) => {
                    result = self.add_clause_in_search(&clause, Retention::Permanent);
                }
                Task::Watch(literal) if self.is_false(literal) => {
                    if self.level_of(literal) < self.level() {
                        self.revisit_after_this_level(task);
                    }
                    result = self.propagate_clauses_of(literal);
                }
                Task::Watch(_) => {}
            }
        }
        result
    }
}
