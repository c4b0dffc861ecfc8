//! Enumeration by guiding paths (Zhang, Bonacina and Hsiang 1996). A busy member gives its oldest
//! open branch to an idle one. The branches are disjoint, so no model is found twice.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_cdcl::{Answer, Limits, Literal};
use founded_program::Cancel;

use super::{Helper, News, Team};
use crate::engine::Engine;
use crate::job::Job;

/// How long an idle member waits before it asks for work again.
const PATIENCE: Duration = Duration::from_micros(200);
/// After the last model that is wanted, the team spends so many ticks on finding out whether there
/// is another. The caller also limits its waits, since a stability check cannot be interrupted.
const LAST_TICKS: u64 = 100_000;
const LAST_WAITS: u64 = 10_000;

#[derive(Default)]
struct Branches {
    waiting: Vec<Vec<Literal>>,
    /// Those being searched, and those waiting.
    unfinished: usize,
    /// The thread that last finished one.
    finisher: usize,
}

#[derive(Default)]
struct Work {
    branches: Mutex<Branches>,
    is_wanted: AtomicBool,
    /// The last model that is wanted has been found, and the ticks of all members since then.
    is_ending: AtomicBool,
    last_ticks: AtomicU64,
}

impl Work {
    fn lock(&self) -> MutexGuard<'_, Branches> {
        self.branches.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone, Copy)]
enum State {
    Idle,
    AtModel,
    Interrupted,
}

struct Member {
    work: Arc<Work>,
    state: State,
}

impl Member {
    /// `Unsatisfiable` means that the member has no branch. It has then asked for one.
    fn step(&mut self, engine: &mut Engine, job: &mut Job, interrupts: &[Cancel]) -> Answer {
        let projected = job.projected.as_deref();
        if !matches!(self.state, State::Idle)
            && self.work.is_wanted.load(Ordering::Relaxed)
            && let Some(branch) = engine.solver.split(projected)
        {
            self.work.is_wanted.store(false, Ordering::Relaxed);
            let mut branches = self.work.lock();
            branches.waiting.push(branch);
            branches.unfinished += 1;
        }
        let ticks = engine.ticks();
        let answer = match self.state {
            State::AtModel => engine.next_model(projected),
            State::Interrupted => engine.resume(),
            State::Idle => {
                let Some(branch) = self.work.lock().waiting.pop() else {
                    self.work.is_wanted.store(true, Ordering::Relaxed);
                    interrupts.iter().for_each(Cancel::raise);
                    return Answer::Unsatisfiable;
                };
                engine.solve_within(&branch, engine.limits.ticks, u64::MAX)
            }
        };
        if self.work.is_ending.load(Ordering::Relaxed) {
            self.work
                .last_ticks
                .fetch_add(engine.ticks() - ticks, Ordering::Relaxed);
        }
        self.state = match job.read_model(engine, answer) {
            Answer::Satisfiable => State::AtModel,
            Answer::Unknown => State::Interrupted,
            Answer::Unsatisfiable => {
                let mut branches = self.work.lock();
                branches.unfinished -= 1;
                branches.finisher = engine.thread;
                State::Idle
            }
        };
        if answer == Answer::Satisfiable {
            answer
        } else {
            Answer::Unknown
        }
    }
}

pub(crate) struct Split {
    team: Team,
    member: Member,
}

impl Split {
    pub fn start(engine: &mut Engine, job: &Job, threads: usize) -> Self {
        // A branch may name any variable, so all members must keep the same ones.
        engine.solver.keep_variables();
        let work = Arc::new(Work::default());
        *work.lock() = Branches {
            waiting: vec![job.assumptions.clone()],
            unfinished: 1,
            finisher: 0,
        };
        let team = Team::start(engine, threads, None, || {
            let (job, member) = (
                job.clone(),
                Member {
                    work: Arc::clone(&work),
                    state: State::Idle,
                },
            );
            move |helper| help(helper, job, member)
        });
        Self {
            team,
            member: Member {
                work,
                state: State::Idle,
            },
        }
    }

    pub fn next_model(&mut self, engine: &mut Engine, job: &mut Job) -> Answer {
        self.search(engine, job, u64::MAX)
    }

    /// Whether a short search shows that no model is left. One thread can tell that from its open
    /// branches, but here some may be with other members, who have yet to find them empty.
    pub fn is_at_end(&mut self, engine: &mut Engine, job: &Job) -> bool {
        self.member.work.is_ending.store(true, Ordering::Relaxed);
        let limits = engine.limits;
        engine.limits = Limits {
            ticks: engine.ticks() + LAST_TICKS,
            ..limits
        };
        engine.solver.set_limits(engine.limits);
        let answer = self.search(engine, &mut job.clone(), LAST_WAITS);
        engine.limits = limits;
        engine.solver.set_limits(limits);
        answer == Answer::Unsatisfiable
    }

    /// Gives up once it has been without a branch `waits` times.
    fn search(&mut self, engine: &mut Engine, job: &mut Job, mut waits: u64) -> Answer {
        let mut patience = Duration::ZERO;
        while !engine.is_over()
            && self.member.work.last_ticks.load(Ordering::Relaxed) < LAST_TICKS
            && waits > 0
        {
            self.team.interrupts[0].lower();
            // A helper reports its models before it finishes their branch.
            let is_done = !patience.is_zero() && self.member.work.lock().unfinished == 0;
            if let Some(News::Found(model)) = self.team.receive(patience) {
                job.model = model;
                return Answer::Satisfiable;
            }
            if is_done {
                job.outcome.winner = self.member.work.lock().finisher;
                job.core.clone_from(&job.assumptions);
                return Answer::Unsatisfiable;
            }
            patience = match self.member.step(engine, job, &self.team.interrupts) {
                Answer::Satisfiable => return Answer::Satisfiable,
                Answer::Unsatisfiable => {
                    waits -= 1;
                    PATIENCE
                }
                Answer::Unknown => Duration::ZERO,
            };
        }
        Answer::Unknown
    }
}

fn help(mut helper: Helper, mut job: Job, mut member: Member) {
    while !helper.engine.is_over() {
        helper.interrupts[helper.engine.thread].lower();
        match member.step(&mut helper.engine, &mut job, &helper.interrupts) {
            Answer::Satisfiable if !helper.report(News::Found(job.model.clone())) => break,
            Answer::Unsatisfiable => std::thread::sleep(PATIENCE),
            _ => {}
        }
    }
    helper.leave();
}
