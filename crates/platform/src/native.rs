//! The operating system's own services.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

pub use std::fs::read;
pub use std::io::{stderr, stdin, stdout};
pub use std::process::exit;
pub use std::time::Instant;

pub const HAS_THREADS: bool = true;

/// What the process has used so far, if that is known.
pub fn processor_time() -> Option<Duration> {
    let time = cpu_time::ProcessTime::try_now().ok()?;
    Some(time.as_duration())
}

pub fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
}

/// While it is set, a request to terminate ends the process. A handler cannot be removed.
static TERMINATES: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// For a process that goes on after the command. Ctrl-C reaches its earlier handler in any case.
pub fn release_interrupts() {
    let terminates = TERMINATES.get_or_init(|| {
        let flag = Arc::default();
        // It cannot fail, as the signal has had a handler before.
        _ = signal_hook::flag::register_conditional_default(SIGTERM, Arc::clone(&flag));
        flag
    });
    terminates.store(true, Ordering::Relaxed);
}

/// From now on, Ctrl-C and a request to terminate only set the flag.
pub fn flag_interrupts(flag: &Arc<AtomicBool>) -> io::Result<()> {
    TERMINATES
        .get()
        .inspect(|terminates| terminates.store(false, Ordering::Relaxed));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(flag))?;
    }
    Ok(())
}

/// Calls `tick` after each interval, until it returns false.
pub fn tick_while(
    interval: Duration,
    mut tick: impl FnMut() -> bool + Send + 'static,
) -> io::Result<()> {
    let timer = thread::Builder::new().name("timer".into()).spawn(move || {
        thread::sleep(interval);
        while tick() {
            thread::sleep(interval);
        }
    });
    timer.map(drop)
}

/// Calls `tick` after each interval, while `work` runs.
pub fn tick_during<T>(
    interval: Duration,
    mut tick: impl FnMut() + Send + 'static,
    work: impl FnOnce() -> T,
) -> T {
    let (done, waiting) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            while waiting.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                tick();
            }
        });
        let _done = done;
        work()
    })
}

/// To be called before a flag that a timer may raise is read. Without threads, timers run here.
#[inline(always)]
pub fn run_timers() {}

/// Also tells whether it is a regular file, which can be opened again.
pub fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, bool)> {
    let file = File::open(path)?;
    let is_regular = file.metadata()?.is_file();
    Ok((Box::new(file), is_regular))
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// The same for all paths to one regular file, and `None` for anything else.
pub fn canonical_file(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().filter(|path| path.is_file())
}
