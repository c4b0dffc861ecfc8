//! Statements as written. No tree is higher than [`crate::NESTING_LIMIT`], so walks may recurse.

use std::cmp::Ordering;

use founded_program::{Name, Signature, Symbol};

use crate::Span;
pub use crate::theory_tree::{
    TheoryAtom, TheoryAtomDefinition, TheoryAtomKind, TheoryDefinition, TheoryElement,
    TheoryOperatorDefinition, TheoryOperatorKind, TheoryTerm, TheoryTermDefinition, TheoryTermKind,
};

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

/// The argument lists of `f(1,2;3)`. A constant has none, which means one empty list.
pub type ArgumentPool = Vec<Vec<Term>>;

#[derive(Clone, Debug)]
pub enum TermKind {
    /// An integer, a string, `#inf` or `#sup`.
    Value(Symbol),
    Variable(Name),
    Anonymous,
    /// A tuple has the empty name.
    Function(Name, ArgumentPool),
    /// `@f(...)`
    Call(Name, ArgumentPool),
    Pool(Vec<Term>),
    Unary(UnaryOperator, Box<Term>),
    Binary(BinaryOperator, Box<[Term; 2]>),
    Interval(Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Minus,
    Complement,
    Absolute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    And,
    Or,
    Xor,
}

impl BinaryOperator {
    /// A higher one binds more tightly, and an interval has 0. Only a power groups to the right.
    pub const fn precedence(self) -> u8 {
        match self {
            Self::Xor => 1,
            Self::Or => 2,
            Self::And => 3,
            Self::Add | Self::Subtract => 4,
            Self::Multiply | Self::Divide | Self::Remainder => 5,
            Self::Power => 6,
        }
    }
}

/// Its bits are the orderings that it accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less = 1,
    Equal = 2,
    LessEqual = 3,
    Greater = 4,
    NotEqual = 5,
    GreaterEqual = 6,
}

impl Comparison {
    #[inline]
    pub fn accepts(self, order: Ordering) -> bool {
        (self as u8 >> (order as i8 + 1)) & 1 == 1
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterEqual,
            Self::Equal => Self::NotEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterEqual => Self::Less,
        }
    }

    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            Self::Equal | Self::NotEqual => self,
        }
    }
}

/// Default negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Positive,
    Not,
    NotNot,
}

impl Sign {
    pub fn negated(self) -> Self {
        match self {
            Self::Positive | Self::NotNot => Self::Not,
            Self::Not => Self::NotNot,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub name: Name,
    /// Classical negation.
    pub negated: bool,
    pub arguments: ArgumentPool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Literal {
    pub sign: Sign,
    pub kind: LiteralKind,
    /// With its `not`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum LiteralKind {
    Boolean(bool),
    Atom(Atom),
    /// `a < b <= c`
    Chain(Term, Vec<(Comparison, Term)>),
}

/// `literal : condition`
#[derive(Clone, Debug)]
pub struct Conditional {
    pub literal: Literal,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateFunction {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// `None` in a set `{ ... }`, which counts its literals.
    pub tuple: Option<Vec<Term>>,
    /// Present in sets and in heads.
    pub literal: Option<Literal>,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub function: AggregateFunction,
    pub elements: Vec<Element>,
    /// Each is read with the aggregate on its left.
    pub guards: Vec<(Comparison, Term)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum BodyLiteral {
    Plain(Literal),
    Conditional(Box<Conditional>),
    Aggregate(Sign, Box<Aggregate>),
    Theory(Sign, Box<TheoryAtom>),
}

/// Over any kind of atom, so that later stages can keep the shape.
#[derive(Clone, Debug)]
pub enum Formula<A> {
    Boolean(bool),
    Atom(A),
    Not(Box<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
    Implies(Box<[Self; 2]>),
    Equivalent(Box<[Self; 2]>),
}

/// What a body leads to. Directives with a body are rules with special heads.
#[derive(Clone, Debug)]
pub enum Head {
    /// Empty in a constraint.
    Disjunction(Vec<Conditional>),
    Aggregate(Box<Aggregate>),
    Formula(Formula<Atom>),
    Theory(Box<TheoryAtom>),
    /// The weight, the priority, then the other terms.
    Cost(Vec<Term>),
    Show(Term),
    External(Atom, Option<Box<Term>>),
    Project(Atom),
    /// With the bias, the priority and the modifier.
    Heuristic(Atom, Vec<Term>),
    /// Pairs of nodes.
    Edge(ArgumentPool),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Head,
    pub body: Vec<BodyLiteral>,
}

impl Rule {
    pub fn has_theory_atom(&self) -> bool {
        let is_theory = |literal: &_| matches!(literal, BodyLiteral::Theory(..));
        matches!(self.head, Head::Theory(_)) || self.body.iter().any(is_theory)
    }

    /// Whether it is a disjunction or a choice of atoms, without bounds, on a conjunction of literals.
    pub fn is_plain(&self) -> bool {
        let is_plain = |literal: &Literal| literal.sign != Sign::NotNot;
        let has_plain_head = match &self.head {
            Head::Disjunction(disjuncts) => disjuncts.iter().all(|disjunct| {
                disjunct.literal.sign == Sign::Positive && disjunct.condition.is_empty()
            }),
            Head::Aggregate(choice) => {
                choice.guards.is_empty()
                    && choice
                        .elements
                        .iter()
                        .flat_map(|element| &element.condition)
                        .all(is_plain)
            }
            _ => false,
        };
        has_plain_head
            && self
                .body
                .iter()
                .all(|literal| matches!(literal, BodyLiteral::Plain(literal) if is_plain(literal)))
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub value: Term,
    /// Whether it yields to a definition that is not a default.
    pub is_default: bool,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Rule(Rule),
    /// `#minimize` or `#maximize`, as one weak constraint for each element.
    Optimize(Vec<Rule>),
    /// `None` for `#show.`
    ShowSignature(Option<Signature>),
    ProjectSignature(Signature),
    Defined(Signature),
    Constant(Definition),
    Theory(Box<TheoryDefinition>),
    Program(Name, Vec<Name>),
    Include(String),
    IncludeIncremental,
    /// The language and the code.
    Script(Span, Span),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    pub has_variables: bool,
}
