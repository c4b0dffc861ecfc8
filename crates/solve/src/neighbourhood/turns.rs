//! How the complete search and neighbourhood search share the effort, in ticks.

use founded_program::Weight;

/// An optimisation that ends within the first turn pays nothing for neighbourhoods.
const FIRST_TURN: u64 = 2_000_000;
const FIRST_TURN_FOR_VARIABLE: u64 = 50;
const EAGER_TURN: u64 = 16;
/// The shortest and the longest turn of the neighbourhoods, as multiples of the complete search's.
/// While the lower bound closes in, a proof is near and better models are of little use.
const WHILE_CLOSING: (f64, f64) = (0.1, 1.0);
const OTHERWISE: (f64, f64) = (0.15, 16.0);
/// It closes in if one turn takes this part off the gap.
const GOOD_PART: u64 = 5;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Pace {
    #[default]
    Usual,
    /// The neighbourhoods begin with the first model, and always get their longest turn.
    Preferred,
    /// For tests: the turns are very short at first.
    Eager,
}

#[derive(Clone, Default)]
pub(super) struct Turns {
    pace: Pace,
    /// That of the complete search's turn.
    pub length: u64,
    /// Where that turn ends, in the engine's ticks.
    pub pause_at: u64,
    /// In the copy's ticks: where the neighbourhoods' turn ends unless they gain, and at the latest.
    ends: Option<(u64, u64)>,
    /// How long they may go without a gain, as a multiple of `length`.
    share: f64,
    has_gained: bool,
    /// The lower bound at the start of their last turn, or of the query.
    lower: Vec<Weight>,
    has_begun: bool,
}

impl Turns {
    pub fn new(ticks: u64, variables: usize, lower: Vec<Weight>, pace: Pace) -> Self {
        let length = FIRST_TURN.max(FIRST_TURN_FOR_VARIABLE * variables as u64);
        let length = if pace == Pace::Eager {
            EAGER_TURN
        } else {
            length
        };
        Self {
            pace,
            length,
            pause_at: ticks + length,
            share: 0.5,
            lower,
            ..Self::default()
        }
    }

    /// Whether it is the neighbourhoods' turn, given a model and the engine's ticks.
    pub fn is_due(&self, ticks: u64) -> bool {
        ticks >= self.pause_at
            || (self.pace == Pace::Preferred && (!self.has_begun || self.ends.is_some()))
    }

    /// Whether the neighbourhoods may go on, now that the copy has so many ticks.
    pub fn allows(&mut self, ticks: u64, lower: &[Weight], is_closing: bool) -> bool {
        if self.ends.is_none() {
            self.has_begun = true;
            self.lower = lower.to_vec();
            let (least, most) = if is_closing { WHILE_CLOSING } else { OTHERWISE };
            let (share, most) = match self.pace {
                Pace::Preferred => (OTHERWISE.1, OTHERWISE.1),
                _ => (self.share.clamp(least, most / 4.0), most),
            };
            self.share = share;
            self.ends = Some((ticks + self.part(self.share), ticks + self.part(most)));
        }
        self.ends.is_some_and(|ends| ticks < ends.0.min(ends.1))
    }

    pub fn note_gain(&mut self, ticks: u64) {
        self.has_gained = true;
        self.ends = self
            .ends
            .map(|ends| (ticks + self.part(self.share), ends.1));
    }

    pub fn may_wait(&self) -> bool {
        self.pace == Pace::Usual
    }

    /// Leaves out a turn of the neighbourhoods.
    pub fn skip(&mut self, ticks: u64, lower: Vec<Weight>) {
        self.lower = lower;
        self.pass(ticks);
    }

    /// Gives the turn to the complete search, whose engine has so many ticks.
    pub fn pass(&mut self, ticks: u64) {
        if self.ends.take().is_some() {
            self.share *= if std::mem::take(&mut self.has_gained) {
                2.0
            } else {
                0.5
            };
        }
        self.length += self.length / 4;
        self.pause_at = ticks + self.length;
    }

    /// Whether the lower bound has finished a priority, or closed a good part of the gap.
    pub fn is_closing(&self, lower: &[Weight], best: &[Weight]) -> bool {
        let old = &self.lower;
        let open = (0..old.len()).find(|&level| old[level] < best[level]);
        open.is_some_and(|level| {
            lower[level].abs_diff(old[level]) > best[level].abs_diff(old[level]) / GOOD_PART
        })
    }

    fn part(&self, share: f64) -> u64 {
        (self.length as f64 * share) as u64
    }
}
