//! The grounder's atoms, for callers that look them up or add their own.

use founded_program::{
    Atom, AtomName, Name, PredicateId, Program, RowState, Signature, Symbol, SymbolView, Symbols,
};

use super::Grounder;
use crate::AtomView;

impl Grounder {
    /// The atoms derived so far. It first reads the externals and rules that the program has gained.
    pub fn atoms<'a>(&'a mut self, program: &'a Program) -> AtomView<'a> {
        AtomView::new(&mut self.world, program)
    }

    /// `None` if the atom is false because nothing has derived it.
    pub fn lookup(&self, program: &Program, atom: Symbol) -> Option<RowState> {
        let (signature, arguments) = split_atom(atom, &program.symbols)?;
        let relation = &self.world.store[self.world.store.find(signature)?];
        let rows = &program.predicates[relation.predicate.0 as usize];
        relation
            .table
            .find_among(rows, arguments)
            .map(|row| rows.state(row))
    }

    /// Makes the atom known to later rules, if it is not yet. `None` if the term is not an atom.
    pub fn add_atom(&mut self, program: &mut Program, atom: Symbol) -> Option<RowState> {
        self.adopt_atom(program, atom, None)
    }

    /// Like [`Self::add_atom`], and a new row takes the `existing` atom if there is one.
    pub fn adopt_atom(
        &mut self,
        program: &mut Program,
        atom: Symbol,
        existing: Option<Atom>,
    ) -> Option<RowState> {
        self.forget_false_atoms(program);
        if let Some(state) = self.lookup(program, atom) {
            return Some(state);
        }
        let (signature, arguments) = split_atom(atom, &program.symbols)?;
        let arguments = arguments.to_vec();
        self.input.defined.insert(signature);
        let id = self.world.store.named(signature, program);
        let relation = &mut self.world.store[id];
        let predicate = relation.predicate.0 as usize;
        std::mem::swap(&mut program.predicates[predicate], &mut relation.table.rows);
        let row = relation.table.insert(&arguments).0;
        let atom = existing.unwrap_or_else(|| program.add_atom(AtomName::Hidden));
        program.set_name(atom, relation.name(row));
        relation.open(row, atom);
        std::mem::swap(&mut program.predicates[predicate], &mut relation.table.rows);
        Some(RowState::Open(atom))
    }

    /// After verbatim grounding, the hidden atoms that stand for a literal such as `q(1,_)` which
    /// no atom matches. Each comes with that literal, in which `_` is a constant.
    pub fn unmatched_patterns(&self) -> &[(Atom, Symbol)] {
        &self.world.unmatched
    }

    /// The number of a node of `#edge`.
    pub fn node(&mut self, name: Symbol) -> u32 {
        self.world.node(name)
    }

    /// Forgets the atoms that earlier steps have left false for good, as each grounding does first.
    pub fn forget_false_atoms(&mut self, program: &Program) {
        self.world.forget_false_atoms(program);
    }

    /// The predicate's rows, without the forgotten ones.
    pub fn rows(&self, program: &Program, predicate: PredicateId) -> impl Iterator<Item = u32> {
        let (predicate, store) = (&program.predicates[predicate.0 as usize], &self.world.store);
        let table = store.find(predicate.signature).map(|id| &store[id].table);
        (0..predicate.rows()).filter(move |&row| table.is_none_or(|table| !table.is_dead(row)))
    }
}

/// A function term as an atom.
pub fn split_atom(atom: Symbol, symbols: &Symbols) -> Option<(Signature, &[Symbol])> {
    match symbols.view(atom) {
        SymbolView::Function {
            name,
            negated,
            arguments,
        } if name != Name::EMPTY => {
            let arity = arguments.len() as u32;
            Some((
                Signature {
                    name,
                    arity,
                    negated,
                },
                arguments,
            ))
        }
        _ => None,
    }
}
