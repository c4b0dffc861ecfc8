//! The values of the integer variables in one model.

use std::sync::Arc;

use founded_program::Symbol;

use crate::{Semantics, Variable};

/// What all assignments of one step have in common.
#[derive(Debug)]
pub(crate) struct Legend {
    pub semantics: Semantics,
    /// In the order of their names, each with whether it is shown.
    pub variables: Vec<(Symbol, Variable, bool)>,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub(crate) legend: Arc<Legend>,
    pub(crate) values: Vec<Option<i64>>,
    pub(crate) costs: Vec<i64>,
}

impl Assignment {
    pub fn semantics(&self) -> Semantics {
        self.legend.semantics
    }

    /// By variable. Under [`Semantics::Difference`], one in no active constraint has no value.
    pub fn values(&self) -> &[Option<i64>] {
        &self.values
    }

    /// The variables that have values, in the order of their names.
    pub fn all(&self) -> impl Iterator<Item = (Symbol, i64)> {
        self.named(false)
    }

    /// Those of them that `&show` lets through.
    pub fn shown(&self) -> impl Iterator<Item = (Symbol, i64)> {
        self.named(true)
    }

    fn named(&self, only_shown: bool) -> impl Iterator<Item = (Symbol, i64)> {
        let variables = self.legend.variables.iter();
        variables
            .filter(move |entry| entry.2 || !only_shown)
            .filter_map(|entry| Some((entry.0, self.values[entry.1.index()]?)))
    }

    /// The integer objective's, highest priority first.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }
}
