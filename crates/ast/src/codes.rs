//! The numbers that clingo's enumerations give to operators and the like, with their spellings.

use founded_program::theory::SequenceKind;
use founded_syntax::tree::{
    AggregateFunction, BinaryOperator, Comparison, Sign, TheoryAtomKind, TheoryOperatorKind,
    UnaryOperator,
};

/// An entry's place is its number.
pub(crate) struct Codes<T: 'static> {
    /// What an entry is, for messages.
    pub noun: &'static str,
    entries: &'static [(T, &'static str)],
}

impl<T: Copy + PartialEq> Codes<T> {
    pub fn number(&self, value: T) -> i32 {
        let place = self.entries.iter().position(|entry| entry.0 == value);
        place.expect("every value has an entry") as i32
    }

    pub fn entry(&self, number: i32) -> Option<(T, &'static str)> {
        self.entries.get(usize::try_from(number).ok()?).copied()
    }

    pub fn spelling(&self, number: i32) -> Option<&'static str> {
        Some(self.entry(number)?.1)
    }
}

pub(crate) const SIGNS: Codes<Sign> = Codes {
    noun: "a sign",
    entries: &[
        (Sign::Positive, ""),
        (Sign::Not, "not "),
        (Sign::NotNot, "not not "),
    ],
};

pub(crate) const UNARY_OPERATORS: Codes<UnaryOperator> = Codes {
    noun: "a unary operator",
    entries: &[
        (UnaryOperator::Minus, "-"),
        (UnaryOperator::Complement, "~"),
        (UnaryOperator::Absolute, "|"),
    ],
};

pub(crate) const BINARY_OPERATORS: Codes<BinaryOperator> = Codes {
    noun: "a binary operator",
    entries: &[
        (BinaryOperator::Xor, "^"),
        (BinaryOperator::Or, "?"),
        (BinaryOperator::And, "&"),
        (BinaryOperator::Add, "+"),
        (BinaryOperator::Subtract, "-"),
        (BinaryOperator::Multiply, "*"),
        (BinaryOperator::Divide, "/"),
        (BinaryOperator::Remainder, "\\"),
        (BinaryOperator::Power, "**"),
    ],
};

pub(crate) const COMPARISONS: Codes<Comparison> = Codes {
    noun: "a comparison operator",
    entries: &[
        (Comparison::Greater, ">"),
        (Comparison::Less, "<"),
        (Comparison::LessEqual, "<="),
        (Comparison::GreaterEqual, ">="),
        (Comparison::NotEqual, "!="),
        (Comparison::Equal, "="),
    ],
};

pub(crate) const FUNCTIONS: Codes<AggregateFunction> = Codes {
    noun: "an aggregate function",
    entries: &[
        (AggregateFunction::Count, "#count"),
        (AggregateFunction::Sum, "#sum"),
        (AggregateFunction::SumPlus, "#sum+"),
        (AggregateFunction::Min, "#min"),
        (AggregateFunction::Max, "#max"),
    ],
};

pub(crate) const SEQUENCES: Codes<SequenceKind> = Codes {
    noun: "a type of theory sequence",
    entries: &[
        (SequenceKind::Tuple, "()"),
        (SequenceKind::Set, "{}"),
        (SequenceKind::List, "[]"),
    ],
};

pub(crate) const OPERATOR_TYPES: Codes<TheoryOperatorKind> = Codes {
    noun: "a type of theory operator",
    entries: &[
        (TheoryOperatorKind::Unary, "unary"),
        (TheoryOperatorKind::Left, "binary, left"),
        (TheoryOperatorKind::Right, "binary, right"),
    ],
};

pub(crate) const ATOM_TYPES: Codes<TheoryAtomKind> = Codes {
    noun: "a type of theory atom",
    entries: &[
        (TheoryAtomKind::Head, "head"),
        (TheoryAtomKind::Body, "body"),
        (TheoryAtomKind::Any, "any"),
        (TheoryAtomKind::Directive, "directive"),
    ],
};
