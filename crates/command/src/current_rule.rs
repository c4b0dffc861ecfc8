//! The rule that is being ground, for the message of a run that has to stop.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use founded_program::SourceRule;
use founded_session::{Progress, one_line};

use super::{FAILURE, console};

/// clingo's exit code for this.
const OUT_OF_MEMORY: u8 = 33;

/// The command's latest grounder. It is global because the allocator can reach nothing else.
static FOLLOWED: Mutex<Option<Followed>> = Mutex::new(None);

struct Followed {
    progress: Progress,
    /// Freed to make room for the last message.
    reserve: Vec<u8>,
}

pub fn follow(progress: &Progress) {
    let (progress, reserve) = (progress.clone(), Vec::with_capacity(1 << 16));
    *FOLLOWED.lock().unwrap_or_else(PoisonError::into_inner) = Some(Followed { progress, reserve });
}

fn progress() -> Option<Progress> {
    Some(FOLLOWED.lock().ok()?.as_ref()?.progress.clone())
}

/// The instances of all rules so far.
pub fn instances() -> u64 {
    progress().map_or(0, |progress| progress.instances())
}

pub fn get() -> Option<SourceRule> {
    progress()?.current()
}

pub fn note(rule: &SourceRule) -> String {
    let text = one_line(&rule.text, 200);
    format!(
        "note: stopped while grounding {}:{}: {text}",
        rule.file, rule.line
    )
}

/// Ends the process when the system refuses memory. A ground program that does not fit is refused
/// like one that passes a limit.
pub fn out_of_memory() -> ! {
    // Naming the rule allocates, and may fail in turn.
    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    let mut code = OUT_OF_MEMORY;
    if !HAS_FAILED.swap(true, Ordering::Relaxed) {
        if let Ok(Some(followed)) = FOLLOWED.lock().as_deref_mut() {
            followed.reserve = Vec::new();
        }
        if let Some(rule) = get() {
            console::say(&note(&rule));
            code = FAILURE;
        }
    }
    _ = founded_platform::stderr().write_all(b"error: out of memory\n");
    founded_platform::exit(code.into())
}
