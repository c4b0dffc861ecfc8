//! The stability check for components with a head cycle, where source pointers miss some
//! unfounded sets: those in which two atoms of one disjunction hold each other up.
//!
//! Total assignments must be checked. A set that is already unfounded on fewer decisions gives a
//! far stronger loop formula, so partial ones are checked too, as long as that keeps paying.

use std::sync::Arc;

use founded_cdcl::{Answer, Literal, Solver};

use super::bounding::{Finding, find_bounding_loops};
use super::shrinking::shrink;
use super::tester::Tester;
use super::{Component, LoopFormula};
use crate::settings::EngineSettings;
use crate::{EngineKind, Loops};

/// The ticks for a partial check, and those that may be wasted at first, by unit of size.
const EFFORT: u64 = 15;
const INITIAL_CREDIT: u64 = 10;
/// A set is generalised with so many times the ticks that finding it took, and with those that the
/// search has used since the set before.
const GENERALISING_EFFORT: u64 = 5;
/// A success lowers the goal by this share of the open variables, and a failure raises it by
/// `RISE` times that. So about six in seven checks succeed.
const STEP: f64 = 0.005;
const RISE: f64 = 6.0;
/// The share of the way by which the goal moves to where the last set was unfounded already.
const PULL: f64 = 0.1;

/// The R operator and splitting into bounding loops each cost about half a SAT call. After
/// `PATIENCE` tries in vain, one of them is tried only once in `RETRY_INTERVAL` checks.
const PATIENCE: u64 = 8;
const RETRY_INTERVAL: u64 = 32;

/// Counts the checks since a shortcut last spared a SAT call.
#[derive(Clone, Copy, Default)]
struct Drought(u64);

impl Drought {
    fn allows_try(self) -> bool {
        self.0 < PATIENCE || self.0.is_multiple_of(RETRY_INTERVAL)
    }
}

struct Checked {
    component: Arc<Component>,
    tester: Option<Box<Tester>>,
    r_operator: Drought,
    splitting: Drought,
}

impl Checked {
    fn new(component: Arc<Component>) -> Self {
        Self {
            component,
            tester: None,
            r_operator: Drought::default(),
            splitting: Drought::default(),
        }
    }

    /// The polynomial part of the check, as far as it has been paying.
    fn narrow(&mut self, solver: &Solver, is_member: &mut Vec<bool>) -> Finding {
        let splits = self.splitting.allows_try();
        let finding = if splits || self.r_operator.allows_try() {
            find_bounding_loops(&self.component, solver, splits, is_member)
        } else {
            is_member.clear();
            is_member.resize(self.component.atoms.len(), true);
            Finding::Undecided
        };
        self.r_operator.0 += 1;
        self.splitting.0 += 1;
        match finding {
            Finding::Undecided => {}
            Finding::Founded => self.r_operator.0 = 0,
            Finding::Stable | Finding::Unfounded => self.splitting.0 = 0,
        }
        finding
    }
}

/// A copy builds its own tester when it needs one.
impl Clone for Checked {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.component))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Stability {
    components: Vec<Checked>,
    /// The one that last had an unfounded set. A check starts there, and goes round.
    first: usize,
    /// Roughly what one check of every component costs at least.
    size: u64,
    is_member: Vec<bool>,
    marks: Vec<bool>,
    /// The ticks of partial checks that found nothing.
    wasted: u64,
    /// The search's ticks when the last set was found.
    last_set: u64,
    /// How long the trail must be for a partial check. It moves so that most of them succeed.
    goal: f64,
    /// How many partial checks in a row found nothing.
    failures: i32,
    /// The last check was cancelled, so its candidate must not be taken for an answer set.
    pub is_unfinished: bool,
    pub checks: u64,
    pub sat_checks: u64,
}

impl Stability {
    pub fn extend(&mut self, components: impl Iterator<Item = Component>, may_rewrite: bool) {
        for mut component in components {
            component.index();
            if may_rewrite && component.inline_terms() {
                component.index();
            }
            self.size += (component.atoms.len() + component.rules.len()) as u64;
            self.components.push(Checked::new(Arc::new(component)));
        }
    }

