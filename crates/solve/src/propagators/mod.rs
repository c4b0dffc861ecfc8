//! All that the completion leaves out, as one propagator: loop formulas, `#edge` and `#heuristic`.

mod acyclicity;
mod domain;
mod loops;

use founded_cdcl::{Conflict, Literal, Propagator, Solver};

pub(crate) use loops::{Component, ComponentRule, Condition, LoopFormula};

use crate::proof::{ProofWriter, record, tag};
use acyclicity::Acyclicity;
use domain::Domain;
use loops::{Sources, Stability};

#[derive(Clone, Default)]
pub(crate) struct Propagators {
    pub sources: Sources,
    pub stability: Stability,
    pub acyclicity: Acyclicity,
    pub domain: Domain,

    /// If present, it collects the loop formulas used.
    pub used_formulas: Option<Vec<LoopFormula>>,
    pub components: u64,
    pub loop_formulas: u64,
    formula: LoopFormula,
    /// How long the trail was when each loop formula that the proof still holds was used.
    in_proof: Vec<usize>,
}

impl Propagators {
    /// Grows with each cyclic component and each edge.
    pub fn size(&self) -> usize {
        self.components as usize + self.acyclicity.edge_count
    }

    /// The last candidate was not checked to its end, and must not be taken for an answer set.
    pub fn is_unfinished(&self) -> bool {
        self.stability.is_unfinished || self.acyclicity.is_unfinished
    }

    /// Every literal that the propagators reads or sets.
    pub fn for_each_literal(&self, mut visit: impl FnMut(Literal)) {
        self.sources.graph.literals().for_each(&mut visit);
        self.stability.literals().for_each(&mut visit);
        self.acyclicity.literals().for_each(&mut visit);
        self.domain.literals().for_each(&mut visit);
    }

    /// Makes the unfounded set false. A formula that is violated is learnt, as it tends to recur.
    fn apply_formula(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        self.loop_formulas += 1;
        let formula = &mut self.formula;
        let size = solver.trail().len();
        if let Some(proof) = solver.proof::<ProofWriter>() {
            proof.step(tag::LOOP).atoms(&formula.atoms);
            self.in_proof.push(size);
        }
        formula
            .reason
            .retain(|&literal| solver.level_of(literal) > 0);
        if let Some(used) = &mut self.used_formulas {
            used.push(formula.clone());
        }
        let violated = formula
            .consequences
            .iter()
            .filter(|&&literal| solver.is_false(literal));
        let violated = violated
            .copied()
            .min_by_key(|&literal| solver.position_of(literal));
        formula.reason.extend(violated);
        formula.reason.sort_unstable();
        formula.reason.dedup();
        if violated.is_some() {
            return Err(solver.reject(&formula.reason, true));
        }

        solver.imply(&formula.consequences, &formula.reason);
        Ok(())
    }
}

impl Propagator for Propagators {
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        while self.in_proof.pop_if(|size| *size > unchanged).is_some() {
            record(solver, |proof| proof.step(tag::FORGET));
        }
        self.domain.update(solver, unchanged);
        self.acyclicity.rewind(unchanged);
        if self
            .sources
            .find_unfounded(solver, unchanged, self.stability.loops, &mut self.formula)
        {
            return self.apply_formula(solver);
        }
        if self
            .stability
            .find_unfounded_in_partial(solver, &mut self.formula)
        {
            return self.apply_formula(solver);
        }
        self.acyclicity
            .propagate(solver, &self.stability.delegation.cancel)
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self
            .stability
            .find_unfounded_in_total(solver, &mut self.formula)
        {
            return self.apply_formula(solver);
        }
        Ok(())
    }
}
