//! The search loop: propagate, then learn from a conflict or decide.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::additions::Revisit;
use crate::assignment::Reason;
use crate::standing::Standing;
use crate::{Conflict, Literal, Propagator, Solver};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    /// Under the assumptions in [`Solver::core`]; while enumerating, no model is left.
    Unsatisfiable,
    /// Cancelled, or at a limit.
    Unknown,
}

/// Search stops when one of the totals in its statistics reaches its limit.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub conflicts: u64,
    pub restarts: u64,
    pub ticks: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            conflicts: u64::MAX,
            restarts: u64::MAX,
            ticks: u64::MAX,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SearchState {
    pub cancel: Arc<AtomicBool>,
    pub interrupt: Arc<AtomicBool>,
    pub limits: Limits,
    pub assumptions: Vec<Literal>,
    /// How many assumptions are known to be true.
    pub assumed: usize,
    /// See [`Solver::assume_at_once`].
    pub assumes_at_once: bool,
    pub standing: Standing,
    pub core: Vec<Literal>,
    /// The part of the trail that has stayed since the propagator last ran.
    pub unchanged: usize,
    pub keep_conflict: bool,
    /// What the propagator allows in the current search.
    pub may_search_locally: bool,
    pub may_simplify: bool,
    asks_for_decisions: bool,
    /// The levels up to this one record what enumeration has covered, so no backjump undoes them.
    pub floor: u32,
    /// Unit clauses learnt while the root was out of reach.
    pub late_units: Vec<Literal>,
    /// By rising position.
    pub revisits: Vec<Revisit>,
    /// The conflict at hand is only a propagator's request to go back to this level.
    pub requested_level: Option<u32>,
}

impl Solver {
    pub fn solve(&mut self, assumptions: &[Literal]) -> Answer {
        self.solve_with(assumptions, &mut ())
    }

    /// Every call on one solver must be given the same propagator.
    pub fn solve_with(
        &mut self,
        assumptions: &[Literal],
        propagator: &mut dyn Propagator,
    ) -> Answer {
        self.heed(propagator);
        self.prepare(assumptions);
        self.resume(propagator)
    }

    pub(crate) fn heed(&mut self, propagator: &dyn Propagator) {
        self.search.may_search_locally = propagator.allows_local_search();
        self.search.may_simplify = propagator.allows_simplification();
        self.search.asks_for_decisions = propagator.makes_decisions();
    }

    /// Whether propagation and the propagator's check accept the literals. Nothing is decided, so
    /// they must settle all that the check reads. A refusal leaves a core.
    pub fn accepts(&mut self, literals: &[Literal], propagator: &mut dyn Propagator) -> bool {
        self.prepare(literals);
        self.search.core.clear();
        while !self.refuted {
            let mut result = self.propagate_with(propagator);
            if result.is_ok() && self.search.assumed == literals.len() {
                result = propagator.check(self);
                if result.is_ok() {
                    return true;
                }
            }
            let goes_on = if result.is_ok() {
                self.assume_next(propagator)
            } else {
                self.resolve_conflict(propagator)
            };
            if !goes_on {
                break;
            }
        }
        false
    }

    /// The assumptions and decisions from which the rest of the assignment follows.
    pub fn decisions(&self) -> impl Iterator<Item = Literal> {
        let is_decided = |literal: &Literal| {
            self.level_of(*literal) > 0
                && self.assignment.of(literal.variable()).reason == Reason::None
        };
        self.trail()[self.root_size()..]
            .iter()
            .copied()
            .filter(is_decided)
    }

    pub(crate) fn prepare(&mut self, assumptions: &[Literal]) {
        self.return_to_root();
        self.begin_search(assumptions);
    }

    pub(crate) fn begin_search(&mut self, assumptions: &[Literal]) {
        if self.level() == 0 {
            self.propagate_root();
        }
        self.search.standing.is_active = false;
        self.search.assumptions.clear();
        self.search.assumptions.extend_from_slice(assumptions);
        self.search.assumed = 0;
        self.order_new_variables();
        self.order_for(self.restarts.mode);
        self.phases.forget_target();
        self.walks.begin_search();
    }

    /// After `Unsatisfiable`, assumptions that cannot all hold.
    pub fn core(&self) -> &[Literal] {
        &self.search.core
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.search.limits = limits;
    }

