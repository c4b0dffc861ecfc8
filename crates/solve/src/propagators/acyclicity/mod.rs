//! `#edge`: the edges whose conditions hold form no cycle (Gebser, Janhunen and Rintanen 2014).
//!
//! The nodes are kept in a topological order of the active edges, which backtracking leaves valid.
//! An edge against the order starts a search from both of its ends, among the nodes between them.
//! Either the two meet in a cycle, or the side that ends first moves past the other end (Haeupler,
//! Kavitha, Mathew, Sen and Tarjan 2012). So joining two long chains costs only the shorter one.
//!
//! Ruling out the edges that would close a cycle needs all that lies before and after a new edge,
//! which is quadratic on a chain. So it has a budget, and an edge that it misses ends in a conflict.

mod graph;
mod order;

use founded_cdcl::{Conflict, Literal, Propagator, Solver};

use graph::{BACKWARD, Edge, FORWARD, Graph, Reach};
use order::Order;

/// The steps for ruling out edges that each new edge and each conflict earn.
const STEPS_PER_EDGE: u64 = 16;
const STEPS_PER_CONFLICT: u64 = 4000;
const MOST_SAVED_STEPS: u64 = 200_000;
/// With so many literals unread, one sort may be cheaper than mending the order for each edge. It
/// is tried once mending has taken so many steps for each node and edge.
const MANY_UNREAD: usize = 100;
const STEPS_BEFORE_SORTING: u64 = 4;

#[derive(Clone, Default)]
pub(crate) struct Acyclicity {
    edges: Vec<Edge>,
    /// Absent after an edge has been added.
    checker: Option<Box<Checker>>,
    /// Propagation was cancelled, so the assignment may have a cycle.
    is_unfinished: bool,
}

#[derive(Clone)]
struct Checker {
    graph: Graph,
    order: Order,
    /// How much of the trail has been read.
    read: usize,
    /// The nodes that active edges lead to from the new edge, and those that they lead from to it.
    reaches: [Reach; 2],
    reason: Vec<Literal>,
    steps_since_sorting: u64,
    /// The steps left for ruling out edges, and the conflicts that have been paid into them.
    budget: u64,
    conflicts: u64,
}

impl Acyclicity {
    pub fn add_edge(&mut self, from: u32, to: u32, literal: Literal) {
        let ends = [from, to];
        self.edges.push(Edge { ends, literal });
        self.checker = None;
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }
}

impl Checker {
    fn new(edges: &[Edge], solver: &Solver) -> Self {
        let graph = Graph::new(edges);
        let mut checker = Self {
            order: Order::new(&Vec::from_iter(0..graph.node_count() as u32)),
            read: 0,
            reaches: [FORWARD, BACKWARD].map(|direction| Reach::new(direction, &graph)),
            reason: Vec::new(),
            steps_since_sorting: 0,
            budget: MOST_SAVED_STEPS,
            conflicts: 0,
            graph,
        };
        checker.sort(solver);
        checker
    }

    /// Makes the order fit the true edges that are still to be read, unless they form a cycle.
    fn sort(&mut self, solver: &Solver) {
        let component = self.graph.components(|literal| solver.is_true(literal));
        let mut nodes = Vec::from_iter(0..component.len() as u32);
        nodes.sort_unstable_by_key(|&node| (!component[node as usize], self.order.label(node)));
        self.order = Order::new(&nodes);
        self.steps_since_sorting = 0;
    }

    /// Returns false if it was cancelled.
    fn read_trail(&mut self, solver: &mut Solver) -> Result<bool, Conflict> {
        self.graph.rewind(self.read);
        let conflicts = solver.statistics().conflicts;
        let new_conflicts = conflicts - std::mem::replace(&mut self.conflicts, conflicts);
        self.budget = MOST_SAVED_STEPS.min(self.budget + new_conflicts * STEPS_PER_CONFLICT);
        let size = solver.trail().len();
        let graph_size = (self.graph.node_count() + self.graph.edges.len()) as u64;
        while self.read < size && solver.trail().len() == size {
            let literal = solver.trail()[self.read];
            for index in 0..self.graph.edges_of(literal).len() {
                if solver.is_cancelled() {
                    return Ok(false);
                }
                if self.steps_since_sorting > STEPS_BEFORE_SORTING * graph_size
                    && size - self.read + self.graph.edges_of(literal).len() > MANY_UNREAD
                {
                    self.sort(solver);
                }
                let edge = self.graph.edges_of(literal)[index];
                self.mend_order(solver, edge)?;
                self.rule_out_edges(solver, edge);
                self.graph.activate(edge, self.read);
            }
            self.read += 1;
        }
        Ok(true)
    }

