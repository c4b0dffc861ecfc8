//! The search within one neighbourhood: for another model that costs no more, and then for better
//! ones. Once gains have become rare, it searches longer and accepts slightly worse models.

use std::cmp::Reverse;

use fastrand::Rng;
use founded_cdcl::{Answer, Limits, Literal, Propagator};
use founded_program::Weight;

use super::budget::{Bounded, Budget};
use super::choices::Choices;
use super::guesses::Guesses;
use super::subproblem::Subproblem;
use crate::Model;
use crate::engine::Engine;
use crate::optimise::Level;

/// A move also ends after so many ticks for each conflict that it may take.
const TICKS_FOR_CONFLICT: u64 = 20_000;
/// What a vain move adds to the patience, and what a gain leaves of it.
const PATIENCE_STEP: f64 = 0.002;
const PATIENCE_KEPT: f64 = 0.98;
/// After so many moves without a new best model, a move may lose. The mean of the allowed loss is
/// this part of the usual gain.
const STAGNATION: u64 = 300;
const LOSS: f64 = 0.5;

/// What the moves of one batch try for, and how.
pub(super) struct Aim<'a> {
    pub levels: &'a [Level],
    /// The first level that is not known to be at its optimum.
    pub open_level: usize,
    /// The moves improve on so many levels.
    pub depth: usize,
    /// If the last of those is an integer cost, the literal for a lower one.
    pub lower_goal: Option<Literal>,
    pub fixes_false: bool,
    pub is_led_by_costs: bool,
    pub conflicts: f64,
}

pub(super) struct MoveResult {
    /// The neighbourhood has no better model.
    pub is_finished: bool,
    pub has_gained: bool,
    pub has_changed_goal: bool,
}

pub(super) struct Mover {
    pub engine: Engine,
    budget: Budget,
    /// With their values, and the costs, in the model that it stands at.
    pub choices: Choices,
    pub costs: Vec<Weight>,
    pub best: Model,
    pub random: Rng,
    /// A factor on the conflicts of each move.
    patience: f64,
    moves_since_best: u64,
    usual_gain: f64,
}

impl Mover {
    /// The engine must be given over to fixing.
    pub fn new(mut engine: Engine, guesses: &Guesses, best: &Model) -> Self {
        let mut budget = Budget::default();
        engine.solver.unfix(0);
        Self {
            choices: Choices::new(guesses, &best.values, &mut engine, &mut budget),
            costs: best.costs.clone(),
            best: best.clone(),
            random: Rng::with_seed(engine.seed()),
            patience: 1.0,
            moves_since_best: 0,
            usual_gain: 0.0,
            engine,
            budget,
        }
    }

    /// Goes on from a model that another search has found.
    pub fn adopt(&mut self, model: &Model) {
        self.choices.adopt(&model.values);
        self.costs.clone_from(&model.costs);
        self.best.clone_from(model);
        self.moves_since_best = 0;
    }

    pub fn fix(&mut self, literals: &[Literal]) -> bool {
        let mut propagator = Bounded(&mut self.budget, &mut self.engine.propagators);
        self.engine.solver.fix(literals, &mut propagator)
    }

    /// The caller must undo the last fixed level afterwards.
    pub fn search(&mut self, subproblem: &Subproblem, aim: &Aim<'_>) -> MoveResult {
        self.moves_since_best += 1;
        let before = self.costs.clone();
        let conflicts = (self.patience * aim.conflicts) as u64;
        let done = self.engine.solver.statistics();
        self.engine.solver.set_limits(Limits {
            conflicts: (done.conflicts + conflicts).min(self.engine.limits.conflicts),
            ticks: done.ticks + conflicts * TICKS_FOR_CONFLICT,
            ..Limits::default()
        });
        self.budget.open(&self.engine.solver, &subproblem.terms);
        self.order_decisions(subproblem, aim);
        let is_finished = self.descend(subproblem, aim);
        self.budget.close();

        let has_gained = self.costs < before;
        self.patience = match has_gained {
            true => (self.patience * PATIENCE_KEPT).max(1.0),
            false => self.patience + PATIENCE_STEP,
        };
        if has_gained {
            let gain = (before[aim.open_level] - self.costs[aim.open_level]).max(0);
            self.usual_gain += (gain as f64 - self.usual_gain) / 10.0;
        }
        MoveResult {
            is_finished,
            has_gained,
            has_changed_goal: differ_in_goal(aim.levels, &before, &self.costs),
        }
    }