    /// Goes on after `Unknown`, if nothing has been added since.
    pub fn resume(&mut self, propagator: &mut dyn Propagator) -> Answer {
        self.search.core.clear();
        while !self.refuted {
            if self.propagate_with(propagator).is_err() {
                if !self.resolve_conflict(propagator) {
                    break;
                }
            } else if self.search.assumed < self.search.assumptions.len() {
                if !self.assume_next(propagator) {
                    break;
                }
            } else if self.must_stop() {
                return Answer::Unknown;
            } else if self.maintain() {
                continue;
            } else if let Some(variable) = self.next_variable() {
                self.statistics.decisions += 1;
                let decision = match self.steering.is_active() {
                    true => self.steered_decision(variable),
                    false => self.phases.choose(variable, self.restarts.mode),
                };
                if !self.search.asks_for_decisions {
                    self.decide(decision);
                } else if self.decide_with(propagator, decision).is_err()
                    && !self.resolve_conflict(propagator)
                {
                    break;
                }
            } else {
                let variables = self.variable_count();
                match propagator.check(self) {
                    Ok(()) if self.variable_count() == variables => return Answer::Satisfiable,
                    Err(_) if !self.resolve_conflict(propagator) => break,
                    _ => {}
                }
            }
        }
        Answer::Unsatisfiable
    }

    /// Lets the propagator choose, unless a leader is still open.
    fn decide_with(
        &mut self,
        propagator: &mut dyn Propagator,
        fallback: Literal,
    ) -> Result<(), Conflict> {
        let size = self.trail().len();
        let chosen = match self.steering.leads(fallback.variable()) {
            true => None,
            false => propagator.decide(self, fallback)?,
        };
        if self.trail().len() == size {
            let open = chosen.filter(|&literal| self.value(literal).is_none());
            self.decide(open.unwrap_or(fallback));
        }
        Ok(())
    }

    pub fn is_cancelled(&self) -> bool {
        founded_platform::run_timers();
        self.search.cancel.load(Ordering::Relaxed)
    }

    /// Whether it is cancelled, interrupted or at a limit.
    pub fn must_stop(&self) -> bool {
        let (limits, done) = (&self.search.limits, &self.statistics);
        done.conflicts >= limits.conflicts
            || done.restarts >= limits.restarts
            || done.ticks >= limits.ticks
            || self.is_cancelled()
            || self.search.interrupt.load(Ordering::Relaxed)
    }

    /// Does one piece of housekeeping, if any is due.
    fn maintain(&mut self) -> bool {
        let conflicts = self.statistics.conflicts;
        if self.restarts.is_due() {
            self.restart();
        } else if self.named_sums.are_waiting() {
            self.name_sums();
        } else if self.connection.is_due(conflicts) {
            self.trade();
        } else if self.reductions.is_due(conflicts) {
            self.reduce();
        } else if self.is_simplification_due() && self.search.floor == 0 && self.search.may_simplify
        {
            self.simplify();
        } else if self.is_mode_over() {
            self.switch_mode();
        } else if self.phases.is_rephasing_due(conflicts) {
            self.backtrack(self.restart_level());
            self.phases.rephase(conflicts);
        } else {
            return false;
        }
        true
    }

    pub(crate) fn propagate_with(
        &mut self,
        propagator: &mut dyn Propagator,
    ) -> Result<(), Conflict> {
        self.revisit()?;
        loop {
            self.propagate()?;
            let size = self.assignment.trail.len();
            let unchanged = std::mem::replace(&mut self.search.unchanged, size);
            propagator.propagate(self, unchanged)?;
            if self.assignment.trail.len() == size {
                return Ok(());
            }
        }
    }

    pub(crate) fn decide(&mut self, literal: Literal) {
        self.open_level();
        self.assignment.assign(literal, Reason::None);
    }

    pub(crate) fn assumption_level(&self) -> u32 {
        u32::from(!self.search.assumptions.is_empty())
    }

    pub(crate) fn restart_level(&self) -> u32 {
        self.search.floor.max(self.assumption_level())
    }

    /// Assigns the next open assumption. Returns false, with a core, at a false one.
    pub(crate) fn assume_next(&mut self, propagator: &dyn Propagator) -> bool {
        if self.level() == 0 {
            self.open_level();
        }
        while let Some(&assumption) = self.search.assumptions.get(self.search.assumed) {
            self.search.assumed += 1;
            match self.value(assumption) {
                Some(true) => {}
                Some(false) => {
                    let _ = self.conflict_on(&[assumption]);
                    self.search.core.push(assumption);
                    self.trace_core(propagator);
                    self.keep_assumptions(self.search.standing.starts.len());
                    return false;
                }
                None => {
                    self.note_assumption();
                    self.assignment.assign(assumption, Reason::None);
                    if !self.search.assumes_at_once {
                        break;
                    }
                }
            }
        }
        true
    }

    /// After a conflict among the assumptions.
    pub(crate) fn finish_core(&mut self, propagator: &dyn Propagator) {
        self.trace_core(propagator);
        self.keep_assumptions(self.search.standing.starts.len().saturating_sub(1));
    }

    fn trace_core(&mut self, propagator: &dyn Propagator) {
        let mut core = std::mem::take(&mut self.search.core);
        self.trace_conflict(&mut core, propagator);
        if self.proof.0.is_some() {
            self.proof
                .derive(&core.iter().map(|&literal| !literal).collect::<Vec<_>>());
        }
        self.search.core = core;
    }
}