    fn start_reaches(&mut self, new: u32) {
        for reach in &mut self.reaches {
            reach.start(&self.graph, new);
        }
    }

    /// The reason becomes the path that this edge closes to a cycle through the new one.
    fn explain_path(&mut self, closing: Edge) {
        self.reason.clear();
        for (reach, node) in self.reaches.iter().zip(closing.ends) {
            reach.explain(&self.graph, node, &mut self.reason);
        }
        self.reason.sort_unstable();
        self.reason.dedup();
    }

    /// Makes the order fit the new edge, or else rejects a cycle through it.
    fn mend_order(&mut self, solver: &mut Solver, new: u32) -> Result<(), Conflict> {
        let Edge { ends, literal } = self.graph.edges[new as usize];
        let [from, to] = ends;
        if from == to {
            return Err(solver.reject(&[!literal], false));
        }
        let between = self.order.label(to)..self.order.label(from);
        if between.is_empty() {
            return Ok(());
        }
        self.start_reaches(new);
        let mut direction = FORWARD;
        while let Some((node, edge)) = self.reaches[direction].next(&self.graph) {
            solver.add_ticks(1);
            self.steps_since_sorting += 1;
            if self.reaches[1 - direction].has(node) {
                let closing = self.graph.edges[edge as usize];
                self.explain_path(closing);
                if !self.reason.contains(&!closing.literal) {
                    self.reason.push(!closing.literal);
                }
                return Err(solver.reject(&self.reason, false));
            }
            if between.contains(&self.order.label(node)) {
                self.reaches[direction].add(node, edge);
            }
            direction = 1 - direction;
        }
        let nodes = &mut self.reaches[direction].nodes;
        match direction {
            FORWARD => self.order.move_after(from, nodes),
            _ => self.order.move_before(to, nodes),
        }
        Ok(())
    }

    /// An edge from after the new one to before it must be false. The nearest are tried first.
    fn rule_out_edges(&mut self, solver: &mut Solver, new: u32) {
        let budget = self.budget + STEPS_PER_EDGE;
        let mut steps = 0;
        self.start_reaches(new);
        for (reach, share) in self.reaches.iter_mut().zip([4, 2]) {
            while steps < budget / share
                && let Some((node, edge)) = reach.next(&self.graph)
            {
                reach.add(node, edge);
                steps += 1;
            }
        }
        let [after, before] = &self.reaches;
        let (near, far) = match after.nodes.len() <= before.nodes.len() {
            true => (after, before),
            false => (before, after),
        };
        let edges = near.nodes.iter();
        let edges = edges.flat_map(|&node| self.graph.incident(node, near.direction));
        let closing = edges
            .take((budget - steps) as usize)
            .inspect(|_| steps += 1)
            .filter(|edge| far.has(edge.ends[1 - near.direction]))
            .filter(|edge| solver.value(edge.literal).is_none());
        for (index, edge) in Vec::from_iter(closing).into_iter().enumerate() {
            if index > 0 && steps > budget {
                break;
            }
            self.explain_path(edge);
            steps += self.reason.len() as u64;
            solver.imply(&[!edge.literal], &self.reason);
        }
        solver.add_ticks(1 + steps / 2);
        self.budget = budget.saturating_sub(steps);
    }
}

impl Propagator for Acyclicity {
    #[inline]
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        if self.edges.is_empty() {
            return Ok(());
        }
        let checker = &mut self.checker;
        let checker = checker.get_or_insert_with(|| Checker::new(&self.edges, solver).into());
        checker.read = checker.read.min(unchanged);
        self.is_unfinished = false;
        self.is_unfinished = !checker.read_trail(solver)?;
        Ok(())
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.edges.iter().for_each(|edge| visit(edge.literal));
    }

    fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }
}
