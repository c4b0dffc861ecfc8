//! How branch and bound and core guidance share the effort.

use founded_program::Weight;

use crate::Strategy;

const FIRST_TURN_TICKS: u64 = 1_000_000;
/// The cores have stalled if a round finds fewer than this, and closes less than this part of the gap.
const FEW_CORES: usize = 20;
const SMALL_PART: Weight = 5;
/// Each stalled round in a row adds two lengths to the turn of branch and bound, up to so many.
const MOST_LENGTHS: u64 = 7;

/// How far the search at one priority has got.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// Between the lower bound and the best cost.
    pub gap: Weight,
    pub cores: usize,
    /// That of the latest core.
    pub weight: Weight,
}

#[derive(Clone, Default)]
pub(super) struct Turns {
    pub strategy: Strategy,
    pub is_for_cores: bool,
    /// In ticks.
    pub end: u64,
    length: u64,
    /// After the cores' last turn at this priority.
    last: Option<Progress>,
    stalls: u64,
}

impl Turns {
    pub fn new(strategy: Strategy) -> Self {
        Self {
            strategy,
            ..Self::default()
        }
    }

    pub fn begin_priority(&mut self) {
        (self.last, self.stalls) = (None, 0);
    }

    pub fn next(&mut self, ticks: u64, variables: usize, now: Progress) {
        self.length = (self.length + self.length / 4)
            .max(FIRST_TURN_TICKS)
            .max(20 * variables as u64);
        self.end = ticks + self.length;
        self.is_for_cores = match self.strategy {
            Strategy::Auto => !self.is_for_cores,
            strategy => strategy == Strategy::CoreGuided,
        };
        if self.strategy == Strategy::Auto && !self.is_for_cores {
            let has_stalled = self.last.replace(now).is_some_and(|last| {
                let gain = (last.gap - now.gap).max(now.weight);
                now.cores > 0 && now.cores - last.cores < FEW_CORES && gain < now.gap / SMALL_PART
            });
            self.stalls = if has_stalled { self.stalls + 1 } else { 0 };
            self.end = ticks + self.length * (1 + 2 * self.stalls).min(MOST_LENGTHS);
        }
    }
}