    /// They are built anew when needed, and then obey the current settings.
    pub fn drop_testers(&mut self) {
        for checked in &mut self.components {
            checked.tester = None;
        }
    }

    pub fn component_count(&self) -> usize {
        self.components.len()
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.components
            .iter()
            .flat_map(|checked| checked.component.literals())
    }

    pub fn find_unfounded_in_total(
        &mut self,
        solver: &mut Solver,
        settings: &EngineSettings,
        formula: &mut LoopFormula,
    ) -> bool {
        self.checks += self.components.len() as u64;
        let answer = self.check(solver, None, settings, formula);
        self.is_unfinished = answer == Answer::Unknown;
        answer == Answer::Satisfiable
    }

    pub fn find_unfounded_in_partial(
        &mut self,
        solver: &mut Solver,
        settings: &EngineSettings,
        formula: &mut LoopFormula,
    ) -> bool {
        let assigned = solver.trail().len();
        if self.components.is_empty()
            || settings.kind != EngineKind::Native
            || (assigned as f64) < self.goal
            || assigned == solver.variable_count()
            || self.credit(solver) < self.size
        {
            return false;
        }
        let budget = if solver.level() == 0 {
            self.credit(solver)
        } else {
            EFFORT * self.size
        };
        let found = self.check(solver, Some(budget), settings, formula) == Answer::Satisfiable;
        if !found {
            let rise = RISE * step(solver) * 2f64.powi(self.failures);
            self.goal = (self.goal + rise).max(assigned as f64 + 1.0);
            self.failures = (self.failures + 1).min(10);
        }
        found
    }

    /// How many more ticks may be wasted.
    fn credit(&self, solver: &Solver) -> u64 {
        let useful = solver.statistics().ticks - self.wasted;
        (useful + INITIAL_CREDIT * self.size).saturating_sub(self.wasted)
    }

    /// `Satisfiable` means that `formula` holds an unfounded set. A partial check has a budget of ticks.
    fn check(
        &mut self,
        solver: &mut Solver,
        budget: Option<u64>,
        settings: &EngineSettings,
        formula: &mut LoopFormula,
    ) -> Answer {
        for index in (self.first..self.components.len()).chain(0..self.first) {
            let finding = self.components[index].narrow(solver, &mut self.is_member);
            let Checked {
                component, tester, ..
            } = &mut self.components[index];
            let (answer, ticks) = match finding {
                Finding::Founded | Finding::Stable => {
                    (Answer::Unsatisfiable, component.rules.len() as u64)
                }
                Finding::Unfounded => (Answer::Satisfiable, component.rules.len() as u64),
                Finding::Undecided => {
                    self.sat_checks += 1;
                    let tester = tester
                        .get_or_insert_with(|| Box::new(Tester::new(component, solver, settings)));
                    let (answer, mut ticks) =
                        tester.search(component, solver, budget, &mut self.is_member);
                    if answer == Answer::Satisfiable {
                        let searched = solver.statistics().ticks - self.last_set;
                        let effort = GENERALISING_EFFORT * ticks + searched;
                        ticks += tester.generalise(effort, &mut self.is_member);
                    }
                    (answer, ticks)
                }
            };
            solver.add_ticks(ticks);
            if answer == Answer::Satisfiable {
                if settings.loops == Loops::Elementary {
                    shrink(component, solver, &mut self.is_member);
                }
                component.explain(solver, &self.is_member, &mut self.marks, formula);
                self.first = index;
                self.last_set = solver.statistics().ticks;
                self.lower_goal(solver, formula);
                return answer;
            }
            self.wasted += budget.map_or(0, |_| ticks);
            if answer == Answer::Unknown {
                return answer;
            }
        }
        Answer::Unsatisfiable
    }

    fn lower_goal(&mut self, solver: &Solver, formula: &LoopFormula) {
        let needed = formula
            .reason
            .iter()
            .map(|&literal| solver.position_of(literal) + 1)
            .max()
            .unwrap_or(0) as f64;
        self.goal = self.goal.min(solver.trail().len() as f64);
        self.goal -= step(solver).max((self.goal - needed) * PULL);
        self.failures = 0;
    }
}

fn step(solver: &Solver) -> f64 {
    STEP * (solver.variable_count() - solver.root_size()) as f64
}
