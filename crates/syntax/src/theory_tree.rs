//! Theory atoms and `#theory` definitions as written. Operators are interned as names.

use founded_program::theory::SequenceKind;
use founded_program::{Name, Symbol};

use crate::Span;
use crate::tree::{ArgumentPool, Literal};

#[derive(Clone, Debug)]
pub struct TheoryTerm {
    pub kind: TheoryTermKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TheoryTermKind {
    /// From the parser a constant, a string, `#inf`, `#sup` or an integer that is not negative.
    Value(Symbol),
    Variable(Name),
    /// `f()` is a function without arguments, and not the constant `f`.
    Function(Name, Vec<TheoryTerm>),
    Sequence(SequenceKind, Vec<TheoryTerm>),
    /// Operands, each after its operators, which only a definition can group. Between two operands
    /// the first operator is binary, and all others are unary.
    Unparsed(Vec<(Vec<Name>, TheoryTerm)>),
}

#[derive(Clone, Debug)]
pub struct TheoryElement {
    pub tuple: Vec<TheoryTerm>,
    pub condition: Vec<Literal>,
}

/// `&name(arguments) { elements } operator term`
#[derive(Clone, Debug)]
pub struct TheoryAtom {
    pub name: Name,
    /// Ordinary terms.
    pub arguments: ArgumentPool,
    /// The name with its arguments, without the `&`.
    pub name_span: Span,
    pub elements: Vec<TheoryElement>,
    pub guard: Option<(Name, TheoryTerm)>,
    pub span: Span,
}

/// In the order of their codes in clingo's API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TheoryOperatorKind {
    Unary,
    /// Binary, and grouping to the left.
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub struct TheoryOperatorDefinition {
    pub name: Name,
    /// A higher one binds more tightly.
    pub priority: u32,
    pub kind: TheoryOperatorKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TheoryTermDefinition {
    pub name: Name,
    pub operators: Vec<TheoryOperatorDefinition>,
    pub span: Span,
}

/// Where an atom may stand, in the order of their codes in clingo's API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TheoryAtomKind {
    Head,
    Body,
    Any,
    Directive,
}

#[derive(Clone, Debug)]
pub struct TheoryAtomDefinition {
    pub name: Name,
    pub arity: u32,
    /// The term definition for its elements.
    pub elements: Name,
    /// The operators that a guard may have, and the term definition for its right side.
    pub guard: Option<(Vec<Name>, Name)>,
    pub kind: TheoryAtomKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TheoryDefinition {
    pub name: Name,
    pub terms: Vec<TheoryTermDefinition>,
    pub atoms: Vec<TheoryAtomDefinition>,
}
