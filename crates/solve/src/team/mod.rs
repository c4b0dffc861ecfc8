//! Threads. The caller's thread keeps the engine and searches too, beside helpers that work on
//! copies of it, share short clauses and report through a channel.

mod portfolio;
mod split;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::thread;
use std::time::Duration;

use founded_cdcl::{Exchange, Journal, Literal};
use founded_program::Cancel;

pub(crate) use portfolio::Portfolio;
pub(crate) use split::Split;

use crate::Model;
use crate::engine::Engine;
use crate::job::Job;
use crate::statistics::Presence;

/// Helpers wait once this many reports are unread, so memory does not grow with the models.
const INBOX_SIZE: usize = 256;

/// CaDiCaL seldom beats a second native search, so it never takes that one's place.
pub(crate) const THREADS_FOR_CADICAL: usize = 3;

enum News {
    Found(Model),
    /// A model of an enumeration, and how many of the user's clauses it is known to satisfy.
    Enumerated(Model, usize),
    /// A model that needed no decision, so that there is no other.
    Only(Model),
    /// There is no model, or no better one. With a core, in the first case.
    Exhausted {
        core: Vec<Literal>,
        thread: usize,
    },
    /// There is no better model, and the optimal ones are wanted. Only the helper's engine has the
    /// cores that describe them.
    Optimum(Box<(Engine, Job)>),
}

/// The helper that sent it waits until this is dropped.
type Receipt = Sender<()>;

type Message = thread::Result<(News, Option<Receipt>)>;

/// Dropping it sends the helpers home, without waiting for them.
struct Team {
    inbox: Receiver<Message>,
    /// That of the latest news.
    receipt: Option<Receipt>,
    stop: Cancel,
    /// Each member's interrupt, the caller's first.
    interrupts: Vec<Cancel>,
}

struct Helper {
    engine: Engine,
    presence: Presence,
    outbox: SyncSender<Message>,
    interrupts: Vec<Cancel>,
}

impl Helper {
    /// Returns false if nobody listens any more.
    fn report(&mut self, report: News) -> bool {
        self.engine.book_work();
        // The caller reads the state of the user's propagators with the model, so it must stay.
        let (receipt, dropped) = self.engine.has_user_propagators().then(channel).unzip();
        let is_heard = self.outbox.send(Ok((report, receipt))).is_ok();
        self.interrupts[0].raise();
        if let Some(dropped) = dropped {
            _ = dropped.recv();
        }
        is_heard
    }

    /// Books its work before the engine is dropped, which can take long.
    fn leave(mut self) {
        self.engine.book_work();
        drop(self.presence);
    }

    fn hand_over(mut self, job: Job) {
        self.engine.book_work();
        let report = News::Optimum(Box::new((self.engine, job)));
        _ = self.outbox.send(Ok((report, None)));
        self.interrupts[0].raise();
    }
}

impl Team {
    /// With a journal, the last member is CaDiCaL.
    fn start<Work: FnOnce(Helper) + Send + 'static>(
        engine: &mut Engine,
        threads: usize,
        journal: Option<Journal>,
        mut work: impl FnMut() -> Work,
    ) -> Self {
        let (outbox, inbox) = sync_channel(INBOX_SIZE);
        let stop = Cancel::default();
        engine.solver.propagate_root();
        let mut copies: Vec<Engine> = (1..threads)
            .map(|thread| engine.fork(thread, &stop))
            .collect();
        if let Some((last, journal)) = copies.last_mut().zip(journal) {
            last.delegate_to_cadical(journal);
        }
        let exchanges = Exchange::connect(threads, engine.solver.variable_count());
        let members = [engine].into_iter().chain(&mut copies).zip(exchanges);
        let interrupts: Vec<Cancel> = members
            .map(|(member, exchange)| member.connect(Some(exchange)))
            .collect();
        for engine in copies {
            let presence = engine.meter.presence();
            let escort = engine.propagators.user.as_ref().map(|user| user.presence());
            let (helper, work) = (
                Helper {
                    engine,
                    presence,
                    outbox: outbox.clone(),
                    interrupts: interrupts.clone(),
                },
                work(),
            );
            let (outbox, caller) = (outbox.clone(), interrupts[0].clone());
            let run = move || {
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(helper))) {
                    _ = outbox.send(Err(panic));
                    caller.raise();
                }
            };
            // A helper holds no part of the search until it runs, so the others can do without it.
            _ = thread::Builder::new().spawn(move || match escort {
                Some(escort) => escort.run_thread(run),
                None => run(),
            });
        }
        Self {
            inbox,
            receipt: None,
            stop,
            interrupts,
        }
    }

    /// A helper's panic becomes the caller's, who might else wait for its branch for ever.
    fn receive(&mut self, patience: Duration) -> Option<News> {
        self.receipt = None;
        let message = match patience.is_zero() {
            true => self.inbox.try_recv().ok(),
            false => self.inbox.recv_timeout(patience).ok(),
        };
        let (news, receipt) = message?.unwrap_or_else(|panic| resume_unwind(panic));
        self.receipt = receipt;
        Some(news)
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.stop.raise();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::EngineSettings;

    #[test]
    #[should_panic(expected = "in the helper")]
    fn a_helper_s_panic_reaches_the_caller() {
        let mut engine = Engine::new(EngineSettings::default());
        let mut team = Team::start(&mut engine, 2, None, || |_| panic!("in the helper"));
        team.receive(Duration::MAX);
    }
}
