//! Lexicographic optimisation, one priority at a time.
//!
//! Branch and bound asks for a model that beats the best one. Core guidance assumes that no cost
//! is paid, and raises a lower bound when that fails. The two take turns on one solver, so each
//! profits from what the other learns.

mod bound;
mod cores;
mod descent;
mod dive;
mod exhaustive;
mod improvement;
mod lower;
mod nested;
mod objective;
mod residue;
mod shrink;
mod turns;

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;

pub(crate) use descent::cost_at_most;
pub(crate) use dive::Dives;
pub use lower::LowerBound;
pub(crate) use objective::{
    Level, ceiling, objective, prefer_low_costs, with_costs, within_bounds,
};

use crate::Strategy;
use crate::engine::Engine;
use crate::proof::{ProofWriter, record, tag};
use descent::Descent;
use exhaustive::refutes_less_than;
use improvement::Improvement;
use nested::NestedCores;
use turns::Turns;

/// With so many priorities, the work for one must not depend on the size of the program.
pub(crate) const MANY_PRIORITIES: usize = 16;

#[derive(Clone)]
pub(crate) struct Optimiser {
    /// Nothing is asked after this query, so the optimum of a priority may be fixed for good.
    is_last_query: bool,
    is_in_team: bool,
    /// The optimal models will be searched once the optimum is known.
    will_enumerate: bool,
    /// The index of the level being optimised.
    level: usize,
    improvement: Option<Improvement>,
    turns: Turns,
    descent: Descent,
    dives: Dives,
    /// For the first level. They are sought on the first call.
    nested: Option<NestedCores>,
    lower: LowerBound,
}

impl Optimiser {
    pub fn new(
        strategy: Strategy,
        dives: Dives,
        is_last_query: bool,
        will_enumerate: bool,
        lower: LowerBound,
    ) -> Self {
        Self {
            is_last_query,
            is_in_team: false,
            will_enumerate,
            level: 0,
            improvement: None,
            turns: Turns::new(strategy),
            descent: Descent::default(),
            dives,
            nested: None,
            lower,
        }
    }

    pub fn will_enumerate(&self) -> bool {
        self.will_enumerate
    }

    /// Whether the lower bound is on a steady way to the optimum.
    pub fn is_rising(&self) -> bool {
        self.nested.as_ref().is_some_and(NestedCores::is_rising)
    }

    /// The first of the guards that serve the priority at hand.
    pub fn first_guard(&self) -> Option<Literal> {
        Some(self.improvement.as_ref()?.guard)
    }

    /// In a team the two strategies get a thread each.
    ///
    /// Shared clauses may rest on a fixed optimum, which no better model exceeds. That fails where
    /// the user can still exclude the model that has it, so with `more_steps` nothing is fixed.
    pub fn join_team(&mut self, member: usize, more_steps: bool) {
        self.is_in_team = true;
        self.is_last_query &= !more_steps;
        if self.turns.strategy == Strategy::Auto {
            self.turns.strategy = [
                Strategy::BranchAndBound,
                Strategy::CoreGuided,
                Strategy::Auto,
            ][member.min(2)];
        }
    }

    pub fn first_model(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        assumptions: &[Literal],
    ) -> Answer {
        if let Some(answer) = self.seek_nested_cores(engine, &levels[0], None, assumptions) {
            return answer;
        }
        match self.dives.find_model(engine, levels, 0, assumptions) {
            true => Answer::Satisfiable,
            false => engine.solve(assumptions),
        }
    }

    /// Gives an answer if the engine must stop first, or holds a model that costs less than `upper`.
    fn seek_nested_cores(
        &mut self,
        engine: &mut Engine,
        level: &Level,
        upper: Option<Weight>,
        assumptions: &[Literal],
    ) -> Option<Answer> {
        let uses_cores = matches!(self.turns.strategy, Strategy::Auto | Strategy::CoreGuided);
        if !uses_cores || !self.dives.are_allowed {
            return None;
        }
        let nested = self
            .nested
            .get_or_insert_with(|| NestedCores::new(engine, level));
        let answer = nested.search(
            engine,
            assumptions,
            upper.map(|upper| upper - level.constant),
        )?;
        self.lower.raise(0, level.constant + nested.gain);
        let cost = level.cost(|literal| engine.solver.is_true(literal));
        (answer == Answer::Unknown || upper.is_none_or(|upper| cost < upper)).then_some(answer)
    }

    /// Once there is a model no core of the assumptions is needed, so the last query makes them facts.
    pub fn settle_assumptions(&self, engine: &mut Engine, assumptions: &mut Vec<Literal>) {
        if self.is_last_query {
            for assumption in assumptions.drain(..) {
                engine.solver.add_clause(&[assumption]);
            }
        }
    }

