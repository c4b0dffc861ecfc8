//! `#edge`: the edges whose conditions hold form no cycle (Gebser, Janhunen and Rintanen 2014).

use founded_cdcl::{Conflict, Literal, Propagator, Solver};
use founded_program::graph::{Components, Lists};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
struct Edge {
    from: usize,
    to: usize,
    literal: Literal,
}

#[derive(Clone, Default)]
pub(crate) struct Acyclicity {
    pub edge_count: usize,
    leaving: Vec<Vec<Edge>>,
    entering: Vec<Vec<Edge>>,
    by_literal: FxHashMap<Literal, Vec<Edge>>,
    /// By node, its component in the graph of all edges. Empty after an edge has been added.
    components: Vec<u32>,
    /// Propagation was cancelled, so the assignment may have a cycle.
    is_unfinished: bool,
    /// How much of the trail has been read.
    read: usize,
    /// The nodes that true edges lead to from the new edge, and those that they lead from to it.
    after: Reach,
    before: Reach,
}

#[derive(Clone, Default)]
struct Reach {
    /// By node, the next node on the way to the new edge, and the literal of the edge between them.
    links: Vec<Option<(usize, Literal)>>,
    nodes: Vec<usize>,
}

impl Reach {
    fn has(&self, node: usize) -> bool {
        self.links[node].is_some()
    }

    fn add(&mut self, node: usize, parent: usize, literal: Literal) {
        self.links[node] = Some((parent, literal));
        self.nodes.push(node);
    }

    /// The negated literals of the way from the node up to and over the new edge.
    fn reason(&self, node: usize) -> impl Iterator<Item = Literal> {
        let next = |&(parent, _): &(usize, Literal)| *self.links.get(parent)?;
        std::iter::successors(self.links[node], next).map(|link| !link.1)
    }

    fn clear(&mut self) -> u64 {
        let nodes = self.nodes.drain(..);
        nodes.map(|node| self.links[node] = None).count() as u64
    }
}

impl Acyclicity {
    pub fn add_edge(&mut self, from: u32, to: u32, literal: Literal) {
        let edge = Edge {
            from: from as usize,
            to: to as usize,
            literal,
        };
        let nodes = self.leaving.len().max(edge.from + 1).max(edge.to + 1);
        self.leaving.resize(nodes, Vec::new());
        self.entering.resize(nodes, Vec::new());
        self.after.links.resize(nodes, None);
        self.before.links.resize(nodes, None);
        self.leaving[edge.from].push(edge);
        self.entering[edge.to].push(edge);
        self.by_literal.entry(literal).or_default().push(edge);
        self.edge_count += 1;
        self.components.clear();
        self.read = 0;
    }

    fn may_lie_on_cycle(&self, edge: &Edge) -> bool {
        self.components[edge.from] == self.components[edge.to]
    }

    /// Follows true edges both ways from a new one. An edge from after it to before it must be false.
    fn walk(&mut self, solver: &mut Solver, new: Edge) -> Result<(), Conflict> {
        const NO_NODE: usize = usize::MAX;
        if new.from == new.to {
            return Err(solver.reject(&[!new.literal], false));
        }
        self.before.add(new.from, NO_NODE, new.literal);
        let mut next = 0;
        while let Some(&node) = self.before.nodes.get(next) {
            next += 1;
            for edge in &self.entering[node] {
                if solver.is_true(edge.literal)
                    && !self.before.has(edge.from)
                    && self.may_lie_on_cycle(edge)
                {
                    self.before.add(edge.from, node, edge.literal);
                }
            }
        }
        self.after.add(new.to, NO_NODE, new.literal);
        next = 0;
        while let Some(&node) = self.after.nodes.get(next) {
            next += 1;
            for edge in &self.leaving[node] {
                if solver.is_false(edge.literal) {
                    continue;
                }
                let is_true = solver.is_true(edge.literal);
                if self.before.has(edge.to) {
                    let path = self.after.reason(node).chain(self.before.reason(edge.to));
                    let mut reason = Vec::from_iter(path.chain(is_true.then_some(!edge.literal)));
                    reason.sort_unstable();
                    reason.dedup();
                    if is_true {
                        return Err(solver.reject(&reason, false));
                    }
                    solver.imply(&[!edge.literal], &reason);
                } else if is_true && !self.after.has(edge.to) && self.may_lie_on_cycle(edge) {
                    self.after.add(edge.to, node, edge.literal);
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Acyclicity {
    #[inline]
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        if self.edge_count == 0 {
            return Ok(());
        }
        self.read = self.read.min(unchanged);
        if self.components.len() < self.leaving.len() {
            let edges = self
                .leaving
                .iter()
                .flatten()
                .map(|edge| (edge.from, edge.to as u32));
            self.components = Components::new(&Lists::group(self.leaving.len(), edges)).of;
        }
        self.is_unfinished = false;
        let size = solver.trail().len();
        while self.read < size && solver.trail().len() == size {
            let edges = self
                .by_literal
                .get(&solver.trail()[self.read])
                .into_iter()
                .flatten();
            let edges: Vec<Edge> = edges
                .filter(|edge| self.may_lie_on_cycle(edge))
                .copied()
                .collect();
            for edge in edges {
                if solver.is_cancelled() {
                    self.is_unfinished = true;
                    return Ok(());
                }
                let result = self.walk(solver, edge);
                solver.add_ticks(self.after.clear() + self.before.clear());
                result?;
            }
            self.read += 1;
        }
        Ok(())
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.by_literal.keys().copied().for_each(visit);
    }

    fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }
}
