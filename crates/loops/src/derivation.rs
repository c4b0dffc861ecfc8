//! The operator R on a whole candidate, and the level mapping that it yields.
//!
//! It runs on the circuit itself, since a fragment for the whole candidate would copy most of it.

use founded_program::graph::Lists;
use founded_program::{Atom, Weight};

use crate::closure::chain;
use crate::{Candidate, Gate, Signal};

#[derive(Clone, Debug)]
pub struct Derivation {
    /// For each atom of the candidate, the round that removes it. The atom has a rule that needs
    /// only atoms of lower levels.
    pub levels: Vec<Option<u32>>,
    /// It is empty exactly if the program is inherently tight on the candidate.
    pub remainder: Vec<Atom>,
}

impl Candidate<'_> {
    /// The weight that a true gate lacks, after `operand` has seen those that can supply it.
    #[inline]
    fn lacking(&self, node: usize, mut operand: impl FnMut(Signal, Weight)) -> Weight {
        let circuit = self.implications.circuit();
        let mut given = 0;
        let mut take = |signal: Signal, weight: Weight| match signal {
            _ if !self.holds(signal) => {}
            _ if signal.is_negated() => given += weight,
            _ => operand(signal, weight),
        };
        let bound = match (circuit.gate(node), circuit.operands(node)) {
            (Gate::Implies, &[antecedent, consequent]) if self.holds(antecedent) => {
                take(consequent, 1);
                1
            }
            (Gate::Implies, _) => 0,
            _ => {
                let (bound, terms) = circuit.threshold(node);
                terms.for_each(|(signal, weight)| take(signal, weight));
                bound
            }
        };
        bound.max(0) - given
    }

    /// Applies R to the candidate. For any program, every unfounded subset lies in the remainder.
    pub fn derive(&self) -> Derivation {
        let nodes = self.implications.circuit().node_count();
        let first_gate = self.implications.meanings.len() + 1;
        let mut missing = vec![1; nodes];
        missing[Signal::TRUE.node()] = 0;
        // Nearly all weights are 1, so an edge is its target, or past the nodes an index in here.
        let mut weighted: Vec<(u32, Weight)> = Vec::new();
        let edges = Lists::gather(nodes, |add| {
            weighted.clear();
            for node in (first_gate..nodes).filter(|&node| self.holds(Signal::of_node(node))) {
                missing[node] = self.lacking(node, |operand, weight| {
                    let edge = if weight == 1 {
                        node
                    } else {
                        nodes + weighted.len()
                    };
                    weighted.extend((weight != 1).then_some((node as u32, weight)));
                    add.item(operand.node(), edge as u32);
                });
            }
            for statement in self.applicable() {
                let body = self.implications.statements()[statement].body;
                let source = if body.is_negated() {
                    Signal::TRUE
                } else {
                    body
                };
                self.supported_by(statement, |atom| {
                    add.item(source.node(), Signal::of_atom(atom).node() as u32)
                });
            }
        });
        let consequences = |node: usize| {
            edges[node].iter().map(|&edge| {
                let index = (edge as usize).checked_sub(nodes);
                index.map_or((edge, 1), |index| weighted[index])
            })
        };
        let mut rounds = vec![0; first_gate];
        chain(consequences, &mut missing, first_gate, |node, round| {
            rounds[node] = round
        });
        let level = |atom: &Atom| {
            let node = Signal::of_atom(*atom).node();
            (missing[node] <= 0).then(|| rounds[node])
        };
        let atoms = self.atoms().iter();
        Derivation {
            levels: atoms.clone().map(level).collect(),
            remainder: atoms
                .filter(|atom| level(atom).is_none())
                .copied()
                .collect(),
        }
    }
}
