//! The witness of a model under [`crate::Semantics::Difference`]: the least solution of the active
//! constraints in which nothing is negative, shifted so that the origin is 0. As in clingo-dl, each
//! set of variables that constraints connect has an origin of its own.

use std::collections::BinaryHeap;

use founded_cdcl::{Literal, Solver};
use founded_program::graph::Lists;

use crate::inequality::Inequality;
use crate::store::Store;
use crate::view::View;

const UNREACHED: i128 = i128::MIN;

/// `guard → target ≥ source + weight`, between variables by their index. The origin is 0.
#[derive(Clone, Copy)]
struct Edge {
    guard: Literal,
    source: u32,
    target: u32,
    weight: i64,
}

#[derive(Clone, Default)]
pub(crate) struct Earliest {
    edges: Vec<Edge>,
    /// By variable, itself or an earlier one that it is connected to.
    leaders: Vec<u32>,
}

/// By variable. Those in no active constraint have none.
pub(crate) type Witness = Vec<Option<i64>>;

impl Earliest {
    /// The inequality must be a difference.
    pub fn add(&mut self, guard: Literal, inequality: &Inequality) {
        let Some((source, target, weight)) = inequality.as_edge() else {
            return;
        };
        let (source, target) = match target.is_positive() {
            true => (source, target),
            false => (target, source),
        };
        self.edges.push(Edge {
            guard,
            source: source.variable() as u32,
            target: target.variable() as u32,
            weight,
        });
    }

    pub fn guards(&self) -> impl Iterator<Item = Literal> {
        self.edges.iter().map(|edge| edge.guard)
    }

    /// Notes that a constraint, whether it applies or not, has both variables.
    pub fn join(&mut self, first: View, second: View) {
        let known = self.leaders.len() as u32;
        self.leaders
            .extend(known..=first.variable().max(second.variable()) as u32);
        let [first, second] = [first, second].map(|view| {
            let mut member = view.variable();
            while self.leaders[member] as usize != member {
                self.leaders[member] = self.leaders[self.leaders[member] as usize];
                member = self.leaders[member] as usize;
            }
            member
        });
        self.leaders[first.max(second)] = first.min(second) as u32;
    }

    /// By variable, the node of its origin. These nodes follow the variables.
    fn origins(&self, count: usize) -> Vec<usize> {
        let mut origins = Vec::from_iter(count..2 * count);
        for (member, &leader) in self.leaders.iter().enumerate() {
            origins[member] = origins[leader as usize];
        }
        origins
    }

    /// A `minimised` variable is as small as it can be, and has no value if nothing bounds it.
    pub fn witness(&self, solver: &Solver, store: &Store, minimised: Option<View>) -> Witness {
        let count = store.variables().len();
        let origins = self.origins(count);
        let node = |own: u32, other: u32| match own {
            0 => origins[other as usize],
            _ => own as usize,
        };
        let active = self.edges.iter().filter(|edge| solver.is_true(edge.guard));
        let pairs = active.clone().map(|edge| {
            let target = node(edge.target, edge.source) as u32;
            (node(edge.source, edge.target), (target, edge.weight))
        });
        let successors = Lists::group(2 * count, pairs);
        let mut is_used = vec![false; count];
        for edge in active {
            (is_used[edge.source as usize], is_used[edge.target as usize]) = (true, true);
        }
        let mut times = vec![0; 2 * count];
        lengthen(&mut times, &successors, store);
        if let Some(minimised) = minimised.map(View::variable) {
            let mut from_origin = vec![UNREACHED; 2 * count];
            from_origin[origins[minimised]] = 0;
            lengthen(&mut from_origin, &successors, store);
            is_used[minimised] = from_origin[minimised] != UNREACHED;
            if is_used[minimised] {
                // The origin moves up, until the variable is no further from it than it must be.
                let origin = times[minimised] - from_origin[minimised];
                for (time, distance) in times.iter_mut().zip(from_origin) {
                    *time = distance.saturating_add(origin).max(*time);
                }
            }
        }
        let value = |variable: usize| (times[variable] - times[origins[variable]]) as i64;
        Vec::from_iter((0..count).map(|variable| is_used[variable].then(|| value(variable))))
    }
}

/// Raises the times until they satisfy the edges. The store's lower bounds already do, so with them
/// as the potential this is Dijkstra's algorithm.
fn lengthen(times: &mut [i128], successors: &Lists<(u32, i64)>, store: &Store) {
    let count = store.variables().len();
    let entry = |node: usize, time: i128| {
        let variable = if node < count { node } else { 0 };
        let potential = store.lower(View::from_index(2 * variable));
        (time - i128::from(potential), node)
    };
    let reached =
        (0..times.len()).filter(|&node| times[node] != UNREACHED && !successors[node].is_empty());
    let mut heap = BinaryHeap::from_iter(reached.map(|node| entry(node, times[node])));
    while let Some(top @ (_, node)) = heap.pop() {
        if top != entry(node, times[node]) {
            continue;
        }
        for &(target, weight) in &successors[node] {
            let (target, time) = (target as usize, times[node] + i128::from(weight));
            if time > times[target] {
                times[target] = time;
                heap.push(entry(target, time));
            }
        }
    }
}
