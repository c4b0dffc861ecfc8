//! Weight constraints `Σ weight·literal ≥ bound`, propagated by counting.
//!
//! A constraint's slack is the weight that it can still lose. It records its terms in the order in
//! which they became false, so the reason for an implied literal is a prefix of that record.

use crate::assignment::{Assignment, Reason};
use crate::{Conflict, Inequality, Literal, Solver};

/// Up to this size, "at most one is false" becomes a clause for each pair.
const PAIRWISE_TERMS: usize = 6;

/// A literal and its weight.
pub type Term = (Literal, i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WeightId(u32);

#[derive(Clone, Debug)]
struct Constraint {
    slack: i128,
    /// Terms `start..end`, heaviest first. Those before `open` are assigned.
    start: u32,
    open: u32,
    end: u32,
    /// `Weights::falsified[start..falsified_end]` is the record.
    falsified_end: u32,
    /// The weight of the term at `open`, or 0.
    open_weight: i64,
}

#[derive(Clone, Copy, Debug)]
struct Change {
    constraint: u32,
    open: u32,
    weight: i64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Weights {
    constraints: Vec<Constraint>,
    terms: Vec<Term>,
    pub falsified: Vec<Literal>,
    /// For the literals that have a list: each constraint with the literal's weight in it.
    lists: Vec<Vec<(u32, i64)>>,
    log: Vec<Change>,
}

impl Weights {
    pub fn log_size(&self) -> u32 {
        self.log.len() as u32
    }

    pub fn len(&self) -> usize {
        self.constraints.len()
    }

    pub fn undo(&mut self, log_size: u32) {
        for change in self.log.drain(log_size as usize..).rev() {
            let constraint = &mut self.constraints[change.constraint as usize];
            constraint.slack += i128::from(change.weight);
            constraint.falsified_end -= 1;
            if constraint.open != change.open {
                constraint.open = change.open;
                constraint.open_weight = self.terms[change.open as usize].1;
            }
        }
    }

    /// Counts `literal`, whose list this is, as false. A conflict is returned as its reason.
    pub fn falsify(
        &mut self,
        list: u32,
        literal: Literal,
        assignment: &mut Assignment,
    ) -> Result<(), Reason> {
        for &(index, weight) in &self.lists[list as usize - 1] {
            let constraint = &mut self.constraints[index as usize];
            self.log.push(Change {
                constraint: index,
                open: constraint.open,
                weight,
            });
            self.falsified[constraint.falsified_end as usize] = literal;
            constraint.falsified_end += 1;
            constraint.slack -= i128::from(weight);
            if constraint.slack < i128::from(constraint.open_weight) {
                constraint.propagate(&self.terms, assignment)?;
            }
        }
        Ok(())
    }
}

impl Constraint {
    fn propagate(&mut self, terms: &[Term], assignment: &mut Assignment) -> Result<(), Reason> {
        let reason = Reason::Weight {
            start: self.start,
            end: self.falsified_end,
        };
        if self.slack < 0 {
            return Err(reason);
        }
        self.open_weight = 0;
        for &(literal, weight) in &terms[self.open as usize..self.end as usize] {
            if i128::from(weight) <= self.slack {
                self.open_weight = weight;
                break;
            }
            if assignment.value(literal) == 0 {
                assignment.assign(literal, reason);
            }
            self.open += 1;
        }
        Ok(())
    }
}

/// Rewrites a sum so that each variable occurs once, with a positive weight, and none that `value`
/// knows. Returns the constant that was taken out. The weights' absolute total must fit an `i64`.
pub fn normalise(terms: &mut Vec<Term>, value: impl Fn(Literal) -> Option<bool>) -> i128 {
    let mut constant = 0;
    terms.retain_mut(|(literal, weight)| {
        let value = value(*literal);
        if value.unwrap_or(!literal.is_positive()) {
            constant += i128::from(*weight);
        }
        if !literal.is_positive() {
            (*literal, *weight) = (!*literal, -*weight);
        }
        value.is_none()
    });
    terms.sort_unstable();
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += next.1;
        }
        same
    });
    terms.retain_mut(|(literal, weight)| {
        if *weight < 0 {
            constant += i128::from(*weight);
            (*literal, *weight) = (!*literal, -*weight);
        }
        *weight != 0
    });
    constant
}

fn inequality(condition: Literal, terms: &[Term], bound: i128) -> Inequality {
    Inequality {
        condition,
        terms: terms.to_vec(),
        slack: terms.iter().map(|term| i128::from(term.1)).sum::<i128>() - bound,
    }
}

impl Solver {
    /// Adds `Σ terms ≥ bound`.
    pub fn add_at_least(&mut self, terms: &[Term], bound: i64) {
        self.add_at_least_if(Literal::TRUE, terms, bound);
    }

