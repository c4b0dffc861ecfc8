//! What grounding tells the outside while it runs: warnings, progress and a profile.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_program::{Cancel, Origin, SourceRule};
use founded_syntax::{Diagnostic, Source, Span, Warning};
use rustc_hash::FxHashSet;

use crate::error::MESSAGE_LIMIT;
use crate::input::Written;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleProfile {
    pub origin: Origin,
    pub instances: u64,
    pub time: Duration,
}

/// Lets another thread watch the grounder. It is brought up to date many times a millisecond.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Mutex<(Option<Arc<Written>>, u64)>>);

impl Progress {
    fn lock(&self) -> MutexGuard<'_, (Option<Arc<Written>>, u64)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The statement being ground, or the one at which grounding stopped.
    pub fn current(&self) -> Option<SourceRule> {
        let written = self.lock().0.clone();
        written.map(|written| written.quote())
    }

    /// The instances of all rules so far.
    pub fn instances(&self) -> u64 {
        self.lock().1
    }

    pub(crate) fn publish(&self, current: Option<&Arc<Written>>, instances: u64) {
        *self.lock() = (current.cloned(), instances);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Monitor {
    pub cancel: Cancel,
    pub progress: Progress,
    pub silenced: Vec<Warning>,
    pub warnings: Vec<Diagnostic>,
    warned: FxHashSet<(Arc<str>, Span)>,
    /// Instances and time, by origin.
    profile: Vec<(u64, Duration)>,
}

impl Monitor {
    /// Warns once for each place. The message is only built if it is wanted.
    pub fn warn(
        &mut self,
        class: Warning,
        source: &Source,
        span: Span,
        message: impl FnOnce() -> Diagnostic,
    ) {
        if self.warned.len() < MESSAGE_LIMIT
            && !self.silenced.contains(&class)
            && self.warned.insert((source.name.clone(), span))
        {
            self.warnings.push(message().at(source, span));
        }
    }

    pub fn record(&mut self, origin: Origin, instances: u64, time: Duration) {
        let index = origin.0 as usize;
        if index >= self.profile.len() {
            self.profile.resize(index + 1, Default::default());
        }
        self.profile[index].0 += instances;
        self.profile[index].1 += time;
    }

    pub fn profile(&self) -> Vec<RuleProfile> {
        let entries = (0..).zip(&self.profile);
        let entries = entries.filter(|(_, entry)| **entry != Default::default());
        let profile = entries.map(|(index, &(instances, time))| RuleProfile {
            origin: Origin(index),
            instances,
            time,
        });
        profile.collect()
    }
}
