//! The built-in theory, and the places of ground theory atoms in the source.

use founded_program::theory::TheoryAtom;
use founded_syntax::{Diagnostic, Span};

use super::Grounder;

impl Grounder {
    /// Takes `#theory` statements for the names that no `#theory` of the program defines. They must
    /// be valid, and are read when such a name is first met. Their atoms are marked as built in, the
    /// same text in a head and in a body makes two, and their elements are a multiset of single terms.
    pub fn set_built_in_theory(&mut self, definitions: &'static str) {
        self.input.theories.unread_built_in = Some(definitions);
    }

    /// Whether a built-in comparison in a constraint moves into its head, negated.
    pub fn shift_constraints(&mut self, shifts: bool) {
        self.input.theories.shifts_constraints = shifts;
    }

    /// Points the message at the atom's text, if it has one.
    pub fn locate(&self, atom: &TheoryAtom, message: Diagnostic) -> Diagnostic {
        let mut rules = self.input.blocks.iter().flat_map(|block| &block.rules);
        let (start, end) = (atom.span.start, atom.span.end);
        match rules.find(|rule| Some(rule.written.origin) == atom.origin) {
            Some(rule) => message.at(&rule.written.source, Span { start, end }),
            None => message,
        }
    }
}
