//! Atoms as clingo's API numbers them: from 1, with `-n` for `not n`.
//!
//! A fact has no atom in the program, so it gets a number of its own when one is first asked for.
//! The program's atoms are numbered in their order, so equal programs get equal numbers.

use founded_program::{Atom, Literal, PredicateId, Symbol};
use rustc_hash::FxHashMap;

use crate::Error;

/// What a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Decided(bool),
    Open(Literal),
}

#[derive(Default)]
pub(crate) struct Numbering {
    /// By number, less 1. `None` is a fact.
    atoms: Vec<Option<Atom>>,
    /// By atom.
    numbers: Vec<u32>,
    /// By predicate and row, with 0 where none has been given.
    facts: Vec<Vec<u32>>,
    /// The facts of a ground file, by name. `None` is the fact that stands for truth itself.
    named_facts: FxHashMap<Option<Symbol>, u32>,
}

fn next(atoms: &mut Vec<Option<Atom>>, atom: Option<Atom>) -> u32 {
    atoms.push(atom);
    atoms.len() as u32
}

impl Numbering {
    /// Numbers the program's first so many atoms.
    pub fn cover(&mut self, count: usize) {
        let new = (self.numbers.len()..count).map(Atom::from_index);
        let numbers = new.map(|atom| next(&mut self.atoms, Some(atom)));
        self.numbers.extend(numbers);
    }

    pub fn covers(&self, count: usize) -> bool {
        self.numbers.len() >= count
    }

    pub fn atom(&mut self, atom: Atom) -> i64 {
        self.cover(atom.index() + 1);
        self.numbers[atom.index()].into()
    }

    pub fn literal(&mut self, literal: Literal) -> i64 {
        self.atom(literal.atom()) * if literal.is_positive() { 1 } else { -1 }
    }

    pub fn literals(&mut self, literals: &[Literal]) -> Vec<i64> {
        literals.iter().map(|&one| self.literal(one)).collect()
    }

    /// The highest number that has been given.
    pub fn len(&self) -> usize {
        self.atoms.len()
    }

    /// The facts with higher numbers than this.
    pub fn facts_after(&self, number: usize) -> impl Iterator<Item = i64> {
        let later = (number as i64 + 1..).zip(&self.atoms[number..]);
        later.filter_map(|(number, atom)| atom.is_none().then_some(number))
    }

    fn slot(facts: &mut Vec<Vec<u32>>, predicate: PredicateId, row: u32) -> &mut u32 {
        facts.resize_with(facts.len().max(predicate.0 as usize + 1), Vec::new);
        let rows = &mut facts[predicate.0 as usize];
        rows.resize(rows.len().max(row as usize + 1), 0);
        &mut rows[row as usize]
    }

    pub fn fact(&mut self, predicate: PredicateId, row: u32) -> i64 {
        let slot = Self::slot(&mut self.facts, predicate, row);
        if *slot == 0 {
            *slot = next(&mut self.atoms, None);
        }
        (*slot).into()
    }

    /// The row's atom, whose number the row keeps if it later becomes a fact.
    pub fn row(&mut self, predicate: PredicateId, row: u32, atom: Atom) -> i64 {
        let number = self.atom(atom);
        *Self::slot(&mut self.facts, predicate, row) = number as u32;
        number
    }

    pub fn named_fact(&mut self, name: Option<Symbol>) -> i64 {
        let slot = self.named_facts.entry(name);
        (*slot.or_insert_with(|| next(&mut self.atoms, None))).into()
    }

    /// A number that has not been given stands for an atom without rules.
    /// As in clingo, a number that has not been given stands for a false atom.
    pub fn meaning_or_false(&self, number: i64) -> Meaning {
        let meaning = self.meaning(number);
        meaning.unwrap_or(Meaning::Decided(number < 0))
    }

    pub fn meaning(&self, number: i64) -> Result<Meaning, Error> {
        let index = (number.unsigned_abs() as usize).wrapping_sub(1);
        match self.atoms.get(index) {
            None if number == 0 => Err(Error::message("0 is not a literal")),
            None => Ok(Meaning::Decided(number < 0)),
            Some(None) => Ok(Meaning::Decided(number > 0)),
            Some(Some(atom)) if number > 0 => Ok(Meaning::Open(atom.positive())),
            Some(Some(atom)) => Ok(Meaning::Open(atom.negative())),
        }
    }
}
