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
pub(crate) struct LowerBound {
    /// What this clone has proven. A cost counts only where those before it are optimal.
    own: Vec<Weight>,
    best: Arc<Mutex<Best>>,
}

impl LowerBound {
    pub fn new(levels: &[Level]) -> Self {
        let own = Vec::from_iter(levels.iter().map(|level| level.constant));
        Self {
            best: Arc::new(Mutex::new(Best {
                costs: own.clone(),
                listener: None,
            })),
            own,
        }
    }

    /// The levels before this one must be at their optima.
    pub fn raise(&mut self, level: usize, cost: Weight) {
        if cost > self.own[level] {
            self.own[level] = cost;
            let mut best = self.best();
            if self.own > best.costs {
                best.costs.clone_from(&self.own);
                if let Some(listener) = &best.listener {
                    _ = listener.send(self.own[..=level].to_vec());
                }
            }
        }
    }

    pub fn get(&self) -> Vec<Weight> {
        self.best().costs.clone()
    }

    pub fn send_to(&self, listener: Sender<Vec<Weight>>) {
        self.best().listener = Some(listener);
    }

    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
