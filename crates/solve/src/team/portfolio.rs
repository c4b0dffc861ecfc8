//! Every member searches everywhere in its own way, for a first model or a better one.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use founded_cdcl::{Answer, Journal};

use super::{Helper, News, Team};
use crate::Model;
use crate::delegate::Followed;
use crate::engine::Engine;
use crate::job::Job;

pub(crate) struct Portfolio {
    team: Team,
    /// The last model is known to be the only one.
    pub has_only_model: bool,
    /// The last model that the caller was given.
    best: Arc<Mutex<Option<Model>>>,
}

impl Portfolio {
    pub fn start(
        engine: &mut Engine,
        job: &mut Job,
        threads: usize,
        journal: Option<Journal>,
    ) -> Self {
        let journal = journal.filter(|_| engine.propagators.size() == 0 && job.optimiser.is_none());
        let best: Arc<Mutex<Option<Model>>> = Arc::default();
        let team = Team::start(engine, threads, journal, || {
            let (job, best) = (job.clone(), Arc::clone(&best));
            move |helper| help(helper, job, &best)
        });
        job.optimiser
            .iter_mut()
            .for_each(|optimiser| optimiser.join_team(0, engine.settings().more_steps));
        Self {
            team,
            has_only_model: false,
            best,
        }
    }

    /// Like [`Job::improve`].
    pub fn improve(&mut self, engine: &mut Engine, job: &mut Job) -> Answer {
        let answer = loop {
            self.team.interrupts[0].lower();
            match self.team.receive(Duration::ZERO) {
                Some(News::Found(model)) if job.has_model && model.costs >= job.model.costs => {}
                Some(News::Found(model)) => {
                    job.model = model;
                    break Answer::Satisfiable;
                }
                Some(News::Enumerated(..)) => unreachable!("a portfolio does not enumerate"),
                Some(News::Only(model)) => {
                    (job.model, self.has_only_model) = (model, true);
                    break Answer::Satisfiable;
                }
                Some(News::Exhausted { core, thread }) => {
                    (job.core, job.outcome.winner) = (core, thread);
                    break Answer::Unsatisfiable;
                }
                Some(News::Optimum(state)) => {
                    let (prover, proven) = *state;
                    job.outcome.winner = prover.thread;
                    engine.take_over(prover);
                    (job.optimiser, job.assumptions) = (proven.optimiser, proven.assumptions);
                    break Answer::Unsatisfiable;
                }
                None => match job.improve(engine) {
                    Answer::Unknown if !engine.is_over() => {}
                    Answer::Satisfiable => {
                        self.has_only_model = is_only_model(engine, job);
                        break Answer::Satisfiable;
                    }
                    Answer::Unsatisfiable => {
                        job.outcome.winner = engine.thread;
                        break Answer::Unsatisfiable;
                    }
                    Answer::Unknown => break Answer::Unknown,
                },
            }
        };
        if answer == Answer::Satisfiable {
            *self.best.lock().unwrap_or_else(PoisonError::into_inner) = Some(job.model.clone());
            self.team.interrupts[1..]
                .iter()
                .for_each(|interrupt| interrupt.raise());
        }
        answer
    }
}

fn is_only_model(engine: &Engine, job: &Job) -> bool {
    job.optimiser.is_none() && !engine.has_open_branch()
}

fn help(mut helper: Helper, mut job: Job, best: &Mutex<Option<Model>>) {
    if let Some(optimiser) = &mut job.optimiser {
        optimiser.join_team(helper.engine.thread, helper.engine.settings().more_steps);
    }
    while !helper.engine.is_over() {
        helper.interrupts[helper.engine.thread].lower();
        if let Some(known) = &*best.lock().unwrap_or_else(PoisonError::into_inner)
            && (!job.has_model || known.costs < job.model.costs)
        {
            job.model.clone_from(known);
            job.has_model = true;
        }
        if job.has_model && job.optimiser.is_none() {
            break;
        }
        match job.improve(&mut helper.engine) {
            Answer::Unknown => {}
            Answer::Satisfiable => {
                job.has_model = true;
                let model = job.model.clone();
                helper.report(match is_only_model(&helper.engine, &job) {
                    true => News::Only(model),
                    false => News::Found(model),
                });
            }
            // The user's propagators know the caller's solver, which therefore cannot be replaced.
            Answer::Unsatisfiable
                if job.has_model
                    && job.will_enumerate_optima()
                    && !helper.engine.has_user_propagators() =>
            {
                return helper.hand_over(job);
            }
            Answer::Unsatisfiable => {
                let (core, thread) = (job.core, helper.engine.thread);
                helper.report(News::Exhausted { core, thread });
                break;
            }
        }
    }
    helper.leave();
}
