//! Puts facts, and the atoms that verbatim grounding starts from, into the tables.

use founded_program::Symbol;

use super::Instantiator;
use crate::input::{Constants, Facts, Substitution};
use crate::store::RelationId;

impl Instantiator<'_, '_> {
    pub fn add_facts(&mut self, facts: &Facts, constants: &Constants) {
        let id = self
            .tables
            .world
            .store
            .find(facts.signature)
            .expect("the call has made the relation");
        let mut substitution = Substitution::new(constants);
        if !self.writer.is_verbatim {
            self.tables[id].table.reserve(facts.count);
        }
        for (index, row) in facts.rows().enumerate() {
            if !self.tick() {
                break;
            }
            let symbols = &mut self.writer.program.symbols;
            self.instance.arguments.clear();
            self.instance.arguments.extend(
                row.iter()
                    .map_while(|&value| substitution.apply(value, symbols)),
            );
            if self.instance.arguments.len() < row.len() {
                continue;
            }
            if !self.writer.is_verbatim {
                self.queue_fact(id);
            } else if let Some(atom) = self.reference(id) {
                self.writer
                    .program
                    .set_origin(facts.origins.get(index).copied());
                self.writer.program.rules.add(&[atom], &[]);
                self.writer.note_founded(atom, &self.instance.body);
            }
        }
        self.flush_facts(id);
    }

    /// Adds the atoms of a candidate that have one predicate.
    pub fn add_candidates(&mut self, id: RelationId, atoms: &Facts) {
        let table = &mut self.tables[id].table;
        table.reserve(atoms.count);
        table.rows.reserve(atoms.count);
        atoms.rows().all(|row| self.add_candidate(id, row, true));
    }

    /// Takes all atoms so far as the candidate, and returns their number.
    pub fn end_candidate(&mut self) -> usize {
        self.writer.end_candidate()
    }

    /// Lets positive literals match the atom, without giving it a rule.
    pub fn add_candidate(&mut self, id: RelationId, arguments: &[Symbol], is_true: bool) -> bool {
        self.instance.arguments.clear();
        self.instance.arguments.extend(arguments);
        if let Some((atom, _)) = self.open_row(id) {
            self.writer.set_known(atom, is_true.then_some(true));
        }
        self.tick()
    }
}
