//! The best lower bound that any thread has proven.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use founded_program::Weight;

use super::Level;

#[derive(Default)]
struct Best {
    costs: Vec<Weight>,
    listener: Option<Sender<Vec<Weight>>>,
}

/// No model's costs are lexicographically below it. Clones share what they prove.
#[derive(Clone, Default)]
pub struct LowerBound {
    best: Arc<Mutex<Best>>,
}

impl LowerBound {
    pub(crate) fn new(levels: &[Level]) -> Self {
        let best = Best {
            costs: levels.iter().map(|level| level.constant).collect(),
            listener: None,
        };
        Self {
            best: Arc::new(Mutex::new(best)),
        }
    }

    /// The levels before this one must have been raised to their optima.
    pub(crate) fn raise(&self, level: usize, cost: Weight) {
        let mut best = self.best();
        if cost > best.costs[level] {
            best.costs[level] = cost;
            if let Some(listener) = &best.listener {
                _ = listener.send(best.costs[..=level].to_vec());
            }
        }
    }

    pub fn get(&self) -> Vec<Weight> {
        self.best().costs.clone()
    }

    pub(crate) fn send_to(&self, listener: Sender<Vec<Weight>>) {
        self.best().listener = Some(listener);
    }

    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
