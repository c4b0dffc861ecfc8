//! Stops one piece of work after a time, while the command goes on.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use founded_program::Cancel;

/// Runs `work`, and raises `own` once the time is up or `outer` is raised.
pub fn within<T>(time: Duration, own: &Cancel, outer: &Cancel, work: impl FnOnce() -> T) -> T {
    let (done, waiting) = mpsc::channel::<()>();
    let started = Instant::now();
    let result = thread::scope(|scope| {
        scope.spawn(move || {
            while waiting.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout)
            {
                if outer.is_raised() || started.elapsed() >= time {
                    own.raise();
                }
            }
        });
        let _done = done;
        work()
    });
    own.lower();
    result
}