    /// Looks for a model that beats `best`. `Unsatisfiable` means that there is none. `best` is
    /// a model's costs or a [`ceiling`].
    pub fn improve(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        best: &[Weight],
        assumptions: &mut Vec<Literal>,
    ) -> Answer {
        if let Some(answer) = self.seek_nested_cores(engine, &levels[0], Some(best[0]), assumptions)
        {
            return answer;
        }
        self.dives.note_model();
        loop {
            let (level, upper) = (&levels[self.level], best[self.level]);
            let is_last = self.level + 1 == levels.len();
            let is_final =
                self.is_last_query && !self.is_in_team && is_last && !self.will_enumerate;
            let answer = match level.goal {
                Some((goal, _)) => self.descend(engine, goal, upper, assumptions, is_final),
                None => self.improve_sum(engine, levels, best, assumptions),
            };
            if answer != Answer::Unsatisfiable {
                return answer;
            }
            self.lower.raise(self.level, upper);
            let is_over = self.level + 1 == best.len();
            let optimum = (!is_over || self.will_enumerate).then_some(upper);
            self.end_improvement(engine, optimum, assumptions);
            record(&mut engine.solver, |proof| {
                proof.step(tag::OPTIMUM).weight(upper)
            });
            if is_over {
                return answer;
            }
            self.fix_level(engine, level, upper, assumptions);
        }
    }

    /// Tries what is quick before the cores and branch and bound.
    fn improve_sum(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        best: &[Weight],
        assumptions: &[Literal],
    ) -> Answer {
        let (level, upper) = (&levels[self.level], best[self.level]);
        let (is_new, is_last) = (self.improvement.is_none(), self.level + 1 == levels.len());
        // A proof has no step for these refutations, nor for cores that outlast their priority.
        let has_proof = engine.solver.proof::<ProofWriter>().is_some();
        let is_one_of_many = is_new && self.dives.are_allowed && levels.len() >= MANY_PRIORITIES;
        let forced = level.cost(|literal| engine.solver.root_value(literal) == Some(true));
        if !has_proof
            && (forced >= upper
                || (is_one_of_many && refutes_less_than(engine, level, upper, assumptions)))
        {
            return Answer::Unsatisfiable;
        }
        if is_new && !is_last {
            let dives = &mut self.dives;
            if dives.beat(engine, levels, self.level, best, assumptions) {
                return Answer::Satisfiable;
            } else if dives.was_stopped {
                return Answer::Unknown;
            }
        }
        let is_lasting = (self.will_enumerate || !is_last || self.is_last_query) && !has_proof;
        let improvement = self.improvement.get_or_insert_with(|| {
            self.turns.begin_priority();
            let nested = self.nested.as_mut().filter(|_| self.level == 0);
            let known = nested.map(NestedCores::take).unwrap_or_default();
            Improvement::new(engine, level, &known, is_lasting, self.is_last_query)
        });
        let report = |lower| self.lower.raise(self.level, lower);
        improvement.search(engine, &mut self.turns, level, upper, assumptions, report)
    }

    /// From now on, `assumptions` allow only models with the optimal costs.
    pub fn keep_optimal(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        optimum: &[Weight],
        assumptions: &mut Vec<Literal>,
    ) {
        self.end_improvement(engine, Some(optimum[self.level]), assumptions);
        engine.retire_guards();
        while let Some(level) = levels.get(self.level) {
            self.fix_level(engine, level, optimum[self.level], assumptions);
        }
    }

    fn end_improvement(
        &mut self,
        engine: &mut Engine,
        optimum: Option<Weight>,
        assumptions: &mut Vec<Literal>,
    ) {
        if let Some(improvement) = self.improvement.take() {
            improvement.end(engine, optimum, self.will_enumerate, assumptions);
        }
    }

    fn fix_level(
        &mut self,
        engine: &mut Engine,
        level: &Level,
        optimum: Weight,
        assumptions: &mut Vec<Literal>,
    ) {
        self.level += 1;
        if let Some((goal, _)) = level.goal {
            self.descent = Descent::default();
            let optimal = cost_at_most(engine, goal, optimum);
            return match self.is_last_query {
                true => engine.solver.add_clause(&[optimal]),
                false => assumptions.push(optimal),
            };
        }
        let mut condition = Literal::TRUE;
        if !self.is_last_query {
            condition = engine.add_guard_for(true);
            assumptions.push(condition);
        }
        let (terms, bound) = level.at_most(optimum);
        engine.solver.add_at_least_if(condition, &terms, bound);
        engine.solver.propagate_root();
    }
}
