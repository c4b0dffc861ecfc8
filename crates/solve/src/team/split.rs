//! Enumeration by guiding paths (Zhang, Bonacina and Hsiang 1996). A busy member gives its oldest
//! open branch to an idle one. The branches are disjoint, so no model is found twice.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_cdcl::{Answer, Literal, Variable};
use founded_program::Cancel;

use super::{Helper, News, Team};
use crate::Model;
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
    /// Those that the user has added to the query.
    clauses: Vec<Vec<Literal>>,
}

#[derive(Default)]
struct Work {
    branches: Mutex<Branches>,
    is_wanted: AtomicBool,
    clause_count: AtomicUsize,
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
    /// How many of the user's clauses its solver has.
    clauses_read: usize,
}

impl Member {
    fn new(work: &Arc<Work>) -> Self {
        Self {
            work: Arc::clone(work),
            state: State::Idle,
            clauses_read: 0,
        }
    }

    fn read_clauses(&mut self, engine: &mut Engine) {
        if self.work.clause_count.load(Ordering::Acquire) > self.clauses_read {
            let clauses = &self.work.lock().clauses;
            for clause in &clauses[self.clauses_read..] {
                engine.solver.add_clause_later(clause);
            }
            self.clauses_read = clauses.len();
        }
    }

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
        self.read_clauses(engine);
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
            ..Branches::default()
        };
        let team = Team::start(engine, threads, None, || {
            let (job, member) = (job.clone(), Member::new(&work));
            move |helper| help(helper, job, member)
        });
        Self {
            team,
            member: Member::new(&work),
        }
    }

    /// No later model violates the clause, not even one that a helper has found already.
    pub fn add_clause(&mut self, clause: Vec<Literal>) {
        let work = &self.member.work;
        work.lock().clauses.push(clause);
        work.clause_count.fetch_add(1, Ordering::Release);
        self.team.interrupts.iter().for_each(Cancel::raise);
    }

    /// Whether a helper's model satisfies the clauses that came too late for it. If not, another
    /// model with the same projection may, so that becomes a branch.
    fn admits(&self, model: &Model, clauses_read: usize, job: &Job) -> bool {
        let work = &self.member.work;
        if work.clause_count.load(Ordering::Relaxed) == clauses_read {
            return true;
        }
        let holds = |literal: &Literal| model.values[literal.index()];
        let mut branches = work.lock();
        let mut late = branches.clauses[clauses_read..].iter();
        let is_admitted = late.all(|clause| clause.iter().any(holds));
        if let Some(projected) = job.projected.as_ref().filter(|_| !is_admitted) {
            let variables = (0..projected.len()).filter(|&index| projected[index]);
            let variables = variables.map(Variable::from_index);
            let values = variables.map(|variable| variable.literal(holds(&variable.positive())));
            let branch = job.assumptions.iter().copied().chain(values);
            branches.waiting.push(branch.collect());
            branches.unfinished += 1;
        }
        is_admitted
    }

    pub fn next_model(&mut self, engine: &mut Engine, job: &mut Job) -> Answer {
        self.search(engine, job, u64::MAX)
    }

    /// Whether a short search shows that no model is left. One thread can tell that from its open
    /// branches, but here some may be with other members, who have yet to find them empty.
    pub fn is_at_end(&mut self, engine: &mut Engine, job: &Job) -> bool {
        self.member.work.is_ending.store(true, Ordering::Relaxed);
        engine.limit_ticks(engine.ticks() + LAST_TICKS);
        let answer = self.search(engine, &mut job.clone(), LAST_WAITS);
        engine.limit_ticks(u64::MAX);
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
            if let Some(News::Enumerated(model, clauses_read)) = self.team.receive(patience) {
                if !self.admits(&model, clauses_read, job) {
                    continue;
                }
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
                    engine.propagators.user.iter().for_each(|user| user.poll());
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
            Answer::Satisfiable => {
                if !helper.report(News::Enumerated(job.model.clone(), member.clauses_read)) {
                    break;
                }
            }
            Answer::Unsatisfiable => std::thread::sleep(PATIENCE),
            Answer::Unknown => {}
        }
    }
    helper.leave();
}
