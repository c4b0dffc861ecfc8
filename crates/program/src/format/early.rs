//! What a writer has written of the first step while that was still being ground.

use crate::{AtomName, Predicate, PredicateId, Program, RowState, Rule};

/// A program whose grounding has not ended. Its rules and facts so far are there to stay.
#[derive(Clone, Copy)]
pub struct Growing<'a> {
    pub program: &'a Program,
    /// False while a hidden atom may yet get a name, or stands for a theory atom.
    pub has_final_names: bool,
}

#[derive(Default)]
pub(super) struct Early {
    pub rules: usize,
    /// By predicate and row, whether it has been written. Other rows may still become facts.
    facts: Vec<Vec<bool>>,
}

impl Early {
    /// The rules since the last call, which then count as written.
    pub fn take_rules<'a>(
        &mut self,
        program: &'a Program,
    ) -> impl Iterator<Item = Rule<'a>> + use<'a> {
        let first = std::mem::replace(&mut self.rules, program.rules.len());
        (first..self.rules).map(|index| program.rules.get(index))
    }

    /// The facts among the rows since the last call, which then count as written.
    pub fn take_facts(
        &mut self,
        program: &Program,
        is_wanted: impl Fn(&Predicate) -> bool,
    ) -> Vec<AtomName> {
        self.facts.resize(program.predicates.len(), Vec::new());
        let mut names = Vec::new();
        for ((index, predicate), written) in (0..).zip(&program.predicates).zip(&mut self.facts) {
            let rows = if is_wanted(predicate) {
                predicate.rows()
            } else {
                0
            };
            for row in written.len() as u32..rows {
                let is_fact = predicate.state(row) == RowState::Fact;
                written.push(is_fact);
                names.extend(is_fact.then_some(AtomName::Row(PredicateId(index), row)));
            }
        }
        names
    }

    pub fn has_fact(&self, name: AtomName) -> bool {
        let AtomName::Row(predicate, row) = name else {
            return false;
        };
        let written = self.facts.get(predicate.0 as usize);
        written.and_then(|rows| rows.get(row as usize)) == Some(&true)
    }
}
