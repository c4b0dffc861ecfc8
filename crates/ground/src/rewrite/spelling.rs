//! Hints for text that parses, but not as its author meant.

use founded_syntax::tree::{Aggregate, TermKind};
use founded_syntax::{Diagnostic, Warning};

use super::Statement;

impl Statement<'_, '_> {
    /// In `count { p(X) } > 2`, the word is a constant and a lower bound that no number reaches.
    pub(super) fn warn_of_bare_aggregate(&mut self, aggregate: &Aggregate) {
        let Some((_, bound)) = aggregate.guards.first() else {
            return;
        };
        if let TermKind::Function(name, _) = bound.kind
            && let word @ ("count" | "sum") = self.shared.program.symbols.text(name)
            && bound.span.end <= aggregate.span.start
            && !self.constants.contains_key(&name)
        {
            let (source, monitor) = (&self.written.source, &mut self.shared.monitor);
            monitor.warn(Warning::Other, source, bound.span, || {
                let message = format!("`{word}` is read as a constant, and as a lower bound");
                Diagnostic::warning(Warning::Other, message)
                    .hint(format!("write `#{word} {{ X : p(X) }}` for the aggregate"))
            });
        }
    }
}

/// The hint for an unsafe variable that looks like the name of a thing, as in `person(Alice).`
pub(super) fn as_constant(name: &str, is_in_fact: bool, is_lone: bool) -> Option<String> {
    let bare = name.trim_matches('\'');
    let is_word = bare.len() > 2 && bare.contains(char::is_lowercase);
    let lower = bare.to_lowercase();
    let spellings = format!("write `{lower}` or `\"{bare}\"`");
    match (is_word, is_in_fact) {
        _ if name.starts_with('\'') => Some(format!("a string takes double quotes: {spellings}")),
        (true, true) => Some(format!("a capital letter starts a variable: {spellings}")),
        (true, false) if is_lone => Some(format!(
            "a capital letter starts a variable: {spellings} for a constant, or else bind it in the body"
        )),
        (false, true) if name != "_" => Some(format!(
            "a fact has no variables: {spellings} for a constant, or else bind it in a body"
        )),
        _ => None,
    }
}
