//! Keeps CaDiCaL from taking its options from the environment.
//!
//! Some break our use of it: `CADICAL_FACTOR=1` makes it abort on a variable that was not declared.
//! Its C interface cannot restore the defaults, and it reads the environment only as it starts.

use std::env;
use std::sync::{Mutex, PoisonError};

static STARTING: Mutex<()> = Mutex::new(());

/// Runs `start` while no variable's name begins with `CADICAL`.
pub(super) fn hidden<T>(start: impl FnOnce() -> T) -> T {
    let _only = STARTING.lock().unwrap_or_else(PoisonError::into_inner);
    let own = env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CADICAL"));
    let own = Vec::from_iter(own);
    // SAFETY: the standard library locks the environment for Rust code, and `STARTING` does so for
    // CaDiCaL, our only foreign code. A host's foreign threads must not read it meanwhile, which
    // matters only if such a variable is set.
    unsafe {
        own.iter().for_each(|(name, _)| env::remove_var(name));
    }
    let started = start();
    // SAFETY: as above.
    unsafe {
        own.iter()
            .for_each(|(name, value)| env::set_var(name, value));
    }
    started
}
