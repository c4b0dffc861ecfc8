//! Many small cores in one pass over the assumptions, where a search for each would be quadratic.

use std::collections::HashMap;

use crate::{Literal, Solver};

/// The search for groups ends after so many ticks for each assumption.
const GROUPING_TICKS: u64 = 300;
/// The pass ends once tracing has visited so many variables for each assumption.
const TRACING_EFFORT: usize = 20;

impl Solver {
    /// Whether searches assign all their assumptions before they propagate any. A core then has the
    /// assumptions that are nearest to its conflict, whatever their order.
    pub fn assume_at_once(&mut self, at_once: bool) {
        self.search.assumes_at_once = at_once;
    }

    /// Disjoint sets of at most `size` assumptions that propagation refutes beside those `given`.
    pub fn small_cores(
        &mut self,
        given: &[Literal],
        assumptions: &[Literal],
        size: usize,
    ) -> Vec<Vec<Literal>> {
        self.propagate_root();
        self.order_new_variables();
        let mut cores = Vec::new();
        let mut is_taken = vec![false; self.variable_count()];
        let mut effort = TRACING_EFFORT * assumptions.len();
        let is_open = !self.refuted && given.iter().all(|&one| self.refusal(one).is_none());
        for &assumption in assumptions {
            if !is_open || effort == 0 || self.is_cancelled() {
                break;
            }
            let Some((refuted, visited)) = self.refusal(assumption) else {
                continue;
            };
            effort = effort.saturating_sub(visited);
            let core = Vec::from_iter(refuted.iter().copied().filter(|one| !given.contains(one)));
            let is_free = |literal: &Literal| !is_taken[literal.variable().index()];
            if (1..=size).contains(&core.len()) && core.iter().all(is_free) {
                core.iter()
                    .for_each(|literal| is_taken[literal.variable().index()] = true);
                self.proof
                    .derive(&Vec::from_iter(refuted.iter().map(|&literal| !literal)));
                cores.push(core);
            }
        }
        self.retract(0);
        cores
    }

    /// Disjoint groups of assumptions, each in their order. Beside those `given`, propagation makes
    /// all earlier members of a group false once a later one is true.
    pub fn exclusive_groups(
        &mut self,
        given: &[Literal],
        assumptions: &[Literal],
    ) -> Vec<Vec<Literal>> {
        self.propagate_root();
        self.order_new_variables();
        let mut groups: Vec<Vec<Literal>> = Vec::new();
        // By the literal that makes a member false, its group.
        let mut group_of = HashMap::new();
        let deadline = self.statistics.ticks + GROUPING_TICKS * assumptions.len() as u64;
        let is_open = !self.refuted && given.iter().all(|&one| self.refusal(one).is_none());
        let (level, start) = (self.level(), self.trail().len());
        for &assumption in assumptions.iter().filter(|_| is_open) {
            if self.statistics.ticks >= deadline || self.is_cancelled() {
                break;
            }
            if self.value(assumption).is_some() || self.refusal(assumption).is_some() {
                continue;
            }
            let implied = self.trail()[start..].iter();
            let mut hits = Vec::from_iter(implied.filter_map(|one| group_of.get(one).copied()));
            self.retract(level);
            hits.sort_unstable();
            let runs = hits.chunk_by(|first: &usize, second| first == second);
            let whole = runs.filter(|run| run.len() == groups[run[0]].len());
            let group = whole.max_by_key(|run| run.len()).map(|run| run[0]);
            let group = group.unwrap_or_else(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
            groups[group].push(assumption);
            group_of.insert(!assumption, group);
        }
        self.retract(0);
        groups.retain(|group| group.len() > 1);
        groups
    }

    /// Decides the literal, unless that fails. Then it returns the literal with the decisions to
    /// blame, and the effort of finding them.
    fn refusal(&mut self, literal: Literal) -> Option<(Vec<Literal>, usize)> {
        let (level, mut blamed) = (self.level(), Vec::new());
        match self.value(literal) {
            Some(true) => return None,
            Some(false) => {
                let _ = self.conflict_on(&[literal]);
                blamed.push(literal);
            }
            None => {
                self.decide(literal);
                if self.propagate().is_ok() {
                    return None;
                }
            }
        }
        let undone = self.assignment.levels.get(level as usize);
        let undone = undone.map_or(0, |first| self.trail().len() - first.trail as usize);
        let visited = self.trace_conflict(&mut blamed, &());
        self.retract(level);
        Some((blamed, visited + undone))
    }
}
