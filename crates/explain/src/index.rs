//! A program with each atom's rules at hand.

use founded_program::graph::Lists;
use founded_program::{Atom, AtomName, ExternalValue, Program, Rule};

pub struct Index<'a> {
    pub program: &'a Program,
    heads: Lists<u32>,
    /// External atoms that may be true.
    open: Vec<bool>,
}

impl<'a> Index<'a> {
    pub fn new(program: &'a Program) -> Self {
        let rules = program.rules.iter().zip(0..);
        let pairs =
            rules.flat_map(|(rule, index)| rule.head.iter().map(move |atom| (atom.index(), index)));
        let heads = Lists::group(program.atom_count(), pairs);
        let mut open = vec![false; program.atom_count()];
        for &(atom, value) in &program.externals {
            let may_hold = matches!(value, ExternalValue::Free | ExternalValue::True);
            open[atom.index()] = may_hold && heads[atom.index()].is_empty();
        }
        Self {
            program,
            heads,
            open,
        }
    }

    pub fn rule(&self, index: usize) -> Rule<'a> {
        self.program.rules.get(index)
    }

    pub fn rules_for(&self, atom: Atom) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.heads[atom.index()].iter().map(|&index| index as usize)
    }

    pub fn may_hold_externally(&self, atom: Atom) -> bool {
        self.open[atom.index()]
    }

    /// Whether the grounder made the atom up, for an aggregate or the like. In a program that came
    /// as aspif, such atoms cannot be told from those that were merely not shown.
    pub fn is_auxiliary(&self, atom: Atom) -> bool {
        self.program.name(atom) == AtomName::Hidden && !self.program.sources.is_empty()
    }
}
