//! `#edge`: the edges whose conditions hold form no cycle (Gebser, Janhunen and Rintanen 2014).

use founded_cdcl::{Conflict, Literal, Solver};
use founded_program::Cancel;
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
    by_literal: FxHashMap<Literal, Vec<Edge>>,
    /// By node, its component in the graph of all edges. Empty after an edge has been added.
    components: Vec<u32>,
    /// Propagation was cancelled, so the assignment may have a cycle.
    pub is_unfinished: bool,
    /// How much of the trail has been read.
    read: usize,
    /// For each node that the current walk has reached, the edge that led to it.
    entered_by: Vec<Option<Edge>>,
    reached: Vec<usize>,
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
        self.entered_by.resize(nodes, None);
        self.leaving[edge.from].push(edge);
        self.by_literal.entry(literal).or_default().push(edge);
        self.edge_count += 1;
        self.components.clear();
        self.read = 0;
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.by_literal.keys().copied()
    }

    pub fn rewind(&mut self, unchanged: usize) {
        self.read = self.read.min(unchanged);
    }

    pub fn propagate(&mut self, solver: &mut Solver, cancel: &Cancel) -> Result<(), Conflict> {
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
        while !self.by_literal.is_empty() && self.read < size && solver.trail().len() == size {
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
                if cancel.is_raised() {
                    self.is_unfinished = true;
                    return Ok(());
                }
                let result = self.walk(solver, edge);
                solver.add_ticks(self.reached.len() as u64);
                self.reached
                    .drain(..)
                    .for_each(|node| self.entered_by[node] = None);
                result?;
            }
            self.read += 1;
        }
        Ok(())
    }

    fn may_lie_on_cycle(&self, edge: &Edge) -> bool {
        self.components[edge.from] == self.components[edge.to]
    }

    /// Follows true edges from a new one. Any edge that leads back to its start must be false.
    fn walk(&mut self, solver: &mut Solver, new: Edge) -> Result<(), Conflict> {
        if new.from == new.to {
            return Err(solver.reject(&[!new.literal], false));
        }
        self.entered_by[new.to] = Some(new);
        self.reached.push(new.to);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for &edge in &self.leaving[node] {
                if edge.to == new.from && !solver.is_false(edge.literal) {
                    let path = std::iter::successors(self.entered_by[node], |edge| {
                        self.entered_by[edge.from]
                    });
                    let mut reason: Vec<Literal> = path.map(|edge| !edge.literal).collect();
                    reason.extend(Some(!edge.literal).filter(|_| solver.is_true(edge.literal)));
                    reason.sort_unstable();
                    reason.dedup();
                    if solver.is_true(edge.literal) {
                        return Err(solver.reject(&reason, false));
                    }
                    solver.imply(&[!edge.literal], &reason);
                } else if solver.is_true(edge.literal)
                    && self.entered_by[edge.to].is_none()
                    && self.may_lie_on_cycle(&edge)
                {
                    self.entered_by[edge.to] = Some(edge);
                    self.reached.push(edge.to);
                }
            }
        }
        Ok(())
    }
}
