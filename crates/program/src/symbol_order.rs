//! The order of ground terms.

use std::cmp::Ordering;

use crate::{Symbol, SymbolView, Symbols};

impl Symbols {
    /// The term order: `#inf`, integers, constants, strings, compound terms, `#sup`.
    #[inline]
    pub fn compare(&self, left: Symbol, right: Symbol) -> Ordering {
        match (left.small_integer(), right.small_integer()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_interned(left, right),
        }
    }

    fn compare_interned(&self, mut left: Symbol, mut right: Symbol) -> Ordering {
        use SymbolView::{Function, Infimum, Integer, String, Supremum};
        let rank = |view: SymbolView<'_>| match view {
            Infimum => 0,
            Integer(_) => 1,
            Function { arguments: [], .. } => 2,
            String(_) => 3,
            Function { .. } => 4,
            Supremum => 5,
        };
        // Equal terms are equal words, so the first arguments that differ decide.
        while left != right {
            let (first, second) = (self.view(left), self.view(right));
            let order = rank(first)
                .cmp(&rank(second))
                .then_with(|| match (first, second) {
                    (Integer(first), Integer(second)) => first.cmp(&second),
                    (String(first), String(second)) => self.text(first).cmp(self.text(second)),
                    (
                        Function {
                            name,
                            negated,
                            arguments,
                        },
                        Function {
                            name: other_name,
                            negated: other_negated,
                            arguments: others,
                        },
                    ) => {
                        if let Some((&first, &second)) =
                            arguments.iter().zip(others).find(|(a, b)| a != b)
                        {
                            (left, right) = (first, second);
                        }
                        (negated, arguments.len(), self.text(name)).cmp(&(
                            other_negated,
                            others.len(),
                            self.text(other_name),
                        ))
                    }
                    _ => Ordering::Equal,
                });
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}
