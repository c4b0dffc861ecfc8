//! What passes between a running grounding and its caller: the cancel flag and the number of
//! threads, and in return warnings, progress and a profile.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_program::format::Growing;
use founded_program::{Cancel, Origin, SourceRule};
use founded_syntax::{Diagnostic, Source, Span, Warning};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::MESSAGE_LIMIT;
use crate::input::Written;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleProfile {
    pub origin: Origin,
    pub instances: u64,
    pub time: Duration,
    /// Whether its whole body has an instance. `instances` also counts those of its parts.
    pub applies: bool,
}

/// Lets another thread watch the grounder. It is brought up to date many times a millisecond.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Mutex<(Option<Written>, u64)>>);

impl Progress {
    fn lock(&self) -> MutexGuard<'_, (Option<Written>, u64)> {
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

    pub(crate) fn publish(&self, current: Option<&Written>, instances: u64) {
        *self.lock() = (current.cloned(), instances);
    }
}

pub(crate) struct Heartbeat(pub Box<dyn FnMut() + Send>);

impl std::fmt::Debug for Heartbeat {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Heartbeat")
    }
}

/// Looks at the program now and then while it is ground. If it returns false, grounding is cancelled.
pub type Spectator = Box<dyn FnMut(Growing<'_>) -> bool + Send>;

pub(crate) struct Spectating {
    pub spectator: Spectator,
    pub polls: u64,
}

impl std::fmt::Debug for Spectating {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Spectating")
    }
}

/// A source's name, a span and a hash of its text, since sources that are not files share a name.
type Place = (Arc<str>, Span, u64);

#[derive(Debug, Default)]
pub(crate) struct Monitor {
    pub heartbeat: Option<Heartbeat>,
    pub spectating: Option<Spectating>,
    pub cancel: Cancel,
    pub progress: Progress,
    pub silenced: Vec<Warning>,
    pub warnings: Vec<Diagnostic>,
    /// The most threads for one join.
    pub threads: usize,
    /// See [`crate::Grounder::keep_first_numbering`].
    pub keeps_numbering: bool,
    /// Each place, with the index that its warning got.
    warned: FxHashMap<Place, usize>,
    /// By origin.
    profile: Vec<RuleProfile>,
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
            && self.is_new((
                source.name.clone(),
                span,
                FxBuildHasher.hash_one((source.slice(span), source.first_anchor())),
            ))
        {
            self.warnings.push(message().at(source, span));
        }
    }

    pub fn warn_of_file(&mut self, warning: Diagnostic) {
        if !warning
            .warning
            .is_some_and(|class| self.silenced.contains(&class))
        {
            self.warnings.push(warning);
        }
    }

    pub fn warn_of_windows_1252(&mut self, file: &str) {
        let message = founded_program::windows_1252_warning(file);
        self.warn_of_file(Diagnostic::warning(Warning::Other, message));
    }

    fn is_new(&mut self, place: Place) -> bool {
        let known = self.warned.len();
        self.warned.entry(place).or_insert(self.warnings.len());
        self.warned.len() > known
    }

    pub fn for_worker(&self) -> Self {
        Self {
            cancel: self.cancel.clone(),
            silenced: self.silenced.clone(),
            ..Self::default()
        }
    }

    pub fn take_warnings_of(&mut self, worker: Self) {
        let mut places = Vec::from_iter(worker.warned);
        places.sort_unstable_by_key(|place| place.1);
        for ((place, _), warning) in places.into_iter().zip(worker.warnings) {
            if self.warned.len() < MESSAGE_LIMIT && self.is_new(place) {
                self.warnings.push(warning);
            }
        }
    }

    pub fn entry(&mut self, origin: Origin) -> &mut RuleProfile {
        let new = (self.profile.len() as u32..=origin.0).map(|index| RuleProfile {
            origin: Origin(index),
            instances: 0,
            time: Duration::ZERO,
            applies: false,
        });
        self.profile.extend(new);
        &mut self.profile[origin.0 as usize]
    }

    pub fn profile(&self) -> Vec<RuleProfile> {
        let has_run = |entry: &&RuleProfile| entry.instances > 0 || !entry.time.is_zero();
        self.profile.iter().filter(has_run).copied().collect()
    }
}
