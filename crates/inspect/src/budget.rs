//! Stops one piece of work after a time, while the command goes on.

use std::time::Duration;

use founded_platform::{Instant, processor_time, tick_during};
use founded_program::Cancel;

/// Counts only the time in which the process runs, so that a busy machine gives the same results.
/// Other threads of a host program cannot make it faster than the clock.
#[derive(Clone, Copy)]
pub struct Stopwatch {
    clock: Instant,
    processor: Option<Duration>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            clock: Instant::now(),
            processor: processor_time(),
        }
    }

    pub fn elapsed(&self) -> Duration {
        let used = self
            .processor
            .and_then(|start| processor_time()?.checked_sub(start));
        self.clock.elapsed().min(used.unwrap_or(Duration::MAX))
    }
}

/// Runs `work` with a flag that is raised once the time is up or `outer` is raised.
pub fn within<T>(time: Duration, outer: &Cancel, work: impl FnOnce(&Cancel) -> T) -> T {
    if time == Duration::MAX {
        return work(outer);
    }
    let own = Cancel::default();
    let (started, outer, flag) = (Stopwatch::start(), outer.clone(), own.clone());
    let tick = move || {
        if outer.is_raised() || started.elapsed() >= time {
            flag.raise();
        }
    };
    tick_during(Duration::from_millis(10), tick, || work(&own))
}
