//! Simplification at the root, between stretches of search.
//!
//! None of it runs before the search has shown that the problem is hard, and each technique gets a
//! share of the ticks that the search has used, so easy problems pay nothing.

mod blocked;
mod decompose;
mod eliminate;
mod extension;
mod formula;
mod matching;
mod pigeonhole;
mod probe;
mod substitute;
mod subsume;
mod vivify;

use crate::{Literal, Solver, Variable};
use decompose::Nodes;
use extension::Extension;
use formula::Formula;

/// The conflicts before the first round, and how many more come before each later one.
const INTERVAL: u64 = 1000;
const PROBING_PERCENT: u64 = 3;
const LEAST_COUNTING_TICKS: u64 = 10_000;
const VIVIFICATION_PERCENT: u64 = 15;
/// The ticks of search for each word of the formula before it is first rewritten. That is
/// about what rewriting costs.
const REWRITE_PATIENCE: u64 = 3;
/// In a large formula those ticks are soon spent, and the first round needs only so many conflicts.
const LEAST_CONFLICTS: u64 = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Simplification {
    /// By variable: whether it may be eliminated.
    removable: Vec<bool>,
    eliminated: Vec<bool>,
    pub extension: Extension,
    nodes: Nodes,
    keeps_variables: bool,
    may_drop_blocked: bool,
    pub is_eager: bool,
    rounds: u64,
    last_conflicts: u64,
    last_ticks: u64,
    rewrites: u32,
    last_rewrite_ticks: u64,
    /// How many clauses had been given when pigeons were last counted.
    counted_at: Option<u64>,
    /// The literal at which probing goes on.
    next_probe: usize,
}

impl Simplification {
    pub fn truncate(&mut self, count: usize) {
        self.removable.truncate(count);
        self.eliminated.truncate(count);
        self.next_probe %= 2 * count;
        let is_kept = |literal: &Literal| literal.variable().index() < count;
        self.nodes
            .retain(|key, node| key.iter().all(is_kept) && is_kept(node));
    }

    pub fn is_eliminated(&self, variable: Variable) -> bool {
        self.eliminated.get(variable.index()) == Some(&true)
    }

    fn is_removable(&self, variable: Variable) -> bool {
        self.removable.get(variable.index()) == Some(&true)
    }
}

impl Solver {
    /// Lets the solver eliminate the variables whose index is marked. No later constraint,
    /// assumption or propagator may use them. If `restore`, [`Self::copy_model`] gives them values.
    ///
    /// Enumeration then counts models as equal that differ only on eliminated variables.
    pub fn allow_elimination(&mut self, removable: Vec<bool>, restore: bool) {
        self.simplification
            .eliminated
            .resize(removable.len(), false);
        self.simplification.removable = removable;
        self.simplification.extension.is_wanted = restore;
    }

    /// Lets the removable variables differ from their values in [`Self::copy_model`], even while
    /// they stay in the search. So the models must be restored, and must not be enumerated.
    pub fn allow_blocked_clause_elimination(&mut self) {
        self.simplification.may_drop_blocked = true;
    }

    /// Simplifies after every conflict, so that tests reach this code with small problems.
    pub fn simplify_eagerly(&mut self) {
        self.simplification.is_eager = true;
    }

    /// From now on, simplification neither eliminates nor adds a variable.
    pub fn keep_variables(&mut self) {
        self.simplification.keeps_variables = true;
        self.simplification.removable.clear();
    }

    /// Whether the search may define variables of its own now.
    pub(crate) fn may_add_variables(&self) -> bool {
        // A journal has no way to define one.
        self.journal.is_none()
            && !self.simplification.keeps_variables
            && !self.order.is_steered()
            && self.search.may_simplify
            && self.search.floor == 0
    }

    #[inline]
    pub(crate) fn is_simplification_due(&self) -> bool {
        let simplification = &self.simplification;
        let conflicts = self.statistics.conflicts - simplification.last_conflicts;
        match simplification.is_eager {
            true => conflicts > 0,
            false => {
                conflicts >= INTERVAL * (simplification.rounds + 1)
                    || (simplification.rewrites == 0
                        && conflicts >= LEAST_CONFLICTS
                        && self.has_earned_rewrite())
            }
        }
    }

    #[inline]
    fn has_earned_rewrite(&self) -> bool {
        let size = self.watches.short.len() + self.clauses.words.len() + 8 * self.variable_count();
        let ticks = self.statistics.ticks - self.simplification.last_rewrite_ticks;
        ticks.unbounded_shr(2 * self.simplification.rewrites) > REWRITE_PATIENCE * size as u64
    }

    /// The root must be fully propagated.
    pub(crate) fn simplify(&mut self) {
        self.backtrack(0);
        if !self.search.revisits.is_empty() {
            self.propagate_root();
            if self.refuted {
                return;
            }
        }
        let ticks = self.statistics.ticks;
        let searched = ticks - self.simplification.last_ticks;
        // Rewriting loses the order of the clauses, which counting goes by.
        let clauses = self.statistics.clauses;
        if (self.simplification.counted_at).is_none_or(|before| clauses > 2 * before) {
            self.simplification.counted_at = Some(clauses);
            self.count_pigeons(searched + LEAST_COUNTING_TICKS);
        }
        self.probe(searched * PROBING_PERCENT / 100);

        if !self.refuted && (self.has_earned_rewrite() || self.simplification.is_eager) {
            self.rewrite(ticks - self.simplification.last_rewrite_ticks);
            self.simplification.rewrites += 1;
            self.simplification.last_rewrite_ticks = ticks;
        }
        if !self.refuted {
            self.vivify(searched * VIVIFICATION_PERCENT / 100);
        }
        if !self.refuted {
            self.decompose();
        }
        let simplification = &mut self.simplification;
        simplification.rounds += 1;
        simplification.last_conflicts = self.statistics.conflicts;
        simplification.last_ticks = self.statistics.ticks;
    }

    /// Takes all clauses out of the search, simplifies them together and puts them back.
    fn rewrite(&mut self, budget: u64) {
        let mut formula = Formula::extract(self);
        formula.substitute_equivalences();
        formula.index(budget);
        formula.subsume_all();
        let simplification = &formula.solver.simplification;
        if simplification.rewrites == 0 && simplification.removable.contains(&true) {
            formula.solver.keep_for_walks(&formula.clauses);
        }
        if formula.solver.simplification.may_drop_blocked {
            formula.eliminate_blocked_clauses();
        }
        formula.eliminate_variables();
        formula.reload();
    }
}
