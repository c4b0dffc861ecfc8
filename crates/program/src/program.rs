//! A ground program with its names and directives.

use std::ops::Range;

use crate::memory::{GuardedVec, MakeRoom};
use crate::theory::Theory;
use crate::{
    Atom, AtomName, Cost, Edge, Externals, Formulas, Heuristic, Literal, Origin, Predicate,
    PredicateId, Provenance, Rules, ShownTerm, SourceRule, Symbol, Symbols,
};

/// An atom that heads no rule, occurs in no formula and is not external is false.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub symbols: Symbols,
    pub predicates: Vec<Predicate>,
    names: Vec<AtomName>,
    pub rules: Rules,
    pub formulas: Formulas,
    pub costs: Vec<Cost>,
    pub shown_terms: Vec<ShownTerm>,
    /// An atom that heads a rule is not external, whatever this says.
    pub externals: Externals,
    /// The atoms of the `#project` directives, or `None` if none has a ground instance.
    pub projection: Option<Vec<Atom>>,
    /// How many facts the `#project` directives name. They have no atoms, but count as consequences.
    pub projected_facts: usize,
    /// From aspif; they hold for the next solve call.
    pub assumptions: Vec<Literal>,
    pub heuristics: Vec<Heuristic>,
    pub edges: Vec<Edge>,
    pub theory: Theory,
    pub sources: Vec<SourceRule>,
    pub rule_origins: Provenance,
    /// Indexed like `formulas.asserted`.
    pub formula_origins: Provenance,
}

/// Something that answer sets print, and when. No condition means always.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shown {
    pub name: AtomName,
    pub condition: Option<Literal>,
}

impl Program {
    #[inline]
    pub fn atom_count(&self) -> usize {
        self.names.len()
    }

    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + Clone + use<> {
        (0..self.atom_count()).map(Atom::from_index)
    }

    pub fn reserve_atoms(&mut self, count: usize) {
        self.names.make_room(count);
        self.names.reserve(count);
    }

    #[inline]
    pub fn add_atom(&mut self, name: AtomName) -> Atom {
        self.names.guarded_push(name);
        Atom::from_index(self.names.len() - 1)
    }

    /// Adds a shown atom that prints as `text`.
    pub fn add_shown_atom(&mut self, text: &str) -> Atom {
        let term: Symbol = self.symbols.constant(text);
        let atom = self.add_atom(AtomName::Symbol(term));
        self.shown_terms.push(ShownTerm {
            term,
            condition: Some(atom.positive()),
        });
        atom
    }

    pub fn name(&self, atom: Atom) -> AtomName {
        self.names[atom.index()]
    }

    pub fn set_name(&mut self, atom: Atom, name: AtomName) {
        self.names[atom.index()] = name;
    }

    /// Rules and formulas added from now on come from `origin`.
    pub fn set_origin(&mut self, origin: Option<Origin>) {
        self.rule_origins.begin(self.rules.len(), origin);
        self.formula_origins
            .begin(self.formulas.asserted.len(), origin);
    }

    /// The shown atoms, then the shown terms.
    pub fn shown(&self) -> impl Iterator<Item = Shown> {
        let predicates = (0..).zip(&self.predicates);
        let rows =
            predicates.map(|(index, predicate)| (PredicateId(index), 0..predicate.shown_rows()));
        self.shown_among(rows, &self.shown_terms)
    }

    pub(crate) fn shown_among(
        &self,
        rows: impl Iterator<Item = (PredicateId, Range<u32>)>,
        terms: &[ShownTerm],
    ) -> impl Iterator<Item = Shown> {
        let atoms = rows.flat_map(|(id, rows)| {
            let predicate = &self.predicates[id.0 as usize];
            rows.map(move |row| Shown {
                name: AtomName::Row(id, row),
                condition: predicate.state(row).condition(),
            })
        });
        atoms.chain(terms.iter().map(|shown| Shown {
            name: AtomName::Symbol(shown.term),
            condition: shown.condition,
        }))
    }

    /// Appends the name in source syntax. A hidden atom has none.
    pub fn write_name(&self, name: AtomName, out: &mut String) {
        match name {
            AtomName::Hidden => {}
            AtomName::Symbol(symbol) => self.symbols.write(symbol, out),
            AtomName::Row(predicate, row) => {
                let predicate = &self.predicates[predicate.0 as usize];
                let signature = predicate.signature;
                self.symbols.write_function(
                    signature.name,
                    signature.negated,
                    predicate.arguments(row),
                    out,
                );
            }
        }
    }

    /// The atom in source syntax, with `__aux(N)` for a hidden one.
    pub fn atom_text(&self, atom: Atom) -> String {
        let mut text = String::new();
        match self.name(atom) {
            AtomName::Hidden => text = format!("__aux({})", atom.index() + 1),
            name => self.write_name(name, &mut text),
        }
        text
    }
}
