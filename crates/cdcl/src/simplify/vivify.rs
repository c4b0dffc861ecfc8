//! Shortens good learnt clauses by assuming their literals false in turn (Luo et al. 2017).

use std::cmp::Reverse;

use crate::clauses::{ClauseId, Status};
use crate::reduce::MIDDLE_GLUE;
use crate::{Literal, Solver};

impl Solver {
    pub(super) fn vivify(&mut self, budget: u64) {
        let deadline = self.statistics.ticks + budget;
        let mut shortened = Vec::new();
        for (literals, clause) in self.vivification_order() {
            if self.statistics.ticks >= deadline || self.is_cancelled() {
                break;
            }
            let status = Status {
                vivified: true,
                ..self.clauses.status(clause)
            };
            self.clauses.set_status(clause, status);
            let needed = self.needed_literals(&literals);
            if needed.len() < literals.len() {
                self.proof.derive(&needed);
                self.delete_clause(clause);
                shortened.push((
                    Status {
                        glue: status
                            .glue
                            .min(needed.len().saturating_sub(1).min(u16::MAX.into()) as u16),
                        ..status
                    },
                    needed,
                ));
            }
        }
        self.retract(0);
        self.collect_clauses();
        shortened
            .iter()
            .for_each(|(status, literals)| self.insert_clause(literals, *status));
        self.propagate_root();
    }

    /// Frequent literals first and like clauses together, so that neighbours share decisions.
    fn vivification_order(&self) -> Vec<(Vec<Literal>, ClauseId)> {
        let candidates = self.clauses.learnt().filter(|&clause| {
            let status = self.clauses.status(clause);
            !status.vivified && status.used > 0 && status.glue <= MIDDLE_GLUE
        });
        let mut candidates: Vec<_> = candidates
            .map(|clause| (self.clauses.literals(clause).to_vec(), clause))
            .collect();
        let mut counts = vec![0u32; self.watches.heads.len()];
        candidates
            .iter()
            .flat_map(|candidate| &candidate.0)
            .for_each(|literal| counts[literal.index()] += 1);
        let rank = |literal: &Literal| (Reverse(counts[literal.index()]), *literal);
        candidates
            .iter_mut()
            .for_each(|candidate| candidate.0.sort_unstable_by_key(rank));
        candidates.sort_by(|first, second| first.0.iter().map(rank).cmp(second.0.iter().map(rank)));
        candidates
    }

    /// A part of the clause that is implied as well.
    fn needed_literals(&mut self, clause: &[Literal]) -> Vec<Literal> {
        let mut matched = 0;
        let mut needed = Vec::new();
        for &literal in clause {
            if matched < self.level() && self.assignment.decision(matched + 1) == !literal {
                matched += 1;
                continue;
            }
            if self.value(literal).is_none() || self.level_of(literal) > matched {
                self.retract(matched);
            }
            match self.value(literal) {
                Some(false) => {}
                Some(true) => {
                    needed.push(!literal);
                    let _ = self.conflict_on(&[literal]);
                    return self.clause_from_conflict(needed);
                }
                None => {
                    self.decide(!literal);
                    if self.propagate().is_err() {
                        let needed = self.clause_from_conflict(needed);
                        self.retract(matched);
                        return needed;
                    }
                    matched += 1;
                }
            }
        }
        clause.to_vec()
    }

    fn clause_from_conflict(&mut self, mut assumed: Vec<Literal>) -> Vec<Literal> {
        self.trace_conflict(&mut assumed, &());
        assumed.iter().map(|&literal| !literal).collect()
    }
}
