//! All that the completion leaves out, as one propagator: loop formulas, `#edge` and `#heuristic`.

mod acyclicity;
mod bounding;
mod component;
mod domain;
mod shrinking;
mod sources;
mod stability;
mod support_graph;
mod tester;
mod unfounded;

use founded_cdcl::{Conflict, Literal, Propagator, Solver};
use founded_program::{Atom, Weight};

pub(crate) use component::{Component, ComponentRule};

use crate::proof::{ProofWriter, record, tag};
use acyclicity::Acyclicity;
use domain::Domain;
use sources::Sources;
use stability::Stability;

/// A literal of a body, seen from one component.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub literal: Literal,
    pub weight: Weight,
    /// Its number, if it is a positive atom of that component.
    pub internal: Option<u32>,
}

/// An unfounded set, with the part of the assignment that makes it so.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoopFormula {
    pub atoms: Vec<Atom>,
    /// The complements of the atoms' literals.
    pub consequences: Vec<Literal>,
    /// False literals, one of which would have to be true for the set to have external support.
    pub reason: Vec<Literal>,
}

impl LoopFormula {
    pub fn clear(&mut self) {
        self.atoms.clear();
        self.consequences.clear();
        self.reason.clear();
    }

    pub fn add_atom(&mut self, atom: Atom, literal: Literal) {
        self.atoms.push(atom);
        self.consequences.push(!literal);
    }
}

#[derive(Clone, Default)]
pub(crate) struct Theory {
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

impl Theory {
    pub fn add_components(&mut self, components: impl Iterator<Item = Component>) {
        self.stability.extend(components);
    }

    /// Grows whenever the theory does.
    pub fn size(&self) -> usize {
        self.components as usize + self.acyclicity.edge_count
    }

    /// Every literal that the theory reads or sets.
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

impl Propagator for Theory {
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
        if self.stability.check_partial(solver, &mut self.formula) {
            return self.apply_formula(solver);
        }
        self.acyclicity.propagate(solver)
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self.stability.check_total(solver, &mut self.formula) {
            return self.apply_formula(solver);
        }
        Ok(())
    }
}
