//! Puts facts, and the atoms that verbatim grounding starts from, into the tables.

use founded_program::Symbol;

use super::Engine;
use crate::input::{Constants, Facts, Substitution};
use crate::store::{BATCH, RelationId};

impl Engine<'_, '_> {
    pub fn add_facts(&mut self, facts: &Facts, constants: &Constants) {
        let id = self
            .world
            .store
            .find(facts.signature)
            .expect("the call has made the relation");
        let mut substitution = Substitution::new(constants);
        if !self.is_verbatim {
            self.world.store[id].table.reserve(facts.count);
        }
        for (index, row) in facts.rows().enumerate() {
            if !self.tick() {
                break;
            }
            let symbols = &mut self.program.symbols;
            self.arguments.clear();
            self.arguments.extend(
                row.iter()
                    .map_while(|&value| substitution.apply(value, symbols)),
            );
            if self.arguments.len() < row.len() {
                continue;
            }
            if !self.is_verbatim {
                self.queue_fact(id);
            } else if let Some(atom) = self.reference(id) {
                self.program.set_origin(facts.origins.get(index).copied());
                self.program.rules.add(&[atom], &[]);
                self.note_founded(atom);
            }
        }
        self.flush_facts(id);
    }

    /// Derives the fact by the next [`Self::flush_facts`], which must come before any other relation's turn.
    #[inline(always)]
    pub(super) fn queue_fact(&mut self, id: RelationId) {
        if !self.world.store[id].table.is_large() || self.arguments.is_empty() {
            return self.derive_fact(id);
        }
        self.arguments
            .iter()
            .for_each(|&value| self.batch.push(value));
        if self.batch.len() >= BATCH * self.arguments.len() {
            self.flush_facts(id);
        }
    }

    pub(super) fn flush_facts(&mut self, id: RelationId) {
        if self.batch.is_empty() {
            return;
        }
        let table = &self.world.store[id].table;
        let arity = table.rows.signature.arity as usize;
        table.warm_up(&self.batch);
        for first in (0..self.batch.len()).step_by(arity) {
            let (row, is_new) = self.world.store[id]
                .table
                .insert(&self.batch[first..first + arity]);
            self.note_fact(id, row, is_new);
        }
        self.batch.clear();
    }

    /// Lets positive literals match the atom, without giving it a rule.
    pub fn add_candidate(&mut self, id: RelationId, arguments: &[Symbol], is_true: bool) -> bool {
        self.arguments.clear();
        self.arguments.extend(arguments);
        if let Some((atom, _)) = self.open_row(id) {
            self.set_known(atom, is_true.then_some(true));
        }
        self.tick()
    }
}
