//! Difference constraints, as a graph on views: an edge says `target ≥ source + weight` while its
//! guard is true. Each has a mirror image between the negated views, for the upper bounds.
//!
//! The lower bounds are the graph's potential function. They are finite and satisfy every active
//! edge, so a new edge costs only the bounds that it moves, and it closes a contradictory cycle
//! exactly if it comes to move its own source.

use founded_cdcl::{Conflict, Literal, Solver};

use super::Store;
use super::bounds::Cause;
use super::explain::Deferred;
use super::triggers::Trigger;
use crate::view::View;

/// A longer queue is scanned in topological order (Goldberg and Radzik 1993). In any other order,
/// a chain of edges that become active together takes quadratic time and space.
const LONG_QUEUE: usize = 64;

#[derive(Clone, Copy, Debug)]
struct Edge {
    guard: Literal,
    target: View,
    weight: i64,
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    /// By source.
    edges: Vec<Vec<Edge>>,
    /// By view, whether its bound has risen since its edges were scanned.
    is_stale: Vec<bool>,
    /// The stale views are among these two: the rest of this pass, from the back, and the next.
    pass: Vec<View>,
    queue: Vec<View>,
    is_visited: Vec<bool>,
}

impl Graph {
    pub fn add_variable(&mut self) {
        self.edges.extend([Vec::new(), Vec::new()]);
        self.is_stale.extend([false; 2]);
        self.is_visited.extend([false; 2]);
    }

    #[inline]
    pub fn queue(&mut self, view: View) {
        if !std::mem::replace(&mut self.is_stale[view.index()], true) {
            self.queue.push(view);
        }
    }

    pub fn queue_all(&mut self) {
        (0..self.edges.len()).for_each(|index| self.queue(View::from_index(index)));
    }

    pub fn clear_queue(&mut self) {
        for view in self.queue.drain(..).chain(self.pass.drain(..)) {
            self.is_stale[view.index()] = false;
        }
    }

    #[inline]
    pub fn is_settled(&self) -> bool {
        self.queue.is_empty() && self.pass.is_empty()
    }

    pub fn violation(
        &self,
        solver: &Solver,
        source: View,
        value: &impl Fn(View) -> i64,
    ) -> Option<Vec<View>> {
        let from = value(source);
        let is_violated = |edge: &&Edge| {
            solver.is_true(edge.guard) && from.saturating_add(edge.weight) > value(edge.target)
        };
        let edge = self.edges[source.index()].iter().find(is_violated)?;
        Some(vec![source, edge.target])
    }
}

impl Store {
    pub(super) fn add_edge(&mut self, guard: Literal, source: View, target: View, weight: i64) {
        let trigger = Trigger::Edge(source, target, weight);
        self.triggers.add(guard, trigger);
        for (source, target) in [(source, target), (!target, !source)] {
            self.graph.queue(source);
            self.graph.edges[source.index()].push(Edge {
                guard,
                target,
                weight,
            });
        }
    }

    /// Satisfies an active edge.
    #[inline]
    pub(super) fn relax(
        &mut self,
        solver: &mut Solver,
        guard: Literal,
        source: View,
        target: View,
        weight: i64,
    ) -> Result<(), Conflict> {
        let bound = target.at_least(self.lower(source).saturating_add(weight));
        let cause = Cause::Edge {
            guard,
            source,
            weight,
        };
        self.raise(solver, bound, cause)
    }

    /// Makes one pass over the stale views.
    pub(super) fn scan_queue(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self.graph.queue.len() > LONG_QUEUE {
            self.sort_queue(solver);
        } else {
            std::mem::swap(&mut self.graph.pass, &mut self.graph.queue);
            self.graph.pass.reverse();
        }
        while let Some(source) = self.graph.pass.pop() {
            if std::mem::take(&mut self.graph.is_stale[source.index()]) {
                let edges = std::mem::take(&mut self.graph.edges[source.index()]);
                let result = self.scan(solver, source, &edges);
                self.graph.edges[source.index()] = edges;
                result?;
                self.examine_suspect(solver)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn scan(&mut self, solver: &mut Solver, source: View, edges: &[Edge]) -> Result<(), Conflict> {
        solver.add_ticks(1 + edges.len() as u64 / 4);
        let from = self.lower(source);
        for &Edge {
            guard,
            target,
            weight,
        } in edges
        {
            let value = from.saturating_add(weight);
            if value <= self.lower(target) {
                continue;
            }
            if solver.is_true(guard) {
                self.relax(solver, guard, source, target, weight)?;
            } else if value > self.upper(target) && !solver.is_false(guard) {
                let deferred = Deferred::Edge(self.bounds.now(), source, target, weight);
                self.conclude(solver, !guard, deferred)?;
            }
        }
        Ok(())
    }

    /// Fills the pass with all that the queue may raise, each view after those that it raises.
    fn sort_queue(&mut self, solver: &mut Solver) {
        let (graph, bounds) = (&mut self.graph, &self.bounds);
        let mut stack = Vec::new();
        for start in graph.queue.drain(..) {
            if !std::mem::replace(&mut graph.is_visited[start.index()], true) {
                stack.push((start, graph.edges[start.index()].iter()));
            }
            while let Some((view, edges)) = stack.last_mut() {
                let from = bounds.lower(*view);
                let next = edges.find(|edge| {
                    !graph.is_visited[edge.target.index()]
                        && edge.target.variable() != 0
                        && solver.is_true(edge.guard)
                        && from.saturating_add(edge.weight) >= bounds.lower(edge.target)
                });
                if let Some(&Edge { target, .. }) = next {
                    graph.is_visited[target.index()] = true;
                    stack.push((target, graph.edges[target.index()].iter()));
                } else {
                    graph.pass.push(*view);
                    stack.pop();
                }
            }
        }
        solver.add_ticks(graph.pass.len() as u64);
        for view in &graph.pass {
            graph.is_visited[view.index()] = false;
        }
    }
}
