//! How far the best costs may be from the optimum.

use std::fmt;

use founded_session::Weight;

/// Between the bounds of the first priority that is not settled.
pub struct Gap {
    pub size: u64,
    /// The greater magnitude of the two bounds.
    scale: u64,
    level: usize,
    levels: usize,
}

impl Gap {
    pub fn between(lower: &[Weight], best: &[Weight]) -> Option<Self> {
        let level = lower
            .iter()
            .zip(best)
            .position(|(lower, best)| lower < best)?;
        Some(Self {
            size: best[level].abs_diff(lower[level]),
            scale: best[level].unsigned_abs().max(lower[level].unsigned_abs()),
            level,
            levels: best.len(),
        })
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = 100.0 * self.size as f64 / self.scale as f64;
        write!(out, "{} ({percent:.1}%)", self.size)?;
        match self.levels {
            1 => Ok(()),
            levels => write!(out, " at cost {} of {levels}", self.level + 1),
        }
    }
}
