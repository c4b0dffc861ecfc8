//! One query, from its first model to its last: first the way to an optimum, then enumeration.

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;

use crate::consequences::Consequences;
use crate::engine::Engine;
use crate::neighbourhood::{NeighbourhoodSearch, Task};
use crate::optimise::{Level, LowerBound, Optimiser};
use crate::team::{Portfolio, Split};
use crate::{Model, Outcome};

#[derive(Clone)]
pub(crate) struct Job {
    pub assumptions: Vec<Literal>,
    pub levels: Vec<Level>,
    /// Present until the optimum is proven.
    pub optimiser: Option<Optimiser>,
    /// It takes turns with the optimiser.
    pub neighbourhoods: Option<NeighbourhoodSearch>,
    /// What the optimiser must beat until there is a model. Unlike a constraint, cores can refute it.
    pub ceiling: Vec<Weight>,
    /// Shared with the optimiser, which it outlives.
    pub lower: LowerBound,
    pub consequences: Option<Consequences>,
    /// By variable.
    pub projected: Option<Vec<bool>>,
    /// How many more models are wanted.
    pub wanted: u64,
    pub model: Model,
    pub outcome: Outcome,
    pub core: Vec<Literal>,
    pub has_model: bool,
    /// The engine still holds the last model.
    pub is_at_model: bool,
    /// The search for the next model ran out of the ticks that [`Self::advance_briefly`] gave it.
    pub is_paused: bool,
    /// It enumerates by backtracking, on one native search without the caller's constraints.
    pub is_plain: bool,
    /// The last query's assumptions may still be on the trail, and this one's may stay.
    pub keeps_trail: bool,
}

/// Who does the current phase's search.
#[derive(Default)]
pub(crate) enum Phase {
    #[default]
    NotStarted,
    Alone,
    Portfolio(Portfolio),
    Split(Split),
}

impl Job {
    /// Returns whether `self.model` is a new model.
    pub fn advance(&mut self, engine: &mut Engine, phase: &mut Phase, threads: usize) -> bool {
        if self.wanted == 0 {
            return false;
        }
        let mut answer = self.search(engine, phase, threads);
        if answer == Answer::Unsatisfiable && self.has_model && self.optimiser.is_some() {
            self.outcome.optimum_proven = true;
            self.model.optimality_proven = true;
            self.neighbourhoods = None;
            if let Some(mut optimiser) = self.optimiser.take().filter(Optimiser::will_enumerate) {
                optimiser.keep_optimal(
                    engine,
                    &self.levels,
                    &self.model.costs,
                    &mut self.assumptions,
                );
                *phase = Phase::NotStarted;
                answer = self.search(engine, phase, threads);
            }
        }
        self.is_at_model = answer == Answer::Satisfiable;
        self.is_paused = answer == Answer::Unknown && engine.ticks() >= engine.limits.ticks;
        if self.is_paused {
            return false;
        }
        if answer == Answer::Satisfiable {
            self.has_model = true;
            self.wanted -= u64::from(!self.will_enumerate_optima());
            self.outcome.winner = self.model.thread;
            self.outcome.exhausted = self.wanted == 0 && self.has_last_model(engine, phase);
        } else {
            self.wanted = 0;
            self.outcome.exhausted = answer == Answer::Unsatisfiable;
            self.outcome.interrupted =
                answer == Answer::Unknown && engine.settings().cancel.is_raised();
            if let Some(consequences) = self
                .consequences
                .as_ref()
                .filter(|_| self.outcome.exhausted)
            {
                consequences.conclude(&mut self.model);
            }
        }
        if self.wanted == 0 {
            *phase = Phase::NotStarted;
        }
        answer == Answer::Satisfiable
    }

    /// Like [`Self::advance`] on one thread, but `None` once it has used up the ticks.
    pub fn advance_briefly(
        &mut self,
        engine: &mut Engine,
        phase: &mut Phase,
        ticks: &mut u64,
    ) -> Option<bool> {
        let deadline = engine.ticks() + *ticks;
        engine.limit_ticks(deadline);
        let has_model = self.advance(engine, phase, 1);
        engine.limit_ticks(u64::MAX);
        // Copying a model is work too.
        *ticks = deadline.saturating_sub(engine.ticks() + self.model.values.len() as u64 / 8);
        (self.wanted == 0 || !self.is_paused).then_some(has_model)
    }

    /// Whether the optimum is still sought, and the optimal models after it.
    pub fn will_enumerate_optima(&self) -> bool {
        self.optimiser
            .as_ref()
            .is_some_and(Optimiser::will_enumerate)
    }

