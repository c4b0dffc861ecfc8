//! Equality, and the order of terms as the grounder has it.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Form, SymbolValue};

impl SymbolValue {
    fn rank(&self) -> u8 {
        match &self.0 {
            Form::Infimum => 0,
            Form::Integer(_) => 1,
            Form::ShortString(..) => 3,
            Form::Shared(node) if node.is_string => 3,
            Form::Shared(node) if node.arguments.is_empty() => 2,
            Form::Shared(_) => 4,
            Form::Supremum => 5,
        }
    }
}

impl Ord for SymbolValue {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut waiting = SmallVec::<[_; 4]>::new();
        let (mut left, mut right) = (self, other);
        loop {
            let order = match (&left.0, &right.0) {
                (Form::Integer(first), Form::Integer(second)) => first.cmp(second),
                (Form::Shared(first), Form::Shared(second)) if Arc::ptr_eq(first, second) => {
                    Ordering::Equal
                }
                (Form::Shared(first), Form::Shared(second)) => {
                    waiting.push(first.arguments.iter().zip(&second.arguments));
                    let shape = (left.rank(), first.negated, first.arguments.len());
                    shape
                        .cmp(&(right.rank(), second.negated, second.arguments.len()))
                        .then_with(|| first.text.cmp(&second.text))
                }
                _ => (left.rank(), left.as_string()).cmp(&(right.rank(), right.as_string())),
            };
            if order.is_ne() {
                return order;
            }
            (left, right) = loop {
                match waiting.last_mut().map(Iterator::next) {
                    None => return Ordering::Equal,
                    Some(None) => _ = waiting.pop(),
                    Some(Some(pair)) => break pair,
                }
            };
        }
    }
}

impl PartialOrd for SymbolValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SymbolValue {
    fn eq(&self, other: &Self) -> bool {
        self.stable_hash() == other.stable_hash() && self.cmp(other).is_eq()
    }
}

impl Eq for SymbolValue {}
