//! Loop formulas, from source pointers and from the stability check.

mod bounding;
mod component;
mod encoding;
mod inlining;
mod loop_formula;
mod relaxation;
mod shrinking;
mod sources;
mod stability;
mod support_graph;
mod tester;
mod unfounded;

use founded_cdcl::{Conflict, Literal, Propagator, Solver};

pub(crate) use component::{Component, ComponentRule};
pub(crate) use loop_formula::{Condition, LoopFormula};

use crate::delegate::Implication;
use crate::proof::{ProofWriter, record, tag};
use crate::settings::EngineSettings;
use sources::Sources;
use stability::Stability;

#[derive(Clone, Default)]
pub(crate) struct LoopPropagator {
    /// A copy of the engine's.
    pub settings: EngineSettings,
    pub sources: Sources,
    pub stability: Stability,
    /// If present, it collects the loop formulas used.
    pub used_formulas: Option<Vec<Implication>>,
    pub components: u64,
    pub loop_formulas: u64,
    formula: LoopFormula,
    /// How long the trail was when each loop formula that the proof still holds was used.
    in_proof: Vec<usize>,
}

impl LoopPropagator {
    pub fn new(settings: &EngineSettings) -> Self {
        Self {
            settings: settings.clone(),
            ..Self::default()
        }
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
            used.push(Implication {
                consequences: formula.consequences.clone(),
                reason: formula.reason.clone(),
            });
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

impl Propagator for LoopPropagator {
    #[inline]
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        while self.in_proof.pop_if(|size| *size > unchanged).is_some() {
            record(solver, |proof| proof.step(tag::FORGET));
        }
        let (settings, formula) = (&self.settings, &mut self.formula);
        if self
            .sources
            .find_unfounded(solver, unchanged, settings.loops, formula)
            || self
                .stability
                .find_unfounded_in_partial(solver, settings, formula)
        {
            return self.apply_formula(solver);
        }
        Ok(())
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        let (settings, formula) = (&self.settings, &mut self.formula);
        if self
            .stability
            .find_unfounded_in_total(solver, settings, formula)
        {
            return self.apply_formula(solver);
        }
        Ok(())
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.sources.graph.literals().for_each(&mut *visit);
        self.stability.literals().for_each(visit);
    }

    fn is_unfinished(&self) -> bool {
        self.stability.is_unfinished
    }
}
