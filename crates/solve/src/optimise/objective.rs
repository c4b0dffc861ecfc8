//! The cost of a model at each priority.

use std::collections::BTreeMap;

use founded_cdcl::{Literal, Term, normalise};
use founded_integers::Goal;
use founded_program::{Program, Weight};

use super::descent::cost_at_most;
use crate::Error;
use crate::completion::{Completion, Definitions};
use crate::engine::Engine;

/// Differences of two costs must fit a weight too.
const MAXIMUM_TOTAL: u128 = 1 << 62;

/// The cost at one priority: a constant, and positive weights for distinct variables.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub priority: i64,
    pub constant: Weight,
    pub terms: Vec<Term>,
    /// For an integer cost, which has no terms and `constant` as its least value: its place among
    /// the integer goals, and its greatest value.
    pub goal: Option<(usize, Weight)>,
}

impl Level {
    pub fn of_goal((place, goal): (usize, &Goal)) -> Self {
        Self {
            priority: goal.priority,
            constant: goal.least,
            terms: Vec::new(),
            goal: Some((place, goal.most)),
        }
    }

    pub fn cost(&self, is_true: impl Fn(Literal) -> bool) -> Weight {
        self.constant
            + self
                .terms
                .iter()
                .filter(|term| is_true(term.0))
                .map(|term| term.1)
                .sum::<Weight>()
    }

    /// `cost ≤ limit`, as terms that must reach a bound.
    pub fn at_most(&self, limit: Weight) -> (Vec<Term>, Weight) {
        (
            self.terms
                .iter()
                .map(|&(literal, weight)| (literal, -weight))
                .collect(),
            self.constant.saturating_sub(limit),
        )
    }
}

/// The levels, highest priority first.
pub(crate) fn objective(program: &Program, completion: &Completion) -> Result<Vec<Level>, Error> {
    let mut priorities: BTreeMap<i64, Vec<Term>> = BTreeMap::new();
    for cost in &program.costs {
        let literal = cost
            .literal
            .map_or(Literal::TRUE, |literal| completion.literal(literal));
        priorities
            .entry(cost.priority)
            .or_default()
            .push((literal, cost.weight));
    }
    levels(priorities)
}

/// The levels with further terms, each given with its priority.
pub(crate) fn with_costs(old: &[Level], costs: Vec<(i64, Term)>) -> Result<Vec<Level>, Error> {
    let (goals, sums): (Vec<&Level>, Vec<_>) = old.iter().partition(|level| level.goal.is_some());
    let mut priorities = BTreeMap::from_iter(sums.into_iter().map(|level| {
        let constant = (Literal::TRUE, level.constant);
        (level.priority, [&level.terms[..], &[constant]].concat())
    }));
    for (priority, term) in costs {
        priorities.entry(priority).or_default().push(term);
    }
    let mut levels = levels(priorities)?;
    levels.extend(goals.into_iter().cloned());
    levels.sort_by_key(|level| std::cmp::Reverse(level.priority));
    Ok(levels)
}

fn levels(priorities: BTreeMap<i64, Vec<Term>>) -> Result<Vec<Level>, Error> {
    let level = |(priority, mut terms): (i64, Vec<Term>)| {
        if terms
            .iter()
            .map(|term| u128::from(term.1.unsigned_abs()))
            .sum::<u128>()
            > MAXIMUM_TOTAL
        {
            return Err(Error::CostOverflow { priority });
        }
        let constant = normalise(&mut terms, Literal::constant) as Weight;
        Ok(Level {
            priority,
            constant,
            terms,
            goal: None,
        })
    };
    priorities.into_iter().rev().map(level).collect()
}

/// Whether decisions that know nothing else avoid costs, or take the usual value, false.
pub(crate) fn prefer_low_costs(engine: &mut Engine, levels: &[Level], is_wanted: bool) {
    for &(literal, _) in levels.iter().rev().flat_map(|level| &level.terms) {
        engine.solver.prefer(if is_wanted {
            !literal
        } else {
            literal.variable().negative()
        });
    }
}

/// The costs that a model must beat to be within `bounds`. They may stop short of the last level.
pub(crate) fn ceiling(levels: &[Level], bounds: &[Weight]) -> Vec<Weight> {
    let mut costs = Vec::new();
    for (level, &bound) in levels.iter().zip(bounds) {
        let least = level.constant;
        let most = level.goal.map_or(level.cost(|_| true), |goal| goal.1);
        // No model has such a cost, so the later levels have no say.
        if !(least..=most).contains(&bound) {
            costs.push(bound.clamp(least, most + 1));
            return costs;
        }
        costs.push(bound);
    }
    costs.last_mut().into_iter().for_each(|last| *last += 1);
    costs
}

/// A literal for "the costs are lexicographically at most `bounds`".
pub(crate) fn within_bounds(
    levels: &[Level],
    bounds: &[Weight],
    definitions: &mut Definitions,
    engine: &mut Engine,
) -> Literal {
    let mut within = Literal::TRUE;
    for (level, &bound) in levels.iter().zip(bounds).rev() {
        let mut at_most = |limit: Weight| {
            if let Some((goal, _)) = level.goal {
                return cost_at_most(engine, goal, limit);
            }
            let (terms, bound) = level.at_most(limit);
            definitions.sum(&mut engine.solver, terms, bound)
        };
        let not_above = at_most(bound);
        let below = if within == Literal::TRUE {
            Literal::TRUE
        } else {
            at_most(bound.saturating_sub(1))
        };
        let solver = &mut engine.solver;
        let decided = definitions.disjunction(solver, &mut vec![below, within]);
        within = definitions.conjunction(solver, &mut vec![not_above, decided]);
    }
    definitions.add_sums(&mut engine.solver);
    within
}
