//! Ground statements that are not rules.

use crate::{Atom, Literal, Symbol, Weight};

/// One term of the objective. Higher priorities count first, and the weight may be negative.
/// A weight of 0 only declares that the priority exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub priority: i64,
    pub weight: Weight,
    /// `None` is always paid.
    pub literal: Option<Literal>,
}

/// A term that is printed in the answer sets in which its condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShownTerm {
    pub term: Symbol,
    /// `None` always holds.
    pub condition: Option<Literal>,
}

/// What an atom without rules is taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExternalValue {
    Free,
    True,
    False,
    /// False for good.
    Released,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Level,
    Sign,
    Factor,
    Init,
    True,
    False,
}

/// A ground `#heuristic` directive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heuristic {
    pub atom: Atom,
    pub modifier: Modifier,
    pub bias: i64,
    pub priority: u64,
    pub condition: Vec<Literal>,
}

/// A ground `#edge` directive. The edges whose conditions hold must not form a cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// Nodes are numbered densely from 0.
    pub from: u32,
    pub to: u32,
    pub condition: Vec<Literal>,
}

impl ExternalValue {
    /// As `#external` spells it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Free => "free",
            Self::True => "true",
            Self::False => "false",
            Self::Released => "release",
        }
    }
}

impl Modifier {
    /// As `#heuristic` spells it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Sign => "sign",
            Self::Factor => "factor",
            Self::Init => "init",
            Self::True => "true",
            Self::False => "false",
        }
    }
}
