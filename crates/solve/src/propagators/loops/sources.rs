//! Source pointers (Simons, Niemelä and Soininen 2002): each node that is not false points to a
//! support that is not false, and the pointers form no cycle.
//!
//! A false node keeps its last pointer. No pointer is ever set to lead to a false node, so the old
//! ones stay free of cycles and are right again after backtracking, which therefore costs nothing.

use std::collections::VecDeque;

use founded_cdcl::{Literal, Solver};
use founded_program::Weight;

use super::LoopFormula;
use super::support_graph::{Kind, SupportGraph, Used};
use super::unfounded::Selection;
use crate::Loops;

/// In a loss of so many nodes, all that have outside support get it before any other node.
const LARGE_LOSS: usize = 256;
const MANY_ALTERNATIVES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub literal: Literal,
    source: u32,
    /// Its source is gone and it has no new one yet.
    pub lost: bool,
}

impl Node {
    #[inline]
    pub fn is_unfounded(&self, solver: &Solver) -> bool {
        self.lost && !solver.is_false(self.literal)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Sources {
    pub graph: SupportGraph,
    state: State,
    selection: Selection,
    /// How much of the trail has been read.
    read: usize,
    /// How many of the lost nodes are known to be false or founded.
    resolved: usize,
}

#[derive(Clone, Default)]
struct State {
    nodes: Vec<Node>,
    /// By support: how many of its internal nodes are lost.
    missing: Vec<u32>,
    /// By support: whether its head points to it. Most do not, which this tells with one look-up.
    is_source: Vec<bool>,
    /// By term: whether its sum's source relies on it.
    relied_on: Vec<bool>,
    /// By sum, while lost: at least this much weight must still be founded.
    shortfalls: Vec<Weight>,
    /// The nodes that were lost since all last had a source.
    lost: Vec<u32>,
    /// Breadth first, the pointers form shallow trees, of which a loss takes little.
    found: VecDeque<u32>,
    /// How many long lists of alternatives have been tried.
    turns: u64,
    ticks: u64,
}

impl Sources {
    /// Looks for an unfounded set of atoms that are not all false. Unit propagation must be done.
    pub fn find_unfounded(
        &mut self,
        solver: &mut Solver,
        unchanged: usize,
        loops: Loops,
        formula: &mut LoopFormula,
    ) -> bool {
        if self.graph.nodes.is_empty() {
            return false;
        }
        if unchanged < self.read {
            self.read = unchanged;
            self.restore();
        }
        let first_new = self.state.lost.len();
        if self.state.nodes.len() < self.graph.nodes.len() {
            self.graph.index();
            self.state.grow(&self.graph);
        }
        let (graph, state) = (&self.graph, &mut self.state);
        state.read_trail(graph, solver, &solver.trail()[self.read..]);
        self.read = solver.trail().len();
        if state.lost.is_empty() {
            return false;
        }
        state.spread_losses(graph, solver, first_new);
        let is_large = state.lost.len() - first_new >= LARGE_LOSS;
        for index in first_new..state.lost.len() {
            state.seek_source(graph, solver, state.lost[index]);
            if !is_large {
                state.spread_sources(graph, solver);
            }
        }
        state.spread_sources(graph, solver);
        solver.add_ticks(std::mem::take(&mut state.ticks) / 4);

        let is_unfounded = |&node: &u32| state.nodes[node as usize].is_unfounded(solver);
        let Some(skipped) = state.lost[self.resolved..].iter().position(is_unfounded) else {
            self.restore();
            return false;
        };
        self.resolved += skipped;
        let unfounded = state.lost[self.resolved..]
            .iter()
            .copied()
            .filter(is_unfounded);
        self.selection
            .select(graph, &state.nodes, solver, unfounded, loops, formula);
        true
    }

    /// Gives the lost nodes their old pointers back. They are false, or the loss has been undone.
    fn restore(&mut self) {
        let state = &mut self.state;
        for node in state.lost.drain(..) {
            if std::mem::take(&mut state.nodes[node as usize].lost) {
                let supports = self.graph.dependents[node as usize]
                    .iter()
                    .filter_map(|used| match used.what() {
                        Used::Support(support) => Some(support),
                        Used::Term(_) => None,
                    });
                supports.for_each(|support| state.missing[support] -= 1);
            }
        }
        self.resolved = 0;
    }
}

impl State {
    /// New nodes start out lost. This happens at the root, so those that find no source stay false.
    fn grow(&mut self, graph: &SupportGraph) {
        let old = self.nodes.len();
        self.lost.extend(old as u32..graph.nodes.len() as u32);
        self.nodes
            .extend(graph.nodes[old..].iter().map(|node| Node {
                literal: node.0,
                source: u32::MAX,
                lost: true,
            }));
        self.missing.resize(graph.supports.len(), 0);
        self.is_source.resize(graph.supports.len(), false);
        self.relied_on.resize(graph.terms.len(), false);
        self.shortfalls.resize(graph.sums.len(), 0);
    }

    fn read_trail(&mut self, graph: &SupportGraph, solver: &Solver, trail: &[Literal]) {
        for literal in trail
            .iter()
            .filter(|literal| literal.index() < graph.watches.len())
        {
            for used in &graph.watches[literal.index()] {
                match used.what() {
                    Used::Support(support) => self.lose_support(graph, solver, support),
                    Used::Term(term) => self.lose_term(graph, solver, term),
                }
            }
        }
        self.ticks += trail.len() as u64;
    }

    #[inline]
    fn lose_support(&mut self, graph: &SupportGraph, solver: &Solver, support: usize) {
        if self.is_source[support] {
            self.lose(solver, graph.supports[support].head);
        }
    }

    fn lose_term(&mut self, graph: &SupportGraph, solver: &Solver, term: usize) {
        let sum = graph.terms[term].sum as usize;
        if self.relied_on[term] {
            self.shortfalls[sum] = 0;
            self.lose(solver, graph.sums[sum].node);
        }
    }

    #[inline]
    fn lose(&mut self, solver: &Solver, index: u32) {
        let node = &mut self.nodes[index as usize];
        if !node.lost && !solver.is_false(node.literal) {
            node.lost = true;
            self.lost.push(index);
        }
    }

    fn spread_losses(&mut self, graph: &SupportGraph, solver: &Solver, mut next: usize) {
        while let Some(&node) = self.lost.get(next) {
            next += 1;
            self.ticks += 4 + 2 * graph.dependents[node as usize].len() as u64;
            for used in &graph.dependents[node as usize] {
                match used.what() {
                    Used::Support(support) => {
                        self.missing[support] += 1;
                        self.lose_support(graph, solver, support);
                    }
                    Used::Term(term) => self.lose_term(graph, solver, term),
                }
            }
        }
    }

    fn seek_source(&mut self, graph: &SupportGraph, solver: &Solver, node: u32) {
        if !self.is_wanting(solver, node) {
            return;
        }
        if let Kind::Sum(sum) = graph.nodes[node as usize].1 {
            self.try_sum(graph, solver, sum as usize);
        } else {
            let supports = &graph.supports_of[node as usize];
            self.ticks += supports.len() as u64;
            let mut supports = self
                .trial_order(supports.len())
                .map(|place| supports[place]);
            if let Some(support) =
                supports.find(|&support| self.is_usable(graph, solver, support as usize))
            {
                self.set_source(node, support);
            }
        }
    }

    /// Decisions tend to falsify alternatives in their order, and would take each new source in
    /// turn. So many are tried backwards, from a place that varies.
    fn trial_order(&mut self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let start = (count >= MANY_ALTERNATIVES).then(|| {
            self.turns += 1;
            (self.turns.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % count
        });
        (0..count).map(move |step| match start {
            Some(start) if step <= start => start - step,
            Some(start) => count + start - step,
            None => step,
        })
    }

    fn spread_sources(&mut self, graph: &SupportGraph, solver: &Solver) {
        while let Some(node) = self.found.pop_front() {
            for used in &graph.dependents[node as usize] {
                match used.what() {
                    Used::Support(support) => {
                        self.missing[support] -= 1;
                        let head = graph.supports[support].head;
                        if self.is_usable(graph, solver, support) && self.is_wanting(solver, head) {
                            self.set_source(head, support as u32);
                        }
                    }
                    Used::Term(term) => {
                        let (sum, weight) = (
                            graph.terms[term].sum as usize,
                            graph.terms[term].condition.weight,
                        );
                        self.shortfalls[sum] = (self.shortfalls[sum] - weight).max(0);
                        if self.shortfalls[sum] == 0
                            && self.is_wanting(solver, graph.sums[sum].node)
                        {
                            self.try_sum(graph, solver, sum);
                        }
                    }
                }
            }
        }
    }

    #[inline]
    fn is_wanting(&self, solver: &Solver, node: u32) -> bool {
        let node = &self.nodes[node as usize];
        node.is_unfounded(solver)
    }

    #[inline]
    fn is_usable(&self, graph: &SupportGraph, solver: &Solver, support: usize) -> bool {
        self.missing[support] == 0 && !solver.is_false(graph.supports[support].literal)
    }

    #[inline]
    fn set_source(&mut self, index: u32, source: u32) {
        let old = std::mem::replace(&mut self.nodes[index as usize].source, source);
        if let Some(is_source) = self.is_source.get_mut(old as usize) {
            *is_source = false;
        }
        self.is_source[source as usize] = true;
        self.set_founded(index);
    }

    #[inline]
    fn set_founded(&mut self, index: u32) {
        self.nodes[index as usize].lost = false;
        self.found.push_back(index);
    }

    /// A sum's source is a set of terms that is heavy enough.
    fn try_sum(&mut self, graph: &SupportGraph, solver: &Solver, index: usize) {
        let sum = &graph.sums[index];
        let order = self.trial_order(sum.terms.len());
        let usable_weight = |term: usize| {
            let condition = graph.terms[term].condition;
            let is_lost = condition
                .internal
                .is_some_and(|node| self.nodes[node as usize].lost);
            if is_lost || solver.is_false(condition.literal) {
                0
            } else {
                condition.weight
            }
        };
        self.ticks += sum.terms.len() as u64;
        let mut needed = sum.bound.max(0);
        self.shortfalls[index] =
            (needed - sum.terms.clone().map(usable_weight).sum::<Weight>()).max(0);
        if self.shortfalls[index] == 0 {
            for term in order.map(|place| sum.terms.start + place) {
                let weight = usable_weight(term).min(needed);
                self.relied_on[term] = weight > 0;
                needed -= weight;
            }
            self.set_founded(sum.node);
        }
    }
}
