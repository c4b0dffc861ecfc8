//! A greedy search for a model that is good at all priorities at once.
//!
//! A model that is better at one priority is otherwise as bad as any at the later ones, so each of
//! these needs models of its own. A dive avoids each cost in turn, by falling priority and weight,
//! unless propagation objects. It then assumes these choices, and gives up those in a core.

use std::cmp::Reverse;

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;
use rustc_hash::FxHashSet;

use super::exhaustive::cheapest_choices;
use super::{Level, MANY_PRIORITIES};
use crate::engine::Engine;

/// The conflicts for one dive. The more levels it settles, the more models it saves.
const CONFLICTS: u64 = 100;
const CONFLICTS_PER_LEVEL: u64 = 20;
/// A dive fails at so many cores.
const ATTEMPTS: usize = 10;
/// The ticks for its choices. One refuted wish can cost as much as the program is large, and the
/// search for any model must not wait for thousands.
const TICKS: u64 = 1_000_000;
const TICKS_PER_VARIABLE: u64 = 5;
const TICKS_PER_LEVEL: u64 = 2000;

#[derive(Clone)]
pub(crate) struct Dives {
    pub are_allowed: bool,
    is_due: bool,
    /// The last dive was cut short from outside, and is still due.
    pub was_stopped: bool,
    /// The latest model is from a dive, so another would only repeat it.
    has_latest_model: bool,
}

impl Dives {
    pub fn new(are_allowed: bool, for_first_model: bool) -> Self {
        Self {
            are_allowed,
            is_due: are_allowed && for_first_model,
            was_stopped: false,
            has_latest_model: false,
        }
    }

    /// The best model may have changed.
    pub fn note_model(&mut self) {
        self.is_due = self.are_allowed && !std::mem::take(&mut self.has_latest_model);
    }

    /// Like [`Self::find_model`], for one that costs less than `best`.
    pub fn beat(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        first: usize,
        best: &[Weight],
        assumptions: &[Literal],
    ) -> bool {
        let is_better = self.find_model(engine, levels, first, assumptions) && {
            let cost = |level: &Level| level.cost(|literal| engine.solver.is_true(literal));
            let costs = levels[first..best.len()].iter().map(cost);
            costs.lt(best[first..].iter().copied())
        };
        self.has_latest_model &= is_better;
        is_better
    }

    /// Dives from the level `first` on, if that is due. Returns whether the engine holds a model.
    pub fn find_model(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        first: usize,
        assumptions: &[Literal],
    ) -> bool {
        if !self.is_due {
            return false;
        }
        // A dive cannot be resumed, so only one pause may make it start again.
        let pause = engine.limits.ticks;
        if self.was_stopped {
            engine.limit_ticks(u64::MAX);
        }
        let has_model = self.dive(engine, levels, first, assumptions);
        self.was_stopped = !has_model && engine.must_stop();
        self.is_due = self.was_stopped;
        engine.limit_ticks(pause);
        has_model
    }

    fn dive(
        &mut self,
        engine: &mut Engine,
        levels: &[Level],
        first: usize,
        assumptions: &[Literal],
    ) -> bool {
        if !engine.start_probing(assumptions) {
            return false;
        }
        let open = &levels[first..];
        let variables = engine.solver.variable_count() as u64;
        let ticks = TICKS + TICKS_PER_VARIABLE * variables + TICKS_PER_LEVEL * open.len() as u64;
        let (pause, deadline) = (engine.limits.ticks, engine.ticks() + ticks);
        engine.limit_ticks(pause.min(deadline));
        let mut choices = choose(engine, open, levels.len() >= MANY_PRIORITIES);
        engine.limit_ticks(pause);
        if engine.ticks() >= deadline {
            return false;
        }
        let end = engine.conflicts() + CONFLICTS + CONFLICTS_PER_LEVEL * open.len() as u64;
        for _ in 0..ATTEMPTS {
            if engine.must_stop() {
                break;
            }
            let conflicts = end.saturating_sub(engine.conflicts());
            let answer =
                engine.solve_at_once(&[assumptions, &choices].concat(), u64::MAX, conflicts);
            if answer != Answer::Unsatisfiable {
                self.has_latest_model = answer == Answer::Satisfiable;
                return answer == Answer::Satisfiable;
            }
            let core = FxHashSet::from_iter(engine.core().iter().copied());
            let size = choices.len();
            choices.retain(|choice| !core.contains(choice));
            if choices.len() == size {
                break;
            }
        }
        false
    }
}

/// The greedy choices, up to a variable of which both values fail. `is_thorough` seeks the cheapest
/// ones for each small level.
fn choose(engine: &mut Engine, levels: &[Level], is_thorough: bool) -> Vec<Literal> {
    let mut choices = Vec::new();
    for (index, level) in levels.iter().enumerate() {
        let mut terms = level.terms.clone();
        terms.sort_by_key(|term| Reverse(term.1));
        let cheapest = is_thorough.then(|| cheapest_choices(engine, &terms, &levels[index + 1..]));
        let wishes = Vec::from_iter(terms.iter().map(|term| !term.0));
        let mut lists = cheapest.iter().chain([&wishes]);
        if !lists.all(|wishes| grant(engine, wishes, &mut choices)) {
            break;
        }
    }
    engine.solver.unfollow(0);
    choices
}

/// Chooses each wish, or else its opposite. Returns false if it has to stop early.
///
/// Wishes are tried in batches that grow while they hold, since the loops' propagator might else
/// mend the same source pointers after each one.
pub(super) fn grant(
    engine: &mut Engine,
    mut wishes: &[Literal],
    choices: &mut Vec<Literal>,
) -> bool {
    let mut size = 1;
    while !wishes.is_empty() {
        let (batch, rest) = wishes.split_at(size.min(wishes.len()));
        let is_open = |wish: &Literal| engine.solver.value(*wish).is_none();
        let open = Vec::from_iter(batch.iter().copied().filter(is_open));
        if open.is_empty() || engine.probe(&open) {
            choices.extend(open);
            (wishes, size) = (rest, size + size.div_ceil(4));
        } else if open.len() > 1 {
            size = batch.len().div_ceil(4);
        } else if engine.probe(&[!open[0]]) {
            choices.push(!open[0]);
            (wishes, size) = (rest, 1);
        } else {
            return false;
        }
        if engine.must_stop() {
            return false;
        }
    }
    true
}
