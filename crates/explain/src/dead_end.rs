//! Atoms that hold in no answer set however the rules are relaxed, and where their support breaks.
//!
//! A mistake that takes support away is in no conflict, since relaxing it does not help.

use founded_program::Atom;

use crate::relax::{Answer, Relaxation};
use crate::{Index, derivable};

/// The most searches. Atoms that they leave undecided count as possible.
const SEARCHES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeadEnd {
    /// No ground rule has the atom in its head.
    NoRule(Atom),
    /// The rule never derives its head, although each of its positive atoms can hold.
    Blocked(usize),
}

pub struct Possible<'a> {
    index: &'a Index<'a>,
    relaxed: Relaxation,
    known: Vec<Option<bool>>,
    searches: usize,
}

impl<'a> Possible<'a> {
    pub fn new(index: &'a Index<'a>, relaxed: Relaxation) -> Self {
        let known = derivable(index)
            .into_iter()
            .map(|derivable| (!derivable).then_some(false));
        Self {
            index,
            relaxed,
            known: known.collect(),
            searches: 0,
        }
    }

    pub fn may_hold(&mut self, atom: Atom) -> bool {
        if self.known[atom.index()].is_none() && self.searches < SEARCHES {
            self.searches += 1;
            match self.relaxed.solve(vec![atom.positive()]) {
                Answer::Model(model) => {
                    let seen = self.known.iter_mut().zip(model).filter(|entry| entry.1);
                    seen.for_each(|(known, _)| *known = Some(true));
                }
                Answer::Core(_) => self.known[atom.index()] = Some(false),
                Answer::Unknown => {}
            }
        }
        self.known[atom.index()] != Some(false)
    }

    /// Follows impossible atoms down through their rules, depth first, so that the searches reach
    /// the bottom.
    pub fn dead_ends(&mut self, atoms: &[Atom]) -> Vec<DeadEnd> {
        let index = self.index;
        let mut seen = vec![false; self.known.len()];
        let mut waiting = Vec::from_iter(atoms.iter().rev().copied().map(Visit::Atom));
        let mut ends = Vec::new();
        while let Some(visit) = waiting.pop() {
            match visit {
                Visit::Atom(atom) if std::mem::replace(&mut seen[atom.index()], true) => {}
                Visit::Atom(atom) if index.rules_for(atom).len() == 0 => {
                    ends.push(DeadEnd::NoRule(atom))
                }
                Visit::Atom(atom) => waiting.extend(index.rules_for(atom).map(Visit::Rule)),
                Visit::Rule(rule) => match index
                    .rule(rule)
                    .body
                    .positive_atoms()
                    .find(|&atom| !self.may_hold(atom))
                {
                    Some(atom) => waiting.push(Visit::Atom(atom)),
                    None if self.searches < SEARCHES => ends.push(DeadEnd::Blocked(rule)),
                    None => {}
                },
            }
        }
        ends
    }
}

enum Visit {
    Atom(Atom),
    Rule(usize),
}
