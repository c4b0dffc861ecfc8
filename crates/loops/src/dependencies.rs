//! The positive dependency graph of Ferraris, Lee and Lifschitz.
//!
//! Its edges can be quadratic in number, so they are kept as paths through vertices for the
//! subformulas. Those vertices form no cycle of their own.

use std::collections::VecDeque;

use founded_program::Atom;
use founded_program::graph::{Components, Lists};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Class, Cone, Gate, Head, Implications, Signal, contains, heads};

/// A maximal loop that is not trivial.
#[derive(Clone, Debug)]
pub struct Component {
    pub atoms: Vec<Atom>,
    pub head_cycle: Option<HeadCycle>,
}

/// Two atoms of one loop that share a statement's head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadCycle {
    pub statement: usize,
    pub atoms: [Atom; 2],
}

#[derive(Debug)]
pub struct Dependencies<'a> {
    pub(crate) implications: &'a Implications,
    /// An atom's vertex is its node in the circuit.
    pub(crate) successors: Lists<u32>,
    pub(crate) parts: Components,
}

fn vertex(atom: Atom) -> usize {
    Signal::of_atom(atom).node()
}

impl<'a> Dependencies<'a> {
    pub fn new(implications: &'a Implications) -> Self {
        Self::restricted(implications, |_| true, |_| true)
    }

    /// The graph of the accepted statements, without the edges that leave other atoms.
    pub(crate) fn restricted(
        implications: &'a Implications,
        has_statement: impl Fn(usize) -> bool,
        has_atom: impl Fn(Atom) -> bool,
    ) -> Self {
        let circuit = implications.circuit();
        // A node has a vertex for its positive occurrences in bodies, one for the others, and one
        // for its strictly positive occurrences in heads.
        let nodes = circuit.node_count();
        let layers = if implications.has_plain_heads() { 1 } else { 3 };
        let in_body = |signal: Signal, positive: bool| {
            let counts = !implications.is_negative(signal)
                && (positive || circuit.atom(signal.node()).is_none());
            counts.then_some(signal.node() + if positive { 0 } else { nodes })
        };
        let in_head = |node: usize| match circuit.atom(node) {
            Some(atom) => has_atom(atom).then_some(node),
            None => Some(2 * nodes + node),
        };
        let mut edges: Vec<(u32, u32)> = Vec::new();
        let mut used = vec![false; layers * nodes];
        // Long heads tend to recur, and each gets a vertex, so that a rule is one edge.
        let mut shared_heads: FxHashMap<&[Atom], usize> = FxHashMap::default();
        let mut link = |from: Option<usize>, to: Option<usize>| {
            if let (Some(from), Some(to)) = (from, to) {
                edges.push((from as u32, to as u32));
                used.get_mut(to).into_iter().for_each(|used| *used = true);
            }
        };
        for (index, statement) in implications.statements().iter().enumerate() {
            let atoms = implications.head_atoms(index);
            if atoms.is_empty() || !has_statement(index) {
                continue;
            }
            let body = in_body(statement.body, true);
            if atoms.len() > 2 && body.is_some() {
                let next = layers * nodes + shared_heads.len();
                let shared = *shared_heads.entry(atoms).or_insert_with(|| {
                    atoms
                        .iter()
                        .for_each(|&atom| link(in_head(vertex(atom)), Some(next)));
                    next
                });
                link(Some(shared), body);
            } else {
                atoms
                    .iter()
                    .for_each(|&atom| link(in_head(vertex(atom)), body));
            }
            let (Head::Nested(head), Class::Formula) = (statement.head, implications.class())
            else {
                continue;
            };
            for node in Cone::strictly_positive(circuit, head).nodes() {
                let mut operands = circuit.operands(node);
                if circuit.gate(node) == Gate::Implies {
                    link(in_head(node), in_body(operands[0], true));
                    operands = &operands[1..];
                }
                for operand in operands.iter().filter(|operand| !operand.is_negated()) {
                    link(in_head(operand.node()), in_head(node));
                }
            }
        }
        for node in (implications.meanings.len() + 1..nodes).rev() {
            for (from, positive) in [(node, true), (nodes + node, false)] {
                if used.get(from) != Some(&true) {
                    continue;
                }
                for (at, &operand) in circuit.operands(node).iter().enumerate() {
                    let flips = (circuit.gate(node), at) == (Gate::Implies, 0);
                    if let Some(to) = in_body(operand, positive != flips) {
                        used[to] = true;
                        edges.push((from as u32, to as u32));
                    }
                }
            }
        }
        let pairs = edges.iter().map(|&(from, to)| (from as usize, to));
        let successors = Lists::group(layers * nodes + shared_heads.len(), pairs);
        drop(edges);
        Self {
            implications,
            parts: Components::new(&successors),
            successors,
        }
    }

