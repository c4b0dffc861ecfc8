//! Stops one piece of work after a time, while the command goes on.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use founded_program::Cancel;

/// Counts only the time in which the process runs, so that a busy machine gives the same results.
/// Other threads of a host program cannot make it faster than the clock.
#[derive(Clone, Copy)]
pub struct Stopwatch {
    clock: Instant,
    processor: Option<ProcessTime>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            clock: Instant::now(),
            processor: ProcessTime::try_now().ok(),
        }
    }

    pub fn elapsed(&self) -> Duration {
        let used = self.processor.and_then(|start| start.try_elapsed().ok());
        self.clock.elapsed().min(used.unwrap_or(Duration::MAX))
    }
}

/// Runs `work` with a flag that is raised once the time is up or `outer` is raised.
pub fn within<T>(time: Duration, outer: &Cancel, work: impl FnOnce(&Cancel) -> T) -> T {
    if time == Duration::MAX {
        return work(outer);
    }
    let own = &Cancel::default();
    let (done, waiting) = mpsc::channel::<()>();
    let started = Stopwatch::start();
    thread::scope(|scope| {
        scope.spawn(move || {
            while waiting.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout)
            {
                if outer.is_raised() || started.elapsed() >= time {
                    own.raise();
                }
            }
        });
        let _done = done;
        work(own)
    })
}
