//! The program classes of Linke, Tompits and Woltran's table 1.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Normal,
    /// One atom in each head, and any expression in a body.
    NestedNormal,
    Disjunctive,
    /// Disjunctions of literals in heads, and conjunctions of literals in bodies.
    GeneralisedDisjunctive,
    Nested,
    /// An implication stands inside a head or a body.
    Formula,
}

impl Class {
    /// The name in the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "nLP",
            Self::NestedNormal => "NnLP",
            Self::Disjunctive => "DLP",
            Self::GeneralisedDisjunctive => "GDLP",
            Self::Nested => "NLP",
            Self::Formula => "formula",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HeadShape {
    #[default]
    Atom,
    Atoms,
    Literals,
    Expression,
}

/// The most general constructs that a program uses.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub head: HeadShape,
    pub choice: bool,
    /// An aggregate counts as an expression.
    pub body_expression: bool,
    pub implication: bool,
    /// Some formula has a positive atom under a disjunction in its body.
    pub body_disjunction: bool,
    /// Some head is not a disjunction of atoms and negative formulas.
    pub nested_head: bool,
}

impl Features {
    /// A choice is `p :- not not p` or `p | not p`, whichever gives the smaller class.
    pub fn class(self) -> Class {
        match (self.head, self.body_expression, self.choice) {
            _ if self.implication => Class::Formula,
            (HeadShape::Atom, false, false) => Class::Normal,
            (HeadShape::Atom, ..) => Class::NestedNormal,
            (HeadShape::Atoms, false, false) => Class::Disjunctive,
            (HeadShape::Atoms | HeadShape::Literals, false, _) => Class::GeneralisedDisjunctive,
            _ => Class::Nested,
        }
    }
}
