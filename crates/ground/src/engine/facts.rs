//! Puts facts, and the atoms that verbatim grounding starts from, into the tables.

use founded_program::Symbol;

use super::Engine;
use crate::input::{Constants, Facts, Substitution};
use crate::store::RelationId;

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
                return;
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
                self.derive_fact(id);
            } else if let Some(atom) = self.reference(id) {
                self.program.set_origin(facts.origins.get(index).copied());
                self.program.rules.add(&[atom], &[]);
            }
        }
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
