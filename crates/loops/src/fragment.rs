//! The rules for a set of atoms, with everything outside the set given a value.
//!
//! What is left of the bodies is monotone: thresholds over the set's atoms. The atoms are the first
//! nodes, the constant truth is the next, and a threshold follows its operands.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Weight};
use rustc_hash::FxHashSet;

use crate::{Circuit, Cone, Gate, Implications, Signal, contains};

/// Rules whose head atoms all lie in the set.
#[derive(Default)]
pub struct Selection {
    bodies: Vec<Signal>,
    heads: Lists<Atom>,
}

impl Selection {
    pub fn add(&mut self, head: impl IntoIterator<Item = Atom>, body: Signal) {
        self.heads.push(head);
        self.bodies.push(body);
    }
}

pub struct Fragment<'a> {
    pub atoms: &'a [Atom],
    /// For each node. An atom's bound is 1, and it has no operands.
    pub bounds: Vec<Weight>,
    pub operands: Lists<(u32, Weight)>,
    /// For each rule.
    pub bodies: Vec<u32>,
    pub heads: Lists<u32>,
}

impl<'a> Fragment<'a> {
    /// What the definition of an outbound set looks at: whatever is outside the set may hold.
    pub fn open(implications: &Implications, set: &'a [Atom]) -> Self {
        let mut selection = Selection::default();
        for statement in implications.statements_meeting(set) {
            let head = implications.head_atoms(statement).iter().copied();
            let body = implications.statements()[statement].body;
            selection.add(head.filter(|&atom| contains(set, atom)), body);
        }
        Self::new(implications.circuit(), set, &selection, |signal| {
            signal != Signal::FALSE
        })
    }

    /// Subformulas that `may_hold` rejects are false. An implication with an antecedent that may
    /// hold counts as its consequent, which is stronger.
    pub fn new(
        circuit: &Circuit,
        set: &'a [Atom],
        selection: &Selection,
        may_hold: impl Fn(Signal) -> bool,
    ) -> Self {
        let truth = set.len() as u32;
        let mut roots = selection.bodies.clone();
        roots.extend(set.iter().map(|&atom| Signal::of_atom(atom)));
        let cone = Cone::new(circuit, &roots, |signal, _| {
            !signal.is_negated() && may_hold(signal)
        });
        let mut fragment = Self {
            atoms: set,
            bounds: vec![1; set.len()],
            operands: Lists::group(set.len() + 1, std::iter::empty()),
            bodies: Vec::new(),
            heads: Lists::default(),
        };
        fragment.bounds.push(0);
        let mut images: Vec<Option<u32>> = Vec::with_capacity(cone.nodes().len());
        let image = |images: &[Option<u32>], signal| match cone.positive_place(signal) {
            Some(place) => images[place],
            None => may_hold(signal).then_some(truth),
        };
        let mut members = (0..).zip(set).peekable();
        let mut kept = Vec::new();
        for node in cone.nodes() {
            let result = match (circuit.gate(node), circuit.operands(node)) {
                (Gate::Input, _) => {
                    let member = members.next_if(|member| Some(*member.1) == circuit.atom(node));
                    Some(member.map_or(truth, |member| member.0))
                }
                (Gate::Implies, &[f, g]) if may_hold(f) => image(&images, g),
                (Gate::Implies, _) => Some(truth),
                _ => {
                    let (mut bound, terms) = circuit.threshold(node);
                    kept.clear();
                    for (operand, weight) in terms {
                        match image(&images, operand) {
                            Some(local) if local == truth => bound = bound.saturating_sub(weight),
                            Some(local) => kept.push((local, weight)),
                            None => {}
                        }
                    }
                    fragment.threshold(bound, &kept)
                }
            };
            images.push(result);
        }
        for (&body, head) in selection.bodies.iter().zip(selection.heads.iter()) {
            if let Some(body) = image(&images, body) {
                let head = head
                    .iter()
                    .filter_map(|&atom| image(&images, Signal::of_atom(atom)));
                fragment.heads.push(head);
                fragment.bodies.push(body);
            }
        }
        fragment
    }

    /// A threshold that always holds keeps its operands, because the graph has edges to them.
    fn threshold(&mut self, bound: Weight, terms: &[(u32, Weight)]) -> Option<u32> {
        match *terms {
            _ if terms.iter().map(|term| term.1).sum::<Weight>() < bound => None,
            [] => Some(self.atoms.len() as u32),
            [(only, _)] if bound > 0 => Some(only),
            _ => {
                self.bounds.push(bound.max(0));
                Some(self.operands.push(terms.iter().copied()) as u32)
            }
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = (&[u32], u32)> + Clone {
        self.heads.iter().zip(self.bodies.iter().copied())
    }

    /// Each node with a threshold that it is an operand of, and its weight there.
    pub fn uses(&self) -> impl Iterator<Item = (usize, (u32, Weight))> + Clone {
        (0..).zip(self.operands.iter()).flat_map(|(node, terms)| {
            terms
                .iter()
                .map(move |&(operand, weight)| (operand as usize, (node, weight)))
        })
    }

    /// The atoms below a body, and those of them without which it plainly fails.
    pub fn used_and_needed(&self, body: u32) -> (Vec<u32>, Vec<u32>) {
        (self.body_atoms(body, false), self.body_atoms(body, true))
    }

    fn body_atoms(&self, body: u32, only_needed: bool) -> Vec<u32> {
        let mut seen = FxHashSet::from_iter([body]);
        let (mut waiting, mut atoms) = (vec![body], Vec::new());
        while let Some(node) = waiting.pop() {
            if (node as usize) < self.atoms.len() {
                atoms.push(node);
                continue;
            }
            let terms = &self.operands[node as usize];
            let slack = terms.iter().map(|term| term.1).sum::<i64>() - self.bounds[node as usize];
            let taken = terms.iter().filter(|term| !only_needed || term.1 > slack);
            waiting.extend(taken.map(|term| term.0).filter(|&next| seen.insert(next)));
        }
        atoms.sort_unstable();
        atoms
    }

    /// The maximal loops.
    pub fn loops(&self) -> Vec<Vec<Atom>> {
        let to_bodies = self
            .rules()
            .flat_map(|(head, body)| head.iter().map(move |&atom| (atom as usize, body)));
        let to_operands = self
            .uses()
            .map(|(operand, (node, _))| (node as usize, operand as u32));
        let parts = Components::new(&Lists::group(
            self.bounds.len(),
            to_bodies.chain(to_operands),
        ));
        let members = parts
            .of
            .iter()
            .zip(self.atoms)
            .map(|(&part, &atom)| (part as usize, atom));
        let members = Lists::group(parts.sizes.len(), members);
        members
            .iter()
            .filter(|atoms| !atoms.is_empty())
            .map(<[Atom]>::to_vec)
            .collect()
    }

    /// For each node, whether it holds on the atoms that are `available` in a way that uses a
    /// `counted` one.
    pub fn encode_reliance(
        &self,
        circuit: &mut Circuit,
        available: &[Signal],
        counted: &[Signal],
    ) -> Vec<Signal> {
        let (mut holds, mut relies) = (available.to_vec(), counted.to_vec());
        for node in self.atoms.len()..self.bounds.len() {
            let terms = self.operands[node].iter();
            let weighted = terms
                .clone()
                .map(|&(operand, weight)| (holds[operand as usize], weight));
            holds.push(circuit.at_least(self.bounds[node], weighted));
            let uses = circuit.or(terms.map(|term| relies[term.0 as usize]));
            relies.push(circuit.and([holds[node], uses]));
        }
        relies
    }
}
