//! Chooses an unfounded set among the nodes that found no source, and works out its loop formula.

use founded_cdcl::Solver;

use super::LoopFormula;
use super::sources::Node;
use super::support_graph::{Kind, Support, SupportGraph, Used};
use crate::Loops;

#[derive(Clone, Default)]
pub(super) struct Selection {
    members: Vec<u32>,
    is_member: Vec<bool>,
    /// No smaller unfounded set lacks this node.
    is_essential: Vec<bool>,
    removed: Vec<u32>,
    /// By sum, if it is a member: the weight that may hold without the members.
    usable: Vec<i64>,
    /// What the current trial has added to that.
    gains: Vec<(usize, i64)>,
}

impl Selection {
    /// `unfounded` yields the lost nodes that are not false, of which there is at least one.
    pub fn select(
        &mut self,
        graph: &SupportGraph,
        nodes: &[Node],
        solver: &Solver,
        mut unfounded: impl Iterator<Item = u32>,
        loops: Loops,
        formula: &mut LoopFormula,
    ) {
        self.is_member.resize(nodes.len(), false);
        self.is_essential.resize(nodes.len(), false);
        match loops {
            Loops::Maximal => {
                let mut first = None;
                let component = |node: u32| graph.components[node as usize];
                unfounded
                    .filter(|&node| *first.get_or_insert(component(node)) == component(node))
                    .for_each(|node| self.add(node));
            }
            Loops::Elementary | Loops::Auto => {
                unfounded.next().into_iter().for_each(|node| self.add(node));
                self.close(graph, nodes, solver);
                self.make_minimal(graph, solver);
            }
        }
        self.explain(graph, solver, formula);
        self.members
            .drain(..)
            .for_each(|node| self.is_member[node as usize] = false);
    }

    fn add(&mut self, node: u32) {
        if !std::mem::replace(&mut self.is_member[node as usize], true) {
            self.members.push(node);
        }
    }

    fn is_internal(&self, graph: &SupportGraph, support: u32) -> bool {
        graph.internal[support as usize]
            .iter()
            .any(|&node| self.is_member[node as usize])
    }

    /// Adds lost nodes until every support that is not false depends on a member.
    fn close(&mut self, graph: &SupportGraph, nodes: &[Node], solver: &Solver) {
        let is_unfounded = |&node: &u32| nodes[node as usize].is_unfounded(solver);
        let mut next = 0;
        while let Some(&member) = self.members.get(next) {
            next += 1;
            if let Kind::Sum(sum) = graph.nodes[member as usize].1 {
                let terms = &graph.terms[graph.sums[sum as usize].terms.clone()];
                terms
                    .iter()
                    .filter_map(|term| term.condition.internal)
                    .filter(is_unfounded)
                    .for_each(|node| self.add(node));
            }
            for &support in &graph.supports_of[member as usize] {
                if !solver.is_false(graph.supports[support as usize].literal)
                    && !self.is_internal(graph, support)
                {
                    let blocker = graph.internal[support as usize]
                        .iter()
                        .copied()
                        .find(is_unfounded);
                    self.add(blocker.expect("a lost node has no usable support"));
                }
            }
        }
    }

    /// The minimal unfounded sets are elementary loops (Gebser, Lee and Lierler 2011, section 2.3).
    /// Each member is tried as if it were founded. It was added for an earlier one, so in a set that
    /// is minimal already most trials end at their first step.
    fn make_minimal(&mut self, graph: &SupportGraph, solver: &Solver) {
        self.usable.resize(graph.sums.len(), 0);
        for &member in &self.members {
            if let Kind::Sum(sum) = graph.nodes[member as usize].1 {
                let terms = graph.terms[graph.sums[sum as usize].terms.clone()].iter();
                let usable =
                    terms.filter(|term| term.condition.may_hold_without(&self.is_member, solver));
                self.usable[sum as usize] = usable.map(|term| term.condition.weight).sum();
            }
        }
        let mut size = self.members.len();
        for index in 0..self.members.len() {
            let node = self.members[index];
            if !self.is_member[node as usize] {
                continue;
            }
            if self.remove_with_dependents(graph, solver, node) && self.removed.len() < size {
                size -= self.removed.len();
            } else {
                self.removed
                    .iter()
                    .for_each(|&node| self.is_member[node as usize] = true);
                for &(sum, weight) in &self.gains {
                    self.usable[sum] -= weight;
                }
                self.is_essential[node as usize] = true;
            }
        }
        self.members
            .retain(|&node| std::mem::take(&mut self.is_essential[node as usize]));
    }

    /// Also removes the members that then have a support. Returns false at an essential one.
    fn remove_with_dependents(
        &mut self,
        graph: &SupportGraph,
        solver: &Solver,
        first: u32,
    ) -> bool {
        self.removed.clear();
        self.gains.clear();
        self.removed.push(first);
        self.is_member[first as usize] = false;
        let mut next = 0;
        while let Some(&node) = self.removed.get(next) {
            next += 1;
            for used in &graph.dependents[node as usize] {
                let Some(head) = self.newly_supported(graph, solver, used.what()) else {
                    continue;
                };
                if self.is_essential[head as usize] {
                    return false;
                }
                self.is_member[head as usize] = false;
                self.removed.push(head);
            }
        }
        true
    }

    /// The member, if any, that this support or the sum of this term supports from outside.
    fn newly_supported(
        &mut self,
        graph: &SupportGraph,
        solver: &Solver,
        used: Used,
    ) -> Option<u32> {
        match used {
            Used::Support(index) => {
                let Support { literal, head } = graph.supports[index];
                (self.is_member[head as usize]
                    && !solver.is_false(literal)
                    && !self.is_internal(graph, index as u32))
                .then_some(head)
            }
            Used::Term(term) => {
                let (index, condition) =
                    (graph.terms[term].sum as usize, graph.terms[term].condition);
                let sum = &graph.sums[index];
                if !self.is_member[sum.node as usize] || solver.is_false(condition.literal) {
                    return None;
                }
                self.usable[index] += condition.weight;
                self.gains.push((index, condition.weight));
                (self.usable[index] >= sum.bound).then_some(sum.node)
            }
        }
    }

    fn explain(&self, graph: &SupportGraph, solver: &Solver, formula: &mut LoopFormula) {
        formula.clear();
        for &member in &self.members {
            match graph.nodes[member as usize] {
                (literal, Kind::Atom(atom)) => formula.add_atom(atom, literal),
                (_, Kind::Conjunction) => {}
                (_, Kind::Sum(sum)) => {
                    let sum = &graph.sums[sum as usize];
                    let conditions = graph.terms[sum.terms.clone()]
                        .iter()
                        .map(|term| &term.condition);
                    formula.explain_sum(solver, sum.bound, conditions, &self.is_member);
                }
            }
            let external = graph.supports_of[member as usize]
                .iter()
                .filter(|&&support| !self.is_internal(graph, support));
            formula
                .reason
                .extend(external.map(|&support| graph.supports[support as usize].literal));
        }
    }
}
