//! Terms compiled for matching, given which variables have values.

use founded_program::{Signature, Symbols};

use crate::store::KeyPart;
use crate::term::{Linear, Term, Variable};

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Any,
    Bind(Variable),
    Equal(Term),
    Function(Signature, Vec<Pattern>),
    /// Solves for the variable.
    Linear(Linear),
    Negation(Box<Pattern>),
}

impl Pattern {
    /// The term must be matchable. Its variables become bound, from left to right.
    pub fn new(term: &Term, bound: &mut [bool], symbols: &Symbols) -> Self {
        Self::compile(term, None, bound, symbols)
    }

    /// Leaves out the parts that an index has matched, which are those bound by `in_key`.
    pub fn outside_key(
        term: &Term,
        in_key: &[bool],
        bound: &mut [bool],
        symbols: &Symbols,
    ) -> Self {
        Self::compile(term, Some(in_key), bound, symbols)
    }

    fn compile(
        term: &Term,
        in_key: Option<&[bool]>,
        bound: &mut [bool],
        symbols: &Symbols,
    ) -> Self {
        match term {
            _ if in_key.is_some_and(|in_key| term.is_bound(in_key)) => Self::Any,
            Term::Function(function) => {
                let arguments = function.arguments.iter();
                let patterns =
                    arguments.map(|argument| Self::compile(argument, in_key, bound, symbols));
                Self::Function(function.signature(), patterns.collect())
            }
            _ if term.is_bound(bound) => Self::Equal(term.clone()),
            &Term::Variable(variable) => {
                bound[variable] = true;
                Self::Bind(variable)
            }
            _ => match (term.negation(), term.linear(symbols)) {
                (Some(operand), _) => Self::Negation(Box::new(Self::new(operand, bound, symbols))),
                (None, linear) => {
                    let linear = linear.expect("other arithmetic has been extracted");
                    bound[linear.variable] = true;
                    Self::Linear(linear)
                }
            },
        }
    }
}

/// What is known of an atom's arguments: the places, and the terms for those that have values.
pub(super) fn key<'a>(arguments: &'a [Term], bound: &[bool]) -> (Vec<KeyPart>, Vec<&'a Term>) {
    fn descend<'a>(
        term: &'a Term,
        place: &mut KeyPart,
        bound: &[bool],
        key: &mut (Vec<KeyPart>, Vec<&'a Term>),
    ) {
        if term.is_bound(bound) {
            key.0.push(place.clone());
            key.1.push(term);
        } else if let Term::Function(function) = term {
            let parts = key.0.len();
            for (index, argument) in function.arguments.iter().enumerate() {
                place.path.push((function.signature(), index));
                descend(argument, place, bound, key);
                if index + 1 == function.arguments.len() && key.0.len() == parts {
                    key.0.push(KeyPart {
                        is_bound: false,
                        ..place.clone()
                    });
                }
                place.path.pop();
            }
        }
    }
    let mut key = (Vec::new(), Vec::new());
    for (column, argument) in arguments.iter().enumerate() {
        let mut place = KeyPart {
            column,
            path: Vec::new(),
            is_bound: true,
        };
        descend(argument, &mut place, bound, &mut key);
    }
    key
}