    /// Adds `condition → Σ terms ≥ bound`. Weights may be negative, and their absolute total must
    /// fit an `i64`.
    pub fn add_at_least_if(&mut self, condition: Literal, terms: &[Term], bound: i64) {
        self.return_to_root();
        let mut terms = terms.to_vec();
        // Where the sum matters, the condition is known.
        let known = |literal: Literal| {
            let given = literal.variable() == condition.variable();
            if given {
                Some(literal == condition)
            } else {
                self.root_value(literal)
            }
        };
        let bound = i128::from(bound) - normalise(&mut terms, known);
        if bound <= 0 || self.root_value(condition) == Some(false) {
            return;
        }
        let slack = terms.iter().map(|term| i128::from(term.1)).sum::<i128>() - bound;
        if slack < 0 {
            return self.add_implied_clause(&[!condition]);
        }
        // Sums that differ only in their bounds can share an encoding, which the rewriting below hides.
        let is_clause = terms.iter().all(|term| i128::from(term.1) >= bound);
        let mut journal = self
            .journal
            .take_if(|_| terms.len() > PAIRWISE_TERMS && slack > 0 && !is_clause);
        journal.iter_mut().for_each(|journal| {
            journal
                .inequalities
                .push(inequality(condition, &terms, bound))
        });
        self.add_normalised(condition, terms, bound as i64, slack as i64);
        self.journal = journal.or(self.journal.take());
    }

    /// Uses clauses where they say the same.
    fn add_normalised(
        &mut self,
        condition: Literal,
        mut terms: Vec<Term>,
        mut bound: i64,
        slack: i64,
    ) {
        terms.retain(|&(literal, weight)| {
            if weight > slack {
                self.add_implied_clause(&[!condition, literal]);
                bound -= weight;
            }
            weight <= slack
        });
        if bound <= 0 {
            return;
        }
        terms.iter_mut().for_each(|term| term.1 = term.1.min(bound));
        if terms.iter().all(|term| term.1 == bound) {
            let clause: Vec<Literal> = terms
                .iter()
                .map(|term| term.0)
                .chain([!condition])
                .collect();
            return self.add_implied_clause(&clause);
        }
        if terms.len() <= PAIRWISE_TERMS && terms.iter().all(|term| term.1 > slack / 2) {
            for (index, first) in terms.iter().enumerate() {
                for second in &terms[..index] {
                    self.add_implied_clause(&[!condition, first.0, second.0]);
                }
            }
            return;
        }
        if let Some(journal) = &mut self.journal {
            journal
                .inequalities
                .push(inequality(condition, &terms, bound.into()));
        }
        if self.root_value(condition).is_none() {
            terms.push((!condition, bound));
        }
        self.add_weight_constraint(terms, bound.into());
    }

    /// Adds `condition → Σ terms ≥ bound` in a form that [`Self::raise_bound`] can tighten. The
    /// condition's variable must not be among the terms.
    pub fn add_adjustable(&mut self, condition: Literal, terms: &[Term], bound: i64) -> WeightId {
        self.return_to_root();
        let mut terms = terms.to_vec();
        let mut bound =
            i128::from(bound) - normalise(&mut terms, |literal| self.root_value(literal));
        if let Some(journal) = &mut self.journal {
            journal.adjustable.push((
                WeightId(self.weights.len() as u32),
                inequality(condition, &terms, bound),
            ));
        }
        match self.root_value(condition) {
            Some(true) => {}
            Some(false) => bound = i128::MIN / 2,
            None => terms.push((!condition, i64::MAX)),
        }
        self.add_weight_constraint(terms, bound)
    }

    pub fn raise_bound(&mut self, constraint: WeightId, by: i64) {
        self.return_to_root();
        if let Some(journal) = self.journal.as_mut().filter(|_| by != 0) {
            journal.raised.push((constraint, by));
        }
        let constraint = &mut self.weights.constraints[constraint.0 as usize];
        constraint.slack -= i128::from(by);
        if constraint
            .propagate(&self.weights.terms, &mut self.assignment)
            .is_err()
        {
            self.refute();
        }
    }

    /// The terms are normalised and unassigned.
    fn add_weight_constraint(&mut self, mut terms: Vec<Term>, bound: i128) -> WeightId {
        terms.sort_by_key(|term| std::cmp::Reverse(term.1));
        let weights = &mut self.weights;
        let index = weights.constraints.len() as u32;
        for &(literal, weight) in &terms {
            let list = &mut self.watches.heads[literal.index()].weight_list;
            if *list == 0 {
                weights.lists.push(Vec::with_capacity(1));
                *list = weights.lists.len() as u32;
            }
            weights.lists[*list as usize - 1].push((index, weight));
        }
        let start = weights.terms.len() as u32;
        weights.terms.extend_from_slice(&terms);
        weights
            .falsified
            .resize(weights.terms.len(), Literal::FALSE);
        weights.constraints.push(Constraint {
            slack: terms.iter().map(|term| i128::from(term.1)).sum::<i128>() - bound,
            start,
            open: start,
            end: u32::try_from(weights.terms.len()).expect("the weight constraints exceed 64 GB"),
            falsified_end: start,
            open_weight: 0,
        });
        self.raise_bound(WeightId(index), 0);
        WeightId(index)
    }

    pub(crate) fn weight_conflict(&mut self, reason: Reason) -> Conflict {
        let Reason::Weight { start, end } = reason else {
            unreachable!("not a weight constraint's reason")
        };
        self.conflict.clear();
        self.conflict
            .extend_from_slice(&self.weights.falsified[start as usize..end as usize]);
        Conflict(())
    }
}
