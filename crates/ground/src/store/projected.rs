//! The way back from a row of a projection to the literal that the user wrote.

use founded_program::{Atom, RowState, Signature, Symbol, Symbols};

use super::Table;
use crate::term::Term;

#[derive(Debug)]
pub(crate) struct Projected {
    pub signature: Signature,
    /// Values, functions and variables.
    pub arguments: Vec<Term>,
    /// The variables that the projection keeps.
    pub columns: Vec<Term>,
}

impl Projected {
    /// Each row's atom, and the projected atom with the row's values and `_` for the rest.
    pub fn patterns(&self, table: &Table, symbols: &mut Symbols) -> Vec<(Atom, Symbol)> {
        let Signature { name, negated, .. } = self.signature;
        let patterns = (0..table.len()).filter_map(|row| {
            let RowState::Open(atom) = table.rows.state(row) else {
                return None;
            };
            let arguments = self.fill(&self.arguments, table.rows.arguments(row), symbols);
            Some((atom, symbols.function(name, negated, &arguments)))
        });
        patterns.collect()
    }

    fn fill(&self, terms: &[Term], row: &[Symbol], symbols: &mut Symbols) -> Vec<Symbol> {
        let fill = |term: &Term| match term {
            Term::Value(value) => *value,
            Term::Function(function) => {
                let arguments = self.fill(&function.arguments, row, symbols);
                symbols.function(function.name, function.negated, &arguments)
            }
            _ => match self.columns.iter().position(|column| column == term) {
                Some(column) => row[column],
                None => symbols.constant("_"),
            },
        };
        terms.iter().map(fill).collect()
    }
}