    /// Whether the model just found is known to be the last that there is.
    fn has_last_model(&mut self, engine: &mut Engine, phase: &mut Phase) -> bool {
        match phase {
            _ if self.optimiser.is_some() || self.consequences.is_some() => false,
            Phase::Portfolio(portfolio) => portfolio.has_only_model,
            // Searching on would take the user's propagators away from this model.
            Phase::Split(split) => !engine.has_user_propagators() && split.is_at_end(engine, self),
            _ => !engine.has_open_branch(),
        }
    }

    fn search(&mut self, engine: &mut Engine, phase: &mut Phase, threads: usize) -> Answer {
        let is_first = matches!(phase, Phase::NotStarted);
        if is_first {
            engine.connect(None);
            if let Some(integers) = &mut engine.propagators.integers {
                let lists_models = self.optimiser.is_none() && self.consequences.is_none();
                integers.set_exhaustive(lists_models && self.projected.is_none());
            }
            let journal = (threads > 1).then(|| engine.solver.end_journal()).flatten();
            *phase = match (&self.optimiser, &self.consequences) {
                _ if threads < 2
                    || engine.solver.trail().len() == engine.solver.variable_count() =>
                {
                    Phase::Alone
                }
                // The user's propagators know a further thread's solver from the first phase.
                _ if self.has_model && engine.has_user_propagators() => Phase::Alone,
                (None, Some(_)) => Phase::Alone,
                (None, None) if self.wanted > 1 || self.has_model => {
                    Phase::Split(Split::start(engine, self, threads))
                }
                _ => Phase::Portfolio(Portfolio::start(engine, self, threads, journal)),
            };
        }
        if matches!(phase, Phase::Alone) {
            self.outcome.winner = 0;
        }
        let answer = match (phase, &mut self.consequences) {
            (Phase::Portfolio(portfolio), _) => return portfolio.improve(engine, self),
            (Phase::Split(split), _) => return split.next_model(engine, self),
            _ if self.optimiser.is_some() => return self.improve(engine),
            (_, Some(consequences)) => consequences.search(engine, &self.assumptions),
            _ if self.is_paused && !is_first => engine.resume(),
            _ if is_first && self.keeps_trail => engine.first_model_again(&self.assumptions),
            _ if is_first => engine.first_model(&self.assumptions),
            _ => engine.next_model(self.projected.as_deref()),
        };
        if self.read_model(engine, answer) == Answer::Satisfiable {
            self.consequences
                .iter_mut()
                .for_each(|consequences| consequences.update(engine, &mut self.model));
        }
        answer
    }

    /// Looks for a first model, or for one that beats the last.
    pub fn improve(&mut self, engine: &mut Engine) -> Answer {
        loop {
            let Some(search) = self
                .neighbourhoods
                .as_mut()
                .filter(|_| self.has_model || self.ceiling.is_empty())
            else {
                return self.improve_completely(engine);
            };
            let task = Task {
                assumptions: &self.assumptions,
                levels: &self.levels,
                lower: &self.lower,
                is_lower_rising: self.optimiser.as_ref().is_some_and(Optimiser::is_rising),
                first_guard: self.optimiser.as_ref().and_then(Optimiser::first_guard),
            };
            let is_found = match self.has_model {
                true => search.improve(engine, &task, &mut self.model),
                false => search.find_first(engine, &task, &mut self.model),
            };
            if is_found {
                return Answer::Satisfiable;
            }
            let deadline = engine.limits.ticks;
            engine.limit_ticks(deadline.min(search.pause_at()));
            let answer = self.improve_completely(engine);
            engine.limit_ticks(deadline);
            if answer != Answer::Unknown || engine.must_stop() {
                return answer;
            }
        }
    }

    fn improve_completely(&mut self, engine: &mut Engine) -> Answer {
        let best = if self.has_model {
            &self.model.costs
        } else {
            &self.ceiling
        };
        let Some(optimiser) = self.optimiser.as_mut().filter(|_| !best.is_empty()) else {
            let answer = match &mut self.optimiser {
                Some(optimiser) => optimiser.first_model(engine, &self.levels, &self.assumptions),
                None => engine.solve(&self.assumptions),
            };
            return self.read_model(engine, answer);
        };
        if self.has_model {
            optimiser.settle_assumptions(engine, &mut self.assumptions);
        }
        let answer = optimiser.improve(engine, &self.levels, best, &mut self.assumptions);
        if answer == Answer::Unsatisfiable {
            // Many searches have led to it, so the last one's core is not the whole reason.
            self.core.clone_from(&self.assumptions);
            return answer;
        }
        self.read_model(engine, answer)
    }

    /// Takes the engine's model or core, and passes the answer on.
    pub fn read_model(&mut self, engine: &Engine, answer: Answer) -> Answer {
        match answer {
            Answer::Satisfiable if !self.model.read(engine, &self.levels) => {
                return Answer::Unknown;
            }
            Answer::Unsatisfiable => self.core = engine.core().to_vec(),
            Answer::Satisfiable | Answer::Unknown => {}
        }
        answer
    }
}
