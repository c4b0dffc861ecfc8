//! Leaves the search to a SAT solver, as ASSAT (Lin and Zhao 2004) and CMODELS (Giunchiglia,
//! Lierler and Maratea 2006) do.
//!
//! The SAT solver gets the completion as clauses. The native solver keeps all constraints and only
//! propagates: along with the search if the SAT solver shows its trail, and on each proposed model
//! in any case. That either confirms the model, or yields the loop formulas that it violates.

#[cfg(feature = "cadical")]
mod cadical;
mod encode;
#[cfg(feature = "cadical")]
mod environment;
mod follower;
mod group;
mod process;

use founded_cdcl::{Answer, Journal, Literal, Propagator, Solver, Variable};

use crate::settings::EngineSettings;
use crate::{EngineKind, Error};
use encode::Encoder;
use follower::Follower;

/// What a conflict of the SAT solver counts as, in schedules that go by ticks.
const TICKS_PER_CONFLICT: u64 = 300;

/// A SAT solver, spoken to in DIMACS literals.
trait Backend: Send {
    fn add_clause(&mut self, clause: &[i32]);

    /// The variable may come to be observed after a search.
    fn reserve(&mut self, variable: i32);

    fn observe(&mut self, variable: i32);

    /// Decisions make the literal true, or no longer do. A solver may ignore this.
    fn aim_at(&mut self, _literal: i32, _is_aimed_at: bool) {}

    /// Adds to `conflicts` those that it had. It may ignore the limit and the follower.
    fn solve(
        &mut self,
        assumptions: &[i32],
        conflict_limit: u64,
        conflicts: &mut u64,
        follower: &mut Follower<'_>,
    ) -> Result<Answer, Error>;

    fn is_true(&self, variable: i32) -> bool;

    /// After `Unsatisfiable`, whether the assumption may be part of the reason.
    fn has_failed(&self, assumption: i32) -> bool;
}

/// The propagators that run along a SAT solver's search.
pub(crate) trait Followed: Propagator {
    /// Grows whenever they may read further literals. It is 0 if they never object.
    fn size(&self) -> usize {
        0
    }

    /// From now on, keeps the implications that are worth handing to the SAT solver.
    fn record_implications(&mut self) {}

    /// Ends the recording.
    fn take_implications(&mut self) -> Vec<Implication> {
        Vec::new()
    }
}

impl Followed for () {}

/// All consequences are true, unless a literal of the reason is.
#[derive(Clone)]
pub(crate) struct Implication {
    pub consequences: Vec<Literal>,
    pub reason: Vec<Literal>,
}

/// An empty native solver, and the delegate that the settings ask to search in its place.
pub(crate) fn new_solver(settings: &EngineSettings) -> (Solver, Option<Delegate>) {
    let mut solver = Solver::new();
    solver.set_cancel(settings.cancel.flag());
    solver.set_seed(settings.seed);
    let delegate = Delegate::new(settings);
    if delegate.is_some() {
        solver.keep_journal(Journal::default());
    }
    (solver, delegate)
}

pub(crate) struct Delegate {
    encoder: Encoder,
    settings: EngineSettings,

    /// How large the propagators were when their variables were last observed.
    propagators_size: usize,
    units_sent: usize,
    aimed_at: Vec<i32>,
    /// Literals that later weight constraints will use, to be announced before the first search.
    pub reserved: Vec<Literal>,
    pub core: Vec<Literal>,
    pub conflicts: u64,
}

impl Delegate {
    /// `None` for the native engine. It learns the constraints from the native solver's journal.
    pub fn new(settings: &EngineSettings) -> Option<Self> {
        let cancel = settings.cancel.clone();
        let backend: Box<dyn Backend> = match &settings.kind {
            EngineKind::Native => return None,
            EngineKind::Assat { command } if !command.is_empty() => {
                Box::new(process::Process::new(command.clone(), cancel))
            }
            #[cfg(feature = "cadical")]
            _ => Box::new(cadical::Cadical::new(settings.seed, cancel)),
            #[cfg(not(feature = "cadical"))]
            _ => {
                settings.failure.get_or_init(|| Error::NoCadical);
                return None;
            }
        };
        Some(Self {
            encoder: Encoder::new(backend, settings.kind == EngineKind::Sat),
            settings: settings.clone(),
            propagators_size: 0,
            units_sent: 0,
            aimed_at: Vec::new(),
            reserved: Vec::new(),
            core: Vec::new(),
            conflicts: 0,
        })
    }

    /// From now on decisions make these literals true, and no others. An earlier search must have
    /// known their variables.
    pub fn aim_at(&mut self, wanted: &[Literal]) {
        let Encoder { backend, names, .. } = &mut self.encoder;
        self.aimed_at
            .drain(..)
            .for_each(|literal| backend.aim_at(literal, false));
        self.aimed_at
            .extend(wanted.iter().map(|&literal| names.external(literal)));
        self.aimed_at
            .iter()
            .for_each(|&literal| backend.aim_at(literal, true));
    }

    /// After `Satisfiable`, the native solver holds the model.
    pub fn solve(
        &mut self,
        solver: &mut Solver,
        propagators: &mut dyn Followed,
        assumptions: &[Literal],
        ticks: u64,
        conflicts: u64,
    ) -> Answer {
        let limit = self
            .conflicts
            .saturating_add(conflicts.min(ticks / TICKS_PER_CONFLICT + 1));
        self.core.clear();
        loop {
            self.send_constraints(solver, propagators, assumptions);
            let given: Vec<i32> = assumptions
                .iter()
                .map(|&literal| self.encoder.names.external(literal))
                .collect();
            let before = self.conflicts;
            let mut follower = Follower::new(solver, propagators, &self.encoder.names);
            let result = self.encoder.backend.solve(
                &given,
                limit.saturating_sub(before),
                &mut self.conflicts,
                &mut follower,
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
            let clauses = objections(solver, propagators, &[assumptions, &model].concat());
            if clauses.is_empty() {
                return answer;
            }
            clauses
                .iter()
                .for_each(|clause| self.encoder.add_clause(clause));
        }
    }

    fn send_constraints(
        &mut self,
        solver: &mut Solver,
        propagators: &mut dyn Followed,
        assumptions: &[Literal],
    ) {
        solver.start_following(propagators);
        let encoder = &mut self.encoder;
        let is_later = self.units_sent > 0;
        for variable in encoder.name_variables(solver.variable_count()) {
            if self.settings.more_steps || is_later {
                encoder.backend.reserve(variable);
            }
        }
        self.reserved.drain(..).for_each(|literal| {
            encoder
                .backend
                .reserve(encoder.names.external(literal).abs())
        });
        if std::mem::replace(&mut self.propagators_size, propagators.size()) != propagators.size() {
            propagators.for_each_literal(&mut |literal| encoder.observe(literal));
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
fn objections(
    solver: &mut Solver,
    propagators: &mut dyn Followed,
    literals: &[Literal],
) -> Vec<Vec<Literal>> {
    propagators.record_implications();
    let is_accepted = solver.accepts(literals, propagators);
    let formulas = propagators.take_implications();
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