    /// Returns whether the search has finished.
    fn descend(&mut self, subproblem: &Subproblem, aim: &Aim<'_>) -> bool {
        let mut limit = self.first_limit(aim);
        let fixable = subproblem.variables.iter().filter(|&&variable| {
            let choice = self.choices.number(variable);
            choice.is_some_and(|choice| self.choices.is_fixable(choice, aim.fixes_false))
        });
        let changes = Vec::from_iter(fixable.map(|&variable| !self.choices.value(variable)));
        // Where no choice has been freed, only a gain counts as a change.
        let mut is_strict = changes.is_empty();
        if !is_strict {
            self.engine.solver.add_clause_while_fixed(&changes);
        }
        loop {
            if is_strict && aim.lower_goal.is_some_and(|lower| !self.fix(&[lower])) {
                return true;
            }
            self.budget.limit((0..aim.depth).map(|index| {
                let gain = Weight::from(is_strict && index + 1 == aim.depth);
                let is_sum = aim.levels[index].goal.is_none();
                if is_sum {
                    limit[index] - subproblem.paid[index] - gain
                } else {
                    0
                }
            }));
            let mut propagator = Bounded(&mut self.budget, &mut self.engine.propagators);
            match self.engine.solver.search_while_fixed(&mut propagator) {
                Answer::Satisfiable if !self.engine.propagators.is_unfinished() => {}
                answer => return answer == Answer::Unsatisfiable,
            }
            match self.found_costs(subproblem, aim.levels) {
                Some(costs) if costs <= limit => {
                    self.accept(&costs, subproblem, aim.levels);
                    if differ_in_goal(aim.levels, &limit, &costs) {
                        return false;
                    }
                    limit = costs;
                }
                // It is as good on the levels that the budget knows, and worse on a later one.
                Some(_) if !is_strict => {}
                _ => return false,
            }
            is_strict = true;
            self.engine.solver.return_to_fixed();
        }
    }

    /// The costs that the first model of a move may have.
    fn first_limit(&mut self, aim: &Aim<'_>) -> Vec<Weight> {
        let mut limit = self.costs.clone();
        let level = &aim.levels[aim.open_level];
        if self.moves_since_best > STAGNATION && level.goal.is_none() {
            let loss = -(1.0 - self.random.f64()).ln() * LOSS * self.usual_gain;
            // Costs are within 2^62, so the sum fits.
            limit[aim.open_level] += (loss as Weight).min(1 << 60);
        }
        limit
    }

    /// Later calls of `decide_first` go before earlier ones.
    fn order_decisions(&mut self, subproblem: &Subproblem, aim: &Aim<'_>) {
        // Among alternatives, taking one settles most. Elsewhere it may only add what is not needed.
        let value = !self.choices.needs_false_ones || self.random.u8(..4) == 0;
        let (mut others, mut choices) = (Vec::new(), Vec::new());
        for &variable in &subproblem.variables {
            match self.choices.number(variable) {
                Some(choice) => choices.push(self.choices.literal(choice).signed(value)),
                None => others.push(variable.negative()),
            }
        }
        self.random.shuffle(&mut choices);
        let mut terms = Vec::from_iter(&subproblem.terms);
        self.random.shuffle(&mut terms);
        terms.sort_by_key(|term| (Reverse(term.level), term.weight));
        let savings = Vec::from_iter(terms.iter().map(|term| !term.literal));
        let order = match aim.is_led_by_costs {
            true => [others, choices, savings],
            false => [others, savings, choices],
        };
        let solver = &mut self.engine.solver;
        order
            .iter()
            .for_each(|literals| solver.decide_first(literals));
        solver.add_ticks(subproblem.variables.len() as u64);
    }

    /// `None` if an integer overflows, which the complete search reports if it matters.
    fn found_costs(&self, subproblem: &Subproblem, levels: &[Level]) -> Option<Vec<Weight>> {
        let solver = &self.engine.solver;
        let mut costs = subproblem.paid.clone();
        for term in subproblem
            .terms
            .iter()
            .filter(|term| solver.is_true(term.literal))
        {
            costs[term.level as usize] += term.weight;
        }
        if let Some(integers) = &self.engine.propagators.integers {
            let assignment = integers.assignment(solver, true).ok()?;
            for (cost, level) in costs.iter_mut().zip(levels) {
                *cost = level
                    .goal
                    .map_or(*cost, |(goal, _)| assignment.costs()[goal]);
            }
        }
        Some(costs)
    }

    fn accept(&mut self, costs: &[Weight], subproblem: &Subproblem, levels: &[Level]) {
        self.choices
            .read(&self.engine.solver, &subproblem.variables);
        self.costs.copy_from_slice(costs);
        if costs < &self.best.costs[..] && self.best.read(&self.engine, levels) {
            debug_assert_eq!(self.best.costs, costs);
            self.moves_since_best = 0;
        }
    }
}

fn differ_in_goal(levels: &[Level], one: &[Weight], other: &[Weight]) -> bool {
    (0..levels.len()).any(|index| levels[index].goal.is_some() && one[index] != other[index])
}
