//! The order in which rules are ground.
//!
//! A rule depends on the rules whose heads can match its premises, so `p(1,X)` does not wait for
//! `p(2,X)`. Strata are the components of that graph, and are split further into the components of
//! its positive edges. The graph passes through one node for each shape of atom, to stay linear.

use founded_program::Symbols;
use founded_program::graph::{Components, Lists};
use rustc_hash::FxHashMap;

use crate::rule::Status;
use crate::rule_list::RuleList;
use crate::shape::{Shape, ShapeIndex, ShapeNodes, Shapes, Side, all_may_match, by_relation};

/// Past this many pairs of shapes for one relation, all of them are taken to match.
const PAIR_LIMIT: usize = 4_000_000;

/// Rules are the first nodes. Edges lead from what depends to what it depends on.
struct Graph {
    nodes: u32,
    edges: Vec<(u32, u32)>,
    negative_edges: Vec<(u32, u32)>,
    /// For each rule, the nodes of its premises in the order of their visits.
    premises: Lists<u32>,
}

impl Graph {
    fn new(rules: &mut RuleList, symbols: &Symbols) -> Self {
        let mut graph = Self {
            nodes: rules.len() as u32,
            edges: Vec::new(),
            negative_edges: Vec::new(),
            premises: Lists::default(),
        };
        let (mut shapes, mut premises) = (ShapeNodes::default(), Vec::new());
        rules.visit(|rule| {
            let index = graph.premises.len() as u32;
            for atom in rule.head.derived_atoms() {
                let node = shapes.node(atom, Side::Derived, || graph.add_node());
                graph.edges.push((node, index));
            }
            rule.visit_premises(&mut |atom, is_positive| {
                let node = shapes.node(atom, Side::Used, || graph.add_node());
                premises.push(node);
                let edges = if is_positive {
                    &mut graph.edges
                } else {
                    &mut graph.negative_edges
                };
                edges.push((index, node));
            });
            graph.premises.push(premises.drain(..));
        });
        let [derived, used] = shapes.finish(|user, head| graph.edges.push((user, head)));
        let derived_shapes = by_relation(&derived);
        for (relation, users) in by_relation(&used) {
            if let Some(heads) = derived_shapes.get(&relation) {
                graph.connect(&users, heads, &derived, symbols);
            }
        }
        graph
    }

    fn add_node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn connect(
        &mut self,
        users: &Shapes<'_>,
        heads: &Shapes<'_>,
        derived: &FxHashMap<Shape, u32>,
        symbols: &Symbols,
    ) {
        let groups = [
            (&users.open, &heads.ground),
            (&users.open, &heads.open),
            (&users.ground, &heads.open),
        ];
        for (users, heads) in groups {
            let index = ShapeIndex::new(heads, users.len());
            let pairs = users.iter().flat_map(|user| index.candidates(user.0));
            if pairs.map(<[_]>::len).sum::<usize>() > PAIR_LIMIT {
                let hub = self.add_node();
                self.edges.extend(users.iter().map(|user| (user.1, hub)));
                self.edges.extend(heads.iter().map(|head| (hub, head.1)));
                continue;
            }
            for (shape, user) in users {
                let heads = index.candidates(shape).into_iter().flatten();
                let heads = heads.filter(|head| all_may_match(&shape.1, &head.0.1, symbols));
                self.edges.extend(heads.map(|head| (*user, head.1)));
            }
        }
        for (shape, user) in &users.ground {
            self.edges
                .extend(derived.get(*shape).map(|&head| (*user, head)));
        }
    }

    fn lists<'a>(&self, edges: impl Iterator<Item = &'a (u32, u32)> + Clone) -> Lists<u32> {
        Lists::group(
            self.nodes as usize,
            edges.map(|&(from, to)| (from as usize, to)),
        )
    }
}

/// Rules that depend on each other positively. A stratum is a run of components whose rules depend
/// on each other in any way.
pub(crate) struct Component {
    /// Where its rules end in [`Schedule::order`].
    pub end: u32,
    /// Whether its stratum has a cycle.
    pub is_cyclic: bool,
    pub ends_stratum: bool,
}

pub(crate) struct Schedule {
    pub order: Vec<u32>,
    pub components: Vec<Component>,
    /// The place of each rule in `order`.
    places: Vec<u32>,
    /// The positive edges inside components, reversed.
    dependents: Lists<u32>,
}

impl Schedule {
    /// Also sets the status of every premise.
    pub fn new(rules: &mut RuleList, symbols: &Symbols) -> Self {
        let graph = Graph::new(rules, symbols);
        let outer = Components::new(&graph.lists(graph.edges.iter().chain(&graph.negative_edges)));
        let inner = Components::new(&graph.lists(graph.edges.iter())).of;
        let key = |node: u32| (outer.of[node as usize], inner[node as usize]);
        let mut order: Vec<u32> = (0..rules.len() as u32).collect();
        order.sort_by_key(|&rule| key(rule));

        // The last component that derives each shape. Paths between rules have at most four edges.
        let mut last: Vec<_> = (0..graph.nodes).map(|node| Some(key(node))).collect();
        last[rules.len()..].fill(None);
        for _ in 0..3 {
            for &(from, to) in graph
                .edges
                .iter()
                .filter(|edge| edge.0 as usize >= rules.len())
            {
                last[from as usize] = last[from as usize].max(last[to as usize]);
            }
        }
        for (index, premises) in (0..).zip(graph.premises.iter()) {
            let statuses = premises.iter().map(|&node| match last[node as usize] {
                last if last < Some(key(index)) => Status::Complete,
                _ if key(node) == key(index) => Status::Recursive,
                _ => Status::Later,
            });
            rules.statuses.push(statuses);
        }
        drop(last);

        let mut end = 0;
        let components = order.chunk_by(|&a, &b| key(a) == key(b)).map(|members| {
            let stratum = key(members[0]).0;
            end += members.len();
            Component {
                end: end as u32,
                is_cyclic: outer.sizes[stratum as usize] > 1,
                ends_stratum: order.get(end).is_none_or(|&next| key(next).0 != stratum),
            }
        });
        let components = components.collect();
        let mut places = vec![0; rules.len()];
        (0..)
            .zip(&order)
            .for_each(|(place, &rule)| places[rule as usize] = place);
        let inside = graph
            .edges
            .iter()
            .filter(|&&(from, to)| key(from) == key(to));
        let reversed = inside.map(|&(from, to)| (to as usize, from));
        Self {
            order,
            components,
            places,
            dependents: Lists::group(graph.nodes as usize, reversed),
        }
    }

    /// Visits the places of the rules in the same component that read what this node derives.
    pub fn visit_dependents(&self, node: u32, visit: &mut impl FnMut(usize)) {
        for &next in &self.dependents[node as usize] {
            match self.places.get(next as usize) {
                Some(&place) => visit(place as usize),
                None => self.visit_dependents(next, visit),
            }
        }
    }
}
