//! When to restart, and in which mode to search. The focused mode restarts as soon as the learnt
//! clauses get worse, and the others follow the Luby sequence (Oh 2015).

use crate::Solver;

const LUBY_UNIT: u64 = 100;
const FIRST_MODE_CONFLICTS: u64 = 1000;
/// The first mode ends sooner once so many more conflicts rest on wide constraints than do not.
const FIRST_WIDE_LEAD: i64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Activities and target phases.
    Stable,
    /// Activities of its own, from a shuffled order, and the signs that learnt clauses ask for.
    /// Under a wide bound on a sum, the other modes keep rebuilding one lopsided assignment.
    /// Elsewhere it does not pay, so it only follows a stable stretch that such bounds dominate.
    Forgetful,
    /// Move-to-front and saved phases.
    Focused,
}

/// An exponential moving average that starts as a plain one.
#[derive(Clone, Copy, Debug, Default)]
struct Average {
    value: f64,
    samples: f64,
}

impl Average {
    fn add(&mut self, sample: f64, window: f64) {
        self.samples = window.min(self.samples + 1.0);
        self.value += (sample - self.value) / self.samples;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Restarts {
    pub mode: Mode,
    recent_glue: Average,
    usual_glue: Average,
    conflicts: u64,
    /// Knuth's pair, whose second half runs through the Luby sequence.
    luby: (u64, u64),
    rounds: u64,
    /// In this stretch, the conflicts that rest on a wide weight constraint less the others.
    wide_lead: i64,
    /// The ticks that the first mode took, which scale all later ones.
    mode_unit: Option<u64>,
    mode_end: u64,
}

impl Default for Restarts {
    fn default() -> Self {
        Self {
            mode: Mode::Stable,
            recent_glue: Average::default(),
            usual_glue: Average::default(),
            conflicts: 0,
            luby: (1, 1),
            rounds: 0,
            wide_lead: 0,
            mode_unit: None,
            mode_end: 0,
        }
    }
}

impl Restarts {
    pub fn note_conflict(&mut self, glue: u32, is_wide: bool) {
        self.conflicts += 1;
        self.wide_lead += if is_wide { 1 } else { -1 };
        if self.mode == Mode::Focused {
            self.recent_glue.add(glue.into(), 33.0);
            self.usual_glue.add(glue.into(), 1e4);
        }
    }

    pub fn postpone(&mut self) {
        self.conflicts = 0;
        self.recent_glue = self.usual_glue;
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        if self.mode != Mode::Focused {
            self.conflicts >= LUBY_UNIT * self.luby.1
        } else {
            self.conflicts >= 2 && self.recent_glue.value > 1.1 * self.usual_glue.value
        }
    }
}

impl Solver {
    pub(crate) fn restart(&mut self) {
        self.statistics.restarts += 1;
        self.restarts.conflicts = 0;
        if self.restarts.mode != Mode::Focused {
            let (count, length) = self.restarts.luby;
            let is_last = count & count.wrapping_neg() == length;
            self.restarts.luby = if is_last {
                (count + 1, 1)
            } else {
                (count, 2 * length)
            };
        }
        // Decisions that would be made again are kept (van der Tak, Ramos and Heule 2011).
        let mut level = self.restart_level();
        if let Some(next) = self.next_variable() {
            let rank = self.order.rank(next);
            while level < self.level()
                && self
                    .order
                    .rank(self.assignment.decision(level + 1).variable())
                    > rank
            {
                level += 1;
            }
        }
        self.backtrack(level);
    }

    #[inline]
    pub(crate) fn is_mode_over(&self) -> bool {
        match self.restarts.mode_unit {
            None => {
                self.statistics.conflicts >= FIRST_MODE_CONFLICTS
                    || self.restarts.wide_lead >= FIRST_WIDE_LEAD
            }
            Some(_) => self.statistics.ticks >= self.restarts.mode_end,
        }
    }

    pub(crate) fn switch_mode(&mut self) {
        self.backtrack(self.restart_level());
        let has_model = self.search_locally();
        let (restarts, ticks) = (&mut self.restarts, self.statistics.ticks);
        let conflicts = self.statistics.conflicts.clamp(1, FIRST_MODE_CONFLICTS);
        let unit = *restarts
            .mode_unit
            .get_or_insert_with(|| ticks * FIRST_MODE_CONFLICTS / conflicts);
        let is_lopsided = restarts.wide_lead > 0 && !self.order.is_steered() && !has_model;
        let mode = match restarts.mode {
            Mode::Stable if is_lopsided => Mode::Forgetful,
            Mode::Stable | Mode::Forgetful => Mode::Focused,
            Mode::Focused => Mode::Stable,
        };
        let round = restarts.rounds + 1;
        restarts.rounds += u64::from(mode == Mode::Stable);
        restarts.mode_end = ticks + unit * round * round;
        restarts.mode = mode;
        restarts.wide_lead = 0;
        restarts.luby = (1, 1);
        restarts.conflicts = 0;
        self.phases.set_forgetful(mode == Mode::Forgetful);
        self.order_for(mode);
    }
}
