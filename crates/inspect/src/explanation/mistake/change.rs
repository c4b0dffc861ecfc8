//! The small changes that might undo a mistake in one statement.

use std::ops::Range;

use founded_program::Symbols;
use founded_syntax::Span;

use super::oddness::Habits;
use super::outline::Outline;
use super::slice;

/// A statement's text after one change.
pub struct Change {
    pub text: String,
    /// The mistake that it would undo, as a clause that can follow "because".
    pub cause: String,
    /// How seldom people make such a mistake, on the scale of oddness.
    pub rarity: f64,
    /// Whether it only regroups what is written, so that oddness has nothing to say.
    pub is_regrouping: bool,
}

/// Collects the changes to one statement. The methods that propose them are in `names`,
/// `arguments`, `numbers` and `logic`.
pub struct Changes<'a> {
    pub text: &'a str,
    pub outline: &'a Outline,
    pub habits: &'a Habits,
    pub symbols: &'a Symbols,
    pub found: Vec<Change>,
}

pub fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

impl<'a> Changes<'a> {
    pub fn all(mut self) -> Vec<Change> {
        self.rename_applications();
        self.rename_constants();
        self.rename_variables();
        self.mend_arities();
        self.swap_arguments();
        self.shift_numbers();
        self.shift_comparisons();
        self.mend_separators();
        self.negate_atoms();
        self.separate_variables();
        self.found
    }

    pub fn slice(&self, span: Span) -> &'a str {
        slice(self.text, span)
    }

    pub fn replace(&mut self, old: Range<usize>, new: &str, rarity: f64, cause: String) {
        let text = [&self.text[..old.start], new, &self.text[old.end..]].concat();
        self.found.push(Change {
            text,
            cause,
            rarity,
            is_regrouping: false,
        });
    }

    pub fn regroup(&mut self, old: Range<usize>, new: &str, rarity: f64, cause: &str) {
        self.replace(old, new, rarity, cause.to_owned());
        let last = self.found.len() - 1;
        self.found[last].is_regrouping = true;
    }
}
