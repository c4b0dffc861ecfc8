//! Long work runs on a thread of its own, while the caller's stays with Python.
//!
//! Only the main thread can run signal handlers, and callbacks expect their caller's thread.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use founded::command::Cancel;
use founded::command::scripts::Calls;
use pyo3::prelude::*;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// Grounding recurses on the nesting of a rule's terms.
const STACK: usize = 8 << 20;

type Reply = Result<Vec<String>, String>;

/// Runs `work` without the GIL. Its calls of `@` functions go to `callback`. An exception from that
/// or from a signal handler stops the work, and is the result.
pub fn attend<T: Send>(
    py: Python<'_>,
    cancel: &Cancel,
    callback: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&mut Calls<'_>) -> T + Send,
) -> PyResult<T> {
    let (sender, mut requests) = channel::<(String, Vec<String>, Sender<Reply>)>();
    let mut exception = None;
    let result = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK);
        let worker = builder.spawn_scoped(scope, move || {
            work(&mut |name, arguments| {
                let (reply, replies) = channel();
                _ = sender.send((name.to_owned(), arguments, reply));
                replies
                    .recv()
                    .unwrap_or(Err("it raised an exception".to_owned()))
            })
        })?;
        loop {
            let waiting = &mut requests;
            let outcome = match py.detach(move || waiting.recv_timeout(SIGNAL_INTERVAL)) {
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => py.check_signals(),
                Ok((name, arguments, reply)) => callback.map_or(Ok(()), |callback| {
                    _ = reply.send(Ok(callback.call1((name, arguments))?.extract()?));
                    Ok(())
                }),
            };
            if let Err(error) = outcome {
                exception.get_or_insert(error);
                cancel.raise();
            }
        }
        let joined = worker.join();
        PyResult::Ok(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    match exception {
        Some(error) => {
            cancel.lower();
            Err(error)
        }
        None => Ok(result),
    }
}
