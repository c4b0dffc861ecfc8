//! The atoms derived so far, for callers between groundings and for `@` functions during one.

use founded_program::{
    Atom, Predicate, PredicateId, Program, RowState, Signature, Symbol, Symbols,
};

use super::World;
use crate::store::Relation;

/// An atom is a row of a predicate. Methods panic on a predicate or row that the view did not give.
#[derive(Clone, Copy, Debug)]
pub struct AtomView<'a> {
    symbols: &'a Symbols,
    predicates: &'a [Predicate],
    world: &'a World,
}

impl<'a> AtomView<'a> {
    pub(crate) fn new(world: &'a mut World, program: &'a Program) -> Self {
        world.externals.catch_up(program);
        Self {
            symbols: &program.symbols,
            predicates: &program.predicates,
            world,
        }
    }

    pub fn symbols(&self) -> &'a Symbols {
        self.symbols
    }

    /// Every predicate that a statement has mentioned. Some may have no rows.
    pub fn predicates(&self) -> impl Iterator<Item = (PredicateId, Signature)> + use<'a> {
        let signatures = self.predicates.iter().map(|predicate| predicate.signature);
        (0..).map(PredicateId).zip(signatures)
    }

    pub fn find_predicate(&self, signature: Signature) -> Option<PredicateId> {
        Some(self.relation(signature)?.predicate)
    }

    /// The predicate's rows, without those that an earlier step has left false for good.
    pub fn rows(&self, predicate: PredicateId) -> impl Iterator<Item = u32> + use<'a> {
        let rows = self.predicate(predicate);
        let relation = self.relation(rows.signature);
        (0..rows.rows()).filter(move |&row| relation.is_none_or(|one| !one.table.is_dead(row)))
    }

    pub fn arguments(&self, predicate: PredicateId, row: u32) -> &'a [Symbol] {
        self.predicate(predicate).arguments(row)
    }

    pub fn state(&self, predicate: PredicateId, row: u32) -> RowState {
        self.predicate(predicate).state(row)
    }

    /// `None` if nothing has derived the atom.
    pub fn find(&self, signature: Signature, arguments: &[Symbol]) -> Option<(PredicateId, u32)> {
        if arguments.len() != signature.arity as usize {
            return None;
        }
        let relation = self.relation(signature)?;
        let rows = self.predicate(relation.predicate);
        let row = relation.table.find_among(rows, arguments)?;
        Some((relation.predicate, row))
    }

    /// Whether the atom was declared external, is not released, and has no rule or formula.
    pub fn is_external(&self, atom: Atom) -> bool {
        self.world.externals.contains(atom) && !self.world.flags.is_in_formula(atom)
    }

    /// Whether this step may give the atom rules: it is new, or has been external until this step.
    pub fn is_definable(&self, atom: Atom) -> bool {
        let flags = &self.world.flags;
        !flags.is_defined(atom) && (!flags.is_old(atom) || self.world.externals.is_declared(atom))
    }

    fn relation(&self, signature: Signature) -> Option<&'a Relation> {
        let store = &self.world.store;
        store.find(signature).map(|id| &store[id])
    }

    /// While grounding runs the store has the rows, and the program an empty predicate.
    fn predicate(&self, id: PredicateId) -> &'a Predicate {
        let predicate = &self.predicates[id.0 as usize];
        if predicate.rows() > 0 {
            return predicate;
        }
        let relation = self.relation(predicate.signature);
        relation.map_or(predicate, |relation| &relation.table.rows)
    }
}

/// What an `@` function may use while it runs.
#[derive(Debug)]
pub struct CallScope<'a> {
    pub(crate) symbols: &'a mut Symbols,
    pub(crate) predicates: &'a [Predicate],
    /// Its externals must have caught up with the program.
    pub(crate) world: &'a World,
}

impl CallScope<'_> {
    pub fn symbols(&self) -> &Symbols {
        self.symbols
    }

    pub fn symbols_mut(&mut self) -> &mut Symbols {
        self.symbols
    }

    /// The atoms derived so far. The rule that makes the call may have more to come.
    pub fn atoms(&self) -> AtomView<'_> {
        AtomView {
            symbols: self.symbols,
            predicates: self.predicates,
            world: self.world,
        }
    }
}
