//! The host's clock.

use std::time::Duration;

use super::host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(Duration);

impl Instant {
    pub fn now() -> Self {
        Self(Duration::from_secs_f64(host::milliseconds() / 1000.0))
    }

    pub fn elapsed(&self) -> Duration {
        Self::now().0.saturating_sub(self.0)
    }
}

/// A browser does not tell. The one thread never waits, so the job's age is the nearest thing.
pub fn processor_time() -> Option<Duration> {
    Some(Instant::now().0)
}
