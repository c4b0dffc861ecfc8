//! The edges that may lie on a cycle, those of them that are active, and searches along these.
//!
//! An edge is active once its literal has been read from the trail.

use founded_cdcl::Literal;
use founded_program::graph::{Components, Lists};

const NONE: u32 = u32::MAX;
/// The directions of a search. Each is the place in [`Edge::ends`] at which it comes to an edge.
pub(super) const FORWARD: usize = 0;
pub(super) const BACKWARD: usize = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// From and to.
    pub ends: [u32; 2],
    pub literal: Literal,
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    pub edges: Vec<Edge>,
    by_literal: Lists<u32>,
    /// By direction and node.
    incident: [Lists<u32>; 2],
    /// By node and direction, its latest active edge, and by edge and direction, the one before.
    latest: Vec<[u32; 2]>,
    earlier: Vec<[u32; 2]>,
    /// The active edges, each with its literal's place on the trail.
    active: Vec<(u32, u32)>,
}

fn components<'a>(nodes: usize, edges: impl Iterator<Item = &'a Edge> + Clone) -> Vec<u32> {
    let pairs = edges.map(|edge| (edge.ends[0] as usize, edge.ends[1]));
    Components::new(&Lists::group(nodes, pairs)).of
}

impl Graph {
    pub fn new(all: &[Edge]) -> Self {
        let nodes = all.iter().flat_map(|edge| edge.ends).max();
        let nodes = nodes.map_or(0, |last| last as usize + 1);
        let component = components(nodes, all.iter());
        let mut edges = all.to_vec();
        edges.retain(|edge| component[edge.ends[0] as usize] == component[edge.ends[1] as usize]);
        let group =
            |keys, key: &dyn Fn(&Edge) -> usize| Lists::group(keys, edges.iter().map(key).zip(0..));
        let literals = edges.iter().map(|edge| edge.literal.index() + 1).max();
        Self {
            by_literal: group(literals.unwrap_or(0), &|edge| edge.literal.index()),
            incident: [FORWARD, BACKWARD].map(|end| group(nodes, &|edge| edge.ends[end] as usize)),
            latest: vec![[NONE; 2]; nodes],
            earlier: vec![[NONE; 2]; edges.len()],
            active: Vec::new(),
            edges,
        }
    }

    pub fn node_count(&self) -> usize {
        self.latest.len()
    }

    /// By node, its component under the edges whose literals hold. No edge leads to a higher one.
    pub fn components(&self, holds: impl Fn(Literal) -> bool + Copy) -> Vec<u32> {
        let edges = self.edges.iter().filter(move |edge| holds(edge.literal));
        components(self.node_count(), edges)
    }

    #[inline]
    pub fn edges_of(&self, literal: Literal) -> &[u32] {
        match literal.index() < self.by_literal.len() {
            true => &self.by_literal[literal.index()],
            false => &[],
        }
    }

    /// The node's edges in this direction, active or not.
    pub fn incident(&self, node: u32, direction: usize) -> impl Iterator<Item = Edge> {
        let edges = self.incident[direction][node as usize].iter();
        edges.map(|&edge| self.edges[edge as usize])
    }

    pub fn activate(&mut self, edge: u32, position: usize) {
        for (direction, node) in self.edges[edge as usize].ends.into_iter().enumerate() {
            self.earlier[edge as usize][direction] =
                std::mem::replace(&mut self.latest[node as usize][direction], edge);
        }
        self.active.push((edge, position as u32));
    }

    /// Only the edges of the trail's first `kept` literals stay active.
    pub fn rewind(&mut self, kept: usize) {
        while let Some((edge, _)) = self.active.pop_if(|entry| entry.1 as usize >= kept) {
            for (direction, node) in self.edges[edge as usize].ends.into_iter().enumerate() {
                self.latest[node as usize][direction] = self.earlier[edge as usize][direction];
            }
        }
    }
}

/// A breadth-first search along the active edges, which takes one edge at a time.
#[derive(Clone, Default)]
pub(super) struct Reach {
    pub direction: usize,
    /// Those reached, beginning with the start.
    pub nodes: Vec<u32>,
    /// By node, the edge that led to it.
    links: Vec<u32>,
    /// How many of the nodes have had their turn, and the next edge of the last of them.
    expanded: usize,
    edge: u32,
}

impl Reach {
    pub fn new(direction: usize, graph: &Graph) -> Self {
        Self {
            direction,
            links: vec![NONE; graph.node_count()],
            ..Self::default()
        }
    }

    /// Begins anew, at the far end of this edge.
    pub fn start(&mut self, graph: &Graph, edge: u32) {
        for node in self.nodes.drain(..) {
            self.links[node as usize] = NONE;
        }
        (self.expanded, self.edge) = (0, NONE);
        self.add(graph.edges[edge as usize].ends[1 - self.direction], edge);
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.links[node as usize] != NONE
    }

    #[inline]
    pub fn add(&mut self, node: u32, edge: u32) {
        if !self.has(node) {
            self.links[node as usize] = edge;
            self.nodes.push(node);
        }
    }

    /// The next active edge of the nodes reached, after the node that it leads to.
    #[inline]
    pub fn next(&mut self, graph: &Graph) -> Option<(u32, u32)> {
        while self.edge == NONE {
            self.edge = graph.latest[*self.nodes.get(self.expanded)? as usize][self.direction];
            self.expanded += 1;
        }
        let edge = self.edge;
        self.edge = graph.earlier[edge as usize][self.direction];
        Some((graph.edges[edge as usize].ends[1 - self.direction], edge))
    }

    /// Adds the negated literals of the way to the node, from the edge at which the search began.
    pub fn explain(&self, graph: &Graph, mut node: u32, reason: &mut Vec<Literal>) {
        loop {
            let edge = graph.edges[self.links[node as usize] as usize];
            reason.push(!edge.literal);
            if node == self.nodes[0] {
                return;
            }
            node = edge.ends[self.direction];
        }
    }
}
