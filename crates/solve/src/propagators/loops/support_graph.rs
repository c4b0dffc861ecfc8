//! Who can support whom within the cyclic components.
//!
//! A node is an atom, or a body that stands between several atoms. A node is founded if one of its
//! supports is not false and has only founded internal nodes. A sum is founded if enough of its
//! terms are.

use std::ops::Range;

use founded_cdcl::Literal;
use founded_program::graph::Lists;
use founded_program::{Atom, Weight};

use super::Condition;

#[derive(Clone, Copy, Debug)]
pub(super) struct Support {
    pub literal: Literal,
    pub head: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SumTerm {
    pub condition: Condition,
    pub sum: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub node: u32,
    pub bound: Weight,
    pub terms: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Atom(Atom),
    Conjunction,
    Sum(u32),
}

/// A support or a term of a sum, which a false literal or an unfounded node takes away.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use(u32);

pub(super) enum Used {
    Support(usize),
    Term(usize),
}

impl Use {
    const TERM: u32 = 1 << 31;

    #[inline]
    pub fn what(self) -> Used {
        match self.0.checked_sub(Self::TERM) {
            None => Used::Support(self.0 as usize),
            Some(term) => Used::Term(term as usize),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct SupportGraph {
    pub(super) nodes: Vec<(Literal, Kind)>,
    /// By node.
    pub(super) components: Vec<u32>,
    pub(super) supports: Vec<Support>,
    /// By support.
    pub(super) internal: Lists<u32>,
    pub(super) sums: Vec<Sum>,
    pub(super) terms: Vec<SumTerm>,
    /// By node.
    pub(super) supports_of: Lists<u32>,
    pub(super) dependents: Lists<Use>,
    /// By literal: what is lost when it becomes true.
    pub(super) watches: Lists<Use>,
}

impl SupportGraph {
    pub fn add_node(&mut self, literal: Literal, atom: Option<Atom>, component: u32) -> u32 {
        self.components.push(component);
        self.nodes
            .push((literal, atom.map_or(Kind::Conjunction, Kind::Atom)));
        self.nodes.len() as u32 - 1
    }

    /// The literal must be false, by unit propagation, whenever an internal node's is.
    pub fn add_support(&mut self, head: u32, literal: Literal, internal: &[u32]) {
        if literal != Literal::FALSE && !internal.contains(&head) {
            self.supports.push(Support { literal, head });
            self.internal.push(internal.iter().copied());
        }
    }

    pub fn add_sum(
        &mut self,
        literal: Literal,
        bound: Weight,
        conditions: &[Condition],
        component: u32,
    ) -> u32 {
        self.components.push(component);
        let (node, sum, start) = (
            self.nodes.len() as u32,
            self.sums.len() as u32,
            self.terms.len(),
        );
        self.nodes.push((literal, Kind::Sum(sum)));
        self.terms.extend(
            conditions
                .iter()
                .map(|&condition| SumTerm { condition, sum }),
        );
        // External terms are tried first, as relying on them creates no dependency.
        self.terms[start..].sort_by_key(|term| term.condition.internal.is_some());
        self.sums.push(Sum {
            node,
            bound,
            terms: start..self.terms.len(),
        });
        node
    }

    pub fn literal(&self, node: u32) -> Literal {
        self.nodes[node as usize].0
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let nodes = self.nodes.iter().map(|node| node.0);
        let supports = self.supports.iter().map(|support| support.literal);
        nodes
            .chain(supports)
            .chain(self.terms.iter().map(|term| term.condition.literal))
    }

    /// Builds the lists that lead from nodes and literals to their uses.
    pub(super) fn index(&mut self) {
        let supports = (0..).zip(&self.supports);
        let terms = (Use::TERM..)
            .map(Use)
            .zip(self.terms.iter().map(|term| term.condition));
        self.supports_of = Lists::group(
            self.nodes.len(),
            supports
                .clone()
                .map(|(index, support)| (support.head as usize, index)),
        );

        let in_supports = (0..)
            .zip(self.internal.iter())
            .flat_map(|(index, nodes)| nodes.iter().map(move |&node| (node as usize, Use(index))));
        let in_sums = terms
            .clone()
            .filter_map(|(term, condition)| Some((condition.internal? as usize, term)));
        self.dependents = Lists::group(self.nodes.len(), in_supports.chain(in_sums));

        // A false node keeps its source, so a support that is false only with its head needs no watch.
        let watched =
            supports.filter(|(_, support)| support.literal != self.nodes[support.head as usize].0);
        let watched = watched.map(|(index, support)| ((!support.literal).index(), Use(index)));
        let watched =
            watched.chain(terms.map(|(term, condition)| ((!condition.literal).index(), term)));
        let literals = watched.clone().map(|watch| watch.0 + 1).max().unwrap_or(0);
        self.watches = Lists::group(literals, watched);
    }
}
