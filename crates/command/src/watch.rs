//! Ctrl-C and the limits. A timer watches the clock and the memory, and raises the cancel flag.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use founded_platform::{self as platform, Instant};
use founded_session::{Cancel, Error};

const TICK: Duration = Duration::from_millis(20);
/// How long the work gets to notice the flag. It cannot while it waits for input.
const GRACE: Duration = Duration::from_millis(500);
/// After this long a signal ends the process even if nobody reads its output.
const PATIENCE: Duration = Duration::from_secs(10);

/// 0 is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// In bytes.
    pub memory: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupt,
    TimeLimit,
    MemoryLimit,
}

impl Stop {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Interrupt => "interrupted",
            Self::TimeLimit => "the time limit was reached",
            Self::MemoryLimit => "the memory limit was reached",
        }
    }
}

#[derive(Clone)]
pub struct Watch {
    cancel: Cancel,
    limit: Arc<OnceLock<Stop>>,
    follower: Cancel,
    is_patient: Arc<AtomicBool>,
    has_ended: Arc<AtomicBool>,
}

impl Watch {
    /// `tick` is called many times a second beside the work, with the reason to stop once the
    /// work is overdue in stopping. It must not block.
    pub fn start(
        limits: &Limits,
        mut tick: impl FnMut(Option<Stop>) + Send + 'static,
    ) -> Result<Self, Error> {
        let failed = |error| Error::message(format!("cannot watch for Ctrl-C: {error}"));
        let cancel = Cancel::default();
        platform::flag_interrupts(&cancel.flag()).map_err(failed)?;
        let watch = Self {
            cancel,
            limit: Arc::default(),
            follower: Cancel::default(),
            is_patient: Arc::default(),
            has_ended: Arc::default(),
        };
        let time = limits.time.filter(|limit| !limit.is_zero());
        let memory = limits.memory.filter(|&limit| limit > 0);
        let (started, watcher) = (Instant::now(), watch.clone());
        let mut stopped: Option<Instant> = None;
        platform::tick_while(TICK, move || {
            if watcher.has_ended.load(Ordering::Relaxed) {
                return false;
            }
            if time.is_some_and(|limit| started.elapsed() >= limit) {
                watcher.reach(Stop::TimeLimit);
            }
            if memory.is_some_and(|limit| platform::resident_bytes() >= limit) {
                watcher.reach(Stop::MemoryLimit);
            }
            let stop = watcher.stop();
            stop.inspect(|_| watcher.follower.raise());
            let waited = stop.map(|_| stopped.get_or_insert_with(Instant::now).elapsed());
            let is_overdue = waited >= Some(GRACE) && !watcher.is_patient.load(Ordering::Relaxed);
            tick(stop.filter(|_| is_overdue));
            if stop == Some(Stop::Interrupt) && waited >= Some(PATIENCE) {
                platform::exit(1);
            }
            true
        })
        .map_err(failed)?;
        Ok(watch)
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// A second flag that a stop raises too, but that its holder may raise and lower unheeded.
    pub fn follower(&self) -> &Cancel {
        &self.follower
    }

    /// The work will notice a stop, and is never overdue.
    pub fn be_patient(&self) {
        self.is_patient.store(true, Ordering::Relaxed);
    }

    /// For a process that outlives the run, and that no limit may end later.
    pub fn end(&self) {
        self.has_ended.store(true, Ordering::Relaxed);
    }

    fn reach(&self, limit: Stop) {
        if !self.cancel.is_raised() {
            self.limit.get_or_init(|| limit);
            self.cancel.raise();
        }
    }

    /// Why the flag was raised, if it was.
    pub fn stop(&self) -> Option<Stop> {
        let raised = self.cancel.is_raised();
        raised.then(|| self.limit.get().copied().unwrap_or(Stop::Interrupt))
    }
}
