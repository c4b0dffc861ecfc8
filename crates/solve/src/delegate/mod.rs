//! Leaves the search to a SAT solver, as ASSAT (Lin and Zhao 2004) and CMODELS (Giunchiglia,
//! Lierler and Maratea 2006) do.
//!
//! The SAT solver gets the completion as clauses. The native solver keeps all constraints and only
//! propagates each proposed model. That either confirms the model, or yields the loop formulas that
//! it violates.

#[cfg(feature = "cadical")]
mod cadical;
mod encode;
mod process;

use std::sync::{Arc, OnceLock};

use founded_cdcl::{Answer, Literal, Solver, Variable};
use founded_program::Cancel;

use crate::theory::Theory;
use crate::{EngineKind, Error};
use encode::Encoder;

/// What a conflict of the SAT solver counts as, in schedules that go by ticks.
const TICKS_PER_CONFLICT: u64 = 300;

/// Given the values of the observed variables, returns clauses that they violate, or none.
type Objector<'a> = &'a mut dyn FnMut(&[i32]) -> Vec<Vec<i32>>;

/// A SAT solver, spoken to in DIMACS literals.
trait Backend: Send {
    fn add_clause(&mut self, clause: &[i32]);

    /// The variable will be observed in this step or in a later one.
    fn reserve(&mut self, variable: i32);

    fn observe(&mut self, variable: i32);

    /// Adds to `conflicts` those that it had. It may ignore the limit and the objector.
    fn solve(
        &mut self,
        assumptions: &[i32],
        conflict_limit: u64,
        conflicts: &mut u64,
        objector: Objector<'_>,
    ) -> Result<Answer, Error>;

    fn is_true(&self, variable: i32) -> bool;

    /// After `Unsatisfiable`, whether the assumption may be part of the reason.
    fn has_failed(&self, assumption: i32) -> bool;
}

/// Makes the delegates of one solver, and holds the first failure of any of them.
#[derive(Clone, Default)]
pub(crate) struct Delegation {
    pub kind: EngineKind,
    pub more_steps: bool,
    pub seed: u64,
    pub cancel: Cancel,

    pub failure: Arc<OnceLock<Error>>,
}

impl Delegation {
    /// `None` for the native engine. The solver must still be empty.
    pub fn delegate(&self, solver: &mut Solver) -> Option<Delegate> {
        let backend: Box<dyn Backend> = match &self.kind {
            EngineKind::Native => return None,
            EngineKind::Assat { command } if !command.is_empty() => {
                Box::new(process::Process::new(command.clone(), self.cancel.clone()))
            }
            #[cfg(feature = "cadical")]
            _ => Box::new(cadical::Cadical::new(self.seed, self.cancel.clone())),
            #[cfg(not(feature = "cadical"))]
            _ => {
                self.failure.get_or_init(|| Error::NoCadical);
                return None;
            }
        };
        solver.keep_journal();
        Some(Delegate {
            encoder: Encoder::new(backend),
            settings: self.clone(),
            is_observed: Vec::new(),
            theory_size: 0,
            units_sent: 0,
            core: Vec::new(),
            conflicts: 0,
        })
    }
}

pub(crate) struct Delegate {
    encoder: Encoder,
    settings: Delegation,
    is_observed: Vec<bool>,
    /// How large the theory was when its variables were last observed.
    theory_size: usize,
    units_sent: usize,
    pub core: Vec<Literal>,
    pub conflicts: u64,
}

