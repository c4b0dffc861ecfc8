//! Which literals can be evaluated once some variables have values, and which values they give.

use founded_program::Symbols;
use founded_syntax::tree::{Comparison, Sign};

use crate::rule::Literal;
use crate::term::Term;

impl Literal {
    pub fn is_bound(&self, bound: &[bool]) -> bool {
        let mut all = true;
        self.visit_variables(&mut |variable| all &= bound[variable]);
        all
    }

    pub fn bind(&self, bound: &mut [bool]) {
        self.visit_variables(&mut |variable| bound[variable] = true);
    }

    /// Whether the literal can be evaluated now, and so give values to its other variables.
    pub fn is_ready(&self, bound: &[bool], symbols: &Symbols) -> bool {
        let assigns = |target: &Term, value: &Term| {
            value.is_bound(bound) && is_matchable(target, bound, symbols)
        };
        match self {
            Self::Atom(Sign::Positive, _) | Self::Occupants(_) => true,
            Self::Compare(Comparison::Equal, left, right) => {
                assigns(left, right) || assigns(right, left)
            }
            Self::Member(_, operation) => {
                operation.operands.iter().all(|term| term.is_bound(bound))
            }
            Self::Nested(nested) => nested.assigned().map_or_else(
                || self.is_bound(bound),
                |target| {
                    nested.globals.iter().all(|&variable| bound[variable])
                        && is_matchable(target, bound, symbols)
                },
            ),
            _ => self.is_bound(bound),
        }
    }
}

fn is_matchable(term: &Term, bound: &[bool], symbols: &Symbols) -> bool {
    match term {
        Term::Function(function) => {
            let mut arguments = function.arguments.iter();
            arguments.all(|argument| is_matchable(argument, bound, symbols))
        }
        _ => term.is_bound(bound) || term.is_invertible(symbols),
    }
}

/// Binds all that the literals can, and returns which of them were evaluated.
pub(crate) fn bind_all(literals: &[Literal], bound: &mut [bool], symbols: &Symbols) -> Vec<bool> {
    let mut done = vec![false; literals.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (literal, done) in literals.iter().zip(&mut done) {
            if !*done && literal.is_ready(bound, symbols) {
                literal.bind(bound);
                (*done, changed) = (true, true);
            }
        }
    }
    done
}
