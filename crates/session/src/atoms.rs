//! The atoms that grounding has made or a ground file names, as values with numbers.

use founded_ground::AtomView;
use founded_program::{PredicateId, Program, RowState, Signature, Symbol};

use crate::numbering::Numbering;
use crate::shown::ShownIndex;
use crate::symbol::{Exporter, find};
use crate::{Session, SymbolValue};

#[derive(Clone, Debug)]
pub struct AtomEntry {
    pub symbol: SymbolValue,
    pub literal: i64,
    pub is_fact: bool,
    pub is_external: bool,
}

pub struct SignatureEntry {
    pub name: String,
    pub arity: u32,
    pub negated: bool,
}

/// A view of a session's atoms, between groundings or inside an `@` function.
pub struct Atoms<'a> {
    pub(crate) view: AtomView<'a>,
    pub(crate) ground_file: Option<(&'a Program, &'a ShownIndex)>,
    pub(crate) numbering: &'a mut Numbering,
    pub(crate) exporter: &'a mut Exporter,
}

impl Session {
    pub fn atoms(&mut self) -> Atoms<'_> {
        let loader = &mut self.loader;
        let is_ground_input = loader.is_ground_input();
        if is_ground_input {
            loader.index_shown_terms();
        }
        Atoms {
            view: loader.grounder.atoms(&loader.program),
            ground_file: is_ground_input.then_some((&loader.program, &loader.shown)),
            numbering: &mut self.numbering,
            exporter: &mut self.exporter,
        }
    }

    /// The literal that holds with the atom. It is false if nothing derives the atom.
    pub fn literal_of(&mut self, atom: &SymbolValue) -> i64 {
        let literal = match self.atoms().find(atom) {
            Some(entry) if entry.is_fact || !self.loader.is_ground_input() => {
                return entry.literal;
            }
            _ if !self.loader.is_ground_input() => None,
            _ => {
                find(&self.loader.program.symbols, atom).and_then(|name| self.loader.literal(name))
            }
        };
        match literal {
            Some(literal) => self.numbering.literal(literal),
            None => -self.numbering.named_fact(None),
        }
    }
}

impl Atoms<'_> {
    pub fn signatures(&self) -> Vec<SignatureEntry> {
        let named = self.ground_file.into_iter();
        let named = named.flat_map(|(_, index)| &index.by_signature);
        let predicates = self.view.predicates().map(|(_, signature)| signature);
        predicates
            .chain(named.map(|group| group.0))
            .map(|signature| SignatureEntry {
                name: self.view.symbols().text(signature.name).to_owned(),
                arity: signature.arity,
                negated: signature.negated,
            })
            .collect()
    }

    pub fn count(&self) -> usize {
        let rows = self.view.predicates();
        let rows: usize = rows.map(|(id, _)| self.view.rows(id).count()).sum();
        rows + self.ground_file.map_or(0, |(program, index)| {
            let names = index.by_signature.iter().flat_map(|group| &group.1);
            names.filter_map(|&name| index.atom(program, name)).count()
        })
    }

    fn signature(&self, name: &str, arity: usize, negated: bool) -> Option<Signature> {
        Some(Signature {
            name: self.view.symbols().find_name(name)?,
            arity: arity.try_into().ok()?,
            negated,
        })
    }

    pub fn by_signature(&mut self, name: &str, arity: usize, negated: bool) -> Vec<AtomEntry> {
        let Some(signature) = self.signature(name, arity, negated) else {
            return Vec::new();
        };
        let mut entries = Vec::new();
        if let Some(predicate) = self.view.find_predicate(signature) {
            for row in Vec::from_iter(self.view.rows(predicate)) {
                let arguments = self.view.arguments(predicate, row);
                let symbol = self
                    .exporter
                    .atom(self.view.symbols(), signature, arguments);
                entries.push(self.row_entry(symbol, predicate, row));
            }
        }
        if let Some((_, index)) = self.ground_file {
            let names = index.of_signature(signature).iter();
            entries.extend(names.filter_map(|&name| self.named_entry(name)));
        }
        entries
    }

    pub fn find(&mut self, atom: &SymbolValue) -> Option<AtomEntry> {
        let table = self.view.symbols();
        let signature = self.signature(atom.name()?, atom.arguments().len(), atom.is_negated())?;
        let arguments = atom.arguments().iter().map(|inner| find(table, inner));
        let arguments: Vec<Symbol> = arguments.collect::<Option<_>>()?;
        match self.view.find(signature, &arguments) {
            Some((predicate, row)) => Some(self.row_entry(atom.clone(), predicate, row)),
            None => self.named_entry(self.ground_file.and_then(|_| find(table, atom))?),
        }
    }

    fn row_entry(&mut self, symbol: SymbolValue, predicate: PredicateId, row: u32) -> AtomEntry {
        let state = self.view.state(predicate, row);
        let literal = match state {
            RowState::Fact => self.numbering.fact(predicate, row),
            RowState::Open(atom) => self.numbering.row(predicate, row, atom),
        };
        self.entry(symbol, state, literal)
    }

    fn named_entry(&mut self, name: Symbol) -> Option<AtomEntry> {
        let (program, index) = self.ground_file?;
        let state = index.atom(program, name)?;
        let literal = match state {
            RowState::Fact => self.numbering.named_fact(Some(name)),
            RowState::Open(atom) => self.numbering.atom(atom),
        };
        let symbol = self.exporter.symbol(&program.symbols, name);
        Some(self.entry(symbol, state, literal))
    }

    fn entry(&self, symbol: SymbolValue, state: RowState, literal: i64) -> AtomEntry {
        AtomEntry {
            symbol,
            literal,
            is_fact: state == RowState::Fact,
            is_external: matches!(state, RowState::Open(atom) if self.view.is_external(atom)),
        }
    }
}
