//! Conflict analysis: the clause at the first unique implication point, or the failed assumptions.

use crate::assignment::{Assignment, Reason};
use crate::clauses::{ClauseId, Clauses, Status};
use crate::frontier::Frontier;
use crate::reduce::{CORE_GLUE, lease};
use crate::restart::Mode;
use crate::{Literal, Propagator, Solver, Variable};

/// A weight constraint counts as wide if a reason from it has so many literals.
pub(crate) const WIDE_REASON: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    None,
    /// In the conflict's resolution, or else implied by the learnt clause's literals.
    Seen,
    /// Not implied by them.
    Needed,
}

/// The learnt clause's literals on one level.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub size: u32,
    pub earliest: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Analysis {
    pub marks: Vec<Mark>,
    pub marked: Vec<Variable>,
    /// The asserting literal, then the others by falling level.
    pub learnt: Vec<Literal>,
    pub blocks: Vec<Block>,
    pub conflict_clause: Option<ClauseId>,
    /// Whether the conflict rests on a wide weight constraint.
    pub is_wide: bool,
    /// Learnt clauses leave out the literals up to this level, which is 0 unless some are fixed.
    pub fixed_level: u32,
    pub frontier: Frontier,
    /// Scratch space for places on the trail.
    pub positions: Vec<u32>,
    /// The last long reason that minimisation has judged, and whether it is implied.
    pub judged: Option<(Reason, bool)>,
    level_stamps: Vec<u64>,
    stamp: u64,
    involved: Vec<Variable>,
    /// The reasons from weight constraints that were resolved on.
    used_sums: Vec<(u32, u32)>,
    used: Vec<ClauseId>,
}

impl Analysis {
    pub fn grow(&mut self, variables: usize) {
        self.marks.resize(variables, Mark::None);
    }

    #[inline]
    pub fn mark(&mut self, variable: Variable, mark: Mark) {
        self.marks[variable.index()] = mark;
        self.marked.push(variable);
    }

    pub fn clear_marks(&mut self) {
        self.marked
            .drain(..)
            .for_each(|variable| self.marks[variable.index()] = Mark::None);
    }

    /// The number of levels among the literals, counted up to `limit`.
    pub fn glue(&mut self, literals: &[Literal], assignment: &Assignment, limit: u32) -> u32 {
        self.stamp += 1;
        let mut glue = 0;
        for &literal in literals {
            let level = assignment.level_of(literal) as usize;
            if level >= self.level_stamps.len() {
                self.level_stamps.resize(2 * level + 1, 0);
            }
            glue += u32::from(
                std::mem::replace(&mut self.level_stamps[level], self.stamp) != self.stamp,
            );
            if glue >= limit {
                break;
            }
        }
        glue
    }
}

/// Read-only access to the reasons, apart from the state that analysis changes.
#[derive(Clone, Copy)]
pub(crate) struct Implications<'a> {
    pub assignment: &'a Assignment,
    clauses: &'a Clauses,
    falsified: &'a [Literal],
    propagator: &'a dyn Propagator,
}

impl<'a> Implications<'a> {
    /// The false literals that implied the variable's value. A clause also lists that variable.
    #[inline(always)]
    pub fn reason(&self, variable: Variable) -> &'a [Literal] {
        match &self.assignment.of(variable).reason {
            Reason::None => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Ternary(others) => others,
            Reason::Clause(clause) => self.clauses.literals(*clause),
            &Reason::Weight { start, end } => &self.falsified[start as usize..end as usize],
            &Reason::Explained { start, end } => {
                &self.assignment.explanations[start as usize..end as usize]
            }
            &Reason::Deferred(index) => {
                self.assignment.deferred[index as usize].reason(self.propagator)
            }
        }
    }
}