    pub fn implications(&self) -> &'a Implications {
        self.implications
    }

    /// A number that the atoms of one maximal loop share. No edge leads to a higher one.
    pub fn component_of(&self, atom: Atom) -> u32 {
        self.parts.of[vertex(atom)]
    }

    /// Whether an atom of this atom's component may stand positively in the subformula of a body
    /// of one of its rules.
    pub fn leads_back_to(&self, signal: Signal, atom: Atom) -> bool {
        self.parts.of[signal.node()] == self.component_of(atom)
    }

    pub fn is_on_cycle(&self, atom: Atom) -> bool {
        self.parts.sizes[self.component_of(atom) as usize] > 1
            || self.successors[vertex(atom)].contains(&(vertex(atom) as u32))
    }

    /// Whether the loop is a single atom without an edge to itself.
    pub fn is_trivial(&self, set: &[Atom]) -> bool {
        matches!(*set, [atom] if !self.is_on_cycle(atom) || !self.successors(set).contains(&atom))
    }

    /// The maximal loops that are not trivial, in the order of their first atoms.
    pub fn components(&self) -> Vec<Component> {
        let mut places = FxHashMap::default();
        let mut components: Vec<Component> = Vec::new();
        for atom in self
            .implications
            .atoms()
            .filter(|&atom| self.is_on_cycle(atom))
        {
            let place = *places
                .entry(self.component_of(atom))
                .or_insert(components.len());
            if place == components.len() {
                components.push(Component {
                    atoms: Vec::new(),
                    head_cycle: None,
                });
            }
            components[place].atoms.push(atom);
        }
        if components.is_empty() {
            return components;
        }
        for statement in 0..self.implications.statements().len() {
            self.head_sharing(statement, |atoms| {
                let component = &mut components[places[&self.component_of(atoms[0])]];
                component
                    .head_cycle
                    .get_or_insert(HeadCycle { statement, atoms });
            });
        }
        components
    }

    /// Reports, for each component, two of its atoms that share the statement's head.
    fn head_sharing(&self, statement: usize, mut report: impl FnMut([Atom; 2])) {
        let atoms = self.implications.head_atoms(statement);
        let has_company = |atom: &&Atom| self.parts.sizes[self.component_of(**atom) as usize] > 1;
        if atoms.iter().filter(has_company).nth(1).is_none() {
            return;
        }
        let component = |atom| self.component_of(atom);
        if let Head::Nested(head) = self.implications.statements()[statement].head {
            let pairs = heads::joint_positive_pairs(self.implications.circuit(), head, component);
            return pairs.into_iter().for_each(report);
        }
        let mut atoms = atoms.to_vec();
        atoms.sort_by_key(|&atom| component(atom));
        for group in atoms.chunk_by(|&a, &b| component(a) == component(b)) {
            if let [a, b, ..] = *group {
                report([a, b]);
            }
        }
    }

    pub fn has_head_cycle(&self, statement: usize) -> bool {
        let mut found = false;
        self.head_sharing(statement, |_| found = true);
        found
    }

    /// The atoms of a short cycle, or `None` if the program is tight.
    pub fn cycle(&self) -> Option<Vec<Atom>> {
        let atom = self
            .implications
            .atoms()
            .find(|&atom| self.is_on_cycle(atom))?;
        Some(self.loop_through([atom, atom]))
    }

    /// A small loop through two atoms of one component.
    pub fn loop_through(&self, [a, b]: [Atom; 2]) -> Vec<Atom> {
        let mut atoms = self.path(a, b);
        if a != b {
            atoms.extend(self.path(b, a));
        }
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// The atoms on a shortest path of at least one edge, without the last.
    fn path(&self, from: Atom, to: Atom) -> Vec<Atom> {
        let (start, goal) = (vertex(from) as u32, vertex(to) as u32);
        let mut parents = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        while let Some(current) = queue.pop_front().filter(|_| !parents.contains_key(&goal)) {
            for &next in &self.successors[current as usize] {
                if self.parts.of[next as usize] == self.component_of(to)
                    && !parents.contains_key(&next)
                {
                    parents.insert(next, current);
                    queue.push_back(next);
                }
            }
        }
        let back = |&current: &u32| (current != start).then(|| parents[&current]);
        let path = std::iter::successors(Some(parents[&goal]), back);
        path.filter_map(|node| self.implications.circuit().atom(node as usize))
            .collect()
    }

    /// The atoms that the given ones have an edge to, in no order.
    pub fn successors(&self, atoms: &[Atom]) -> Vec<Atom> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut waiting: Vec<usize> = atoms.iter().map(|&atom| vertex(atom)).collect();
        while let Some(current) = waiting.pop() {
            for &next in self.successors[current]
                .iter()
                .filter(|&&next| seen.insert(next))
            {
                match self.implications.circuit().atom(next as usize) {
                    Some(atom) => found.push(atom),
                    None => waiting.push(next as usize),
                }
            }
        }
        found
    }

    /// A part of the set with no edge to the rest of it, or `None` if the set is a loop.
    pub fn closed_subset(implications: &Implications, set: &[Atom]) -> Option<Vec<Atom>> {
        let graph = Dependencies::restricted(implications, |_| true, |atom| contains(set, atom));
        let lowest = set.iter().map(|&atom| graph.component_of(atom)).min()?;
        let mut subset = set.to_vec();
        subset.retain(|&atom| graph.component_of(atom) == lowest);
        (subset.len() < set.len()).then_some(subset)
    }
}