impl Delegate {
    /// After `Satisfiable`, the native solver holds the model.
    pub fn solve(
        &mut self,
        solver: &mut Solver,
        theory: &mut Theory,
        assumptions: &[Literal],
        ticks: u64,
        conflicts: u64,
    ) -> Answer {
        let limit = self
            .conflicts
            .saturating_add(conflicts.min(ticks / TICKS_PER_CONFLICT + 1));
        self.core.clear();
        loop {
            self.send_constraints(solver, theory, assumptions);
            let given: Vec<i32> = assumptions
                .iter()
                .map(|&literal| self.encoder.names.external(literal))
                .collect();
            let (names, before) = (&self.encoder.names, self.conflicts);
            let mut objector = |values: &[i32]| {
                let literals: Vec<Literal> =
                    values.iter().map(|&value| names.native(value)).collect();
                let clauses = objections(solver, theory, &literals);
                clauses
                    .iter()
                    .map(|clause| {
                        clause
                            .iter()
                            .map(|&literal| names.external(literal))
                            .collect()
                    })
                    .collect()
            };
            let result = self.encoder.backend.solve(
                &given,
                limit.saturating_sub(before),
                &mut self.conflicts,
                &mut objector,
            );
            solver.add_ticks((self.conflicts - before + 1) * TICKS_PER_CONFLICT);
            let answer = result.unwrap_or_else(|error| {
                self.settings.failure.get_or_init(|| error);
                Answer::Unknown
            });
            let Encoder { backend, names, .. } = &self.encoder;
            if answer == Answer::Unsatisfiable {
                self.core.extend(
                    assumptions
                        .iter()
                        .filter(|&&literal| backend.has_failed(names.external(literal))),
                );
            }
            if answer != Answer::Satisfiable {
                return answer;
            }
            let variables = (1..solver.variable_count()).map(Variable::from_index);
            let model: Vec<Literal> = variables
                .map(|variable| {
                    variable.literal(backend.is_true(names.external(variable.positive())))
                })
                .collect();
            let clauses = objections(solver, theory, &[assumptions, &model].concat());
            if clauses.is_empty() {
                return answer;
            }
            clauses
                .iter()
                .for_each(|clause| self.encoder.add_clause(clause));
        }
    }

    fn send_constraints(&mut self, solver: &mut Solver, theory: &Theory, assumptions: &[Literal]) {
        solver.propagate_root();
        let encoder = &mut self.encoder;
        for variable in encoder.name_variables(solver.variable_count()) {
            if self.settings.more_steps {
                encoder.backend.reserve(variable);
            }
        }
        if self.settings.kind == EngineKind::Sat && self.theory_size != theory.size() {
            self.theory_size = theory.size();
            self.is_observed.resize(solver.variable_count(), false);
            theory.for_each_literal(|literal| {
                if literal.constant().is_none()
                    && !std::mem::replace(&mut self.is_observed[literal.variable().index()], true)
                {
                    encoder
                        .backend
                        .observe(encoder.names.external(literal).abs());
                }
            });
        }
        solver.trail()[self.units_sent..]
            .iter()
            .for_each(|&unit| encoder.add_clause(&[unit]));
        self.units_sent = solver.trail().len();
        if solver.is_refuted() {
            encoder.add_clause(&[Literal::FALSE]);
        }
        encoder.add_journal(solver.take_journal(), assumptions);
    }
}

/// Clauses that all answer sets satisfy and the literals violate. None if they are an answer set's.
fn objections(solver: &mut Solver, theory: &mut Theory, literals: &[Literal]) -> Vec<Vec<Literal>> {
    theory.used_formulas = Some(Vec::new());
    let is_accepted = solver.accepts(literals, theory);
    let formulas = theory.used_formulas.take().unwrap_or_default();
    if is_accepted {
        return Vec::new();
    }
    let mut is_false = vec![false; 2 * solver.variable_count()];
    literals
        .iter()
        .for_each(|&literal| is_false[(!literal).index()] = true);
    let mut clauses = Vec::new();
    for formula in formulas.iter().filter(|formula| {
        formula
            .reason
            .iter()
            .all(|literal| is_false[literal.index()])
    }) {
        // A clause for each atom is stronger, but repeats the reason.
        let affordable = 1 + 1000 / (formula.reason.len() + 1);
        let violated = formula
            .consequences
            .iter()
            .filter(|literal| is_false[literal.index()])
            .take(affordable);
        clauses.extend(violated.map(|&consequence| [&formula.reason[..], &[consequence]].concat()));
    }
    if clauses.is_empty() {
        clauses.push(solver.core().iter().map(|&literal| !literal).collect());
    }
    clauses
}
