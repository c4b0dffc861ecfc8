//! A model that a caller keeps, and reads as values.

use founded_program::{Literal, PredicateId, RowState};
use founded_solve::Model;
use rustc_hash::FxHashSet;

use crate::numbering::Meaning;
use crate::{Session, SymbolValue};

/// An answer set, or an estimate of the consequences. It stays valid as the program grows.
pub struct Snapshot {
    pub model: Model,
    /// How far the program had grown: its atoms, shown terms, and rows by predicate.
    atoms: usize,
    terms: usize,
    rows: Vec<u32>,
}

/// Which of a model's symbols are wanted.
#[derive(Clone, Copy, Default)]
pub struct Selection {
    pub atoms: bool,
    pub terms: bool,
    pub shown: bool,
    /// Those that are false instead.
    pub complement: bool,
}

impl Snapshot {
    fn knows(&self, literal: Literal) -> bool {
        literal.atom().index() < self.atoms
    }

    fn holds(&self, literal: Literal) -> bool {
        match self.knows(literal) {
            true => self.model.holds(literal),
            false => !literal.is_positive(),
        }
    }

    /// Unlike the command, clingo's API leaves out the facts that a projection does not ask about.
    fn shows(&self, condition: Option<Literal>) -> bool {
        condition.map_or(self.model.holds_facts(), |literal| self.holds(literal))
    }

    fn has(&self, state: RowState) -> bool {
        match state {
            RowState::Fact => self.model.holds_facts(),
            RowState::Open(atom) => self.holds(atom.positive()),
        }
    }
}

impl Session {
    pub fn snapshot(&self, model: &Model) -> Snapshot {
        let program = &self.loader.program;
        Snapshot {
            model: model.clone(),
            atoms: program.atom_count(),
            terms: program.shown_terms.len(),
            rows: program.predicates.iter().map(|one| one.rows()).collect(),
        }
    }

    pub fn is_true(&self, snapshot: &Snapshot, literal: i64) -> bool {
        match self.numbering.meaning_or_false(literal) {
            Meaning::Decided(value) => value && snapshot.model.holds_facts(),
            Meaning::Open(literal) => snapshot.holds(literal),
        }
    }

    /// `None` while the search for consequences has not decided it.
    pub fn is_consequence(&self, snapshot: &Snapshot, literal: i64) -> Option<bool> {
        match self.numbering.meaning_or_false(literal) {
            Meaning::Open(open) if snapshot.knows(open) => {
                snapshot.model.is_consequence(self.program(), open)
            }
            _ => Some(literal > 0 && self.is_true(snapshot, literal)),
        }
    }

    /// The atoms first, then the terms.
    pub fn symbols(&mut self, snapshot: &Snapshot, selection: Selection) -> Vec<SymbolValue> {
        self.loader.index_shown_terms();
        let (program, index) = (&self.loader.program, &self.loader.shown);
        let (table, wanted) = (&program.symbols, !selection.complement);
        let mut symbols = Vec::new();
        let predicates = (0..).map(PredicateId).zip(&program.predicates);
        for ((id, predicate), &end) in predicates.zip(&snapshot.rows) {
            if selection.atoms || (selection.shown && predicate.shown) {
                let rows = self.loader.grounder.rows(program, id);
                let rows = rows.take_while(|&row| row < end).filter(|&row| {
                    let state = predicate.state(row);
                    let is_printed =
                        selection.shown && predicate.shown && snapshot.shows(state.condition());
                    (is_printed || selection.atoms && snapshot.has(state)) == wanted
                });
                symbols.extend(rows.map(|row| {
                    self.exporter
                        .atom(table, predicate.signature, predicate.arguments(row))
                }));
            }
        }
        let mut seen = FxHashSet::default();
        let terms = program.shown_terms[..snapshot.terms].iter();
        for (shown, &term) in terms.zip(&index.terms) {
            let is_atom = self.loader.is_ground_input() && index.atom(program, term).is_some();
            let is_selected = selection.shown || selection.terms || (selection.atoms && is_atom);
            let holds = snapshot.shows(shown.condition);
            if is_selected && holds == wanted && seen.insert(term) {
                symbols.push(self.exporter.symbol(table, term));
            }
        }
        symbols
    }
}
