//! The partial assignment, its trail and the reason for each literal.
//!
//! Level 0 is the root. All assumptions share level 1, so they add one to a clause's glue and a
//! backjump does not replay them.

use crate::clauses::ClauseId;
use crate::deferred::Deferred;
use crate::{Literal, Variable};

/// Why a literal is true. Each kind can be read as a slice of false literals, without copying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// A decision, an assumption or a literal of the root.
    None,
    Binary(Literal),
    Ternary([Literal; 2]),
    Clause(ClauseId),
    /// A stretch of the falsified terms of weight constraints.
    Weight {
        start: u32,
        end: u32,
    },
    /// A stretch of `Assignment::explanations`.
    Explained {
        start: u32,
        end: u32,
    },
    /// An index into `Assignment::deferred`.
    Deferred(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assigned {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

/// Where a level starts in each stack that backtracking unwinds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub trail: u32,
    pub weight_log: u32,
    pub explanations: u32,
    /// Enumeration has finished with the complement of this level's decision.
    pub flipped: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment {
    /// By literal: 1 is true, -1 is false and 0 is open.
    pub values: Vec<i8>,
    pub assigned: Vec<Assigned>,
    pub trail: Vec<Literal>,
    /// `levels[n]` opens level `n + 1`.
    pub levels: Vec<Level>,
    /// How much of the trail unit propagation has seen.
    pub propagated: usize,
    /// The reasons that propagators gave.
    pub explanations: Vec<Literal>,
    /// Those that they have yet to give, in the order of the trail.
    pub deferred: Vec<Deferred>,
}

impl Assignment {
    pub fn add_variable(&mut self) {
        self.values.extend([0, 0]);
        self.assigned.push(Assigned {
            level: 0,
            position: 0,
            reason: Reason::None,
        });
    }

    /// The variables from `count` on must be off the trail.
    pub fn truncate(&mut self, count: usize) {
        self.values.truncate(2 * count);
        self.assigned.truncate(count);
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> i8 {
        self.values[literal.index()]
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub fn of(&self, variable: Variable) -> &Assigned {
        &self.assigned[variable.index()]
    }

    #[inline]
    pub fn level_of(&self, literal: Literal) -> u32 {
        self.of(literal.variable()).level
    }

    /// The literal that opened `level`.
    pub fn decision(&self, level: u32) -> Literal {
        self.trail[self.levels[level as usize - 1].trail as usize]
    }

    #[inline(always)]
    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        debug_assert_eq!(self.value(literal), 0);
        self.assigned[literal.variable().index()] = Assigned {
            level: self.level(),
            position: self.trail.len() as u32,
            reason,
        };
        // SAFETY: `values` has two entries for each entry of `assigned`, which was just indexed.
        unsafe {
            *self.values.get_unchecked_mut(literal.index()) = 1;
            *self.values.get_unchecked_mut((!literal).index()) = -1;
        }
        self.trail.push(literal);
    }
}
