//! Batches of moves from model to model, on a copy of the engine.
//!
//! A move frees a few choices and fixes all others, and fixing them would cost far more than the
//! search. So what no move of a batch frees is fixed once, then the same is done for each half of
//! the batch, and so on down to the single move.

use std::ops::Range;

use founded_cdcl::{Literal, Variable};
use founded_program::Weight;
use founded_program::graph::Lists;

use super::kinds::{Kind, Tactic, kinds, tactics};
use super::moves::{Aim, Mover};
use super::selection::{Pool, Selector};
use super::shares::Shares;
use super::subproblem::Subproblem;
use crate::optimise::{Level, cost_at_most};

const MOST_MOVES: usize = 32;
/// The factor by which one move changes the size of later ones.
const SIZE_STEP: f64 = 1.04;

/// The factor after a batch in which each move finished without a gain. Where moves
/// are slow, single steps would take too long to reach a useful size.
const SIZE_LEAP: f64 = 1.5;

/// Plans the batches, and learns from them which kinds, tactics and sizes pay.
pub(super) struct Planner {
    selector: Selector,
    kinds: Vec<Kind>,
    kind_shares: Shares,
    tactics: Vec<Tactic>,
    tactic_shares: Shares,
    root: Subproblem,
    /// A move that fixed no choice has finished, so the program is within the complete search's reach.
    pub has_covered_all: bool,
}

impl Planner {
    pub fn new(mover: &mut Mover, levels: &[Level]) -> Self {
        let (kinds, tactics) = (kinds(&mover.choices), tactics());
        Self {
            selector: Selector::new(&mover.engine.solver, mover.random.fork()),
            kind_shares: Shares::new(kinds.len()),
            tactic_shares: Shares::new(tactics.len()),
            root: Subproblem::new(&mut mover.engine.solver, levels),
            has_covered_all: mover.choices.len() == 0,
            kinds,
            tactics,
        }
    }

    /// Makes one batch of moves, or those that fit in so many ticks. No model costs less than `lower`.
    pub fn run_batch(&mut self, mover: &mut Mover, levels: &[Level], lower: &[Weight], ticks: u64) {
        let start = mover.engine.ticks();
        let mut bounds = mover.best.costs.iter().zip(lower);
        let open_level = bounds.position(|(cost, lower)| cost > lower).unwrap_or(0);
        let target = match mover.random.bool() {
            true => open_level,
            false => mover.random.usize(open_level..levels.len()),
        };
        let (kind_index, tactic_index) = (self.kind_shares.next(), self.tactic_shares.next());
        let (kind, tactic) = (&mut self.kinds[kind_index], &mut self.tactics[tactic_index]);

        let paid = self
            .root
            .terms
            .iter()
            .filter(|term| term.level as usize == target && mover.choices.holds(term.literal));
        let pool = Pool::new(
            &mover.choices,
            kind,
            paid.map(|term| term.literal.variable()).collect(),
        );
        let (moves, fixable) = (
            self.selector
                .select_batch(&pool, kind.size * tactic.size, MOST_MOVES),
            pool.len(),
        );
        let planning = std::mem::take(&mut self.selector.ticks) + mover.choices.len() as u64 / 8;
        mover.engine.solver.add_ticks(1 + planning);

        // An integer cost is improved alone, and a run of sums together.
        let sums = levels[target..]
            .iter()
            .take_while(|level| level.goal.is_none());
        let depth = target + sums.count().max(1);
        let (bounds, lower_goal) = integer_bounds(mover, &levels[..depth]);
        let mut batch = Batch {
            aim: Aim {
                levels,
                open_level,
                depth,
                lower_goal,
                fixes_false: kind.fixes_false,
                is_led_by_costs: tactic.is_led_by_costs,
                conflicts: tactic.conflicts,
            },
            freed: vec![0; mover.choices.len()],
            fixings: 0,
            end: start.saturating_add(ticks),
            gains: 0,
            is_too_small: true,
            has_covered_all: false,
            moves: &moves,
            fixable,
            kind,
            tactic,
        };
        match mover.fix(&bounds) {
            true => batch.explore(0..moves.len(), &self.root, mover),
            false => batch.has_covered_all = true,
        }
        mover.engine.solver.unfix(0);

        let (gains, ticks) = (batch.gains, mover.engine.ticks() - start);
        self.has_covered_all |= batch.has_covered_all && target == open_level;
        if batch.is_too_small {
            self.leap(kind_index, tactic_index, fixable);
        }
        self.kind_shares.book(kind_index, gains, ticks);
        self.tactic_shares.book(tactic_index, gains, ticks);
    }

