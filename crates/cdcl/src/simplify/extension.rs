//! Gives eliminated variables their values, by replaying their clauses backwards.

use crate::Literal;

#[derive(Clone, Debug, Default)]
pub(crate) struct Extension {
    pub is_wanted: bool,
    literals: Vec<Literal>,
    /// For each clause, where it starts and the literal to make true if it is violated.
    clauses: Vec<(usize, Literal)>,
}

impl Extension {
    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    pub fn push(&mut self, clause: &[Literal], witness: Literal) {
        if self.is_wanted {
            self.clauses.push((self.literals.len(), witness));
            self.literals.extend_from_slice(clause);
        }
    }

    pub fn apply(&self, model: &mut [bool]) {
        let mut end = self.literals.len();
        for &(start, witness) in self.clauses.iter().rev() {
            if !self.literals[start..end]
                .iter()
                .any(|literal| model[literal.index()])
            {
                (model[witness.index()], model[(!witness).index()]) = (true, false);
            }
            end = start;
        }
    }
}
