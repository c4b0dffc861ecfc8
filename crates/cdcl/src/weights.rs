//! Weight constraints `Σ weight·literal ≥ bound`, propagated by counting.
//!
//! A constraint's slack is the weight that it can still lose. It records its terms in the order in
//! which they became false, so the reason for an implied literal is a prefix of that record.

use crate::analyse::WIDE_REASON;
use crate::assignment::{Assignment, Reason};
use crate::{Conflict, Literal, Solver};

/// Partial sums would make such a reason no shorter.
const SHORT_REASON: u32 = 3;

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

/// A literal's term in one constraint.
#[derive(Clone, Copy, Debug)]
struct Occurrence {
    constraint: u32,
    /// While this is true it satisfies the constraint alone, and nothing needs counting. What is
    /// skipped then is undone no later than it is.
    escape: Literal,
    weight: i64,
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
    /// For the literals that have a list.
    lists: Vec<Vec<Occurrence>>,
    /// The numbers of the lists whose literals have been released.
    free_lists: Vec<u32>,
    log: Vec<Change>,
    /// By constraint, how many of its reasons learning has used. `None` if it must stay as it is.
    uses: Vec<Option<u32>>,
}

impl Weights {
    pub fn next_id(&self) -> WeightId {
        WeightId(self.constraints.len() as u32)
    }

    pub fn log_size(&self) -> u32 {
        self.log.len() as u32
    }

    pub fn len(&self) -> usize {
        self.constraints.len()
    }

    /// How many terms there are.
    pub fn size(&self) -> usize {
        self.terms.len()
    }

    /// The terms and the slack.
    pub fn get(&self, constraint: WeightId) -> (&[Term], i128) {
        let constraint = &self.constraints[constraint.0 as usize];
        let terms = &self.terms[constraint.start as usize..constraint.end as usize];
        (terms, constraint.slack)
    }

    pub fn all(&self) -> impl Iterator<Item = WeightId> + use<> {
        (0..self.len() as u32).map(WeightId)
    }

    /// Learning has used the reason `falsified[start..end]`.
    pub fn note_use(&mut self, start: u32, end: u32) {
        if end - start > SHORT_REASON {
            let index = self.constraints.partition_point(|one| one.start <= start) - 1;
            self.uses[index] = self.uses[index].map(|uses| uses.saturating_add(1));
        }
    }

    /// The constraints that may be removed and have at least so many uses, those with most first.
    pub fn busiest(&self, least: u32) -> Vec<(WeightId, u32)> {
        let counted = self.all().zip(&self.uses);
        let counted = counted.filter_map(|(constraint, uses)| Some((constraint, (*uses)?)));
        let mut busiest = Vec::from_iter(counted.filter(|&(_, uses)| uses >= least));
        busiest.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
        busiest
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
        for occurrence in &self.lists[list as usize - 1] {
            if assignment.value(occurrence.escape) > 0 {
                continue;
            }
            let (index, weight) = (occurrence.constraint, occurrence.weight);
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

pub(crate) fn slack_of(terms: &[Term], bound: i128) -> i128 {
    terms.iter().map(|term| i128::from(term.1)).sum::<i128>() - bound
}

impl Solver {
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

    /// Removes a constraint from [`Self::add_adjustable`], which must follow from the others.
    pub fn remove_adjustable(&mut self, constraint: WeightId) {
        self.return_to_root();
        self.remove_weight_constraint(constraint);
    }

    /// The terms are normalised and unassigned.
    pub(crate) fn add_weight_constraint(
        &mut self,
        mut terms: Vec<Term>,
        bound: i128,
        is_adjustable: bool,
    ) -> WeightId {
        terms.sort_by_key(|term| std::cmp::Reverse(term.1));
        let least = if is_adjustable {
            i64::MAX.into()
        } else {
            bound
        };
        let heaviest = terms.first().filter(|term| i128::from(term.1) >= least);
        let escape = heaviest.map_or(Literal::FALSE, |term| term.0);
        let weights = &mut self.weights;
        let index = weights.constraints.len() as u32;
        for &(literal, weight) in &terms {
            let list = &mut self.watches.heads[literal.index()].weight_list;
            if *list == 0 {
                *list = weights.free_lists.pop().unwrap_or_else(|| {
                    weights.lists.push(Vec::with_capacity(1));
                    weights.lists.len() as u32
                });
            }
            weights.lists[*list as usize - 1].push(Occurrence {
                constraint: index,
                escape,
                weight,
            });
        }
        weights.uses.push((!is_adjustable).then_some(0));
        let start = weights.terms.len() as u32;
        weights.terms.extend_from_slice(&terms);
        weights
            .falsified
            .resize(weights.terms.len(), Literal::FALSE);
        weights.constraints.push(Constraint {
            slack: slack_of(&terms, bound),
            start,
            open: start,
            end: u32::try_from(weights.terms.len()).expect("the weight constraints exceed 64 GB"),
            falsified_end: start,
            open_weight: 0,
        });
        self.raise_bound(WeightId(index), 0);
        WeightId(index)
    }

    /// At the root. The variables keep their lists, which keeps them from being eliminated.
    pub(crate) fn remove_weight_constraint(&mut self, WeightId(index): WeightId) {
        let weights = &mut self.weights;
        let constraint = &mut weights.constraints[index as usize];
        for term in &weights.terms[constraint.start as usize..constraint.end as usize] {
            let list = self.watches.heads[term.0.index()].weight_list;
            weights.lists[list as usize - 1].retain(|entry| entry.constraint != index);
        }
        constraint.end = constraint.start;
        weights.uses[index as usize] = None;
    }

    /// The root must be fully propagated.
    pub(crate) fn pop_satisfied_weight_constraints(&mut self) {
        let (weights, assignment) = (&mut self.weights, &self.assignment);
        // The root is never undone.
        weights.log.clear();
        while let Some(last) = weights.constraints.last() {
            let terms = &weights.terms[last.start as usize..last.end as usize];
            let open = terms.iter().filter(|term| assignment.value(term.0) == 0);
            if open.map(|term| i128::from(term.1)).sum::<i128>() > last.slack {
                break;
            }
            for term in terms {
                weights.lists[self.watches.heads[term.0.index()].weight_list as usize - 1].pop();
            }
            weights.terms.truncate(last.start as usize);
            weights.falsified.truncate(last.start as usize);
            weights.constraints.pop();
            weights.uses.pop();
        }
    }

    pub(crate) fn is_in_sum(&self, literal: Literal) -> bool {
        let list = self.watches.heads[literal.index()].weight_list;
        list != 0 && !self.weights.lists[list as usize - 1].is_empty()
    }

    /// The variables from `count` on must be in no constraint.
    pub(crate) fn release_weight_lists(&mut self, count: usize) {
        let lists = self.watches.heads[2 * count..].iter();
        let lists = lists.map(|head| head.weight_list);
        self.weights
            .free_lists
            .extend(lists.filter(|&list| list != 0));
    }

    pub(crate) fn weight_conflict(&mut self, reason: Reason) -> Conflict {
        let Reason::Weight { start, end } = reason else {
            unreachable!("not a weight constraint's reason")
        };
        self.weights.note_use(start, end);
        self.analysis.is_wide = end - start >= WIDE_REASON;
        self.conflict.clear();
        self.conflict
            .extend_from_slice(&self.weights.falsified[start as usize..end as usize]);
        Conflict(())
    }
}
