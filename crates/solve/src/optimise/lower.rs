//! The best lower bound that any thread has proven.

use std::sync::{Arc, Mutex, PoisonError};

use founded_program::Weight;

use super::Level;

/// No model's costs are lexicographically below it. Clones share what they prove.
#[derive(Clone, Default)]
pub(crate) struct LowerBound {
    /// What this clone has proven. A cost counts only where those before it are optimal.
    own: Vec<Weight>,
    best: Arc<Mutex<Vec<Weight>>>,
}

impl LowerBound {
    pub fn new(levels: &[Level]) -> Self {
        let own = Vec::from_iter(levels.iter().map(|level| level.constant));
        Self {
            best: Arc::new(Mutex::new(own.clone())),
            own,
        }
    }

    /// The levels before this one must be at their optima.
    pub fn raise(&mut self, level: usize, cost: Weight) {
        if cost > self.own[level] {
            self.own[level] = cost;
            let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
            if self.own > *best {
                best.clone_from(&self.own);
            }
        }
    }

    pub fn get(&self) -> Vec<Weight> {
        self.best
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }
}
