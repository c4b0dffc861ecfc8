//! The search for a better cost at one priority, in which cores and branch and bound take turns.

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;

use super::Level;
use super::bound::Bound;
use super::cores::Cores;
use super::residue::Residue;
use super::turns::Turns;
use crate::engine::Engine;
use crate::proof::{record, tag};

#[derive(Clone)]
pub(super) struct Improvement {
    /// Stands for "the cost is below `upper`", or not above it for lasting cores, and switches on
    /// what follows from that.
    pub guard: Literal,
    bound: Bound,
    cores: Cores,
}

impl Improvement {
    /// `known` are cores to start from, as negated softs.
    pub fn new(
        engine: &mut Engine,
        level: &Level,
        known: &[Vec<Literal>],
        is_lasting: bool,
        is_last_query: bool,
    ) -> Self {
        let guard = engine.add_guard_for(is_lasting);
        record(&mut engine.solver, |proof| proof.step(tag::GUARD));
        // What such a guard excludes is never wanted again, and the root can simplify it away.
        if is_lasting && is_last_query {
            engine.solver.add_clause(&[guard]);
        }
        let bound = Bound::new(engine, guard);
        let mut residue = Residue::new(level, guard, is_lasting);
        known.iter().for_each(|core| residue.add_core(engine, core));
        Self {
            guard,
            bound,
            cores: Cores::new(residue),
        }
    }

    /// Looks for a model that costs less than `upper`, and reports each lower bound on the way.
    pub fn search(
        &mut self,
        engine: &mut Engine,
        turns: &mut Turns,
        level: &Level,
        upper: Weight,
        assumptions: &[Literal],
        report: impl Fn(Weight),
    ) -> Answer {
        let Self {
            guard,
            bound,
            cores,
        } = self;
        bound.tighten(engine, upper);
        while !cores.proves(engine, upper) {
            let overtime = u64::from(turns.is_for_cores) * cores.overtime();
            if engine.ticks() >= turns.end + overtime {
                let (ticks, variables) = (engine.ticks(), engine.solver.variable_count());
                turns.next(ticks, variables, cores.progress(upper));
            }
            let switch = bound.switch.signed(!turns.is_for_cores);
            let assumptions = [assumptions, &[switch, *guard]].concat();
            let known = cores.residue.core_count();
            let answer = if turns.is_for_cores {
                bound.forget_cores(engine);
                cores.search(engine, &assumptions, upper, turns.end + overtime)
            } else {
                bound.impose(engine, level, cores);
                engine.solve_within(&assumptions, turns.end, u64::MAX)
            };
            // As in clingo, each core is reported. They speak only of the models below `upper`.
            for lower in cores
                .residue
                .bounds_from(known)
                .chain([cores.residue.lower()])
            {
                report(lower.min(upper));
            }
            match answer {
                Answer::Satisfiable
                    if level.cost(|literal| engine.solver.is_true(literal)) >= upper => {}
                Answer::Unknown if !engine.must_stop() => {}
                _ => return answer,
            }
        }
        Answer::Unsatisfiable
    }

    /// `optimum` is given if the search goes on among the models that have it.
    pub fn end(
        self,
        engine: &mut Engine,
        optimum: Option<Weight>,
        will_enumerate: bool,
        assumptions: &mut Vec<Literal>,
    ) {
        let keep = |optimum| self.cores.residue.keep(engine, optimum, will_enumerate);
        match optimum.is_some_and(keep) {
            _ if engine.solver.root_value(self.guard) == Some(true) => {}
            true => assumptions.push(self.guard),
            false => engine.solver.add_implied_clause(&[!self.guard]),
        }
        self.bound.remove(engine);
    }
}
