//! Brings a linear inequality into normal form, and adds it as clauses or as a weight constraint.

use crate::weights::slack_of;
use crate::{Inequality, Literal, Solver, Term, WeightId};

/// Up to this size, "at most one is false" becomes a clause for each pair.
const PAIRWISE_TERMS: usize = 6;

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
        slack: slack_of(terms, bound),
    }
}

impl Solver {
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
        let slack = slack_of(&terms, bound);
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
            terms.insert(0, (!condition, bound));
        }
        self.add_weight_constraint(terms, bound.into(), false);
    }

    /// Adds `condition → Σ terms ≥ bound` in a form that [`Self::raise_bound`] can tighten. The
    /// condition's variable must not be among the terms.
    pub fn add_adjustable(&mut self, condition: Literal, terms: &[Term], bound: i64) -> WeightId {
        self.return_to_root();
        let mut terms = terms.to_vec();
        let mut bound =
            i128::from(bound) - normalise(&mut terms, |literal| self.root_value(literal));
        if let Some(journal) = &mut self.journal {
            journal
                .adjustable
                .push((self.weights.next_id(), inequality(condition, &terms, bound)));
        }
        match self.root_value(condition) {
            Some(true) => {}
            Some(false) => bound = i128::MIN / 2,
            None => terms.push((!condition, i64::MAX)),
        }
        self.add_weight_constraint(terms, bound, true)
    }
}
