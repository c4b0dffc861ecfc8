//! Takes the current query's models, or gives it up.

use super::AnswerSetSolver;
use crate::job::Phase;
use crate::{EngineKind, Model};

impl AnswerSetSolver {
    /// How many threads the current query may use.
    pub(super) fn threads(&self) -> usize {
        // A limit on conflicts or restarts is meant to give the same result in every run.
        let limits = &self.engine.limits;
        let is_limited = limits.conflicts.min(limits.restarts) < u64::MAX;
        if self.options.engine == EngineKind::Native && !is_limited && !self.records_domain() {
            self.options.threads
        } else {
            1
        }
    }

    pub fn next_model(&mut self) -> Option<&Model> {
        let threads = self.threads();
        let job = self.job.as_mut()?;
        job.advance(&mut self.engine, &mut self.phase, threads)
            .then_some(&job.model)
    }

    /// Like [`Self::next_model`], and pays for the work with these ticks. Returns whether there is a
    /// further model, or `None` if the ticks run out or would not bound the time.
    pub fn search_briefly(&mut self, ticks: &mut u64) -> Option<bool> {
        let engine = &self.engine;
        let is_bounded =
            self.threads() < 2 && engine.is_native() && engine.propagators.count_their_work();
        match self.job.as_mut().filter(|job| job.wanted > 0) {
            None => Some(false),
            Some(_) if !is_bounded || *ticks == 0 => None,
            Some(job) => job.advance_briefly(&mut self.engine, &mut self.phase, ticks),
        }
    }

    /// Gives up the current query, and sends its threads home. The user's propagators stay at the
    /// last model.
    pub fn want_no_more(&mut self) {
        self.job.iter_mut().for_each(|job| job.wanted = 0);
        self.phase = Phase::NotStarted;
    }

    /// Like [`Self::want_no_more`], and the user's propagators get their last calls.
    pub fn stop(&mut self) {
        self.want_no_more();
        self.end_additions();
    }
}
