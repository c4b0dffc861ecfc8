//! Forward chaining on the rules.

use std::collections::VecDeque;

use founded_program::graph::Lists;
use founded_program::{Atom, Literal, Weight};

use crate::Index;

/// `missing` is the weight that each rule's body still lacks.
pub(crate) struct Chain {
    occurrences: Lists<(u32, Weight)>,
    missing: Vec<Weight>,
    pub ready: VecDeque<usize>,
}

impl Chain {
    /// `granted` tells which negative literals count as true.
    pub fn new(index: &Index<'_>, granted: impl Fn(Literal) -> bool) -> Self {
        let rules = index.program.rules.iter();
        let pairs = rules.clone().zip(0..).flat_map(|(rule, number)| {
            let positive = rule.body.threshold().1.filter(|term| term.0.is_positive());
            positive.map(move |(literal, weight)| (literal.atom().index(), (number, weight)))
        });
        let missing = rules.map(|rule| {
            let (bound, terms) = rule.body.threshold();
            bound
                - terms
                    .filter(|term| !term.0.is_positive() && granted(term.0))
                    .map(|term| term.1)
                    .sum::<Weight>()
        });
        let missing: Vec<_> = missing.collect();
        Self {
            occurrences: Lists::group(index.program.atom_count(), pairs),
            ready: (0..missing.len())
                .filter(|&rule| missing[rule] <= 0)
                .collect(),
            missing,
        }
    }

    pub fn derive(&mut self, atom: Atom) {
        for &(rule, weight) in &self.occurrences[atom.index()] {
            let missing = &mut self.missing[rule as usize];
            if *missing > 0 {
                *missing -= weight;
                self.ready.extend((*missing <= 0).then_some(rule as usize));
            }
        }
    }
}

/// The atoms that some chain of rules leads to if every negative literal is taken to hold.
pub fn derivable(index: &Index<'_>) -> Vec<bool> {
    let mut chain = Chain::new(index, |_| true);
    let mut derived: Vec<_> = index
        .program
        .atoms()
        .map(|atom| index.may_hold_externally(atom))
        .collect();
    index
        .program
        .atoms()
        .filter(|&atom| index.may_hold_externally(atom))
        .for_each(|atom| chain.derive(atom));
    while let Some(rule) = chain.ready.pop_front() {
        for &atom in index.rule(rule).head {
            if !std::mem::replace(&mut derived[atom.index()], true) {
                chain.derive(atom);
            }
        }
    }
    derived
}