impl Solver {
    #[inline]
    pub(crate) fn implications<'a>(
        &'a mut self,
        propagator: &'a dyn Propagator,
    ) -> (Implications<'a>, &'a mut Analysis, &'a [Literal]) {
        let implications = Implications {
            assignment: &self.assignment,
            clauses: &self.clauses,
            falsified: &self.weights.falsified,
            propagator,
        };
        (implications, &mut self.analysis, &self.conflict)
    }

    /// Derives `analysis.learnt` from a conflict with a literal on the current level. Returns the
    /// glue, which does not count that level.
    pub(crate) fn analyse(&mut self, propagator: &dyn Propagator) -> u32 {
        let mode = self.restarts.mode;
        let minimises = self.statistics.conflicts >= self.steering.minimise_from;
        let (implications, analysis, conflict) = self.implications(propagator);
        analysis.resolve(implications, conflict);
        analysis.involved.clone_from(&analysis.marked);
        if minimises {
            analysis.minimise(implications);
        } else {
            analysis.put_latest_second(implications.assignment);
        }
        analysis.clear_marks();
        match mode {
            Mode::Stable => analysis.involve_reasons(implications),
            Mode::Focused => {}
            Mode::Forgetful => {
                let Analysis {
                    involved, learnt, ..
                } = &mut self.analysis;
                involved.clear();
                involved.extend(learnt.iter().map(|literal| literal.variable()));
                self.phases.vote(learnt);
            }
        }
        self.order.bump(&self.analysis.involved);
        self.analysis.used_sums.dedup();
        for (start, end) in self.analysis.used_sums.drain(..) {
            self.weights.note_use(start, end);
        }
        while let Some(clause) = self.analysis.used.pop() {
            self.note_use(clause);
        }
        let learnt = std::mem::take(&mut self.analysis.learnt);
        let glue = self.analysis.glue(&learnt[1..], &self.assignment, u32::MAX);
        self.analysis.learnt = learnt;
        glue
    }

    fn note_use(&mut self, clause: ClauseId) {
        let status = self.clauses.status(clause);
        if status.learnt {
            let mut glue = status.glue;
            if glue > CORE_GLUE {
                let levels = self.analysis.glue(
                    self.clauses.literals(clause),
                    &self.assignment,
                    u32::from(glue) + 1,
                );
                glue = (levels - 1) as u16;
            }
            self.clauses.set_status(
                clause,
                Status {
                    glue,
                    used: lease(glue),
                    ..status
                },
            );
        }
    }

    /// Appends the decisions and assumptions that made the conflict's literals false, and returns
    /// how many variables that took.
    pub(crate) fn trace_conflict(
        &mut self,
        decisions: &mut Vec<Literal>,
        propagator: &dyn Propagator,
    ) -> usize {
        let (implications, analysis, conflict) = self.implications(propagator);
        let assignment = implications.assignment;
        analysis.conflict_clause = None;
        let (mut literals, mut next) = (conflict, 0);
        loop {
            for &literal in literals {
                if analysis.marks[literal.variable().index()] == Mark::None
                    && assignment.level_of(literal) > 0
                {
                    analysis.mark(literal.variable(), Mark::Seen);
                }
            }
            let Some(&variable) = analysis.marked.get(next) else {
                break;
            };
            next += 1;
            literals = implications.reason(variable);
            if assignment.of(variable).reason == Reason::None {
                decisions.push(assignment.trail[assignment.of(variable).position as usize]);
            }
        }
        analysis.clear_marks();
        next
    }
}

impl Analysis {
    /// The second literal is watched, and its level is where the search jumps to.
    fn put_latest_second(&mut self, assignment: &Assignment) {
        let level = |&index: &usize| assignment.level_of(self.learnt[index]);
        if let Some(latest) = (1..self.learnt.len()).max_by_key(level) {
            self.learnt.swap(1, latest);
        }
    }

    fn resolve(&mut self, implications: Implications<'_>, conflict: &[Literal]) {
        let assignment = implications.assignment;
        let level = assignment.level();
        self.learnt.clear();
        self.learnt.push(Literal::FALSE);
        self.used.extend(self.conflict_clause.take());
        let (mut literals, mut open, mut position) = (conflict, 0, assignment.trail.len());
        let mut last = conflict;
        loop {
            for &literal in literals {
                if self.marks[literal.variable().index()] != Mark::None {
                    continue;
                }
                let literal_level = assignment.level_of(literal);
                if literal_level == level {
                    open += 1;
                } else if literal_level > self.fixed_level {
                    self.learnt.push(literal);
                } else {
                    continue;
                }
                self.mark(literal.variable(), Mark::Seen);
            }
            position -= 1;
            while self.marks[assignment.trail[position].variable().index()] == Mark::None {
                position -= 1;
            }
            let pivot = assignment.trail[position];
            open -= 1;
            if open == 0 {
                self.learnt[0] = !pivot;
                return;
            }
            match assignment.of(pivot.variable()).reason {
                Reason::Clause(clause) => self.used.push(clause),
                Reason::Weight { start, end } => {
                    self.is_wide |= end - start >= WIDE_REASON;
                    self.used_sums.push((start, end));
                }
                _ => {}
            }
            // One weight constraint or loop formula often implies a long run of literals.
            let reason = implications.reason(pivot.variable());
            literals = if std::ptr::eq(reason, last) {
                &[]
            } else {
                reason
            };
            last = reason;
        }
    }

    /// Also favours the variables just behind the learnt clause (Liang et al. 2016), unless they
    /// would swamp those of the conflict itself.
    fn involve_reasons(&mut self, implications: Implications<'_>) {
        let direct = self.involved.len();
        self.involved
            .iter()
            .for_each(|variable| self.marks[variable.index()] = Mark::Seen);
        for literal in &self.learnt {
            let reason = implications.reason(literal.variable());
            if self.involved.len() + reason.len() > 4 * direct {
                continue;
            }
            for &other in reason {
                let mark = &mut self.marks[other.variable().index()];
                if *mark == Mark::None && implications.assignment.level_of(other) > 0 {
                    *mark = Mark::Seen;
                    self.involved.push(other.variable());
                }
            }
        }
        self.involved
            .iter()
            .for_each(|variable| self.marks[variable.index()] = Mark::None);
    }
}
