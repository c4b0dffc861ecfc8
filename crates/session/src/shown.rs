//! The one index of a program's shown terms.
//!
//! A ground file has no atoms by name, only shown terms. Each is text, which may be spelt like any
//! term, and holds under any of several conditions. The index files it under that term.

use founded_ground::{parse_terms, split_atom};
use founded_program::{AtomName, Literal, Program, RowState, Signature, Symbol, Symbols};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub(crate) struct ShownIndex {
    /// The term of each of the program's `shown_terms` that has been read.
    pub terms: Vec<Symbol>,
    /// The places of each term among them.
    places: FxHashMap<Symbol, SmallVec<[u32; 2]>>,
    /// A ground file's terms that have the form of an atom, each once, by their signatures.
    pub by_signature: Vec<(Signature, Vec<Symbol>)>,
    signatures: FxHashMap<Signature, usize>,
}

/// The term that is printed as exactly this name of a ground file.
pub(crate) fn term_spelt_as(symbols: &mut Symbols, name: Symbol) -> Option<Symbol> {
    let text = symbols.to_text(name);
    match parse_terms(symbols, "", &text).ok()?[..] {
        [term] => (symbols.to_text(term) == text).then_some(term),
        _ => None,
    }
}

impl ShownIndex {
    /// Reads the shown terms that the program has gained.
    pub fn update(&mut self, program: &mut Program, is_ground_input: bool) {
        for place in self.terms.len()..program.shown_terms.len() {
            let name = program.shown_terms[place].term;
            let spelt = is_ground_input.then(|| term_spelt_as(&mut program.symbols, name));
            let term = spelt.flatten().unwrap_or(name);
            self.terms.push(term);
            let places = self.places.entry(term).or_default();
            places.push(place as u32);
            if let (Some(Some(_)), 1) = (spelt, places.len())
                && let Some((signature, _)) = split_atom(term, &program.symbols)
            {
                let slot = *self.signatures.entry(signature).or_insert_with(|| {
                    self.by_signature.push((signature, Vec::new()));
                    self.by_signature.len() - 1
                });
                self.by_signature[slot].1.push(term);
            }
        }
    }

    pub fn of_signature(&self, signature: Signature) -> &[Symbol] {
        let slot = self.signatures.get(&signature);
        slot.map_or(&[], |&slot| &self.by_signature[slot].1)
    }

    /// Where the term stands among the program's shown terms.
    pub fn places(&self, term: Symbol) -> impl Iterator<Item = usize> + Clone {
        let places = self.places.get(&term).into_iter().flatten();
        places.map(|&place| place as usize)
    }

    pub fn conditions(&self, program: &Program, term: Symbol) -> Vec<Option<Literal>> {
        self.places(term)
            .map(|place| program.shown_terms[place].condition)
            .collect()
    }

    /// The atom of a ground file that the term names: its only condition, or the one among several
    /// that the reader has named so.
    pub fn atom(&self, program: &Program, term: Symbol) -> Option<RowState> {
        let mut entries = self.places(term).map(|place| program.shown_terms[place]);
        if entries.clone().any(|shown| shown.condition.is_none()) {
            return Some(RowState::Fact);
        }
        let is_only = entries.clone().count() == 1;
        entries.find_map(|shown| {
            let atom = shown.condition.filter(|one| one.is_positive())?.atom();
            (is_only || program.name(atom) == AtomName::Symbol(shown.term))
                .then_some(RowState::Open(atom))
        })
    }
}
