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
/// A success lowers the goal by this share of the open variables, and a failure raises it by
/// `RISE` times that. So about six in seven checks succeed.
const STEP: f64 = 0.005;
const RISE: f64 = 6.0;
/// The share of the way by which the goal moves to where the last set was unfounded already.
const PULL: f64 = 0.1;

/// Splitting into bounding loops costs about half a SAT call. After so many in vain, a partial check
/// does it only once in so many, and otherwise stops at the R operator.
const SPLIT_INTERVAL: u64 = 32;

struct Checked {
    component: Arc<Component>,
    tester: Option<Box<Tester>>,
    /// The SAT calls since bounding loops last spared one on a partial assignment.
    undecided: u64,
}

/// A copy builds its own tester when it needs one.
impl Clone for Checked {
    fn clone(&self) -> Self {
        Self {
            component: Arc::clone(&self.component),
            tester: None,
            undecided: 0,
        }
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
    pub fn extend(&mut self, components: impl Iterator<Item = Component>) {
        for mut component in components {
            component.index();
            self.size += (component.atoms.len() + component.rules.len()) as u64;
            self.components.push(Checked {
                component: Arc::new(component),
                tester: None,
                undecided: 0,
            });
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
            let Checked {
                component,
                tester,
                undecided,
            } = &mut self.components[index];
            let splits =
                budget.is_none() || *undecided % SPLIT_INTERVAL == 0 || *undecided < SPLIT_INTERVAL;
            let finding = find_bounding_loops(component, solver, splits, &mut self.is_member);
            match finding {
                Finding::Undecided => *undecided += 1,
                _ if splits && budget.is_some() => *undecided = 0,
                _ => {}
            }
            let (answer, ticks) = match finding {
                Finding::Stable => (Answer::Unsatisfiable, component.rules.len() as u64),
                Finding::Unfounded => (Answer::Satisfiable, component.rules.len() as u64),
                Finding::Undecided => {
                    self.sat_checks += 1;
                    let tester = tester
                        .get_or_insert_with(|| Box::new(Tester::new(component, solver, settings)));
                    tester.search(component, solver, budget, &mut self.is_member)
                }
            };
            solver.add_ticks(ticks);
            if answer == Answer::Satisfiable {
                if settings.loops == Loops::Elementary {
                    shrink(component, solver, &mut self.is_member);
                }
                component.explain(solver, &self.is_member, &mut self.marks, formula);
                self.first = index;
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
