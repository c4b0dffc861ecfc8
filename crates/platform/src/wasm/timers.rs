//! Timers without threads. They run whenever a long loop reads its cancel flag.

use std::cell::{Cell, RefCell};
use std::io;
use std::time::Duration;

use super::Instant;

/// Reading the clock is a call to the host, which costs more than many a turn of those loops.
const CALLS_PER_READING: u32 = 32;

struct Timer {
    interval: Duration,
    last: Instant,
    tick: Box<dyn FnMut()>,
}

thread_local! {
    static CALLS: Cell<u32> = const { Cell::new(0) };
    static TIMERS: RefCell<Vec<Option<Timer>>> = const { RefCell::new(Vec::new()) };
}

/// Returns the timer's place.
fn start(interval: Duration, tick: impl FnMut() + 'static) -> usize {
    let (last, tick) = (Instant::now(), Box::new(tick));
    TIMERS.with_borrow_mut(|timers| {
        timers.push(Some(Timer {
            interval,
            last,
            tick,
        }));
        timers.len() - 1
    })
}

pub fn tick_while(
    interval: Duration,
    mut tick: impl FnMut() -> bool + Send + 'static,
) -> io::Result<()> {
    let mut goes_on = true;
    start(interval, move || goes_on = goes_on && tick());
    Ok(())
}

pub fn tick_during<T>(
    interval: Duration,
    tick: impl FnMut() + Send + 'static,
    work: impl FnOnce() -> T,
) -> T {
    let place = start(interval, tick);
    let result = work();
    TIMERS.with_borrow_mut(|timers| timers[place] = None);
    result
}

#[inline]
pub fn run_timers() {
    let calls = CALLS.get().wrapping_add(1);
    CALLS.set(calls);
    if calls.is_multiple_of(CALLS_PER_READING) {
        run_those_due();
    }
}

#[cold]
fn run_those_due() {
    TIMERS.with(|timers| {
        // A tick may itself read a cancel flag, and so come back here.
        let Ok(mut timers) = timers.try_borrow_mut() else {
            return;
        };
        for timer in timers.iter_mut().flatten() {
            if timer.last.elapsed() >= timer.interval {
                timer.last = Instant::now();
                (timer.tick)();
            }
        }
    });
}
