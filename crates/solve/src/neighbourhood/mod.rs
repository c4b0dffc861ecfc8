//! Large neighbourhood search: most choices of a good model are fixed, and a short search looks for
//! a better way to make the others. It works on a copy of the engine and only supplies models, in
//! turns with the complete search.

mod batch;
mod budget;
mod choices;
mod guesses;
mod kinds;
mod moves;
mod selection;
mod shares;
mod starts;
mod subproblem;
mod turns;

use std::sync::Arc;

use founded_cdcl::Literal;

pub(crate) use guesses::Guesses;
pub(crate) use turns::Pace;

use crate::Model;
use crate::engine::Engine;
use crate::optimise::{Level, LowerBound, prefer_low_costs};
use batch::Planner;
use moves::Mover;
use starts::random_start;
use turns::Turns;

/// The first random start avoids costs, which is worth waiting for. It gets so many turns' ticks.
const FIRST_START_TURNS: u64 = 3;

/// After so many starts in vain, the complete search ignores the objective until it has a model.
const FAILED_STARTS: usize = 2;

/// What a query asks for.
pub(crate) struct Task<'a> {
    pub assumptions: &'a [Literal],
    pub levels: &'a [Level],
    pub lower: &'a LowerBound,
    /// A proof of the optimum is on its way, however wide the gap still is.
    pub is_lower_rising: bool,
    /// As for [`Engine::copy_under`].
    pub first_guard: Option<Literal>,
}

enum Stage {
    /// Nothing has been copied yet.
    Waiting,
    Starting(Box<Engine>),
    Moving(Box<(Mover, Planner)>),
    /// It has nothing more to offer.
    Over,
}

pub(crate) struct NeighbourhoodSearch {
    guesses: Arc<Guesses>,
    turns: Turns,
    starts: usize,
    /// See [`FAILED_STARTS`].
    ignores_costs: bool,
    stage: Stage,
}

/// A copy is for another thread, and starts afresh.
impl Clone for NeighbourhoodSearch {
    fn clone(&self) -> Self {
        Self {
            guesses: Arc::clone(&self.guesses),
            turns: self.turns.clone(),
            starts: 0,
            ignores_costs: self.ignores_costs,
            stage: Stage::Waiting,
        }
    }
}

impl NeighbourhoodSearch {
    pub fn new(engine: &Engine, guesses: Arc<Guesses>, lower: &LowerBound, pace: Pace) -> Self {
        Self {
            guesses,
            turns: Turns::new(
                engine.ticks(),
                engine.solver.variable_count(),
                lower.get(),
                pace,
            ),
            starts: 0,
            ignores_costs: false,
            stage: Stage::Waiting,
        }
    }

    /// The ticks at which the complete search is to make way.
    pub fn pause_at(&self) -> u64 {
        match self.stage {
            Stage::Over => u64::MAX,
            _ => self.turns.pause_at,
        }
    }

    /// If it is this search's turn, looks for a first model and puts it in `model`.
    pub fn find_first(&mut self, engine: &mut Engine, task: &Task<'_>, model: &mut Model) -> bool {
        if engine.ticks() < self.pause_at() {
            return false;
        }
        let is_found = self.start(engine, task, model);
        if !is_found {
            self.turns.pass(engine.ticks());
        }
        if !is_found && self.starts == FAILED_STARTS {
            self.ignores_costs = true;
            prefer_low_costs(engine, task.levels, false);
            engine.solver.forget_phases();
        }
        is_found
    }

    /// If it is this search's turn, looks for a model that beats `best` and puts it there.
    pub fn improve(&mut self, engine: &mut Engine, task: &Task<'_>, best: &mut Model) -> bool {
        if std::mem::take(&mut self.ignores_costs) {
            prefer_low_costs(engine, task.levels, true);
        }
        if matches!(self.stage, Stage::Over) || !self.turns.is_due(engine.ticks()) {
            return false;
        }
        let lower = task.lower.get();
        if best.costs <= lower {
            self.stage = Stage::Over;
            return false;
        }
        if self.starts == 0 && self.turns.is_closing(&lower, &best.costs) && self.turns.may_wait() {
            self.turns.skip(engine.ticks(), lower);
            return false;
        }
        if self.starts == 0 {
            let mut model = best.clone();
            if self.start(engine, task, &mut model) && model.costs < best.costs {
                *best = model;
                return true;
            }
        }
        self.stage = match std::mem::replace(&mut self.stage, Stage::Over) {
            Stage::Starting(copy) => {
                let mut mover = Mover::new(*copy, &self.guesses, best);
                let planner = Planner::new(&mut mover, task.levels);
                Stage::Moving(Box::new((mover, planner)))
            }
            stage => stage,
        };
        let Stage::Moving(moving) = &mut self.stage else {
            return false;
        };
        let (mover, planner) = &mut **moving;
        if best.costs < mover.best.costs {
            mover.adopt(best);
        }
        let is_closing = task.is_lower_rising || self.turns.is_closing(&lower, &best.costs);
        while self.turns.allows(mover.engine.ticks(), &lower, is_closing) {
            if planner.has_covered_all {
                self.stage = Stage::Over;
                return false;
            }
            if engine.must_stop() {
                return false;
            }
            mover.engine.borrow_conflicts(engine);
            planner.run_batch(mover, task.levels, &lower, self.turns.length / 2);
            mover.engine.return_conflicts(engine);
            if mover.best.costs < best.costs {
                self.turns.note_gain(mover.engine.ticks());
                best.clone_from(&mover.best);
                return true;
            }
        }
        self.turns.pass(engine.ticks());
        false
    }

    fn start(&mut self, engine: &mut Engine, task: &Task<'_>, model: &mut Model) -> bool {
        if matches!(self.stage, Stage::Waiting) {
            let mut copy = engine.copy_under(task.assumptions, task.first_guard);
            copy.solver.begin_fixing();
            self.stage = Stage::Starting(Box::new(copy));
        }
        let Stage::Starting(copy) = &mut self.stage else {
            return false;
        };
        let ticks = match self.starts {
            0 => FIRST_START_TURNS * self.turns.length,
            _ => self.turns.length / 2,
        };
        copy.borrow_conflicts(engine);
        let is_found = random_start(copy, &self.guesses, task.levels, self.starts, ticks);
        copy.return_conflicts(engine);
        self.starts += 1;
        is_found && model.read(copy, task.levels)
    }
}