    /// Enlarges the kind, and with it those of its sort that have not run yet.
    fn leap(&mut self, index: usize, tactic: usize, fixable: usize) {
        let Kind {
            fixes_false, size, ..
        } = self.kinds[index];
        let size = (size * SIZE_LEAP)
            .min(fixable as f64 / self.tactics[tactic].size)
            .max(size);
        for (other, kind) in self.kinds.iter_mut().enumerate() {
            if other == index || (kind.fixes_false == fixes_false && self.kind_shares.is_new(other))
            {
                kind.size = size;
            }
        }
    }
}

/// The literals that keep each integer cost from rising, and the one that lowers the last level's.
/// They can only be made at the root.
fn integer_bounds(mover: &mut Mover, levels: &[Level]) -> (Vec<Literal>, Option<Literal>) {
    let (mut bounds, mut lower) = (Vec::new(), None);
    for (level, &cost) in levels.iter().zip(&mover.costs) {
        let mut at_most = |cost| Some(cost_at_most(&mut mover.engine, level.goal?.0, cost));
        bounds.extend(at_most(cost));
        lower = at_most(cost - 1);
    }
    (bounds, lower)
}

struct Batch<'a> {
    aim: Aim<'a>,
    kind: &'a mut Kind,
    tactic: &'a mut Tactic,
    /// The choices that each move frees, and how many there were to choose from.
    moves: &'a Lists<u32>,
    fixable: usize,
    /// By choice, the last fixing that has left it free.
    freed: Vec<u32>,
    fixings: u32,
    /// In ticks.
    end: u64,
    gains: u32,
    is_too_small: bool,
    has_covered_all: bool,
}

impl Batch<'_> {
    fn explore(&mut self, moves: Range<usize>, subproblem: &Subproblem, mover: &mut Mover) {
        self.fixings += 1;
        for &choice in moves.clone().flat_map(|index| &self.moves[index]) {
            self.freed[choice as usize] = self.fixings;
        }
        let is_kept = |variable: &&Variable| {
            mover.choices.number(**variable).is_some_and(|choice| {
                mover.choices.is_fixable(choice, self.aim.fixes_false)
                    && self.freed[choice as usize] != self.fixings
            })
        };
        let kept = subproblem.variables.iter().filter(is_kept);
        let kept = Vec::from_iter(kept.map(|&variable| mover.choices.value(variable)));
        let level = mover.engine.solver.level();
        let subproblem = mover
            .fix(&kept)
            .then(|| subproblem.narrowed(&mut mover.engine.solver));
        match subproblem {
            None => self.resize(SIZE_STEP),
            Some(subproblem) if moves.len() == 1 => self.make_move(moves.start, &subproblem, mover),
            Some(subproblem) => {
                let middle = moves.start.midpoint(moves.end);
                self.explore(moves.start..middle, &subproblem, mover);
                if mover.engine.ticks() < self.end && !mover.engine.is_over() {
                    self.explore(middle..moves.end, &subproblem, mover);
                }
            }
        }
        mover.engine.solver.unfix(level);
    }

    fn make_move(&mut self, index: usize, subproblem: &Subproblem, mover: &mut Mover) {
        let result = mover.search(subproblem, &self.aim);
        self.gains += u32::from(result.has_gained);
        self.is_too_small &= result.is_finished && !result.has_gained;
        if result.has_changed_goal {
            // The literals for the integer bounds are out of date.
            self.end = 0;
        }
        self.has_covered_all |= result.is_finished && self.moves[index].len() == self.fixable;
        self.resize(match (result.is_finished, result.has_gained) {
            (true, _) => SIZE_STEP,
            (false, true) => SIZE_STEP.sqrt(),
            (false, false) => SIZE_STEP.recip(),
        });
    }

    fn resize(&mut self, factor: f64) {
        let size = self.kind.size * self.tactic.size;
        if (factor > 1.0 && size < self.fixable as f64) || (factor < 1.0 && size > 2.0) {
            self.kind.size *= factor;
            self.tactic.size *= factor.sqrt();
        }
    }
}
