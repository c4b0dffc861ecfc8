//! Decisions as the user wants them: default signs, random variables, and variables that lead.

use fastrand::Rng;

use crate::{Literal, Solver, Variable};

/// How many variables are drawn for a random decision before the usual one is made instead.
const DRAWS: usize = 64;
/// For how many conflicts a model is expected near the last.
const NEAR_CONFLICTS: u64 = 8;

/// The value of a decided variable that has no saved phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DefaultSign {
    /// What the search itself would choose.
    #[default]
    Auto,
    Positive,
    Negative,
    Random,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decisions {
    pub sign: DefaultSign,
    /// Not even a saved phase overrides the sign.
    pub is_sign_fixed: bool,
    /// The share of decisions that are made on a random variable.
    pub random_frequency: f64,
}

impl Decisions {
    fn sets_signs(&self) -> bool {
        self.sign != DefaultSign::Auto || self.is_sign_fixed
    }
}

/// A variable that is decided before all that do not lead, and the value that it is given, if any.
pub type Leader = (Variable, Option<bool>);

#[derive(Clone, Debug)]
pub(crate) struct Steering {
    /// False while nothing here changes a decision.
    is_active: bool,
    decisions: Decisions,
    random: Rng,
    /// By variable, for a leader its value. Empty if none leads.
    leaders: Vec<Option<Option<bool>>>,
    /// By variable, the priority that was asked for.
    priorities: Vec<i16>,
    /// Learnt clauses are not minimised before this many conflicts.
    pub minimise_from: u64,
}

impl Default for Steering {
    fn default() -> Self {
        Self {
            is_active: false,
            decisions: Decisions::default(),
            random: Rng::with_seed(0),
            leaders: Vec::new(),
            priorities: Vec::new(),
            minimise_from: 0,
        }
    }
}

impl Steering {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Whether target phases must stay out of the saved ones.
    pub fn sets_signs(&self) -> bool {
        self.decisions.sets_signs()
    }

    pub fn leads(&self, variable: Variable) -> bool {
        matches!(self.leaders.get(variable.index()), Some(Some(_)))
    }

    /// Notes the priority, and returns the nearest one that keeps the leaders first.
    pub fn admit_priority(&mut self, variable: Variable, priority: i16) -> i16 {
        let index = variable.index();
        self.priorities
            .resize(self.priorities.len().max(index + 1), 0);
        self.priorities[index] = priority;
        match self.leaders.get(index) {
            Some(Some(_)) => priority.max(1),
            _ if self.leaders.is_empty() => priority,
            _ => priority.min(0),
        }
    }

    pub fn truncate(&mut self, count: usize) {
        self.leaders.truncate(count);
        self.priorities.truncate(count);
    }

    fn update_activity(&mut self) {
        self.is_active = self.decisions != Decisions::default() || !self.leaders.is_empty();
    }
}

impl Solver {
    pub fn set_decisions(&mut self, decisions: Decisions, seed: u64) {
        self.steering.decisions = decisions;
        self.steering.random = Rng::with_seed(seed);
        self.steering.update_activity();
    }

    /// Makes the next search start from the user's signs, if there are any, and not where the last ended.
    pub fn return_to_default_signs(&mut self) {
        if self.steering.sets_signs() {
            self.return_to_root();
            self.phases.forget_saved();
        }
    }

    /// Replaces the leaders. No priority, phase or random decision can put another variable before
    /// them or change their values. So if a model gives a leader the other value, no model that
    /// agrees on the leaders decided earlier does better.
    pub fn set_leaders(&mut self, leaders: &[Leader]) {
        if leaders.is_empty() && self.steering.leaders.is_empty() {
            return;
        }
        self.return_to_root();
        let count = self.variable_count();
        let steering = &mut self.steering;
        steering.leaders = vec![None; if leaders.is_empty() { 0 } else { count }];
        for &(variable, value) in leaders {
            steering.leaders[variable.index()] = Some(value);
        }
        steering.priorities.resize(count, 0);
        steering.update_activity();
        for index in 0..count {
            self.set_priority(Variable::from_index(index), self.steering.priorities[index]);
        }
    }

    /// The next few conflicts only lead away from the last model. Their clauses are long and little
    /// used, and minimising them would take most of an enumeration's time. Nor do they call for a restart.
    pub fn expect_near_model(&mut self) {
        self.steering.minimise_from = self.statistics.conflicts + NEAR_CONFLICTS;
        self.restarts.postpone();
    }

    /// The decision to make, where the search's own order has chosen `variable`.
    pub(crate) fn steered_decision(&mut self, variable: Variable) -> Literal {
        let variable = self.random_variable(variable).unwrap_or(variable);
        let steering = &mut self.steering;
        if let Some(&Some(Some(value))) = steering.leaders.get(variable.index()) {
            return variable.literal(value);
        }
        if !steering.sets_signs() {
            return self.phases.choose(variable, self.restarts.mode);
        }
        let default = match steering.decisions.sign {
            DefaultSign::Auto => None,
            DefaultSign::Positive => Some(true),
            DefaultSign::Negative => Some(false),
            DefaultSign::Random => Some(steering.random.bool()),
        };
        self.phases
            .choose_with(variable, default, steering.decisions.is_sign_fixed)
    }

    /// Now and then, an open variable with the same priority as `usual`.
    fn random_variable(&mut self, usual: Variable) -> Option<Variable> {
        let count = self.variable_count();
        let Steering {
            decisions, random, ..
        } = &mut self.steering;
        if random.f64() >= decisions.random_frequency {
            return None;
        }
        let mut drawn = (0..DRAWS).map(|_| Variable::from_index(random.usize(..count)));
        drawn.find(|&variable| {
            self.assignment.value(variable.positive()) == 0
                && self.order.priority(variable) == self.order.priority(usual)
        })
    }
}
