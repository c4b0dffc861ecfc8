//! The instances of a recursive aggregate that have gained elements since their last evaluation.
//!
//! An evaluation visits all elements, so one for each new element would be quadratic. A costly
//! instance waits until it has been touched often enough, or nothing else is left to do.

use std::collections::VecDeque;

use founded_program::memory::{self, GuardedVec};

/// The steps of a join that one touch pays for.
const TOUCH_CREDIT: u64 = 64;

#[derive(Clone, Copy, Default)]
struct Waiting {
    /// The touches that it sits out.
    patience: u32,
    is_waiting: bool,
    is_queued: bool,
}

#[derive(Default)]
pub(super) struct Backlog {
    instances: Vec<Waiting>,
    queue: VecDeque<u32>,
}

impl Backlog {
    /// Whether the instance is to be evaluated now. If not, [`Self::pop`] yields it later.
    pub fn touch(&mut self, row: u32) -> bool {
        let Some(instance) = self.instances.get_mut(row as usize) else {
            return true;
        };
        instance.is_waiting = instance.patience > 0;
        instance.patience = instance.patience.saturating_sub(1);
        if instance.is_waiting && !std::mem::replace(&mut instance.is_queued, true) {
            if self.queue.len() == self.queue.capacity() {
                let bytes = self.queue.len() * size_of::<u32>();
                memory::grow(bytes, || self.queue.try_reserve(1).is_ok());
            }
            self.queue.push_back(row);
        }
        !instance.is_waiting
    }

    pub fn note_evaluation(&mut self, row: u32, steps: u64) {
        let patience = u32::try_from(steps / TOUCH_CREDIT).unwrap_or(u32::MAX);
        if patience > 0 {
            self.instances
                .guarded_pad(row as usize + 1, Waiting::default());
        }
        if let Some(instance) = self.instances.get_mut(row as usize) {
            instance.patience = patience;
        }
    }

    /// The instance that has waited longest.
    pub fn pop(&mut self) -> Option<u32> {
        std::iter::from_fn(|| self.queue.pop_front()).find(|&row| {
            let instance = &mut self.instances[row as usize];
            instance.is_queued = false;
            std::mem::take(&mut instance.is_waiting)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }
}
