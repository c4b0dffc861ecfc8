//! Lexicographic optimisation, one priority at a time.
//!
//! Branch and bound asks for a model that beats the best one. Core guidance assumes that no cost
//! is paid, and raises a lower bound when that fails. The two take turns on one solver, so each
//! profits from what the other learns.

mod cores;
mod descent;
mod lower;
mod objective;
mod turns;

use founded_cdcl::{Answer, Literal, WeightId};
use founded_program::Weight;

pub(crate) use lower::LowerBound;
pub(crate) use objective::{Level, ceiling, objective, with_costs, within_bounds};

use crate::Strategy;
use crate::engine::Engine;
use crate::proof::{ProofWriter, record, tag};
use cores::Cores;
use descent::{Descent, cost_at_most};
use turns::Turns;

/// The search for a better cost at one priority.
#[derive(Clone)]
struct Improvement {
    /// Stands for "the cost is below `upper`", or not above it for lasting cores, and switches on
    /// what follows from that.
    guard: Literal,
    /// Switches on the bound itself. Core guidance leaves it off, as it would bloat the cores.
    bounded: Literal,
    constraint: WeightId,
    upper: Weight,
    cores: Cores,
}

#[derive(Clone)]
pub(crate) struct Optimiser {
    strategy: Strategy,
    /// Nothing is asked after this query, so the optimum of a priority may be fixed for good.
    is_last_query: bool,
    /// The optimal models will be searched once the optimum is known.
    will_enumerate: bool,
    /// The index of the level being optimised.
    level: usize,
    improvement: Option<Improvement>,
    turns: Turns,
    descent: Descent,
    lower: LowerBound,
}

impl Optimiser {
    pub fn new(
        strategy: Strategy,
        is_last_query: bool,
        will_enumerate: bool,
        lower: LowerBound,
    ) -> Self {
        Self {
            strategy,
            is_last_query,
            will_enumerate,
            level: 0,
            improvement: None,
            turns: Turns::default(),
            descent: Descent::default(),
            lower,
        }
    }

    pub fn will_enumerate(&self) -> bool {
        self.will_enumerate
    }

    /// In a team the two strategies get a thread each, and clauses that are shared must not depend
    /// on a fixed optimum.
    pub fn join_team(&mut self, member: usize) {
        self.is_last_query = false;
        if self.strategy == Strategy::Auto {
            self.strategy = [
                Strategy::BranchAndBound,
                Strategy::CoreGuided,
                Strategy::Auto,
            ][member.min(2)];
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
        loop {
            let (level, upper) = (&levels[self.level], best[self.level]);
            let is_last = self.level + 1 == levels.len();
            // A proof has no step for cores that outlast their priority.
            let is_lasting =
                (self.will_enumerate || !is_last) && engine.solver.proof::<ProofWriter>().is_none();
            let is_final = self.is_last_query && is_last && !self.will_enumerate;
            let answer = match level.goal {
                Some((goal, _)) => self.descend(engine, goal, upper, assumptions, is_final),
                None => self.improve_level(engine, level, upper, assumptions, is_lasting),
            };
            if answer != Answer::Unsatisfiable {
                return answer;
            }
            self.lower.raise(self.level, upper);
            self.end_improvement(engine, upper, assumptions);
            record(&mut engine.solver, |proof| {
                proof.step(tag::OPTIMUM).weight(upper)
            });
            if self.level + 1 == best.len() {
                return answer;
            }
            self.fix_level(engine, level, upper, assumptions);
        }
    }

    /// From now on, `assumptions` allow only models with the optimal costs.
    pub fn keep_optimal(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        optimum: &[Weight],
        assumptions: &mut Vec<Literal>,
    ) {
        self.end_improvement(engine, optimum[self.level], assumptions);
        engine.retire_guards();
        while let Some(level) = levels.get(self.level) {
            self.fix_level(engine, level, optimum[self.level], assumptions);
        }
    }

    fn end_improvement(
        &mut self,
        engine: &mut Engine,
        optimum: Weight,
        assumptions: &mut Vec<Literal>,
    ) {
        let Some(Improvement {
            guard,
            bounded,
            cores,
            ..
        }) = self.improvement.take()
        else {
            return;
        };
        match cores.keep(engine, optimum, self.will_enumerate) {
            true if self.is_last_query => engine.solver.add_clause(&[guard]),
            true => assumptions.push(guard),
            false => engine.solver.add_implied_clause(&[!guard]),
        }
        engine.solver.add_implied_clause(&[!bounded]);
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
    }

    fn improve_level(
        &mut self,
        engine: &mut Engine,
        level: &Level,
        upper: Weight,
        assumptions: &[Literal],
        is_lasting: bool,
    ) -> Answer {
        let improvement = self.improvement.get_or_insert_with(|| {
            self.turns.begin_priority();
            let guard = engine.add_guard_for(is_lasting);
            record(&mut engine.solver, |proof| proof.step(tag::GUARD));
            let (terms, bound) = level.at_most(upper);
            let bounded = engine.add_guard();
            record(&mut engine.solver, |proof| {
                proof.step(tag::CONJUNCTION).literals(&[guard])
            });
            let constraint = engine.solver.add_adjustable(bounded, &terms, bound);
            Improvement {
                guard,
                bounded,
                constraint,
                upper: upper + 1,
                cores: Cores::new(level, guard, is_lasting),
            }
        });
        if upper < improvement.upper {
            record(&mut engine.solver, |proof| {
                proof.step(tag::BOUND).weight(upper - 1)
            });
            engine
                .solver
                .raise_bound(improvement.constraint, improvement.upper - upper);
            improvement.upper = upper;
        }

        loop {
            if improvement.cores.proves(engine, upper) {
                return Answer::Unsatisfiable;
            }
            if engine.ticks() >= self.turns.end {
                let (ticks, variables) = (engine.ticks(), engine.solver.variable_count());
                let progress = improvement.cores.progress(upper);
                self.turns.next(self.strategy, ticks, variables, progress);
            }
            let assumptions = [
                assumptions,
                &[
                    improvement.guard,
                    improvement.bounded.signed(!self.turns.is_for_cores),
                ],
            ]
            .concat();
            let answer = if self.turns.is_for_cores {
                improvement
                    .cores
                    .search(engine, &assumptions, upper, self.turns.end)
            } else {
                engine.solve_within(&assumptions, self.turns.end, u64::MAX)
            };
            // The cores speak only of the models below `upper`.
            self.lower
                .raise(self.level, improvement.cores.lower().min(upper));
            match answer {
                Answer::Satisfiable
                    if level.cost(|literal| engine.solver.is_true(literal)) >= upper => {}
                Answer::Unknown if !engine.must_stop() => {}
                _ => return answer,
            }
        }
    }
}
