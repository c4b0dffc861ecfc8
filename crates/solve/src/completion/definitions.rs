//! Literals that stand for conjunctions and sums. Each is defined once, however often it is used.

use founded_cdcl::{Literal, Solver, Term, normalise};
use founded_program::Weight;
use rustc_hash::FxHashMap;

use super::conjunctions::Conjunctions;
use crate::proof::{ProofWriter, record, tag};

#[derive(Clone, Default)]
pub(crate) struct Definitions {
    conjunctions: Conjunctions,
    sums: FxHashMap<(Weight, Vec<Term>), Literal>,
    /// Sums wait until the clauses are known, which often settles one of their two directions.
    waiting: Vec<(Literal, Weight, Vec<Term>)>,
    clause: Vec<Literal>,
}

impl Definitions {
    /// The literals are left in no particular state.
    pub fn conjunction(&mut self, solver: &mut Solver, literals: &mut Vec<Literal>) -> Literal {
        self.conjunction_for(solver, literals, None)
    }

    /// If the caller will make the conjunction equivalent to `offer` anyway, that can stand for it.
    pub fn conjunction_for(
        &mut self,
        solver: &mut Solver,
        literals: &mut Vec<Literal>,
        offer: Option<Literal>,
    ) -> Literal {
        literals.retain(|&literal| literal != Literal::TRUE);
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            [] => return Literal::TRUE,
            [only] | [only @ Literal::FALSE, ..] => return only,
            _ if literals.windows(2).any(|pair| pair[0] == !pair[1]) => return Literal::FALSE,
            _ => {}
        }
        let vacancy = match self.conjunctions.find(literals) {
            Ok(known) => return known,
            Err(vacancy) => vacancy,
        };
        // A proof may only define a variable that is new.
        let offer = offer.filter(|_| solver.proof::<ProofWriter>().is_none());
        let defined = offer.unwrap_or_else(|| solver.add_variable().positive());
        record(solver, |proof| {
            proof.step(tag::CONJUNCTION).literals(literals)
        });
        self.conjunctions.insert(vacancy, literals, defined);
        for &literal in literals.iter() {
            solver.add_clause(&[!defined, literal]);
        }
        self.clause.clear();
        self.clause
            .extend(literals.iter().map(|&literal| !literal).chain([defined]));
        solver.add_clause(&self.clause);

        defined
    }

    pub fn disjunction(&mut self, solver: &mut Solver, literals: &mut Vec<Literal>) -> Literal {
        literals.iter_mut().for_each(|literal| *literal = !*literal);
        !self.conjunction(solver, literals)
    }

    /// A literal for `Σ terms ≥ bound`, which means that only after [`Self::add_sums`].
    pub fn sum(&mut self, solver: &mut Solver, mut terms: Vec<Term>, bound: Weight) -> Literal {
        let bound = i128::from(bound) - normalise(&mut terms, Literal::constant);
        if bound <= 0 {
            return Literal::TRUE;
        }
        if bound > terms.iter().map(|term| i128::from(term.1)).sum() {
            return Literal::FALSE;
        }
        *self
            .sums
            .entry((bound as Weight, terms))
            .or_insert_with_key(|(bound, terms)| {
                let defined = solver.add_variable().positive();
                record(solver, |proof| {
                    proof.step(tag::SUM).weight(*bound).terms(terms)
                });
                self.waiting.push((defined, *bound, terms.clone()));
                defined
            })
    }

    pub fn add_sums(&mut self, solver: &mut Solver) {
        solver.propagate_root();
        for (defined, bound, mut terms) in std::mem::take(&mut self.waiting) {
            solver.add_at_least_if(defined, &terms, bound);
            terms.iter_mut().for_each(|term| term.1 = -term.1);
            solver.add_at_least_if(!defined, &terms, 1 - bound);
        }
    }
}
