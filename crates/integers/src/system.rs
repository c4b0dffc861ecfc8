//! A program's integer variables, constraints and costs, and what they mean.

use founded_program::{Atom, Symbol};

use crate::Sum;

/// The largest value of a variable. The smallest is its negation.
pub const LIMIT: i64 = i64::MAX - 1;

/// Where something was stated: an index into the program's theory atoms, or `None` for an option.
pub type Place = Option<usize>;

/// An index into [`System::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What counts as a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// As in clingo-dl: an answer set, with the earliest assignment as its witness.
    Difference,
    /// As in clingcon: an answer set together with any total assignment.
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Relation {
    pub fn from_operator(operator: &str) -> Option<Self> {
        Some(match operator {
            "<" => Self::Less,
            "<=" => Self::AtMost,
            "=" => Self::Equal,
            "!=" => Self::Unequal,
            ">=" => Self::AtLeast,
            ">" => Self::Greater,
            _ => return None,
        })
    }

    /// Whether the value stands in this relation to 0.
    fn holds(self, value: i128) -> bool {
        match self {
            Self::Less => value < 0,
            Self::AtMost => value <= 0,
            Self::Equal => value == 0,
            Self::Unequal => value != 0,
            Self::AtLeast => value >= 0,
            Self::Greater => value > 0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The sum stands in the relation to 0.
    Compare(Sum, Relation),
    /// The sum lies in one of the closed ranges, which ascend with gaps between them.
    Within(Sum, Vec<(i64, i64)>),
    Distinct(Vec<Sum>),
    /// Intervals, each a start and a positive length, do not overlap.
    Disjoint(Vec<(Sum, i64)>),
}

impl Condition {
    /// `None` if a value is missing.
    pub fn holds(&self, values: &[Option<i64>]) -> Option<bool> {
        let are_apart = |intervals: Option<Vec<(i128, i128)>>| {
            let mut intervals = intervals?;
            intervals.sort_unstable();
            Some(intervals.is_sorted_by(|first, second| first.0 + first.1 <= second.0))
        };
        match self {
            Self::Compare(sum, relation) => Some(relation.holds(sum.value(values)?)),
            Self::Within(sum, ranges) => {
                let value = sum.value(values)?;
                let contains =
                    |&(low, high): &(i64, i64)| value >= low.into() && value <= high.into();
                Some(ranges.iter().any(contains))
            }
            Self::Distinct(sums) => {
                let points = sums.iter().map(|sum| Some((sum.value(values)?, 1)));
                are_apart(points.collect())
            }
            Self::Disjoint(tasks) => {
                let tasks = tasks.iter();
                let intervals = tasks.map(|task| Some((task.0.value(values)?, task.1.into())));
                are_apart(intervals.collect())
            }
        }
    }
}

/// How a condition is tied to the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Always,
    /// The atom of a head implies the condition.
    Implied(Atom),
    /// The atom of a body is true exactly when the condition, which is a comparison, holds.
    Equivalent(Atom),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub link: Link,
    pub condition: Condition,
    pub place: Place,
}

/// A part of what is minimised at one priority.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cost {
    pub priority: i64,
    pub sum: Sum,
    pub place: Place,
}

/// Its lists only grow from step to step.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub names: Vec<Symbol>,
    pub constraints: Vec<Constraint>,
    pub costs: Vec<Cost>,
}

impl System {
    /// A constraint that the atoms and the values do not satisfy.
    pub fn violated(
        &self,
        is_true: impl Fn(Atom) -> bool,
        values: &[Option<i64>],
    ) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| {
            let wanted = match constraint.link {
                Link::Implied(atom) if !is_true(atom) => return false,
                Link::Always | Link::Implied(_) => true,
                Link::Equivalent(atom) => is_true(atom),
            };
            constraint.condition.holds(values) != Some(wanted)
        })
    }
}
