//! Atoms with their variables blanked out, and which of them can match.

use std::num::NonZeroU32;

use founded_program::{Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::rule::Atom;
use crate::store::RelationId;
use crate::term::Term;
use crate::tuples::Tuples;

/// Fewer pairs of shapes are all compared.
const FEW_PAIRS: usize = 10_000;

const ANY: Term = Term::Variable(0);

/// An atom with all variables and arithmetic blanked out.
pub(crate) type Shape = (RelationId, Vec<Term>);

pub(crate) type Node<'a> = (&'a Shape, u32);

fn shape(atom: &Atom) -> Shape {
    fn blank(terms: &mut [Term]) {
        for term in terms {
            match term {
                Term::Value(_) => {}
                Term::Function(function) => blank(&mut function.arguments),
                _ => *term = ANY,
            }
        }
    }
    let mut arguments = atom.arguments.clone();
    blank(&mut arguments);
    (atom.relation, arguments)
}

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Derived,
    Used,
}

/// A node for each shape on each side. Ground atoms may be millions, so they take less room.
#[derive(Default)]
pub(crate) struct ShapeNodes {
    open: [FxHashMap<Shape, u32>; 2],
    /// Each tuple is a relation's number and then the arguments.
    ground: Tuples,
    /// No shape has the node 0, which is a rule's.
    ground_nodes: Vec<[Option<NonZeroU32>; 2]>,
    scratch: Vec<Symbol>,
}

impl ShapeNodes {
    pub fn node(&mut self, atom: &Atom, side: Side, new: impl FnOnce() -> u32) -> u32 {
        self.scratch.clear();
        self.scratch.push(Symbol::from_bits(atom.relation.0));
        self.scratch
            .extend(atom.arguments.iter().map_while(Term::value));
        if self.scratch.len() <= atom.arguments.len() {
            return *self.open[side as usize]
                .entry(shape(atom))
                .or_insert_with(new);
        }
        let index = self.ground.intern(&self.scratch);
        self.ground_nodes.resize(self.ground.len(), [None; 2]);
        let node = &mut self.ground_nodes[index][side as usize];
        *node = node.or_else(|| NonZeroU32::new(new()));
        node.map_or(0, NonZeroU32::get)
    }

    /// The shapes of each side, for the relations that have one with a blank. In any other relation
    /// only equal atoms match, and `connect` gets their used and their derived node.
    pub fn finish(mut self, mut connect: impl FnMut(u32, u32)) -> [FxHashMap<Shape, u32>; 2] {
        let shapes = self.open.iter().flat_map(FxHashMap::keys);
        let with_blanks = FxHashSet::from_iter(shapes.map(|shape| shape.0));
        for (index, nodes) in self.ground_nodes.iter().enumerate() {
            let tuple = self.ground.terms(index);
            let relation = RelationId(tuple[0].bits());
            if with_blanks.contains(&relation) {
                let arguments = || tuple[1..].iter().copied().map(Term::Value).collect();
                for (shapes, node) in self.open.iter_mut().zip(nodes) {
                    shapes.extend(node.map(|node| ((relation, arguments()), node.get())));
                }
            } else if let [Some(derived), Some(used)] = nodes {
                connect(used.get(), derived.get());
            }
        }
        self.open
    }
}

fn may_match(left: &Term, right: &Term, symbols: &Symbols) -> bool {
    match (left, right) {
        (Term::Value(left), Term::Value(right)) => left == right,
        (Term::Function(left), Term::Function(right)) => {
            left.signature() == right.signature()
                && all_may_match(&left.arguments, &right.arguments, symbols)
        }
        (Term::Function(function), Term::Value(value))
        | (Term::Value(value), Term::Function(function)) => symbols
            .arguments_of(*value, function.signature())
            .is_some_and(|arguments| {
                let mut pairs = function.arguments.iter().zip(arguments);
                pairs.all(|(term, &value)| may_match(term, &Term::Value(value), symbols))
            }),
        _ => true,
    }
}

pub(crate) fn all_may_match(left: &[Term], right: &[Term], symbols: &Symbols) -> bool {
    left.iter()
        .zip(right)
        .all(|(left, right)| may_match(left, right, symbols))
}

/// The shapes of one relation with their nodes, without blanks and with.
#[derive(Default)]
pub(crate) struct Shapes<'a> {
    pub ground: Vec<Node<'a>>,
    pub open: Vec<Node<'a>>,
}

pub(crate) fn by_relation(nodes: &FxHashMap<Shape, u32>) -> FxHashMap<RelationId, Shapes<'_>> {
    let mut sorted: Vec<_> = nodes.iter().map(|(shape, &node)| (shape, node)).collect();
    sorted.sort_unstable_by_key(|entry| entry.1);
    let mut groups: FxHashMap<_, Shapes<'_>> = FxHashMap::default();
    for entry in sorted {
        let group = groups.entry(entry.0.0).or_default();
        if entry.0.1.iter().all(|term| term.value().is_some()) {
            group.ground.push(entry);
        } else {
            group.open.push(entry);
        }
    }
    groups
}

/// Shapes by their constant in the column that tells most of them apart.
pub(crate) struct ShapeIndex<'a> {
    all: &'a [Node<'a>],
    column: Option<usize>,
    by_value: FxHashMap<Option<Symbol>, Vec<Node<'a>>>,
}

impl<'a> ShapeIndex<'a> {
    pub fn new(all: &'a [Node<'a>], lookups: usize) -> Self {
        let is_worthwhile = all.len() * lookups >= FEW_PAIRS;
        let columns = if is_worthwhile { all[0].0.1.len() } else { 0 };
        let groupings = (0..columns).map(|column| {
            let mut groups: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for &node in all {
                groups
                    .entry(node.0.1[column].value())
                    .or_default()
                    .push(node);
            }
            (Some(column), groups)
        });
        let best = groupings.max_by_key(|grouping| grouping.1.len());
        let (column, by_value) = best.unwrap_or_default();
        Self {
            all,
            column,
            by_value,
        }
    }

    /// All that may match the shape, and perhaps more.
    pub fn candidates(&self, shape: &Shape) -> [&[Node<'a>]; 2] {
        match self.column.and_then(|column| shape.1[column].value()) {
            Some(value) => [Some(value), None]
                .map(|key| self.by_value.get(&key).map_or(&[][..], Vec::as_slice)),
            None => [self.all, &[]],
        }
    }
}
