//! The atoms that grounding has made, and the values of the external ones.

use founded_program::{Atom, AtomName, ExternalValue, PredicateId, RowState};

use super::{Control, number};
use crate::Error;
use crate::history::Action;
use crate::loader::name_text;

/// An atom's text, its literal, and whether it is a fact, and external.
pub type AtomEntry = (String, i64, bool, bool);

impl Control {
    pub(super) fn read_externals(&mut self) {
        let log = &self.session.loader.program.externals;
        self.externals
            .extend(log[self.externals_read..].iter().copied());
        self.externals_read = log.len();
    }

    pub(super) fn is_external(&self, atom: Atom) -> bool {
        self.externals
            .get(&atom)
            .is_some_and(|&value| value != ExternalValue::Released)
            && !self.session.loader.grounder.is_defined(atom)
    }

    pub(super) fn literal_of(&self, state: RowState) -> i64 {
        match state {
            RowState::Fact => number(self.truth.positive()),
            RowState::Open(atom) => number(atom.positive()),
        }
    }

    fn entry(&self, text: String, state: RowState) -> AtomEntry {
        let is_external = matches!(state, RowState::Open(atom) if self.is_external(atom));
        (
            text,
            self.literal_of(state),
            state == RowState::Fact,
            is_external,
        )
    }

    /// A literal that no answer set satisfies.
    pub fn falsity(&self) -> i64 {
        number(self.truth.negative())
    }

    /// Each predicate's name and arity, whether it is positive, and its number of atoms.
    pub fn signatures(&self) -> Vec<(String, u32, bool, usize)> {
        let loader = &self.session.loader;
        let predicates = (0..).map(PredicateId).zip(&loader.program.predicates);
        let describe = predicates.map(|(id, predicate)| {
            let signature = predicate.signature;
            let name = loader.program.symbols.text(signature.name).to_owned();
            (
                name,
                signature.arity,
                !signature.negated,
                loader.grounder.rows(&loader.program, id).count(),
            )
        });
        describe.collect()
    }

    /// The atoms of the predicate with this name, arity and sign.
    pub fn atoms(&mut self, name: &str, arity: u32, is_positive: bool) -> Vec<AtomEntry> {
        self.read_externals();
        let (program, grounder) = (&self.session.loader.program, &self.session.loader.grounder);
        let mut predicates = (0..).map(PredicateId).zip(&program.predicates);
        let found = predicates.find(|(_, predicate)| {
            let signature = predicate.signature;
            (
                program.symbols.text(signature.name),
                signature.arity,
                !signature.negated,
            ) == (name, arity, is_positive)
        });
        let entries = found.into_iter().flat_map(|(id, predicate)| {
            grounder.rows(program, id).map(move |row| {
                (
                    name_text(program, AtomName::Row(id, row)),
                    predicate.state(row),
                )
            })
        });
        entries
            .map(|(text, state)| self.entry(text, state))
            .collect()
    }

    pub fn lookup(&mut self, text: &str) -> Result<Option<AtomEntry>, Error> {
        self.read_externals();
        let symbol = self.term(text)?;
        let loader = &self.session.loader;
        let state = loader.grounder.lookup(&loader.program, symbol);
        Ok(state.map(|state| self.entry(text.to_owned(), state)))
    }

    /// Takes `true`, `false`, `free` or `release`. As in clingo, other atoms are left alone.
    pub fn assign_external(&mut self, atom: i64, value: &str) -> Result<(), Error> {
        self.require_idle()?;
        self.read_externals();
        let (atom, value) = (self.atom(atom)?, external_value(value)?);
        if self.is_external(atom) {
            let program = &mut self.session.loader.program;
            program.externals.push((atom, value));
            self.session
                .history
                .record(Action::Assign(program.atom_text(atom), value));
        }
        Ok(())
    }

    pub fn cleanup(&mut self) -> Result<(), Error> {
        self.require_idle()?;
        let loader = &mut self.session.loader;
        loader.grounder.forget_false_atoms(&loader.program);
        Ok(())
    }
}

pub(super) fn external_value(keyword: &str) -> Result<ExternalValue, Error> {
    use ExternalValue::{False, Free, Released, True};
    let found = [True, False, Free, Released]
        .into_iter()
        .find(|value| value.keyword() == keyword);
    found.ok_or_else(|| Error::message(format!("`{keyword}` is not the value of an external")))
}
