//! One query, from its first model to its last.

use founded_cdcl::{Answer, Literal};

use crate::consequences::Consequences;
use crate::engine::Engine;
use crate::optimise::{Level, Optimiser};
use crate::{Model, Optimisation, Outcome};

pub(crate) struct Run {
    pub assumptions: Vec<Literal>,
    pub levels: Vec<Level>,
    pub optimisation: Optimisation,
    /// Present until the optimum is proven.
    pub optimiser: Option<Optimiser>,
    pub consequences: Option<Consequences>,
    /// By variable.
    pub projected: Option<Vec<bool>>,
    /// How many more models are wanted.
    pub wanted: u64,
    pub model: Model,
    pub outcome: Outcome,
    pub has_model: bool,
    /// The solver still holds the last model, from which enumeration goes on.
    pub is_enumerating: bool,
}

impl Run {
    /// Returns whether `self.model` is a new model.
    pub fn advance(&mut self, engine: &mut Engine) -> bool {
        if self.wanted == 0 {
            return false;
        }
        let answer = if self.optimiser.is_some() {
            self.optimise(engine)
        } else {
            self.enumerate(engine)
        };
        if answer != Answer::Satisfiable {
            self.wanted = 0;
            self.outcome.exhausted = answer == Answer::Unsatisfiable;
            self.outcome.interrupted =
                answer == Answer::Unknown && engine.delegation().cancel.is_raised();
            return false;
        }
        self.has_model = true;
        if self.optimiser.is_none() || !self.wants_optimal_models() {
            self.wanted -= 1;
        }
        self.outcome.exhausted =
            self.is_enumerating && self.wanted == 0 && !engine.has_open_branch();
        true
    }

    fn wants_optimal_models(&self) -> bool {
        self.optimisation == Optimisation::AllOptimal || self.consequences.is_some()
    }

    fn read_model(&mut self, engine: &Engine, answer: Answer) -> Answer {
        if answer == Answer::Satisfiable {
            engine.solver.copy_model(&mut self.model.values);
            self.model.read_costs(&self.levels);
        }
        answer
    }

    fn optimise(&mut self, engine: &mut Engine) -> Answer {
        let goes_on = self.wants_optimal_models();
        let answer = match &mut self.optimiser {
            Some(optimiser) if self.has_model => optimiser.improve(
                engine,
                &self.levels,
                &self.model.costs,
                &mut self.assumptions,
                goes_on,
            ),
            _ => engine.solve(&self.assumptions),
        };
        if answer != Answer::Unsatisfiable || !self.has_model {
            return self.read_model(engine, answer);
        }
        self.optimiser = None;
        self.outcome.optimum_proven = true;
        if !goes_on {
            return answer;
        }
        self.model.optimality_proven = true;
        engine.retire_guards();
        self.enumerate(engine)
    }

    fn enumerate(&mut self, engine: &mut Engine) -> Answer {
        if let Some(consequences) = &mut self.consequences {
            let answer = consequences.next(engine, &mut self.assumptions, &mut self.model);
            if answer == Answer::Satisfiable {
                self.model.read_costs(&self.levels);
                consequences.write_estimate(engine, &mut self.model);
            }
            return answer;
        }
        let answer = if std::mem::replace(&mut self.is_enumerating, true) {
            engine.next_model(self.projected.as_deref())
        } else {
            engine.first_model(&self.assumptions)
        };
        self.read_model(engine, answer)
    }
}
