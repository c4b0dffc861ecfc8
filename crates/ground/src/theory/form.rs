//! A theory atom after rewriting. Its joins are the elements of the [`crate::rule::Nested`] around it.

use founded_program::theory::{Occurrence, SequenceKind};
use founded_program::{Name, Symbol};
use founded_syntax::Span;
use founded_syntax::tree::Sign;

use crate::rule::Atom;
use crate::term::{Term, Variable};

/// Theory terms in postfix order, since a chain of operators makes a term of any depth.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Value(Symbol),
    Variable(Variable),
    /// With the number of terms that it takes.
    Function(Name, usize),
    Sequence(SequenceKind, usize),
}

#[derive(Debug)]
pub(crate) struct ElementForm {
    pub tuple: Vec<Instruction>,
    /// The condition's atoms as they are written. A join may take them in another order.
    pub atoms: Vec<(Sign, Atom)>,
}

#[derive(Debug)]
pub(crate) struct TheoryForm {
    pub sign: Sign,
    pub name: Term,
    pub elements: Vec<ElementForm>,
    pub guard: Option<(Name, Vec<Instruction>)>,
    pub occurrence: Occurrence,
    pub is_built_in: bool,
    pub span: Span,
}

impl Instruction {
    pub fn variable(&self) -> Option<Variable> {
        match *self {
            Self::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}
