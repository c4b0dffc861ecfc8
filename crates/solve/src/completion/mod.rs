//! Turns each step of a program into clauses and weight constraints: its completion.
//!
//! An atom that has one rule shares its literal with that rule's body, and equal bodies share
//! theirs. Every variable that is not an atom's is a function of the atoms, so models never repeat.

mod components;
mod conjunctions;
mod definitions;
mod externals;
mod literals;
mod loop_kinds;
mod loops;
mod self_support;
mod settle;
mod shifting;
mod step;
mod supports;
mod window;

use std::sync::Arc;

use founded_cdcl::{Literal, Solver};
use founded_program::{Atom, Cancel, Program};

pub(crate) use definitions::Definitions;
pub(crate) use loop_kinds::LoopKind;

use crate::proof::ProofWriter;
use crate::propagators::LoopPropagator;
use crate::{Options, ProgramLiteral};
use components::Dependencies;
use externals::Externals;
use step::Step;

/// Why a step was not added. The completion is then of no further use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Cancelled,
    /// The step changes the support of an earlier atom, so what was learnt may be false.
    NotModular,
    /// The step closes a loop through an earlier one. That only removes models.
    SpanningLoop,
}

#[derive(Clone, Default)]
pub(crate) struct Completion {
    pub definitions: Definitions,
    /// The literal of each atom.
    pub atoms: Arc<Vec<Literal>>,
    pub externals: Externals,
    /// The atoms on positive loops. Empty unless there is a domain modifier.
    pub loop_kinds: Vec<(Atom, LoopKind)>,
    rules_read: usize,
    externals_read: usize,
    heuristics_read: usize,
}

impl Completion {
    #[inline]
    pub fn literal(&self, literal: ProgramLiteral) -> Literal {
        self.atoms[literal.atom().index()].signed(literal.is_positive())
    }

    pub fn conjunction(&mut self, solver: &mut Solver, literals: &[ProgramLiteral]) -> Literal {
        let mut literals = literals
            .iter()
            .map(|&literal| self.literal(literal))
            .collect();
        self.definitions.conjunction(solver, &mut literals)
    }

    /// How many rules and atoms the program has gained.
    pub fn unread(&self, program: &Program) -> usize {
        let size = program.rules.len() + program.atom_count();
        size.saturating_sub(self.rules_read + self.atoms.len())
    }

    /// Reads what the program has gained.
    pub fn extend(
        &mut self,
        program: &Program,
        options: &Options,
        solver: &mut Solver,
        propagator: &mut LoopPropagator,
        cancel: &Cancel,
    ) -> Result<(), Refusal> {
        let mut step = Step::new(self, program, options, solver, cancel)?;
        step.settle()?;
        step.choose_literals()?;
        let mut dependencies = if options.supported_models {
            Dependencies::default()
        } else {
            step.dependencies()?
        };
        let loop_kinds = options
            .domain_modifier
            .map(|_| step.loop_kinds(&dependencies));
        // A proof's loop formulas are those of the program as it stands.
        if step.solver.proof::<ProofWriter>().is_none() {
            step.shift_hef_components(&mut dependencies);
        }
        step.add_rules(&dependencies, propagator)?;
        self.atoms = Arc::new(step.into_literals());
        self.loop_kinds.extend(loop_kinds.into_iter().flatten());
        self.rules_read = program.rules.len();
        self.externals_read = program.externals.len();
        self.heuristics_read = program.heuristics.len();
        Ok(())
    }
}
