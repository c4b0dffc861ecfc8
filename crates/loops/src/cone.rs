//! The nodes below some roots, found in time that depends on their number alone.

use rustc_hash::FxHashMap;

use crate::{Circuit, Gate, Signal};

const ABSENT: u32 = u32::MAX;

#[derive(Debug)]
enum Places {
    Dense(Vec<u32>),
    Sparse(FxHashMap<u32, u32>),
}

#[derive(Debug)]
pub struct Cone {
    /// Ascending, so operands come first.
    nodes: Vec<u32>,
    places: Places,
}

impl Cone {
    /// Takes the roots and operands that `follow` accepts. It is given the parent, if any, and the
    /// position among the parent's operands.
    pub fn new(
        circuit: &Circuit,
        roots: &[Signal],
        follow: impl Fn(Signal, Option<(Gate, usize)>) -> bool,
    ) -> Self {
        let below = |node: usize| {
            let (follow, gate) = (&follow, circuit.gate(node));
            let operands = circuit.operands(node).iter().enumerate();
            let taken = operands.filter(move |&(at, &operand)| follow(operand, Some((gate, at))));
            taken.map(|(_, operand)| operand.node())
        };
        let tops = roots.iter().filter(|&&root| follow(root, None));
        let tops = tops.map(|root| root.node());
        let mut nodes = Vec::new();
        if roots.len() > circuit.node_count() / 32 {
            let mut places = vec![ABSENT; circuit.node_count()];
            tops.for_each(|node| places[node] = 0);
            for node in (0..places.len()).rev() {
                if places[node] != ABSENT {
                    nodes.push(node as u32);
                    below(node).for_each(|operand| places[operand] = 0);
                }
            }
            nodes.reverse();
            (0..)
                .zip(&nodes)
                .for_each(|(place, &node)| places[node as usize] = place);
            let places = Places::Dense(places);
            return Self { nodes, places };
        }
        let mut places = FxHashMap::default();
        let mut waiting: Vec<usize> = tops.collect();
        while let Some(node) = waiting.pop() {
            if places.insert(node as u32, 0).is_none() {
                nodes.push(node as u32);
                waiting.extend(below(node));
            }
        }
        nodes.sort_unstable();
        places.extend(nodes.iter().copied().zip(0..));
        let places = Places::Sparse(places);
        Self { nodes, places }
    }

    pub fn whole(circuit: &Circuit, roots: &[Signal]) -> Self {
        Self::new(circuit, roots, |_, _| true)
    }

    /// The occurrences that are neither under a negation nor in an antecedent.
    pub fn strictly_positive(circuit: &Circuit, root: Signal) -> Self {
        Self::new(circuit, &[root], |signal, position| {
            !signal.is_negated() && position != Some((Gate::Implies, 0))
        })
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.nodes.iter().map(|&node| node as usize)
    }

    /// The position of the signal's node in [`Cone::nodes`].
    #[inline]
    pub fn place(&self, signal: Signal) -> Option<usize> {
        let place = match &self.places {
            Places::Dense(places) => places[signal.node()],
            Places::Sparse(places) => *places.get(&(signal.node() as u32))?,
        };
        (place != ABSENT).then_some(place as usize)
    }

    /// The place of a signal that is not negated.
    #[inline]
    pub(crate) fn positive_place(&self, signal: Signal) -> Option<usize> {
        if signal.is_negated() {
            None
        } else {
            self.place(signal)
        }
    }
}
