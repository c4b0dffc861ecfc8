//! Warns of predicates that are used but never derived, and guesses what was meant.

use founded_program::{Signature, Symbols};
use founded_syntax::{Diagnostic, Source, Span, Warning};

use super::Statements;
use crate::monitor::Monitor;
use crate::rule_list::RuleList;
use crate::store::Store;

fn text(signature: Signature, symbols: &Symbols) -> String {
    let sign = if signature.negated { "-" } else { "" };
    format!("{sign}{}/{}", symbols.text(signature.name), signature.arity)
}

/// Insertions, deletions, changes and swaps of neighbours.
fn edit_distance(left: &[u8], right: &[u8]) -> usize {
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for i in 0..=left.len() {
        for j in 0..=right.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let changed = table[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
                changed.min(table[i - 1][j].min(table[i][j - 1]) + 1)
            };
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[left.len()][right.len()]
}

impl Statements {
    /// Notes the predicates that the rules derive.
    pub fn note_heads(&mut self, rules: &RuleList, store: &Store) {
        let derived = rules.derived.iter();
        self.defined
            .extend(derived.filter_map(|&id| store[id].signature));
    }

    pub fn warn_of_undefined(
        &mut self,
        rules: &mut RuleList,
        store: &Store,
        symbols: &Symbols,
        monitor: &mut Monitor,
    ) {
        let shows = std::mem::take(&mut self.unchecked_shows);
        let mut check = |signature: Signature, source: &Source, span: Span| {
            if !self.defined.contains(&signature) {
                let message = || self.undefined(signature, symbols);
                monitor.warn(Warning::AtomUndefined, source, span, message);
            }
        };
        let mut read = rules.read.iter().filter_map(|&id| store[id].signature);
        if read.any(|signature| !self.defined.contains(&signature)) {
            rules.visit(|rule| {
                let source = rule.written.source.clone();
                rule.visit_premises(&mut |atom, _| {
                    if let Some(signature) = store[atom.relation].signature {
                        check(signature, &source, atom.span);
                    }
                });
            });
        }
        for (signature, source, span) in shows {
            check(signature, &source, span);
        }
    }

    fn undefined(&self, signature: Signature, symbols: &Symbols) -> Diagnostic {
        let wanted = text(signature, symbols);
        let warning = Diagnostic::warning(
            Warning::AtomUndefined,
            format!("no rule derives `{wanted}`"),
        );
        let name = symbols.text(signature.name).as_bytes();
        let tolerance = (name.len() / 3).min(2);
        let candidates = self.defined.iter().filter_map(|&other| {
            let other_name = symbols.text(other.name).as_bytes();
            let distance = (name.len() <= 64 && name.len().abs_diff(other_name.len()) <= tolerance)
                .then(|| edit_distance(name, other_name))?;
            let arity = other.arity.abs_diff(signature.arity);
            let is_near = distance == 0 || distance <= tolerance && arity == 0;
            is_near.then(|| (distance, arity, text(other, symbols)))
        });
        warning.hint(match candidates.min() {
            Some((.., near)) => format!("did you mean `{near}`?"),
            None => format!("if it may have no atoms, say so with `#defined {wanted}.`"),
        })
    }
}
