//! Branch and bound over the terms of one small level, by propagation alone. It decides nothing
//! else, so among thousands of priorities its cost does not depend on the size of the program.

use founded_cdcl::{Literal, Term};
use founded_program::Weight;

use super::Level;
use crate::engine::Engine;

/// A level with more terms is not small.
const FEW_TERMS: usize = 32;
/// The effort for one level.
const TICKS: u64 = 20_000;
/// So many later levels break the ties of one.
const LOOKAHEAD: usize = 8;

/// Whether the level is small, and propagation refutes all choices of its terms that cost less.
pub(super) fn refutes_less_than(
    engine: &mut Engine,
    level: &Level,
    upper: Weight,
    assumptions: &[Literal],
) -> bool {
    if level.terms.len() > FEW_TERMS || !engine.start_probing(assumptions) {
        return false;
    }
    let limit = upper - level.constant;
    let mut search = Exhaustive::new(engine, &level.terms, &[], limit);
    let is_complete = search.explore(engine);
    engine.solver.unfollow(0);
    is_complete && search.limit == limit
}

/// The cheapest choices for the terms that it finds beside the trail. None if the terms are many.
/// Of equally cheap ones it takes those that force the least on the `later` levels.
pub(super) fn cheapest_choices(
    engine: &mut Engine,
    terms: &[Term],
    later: &[Level],
) -> Vec<Literal> {
    let is_small = |level: &&Level| level.terms.len() <= FEW_TERMS;
    let count = later.iter().take(LOOKAHEAD).take_while(is_small).count();
    let mut search = Exhaustive::new(engine, terms, &later[..count], Weight::MAX);
    if terms.len() <= FEW_TERMS {
        search.explore(engine);
    }
    search.best
}

struct Exhaustive<'a> {
    terms: &'a [Term],
    later: &'a [Level],
    /// The weight of the true terms must be below this, or else the forced costs below those.
    limit: Weight,
    later_limits: [Weight; LOOKAHEAD],
    path: Vec<Literal>,
    /// The cheapest choices that propagation has accepted.
    best: Vec<Literal>,
    deadline: u64,
}

impl<'a> Exhaustive<'a> {
    fn new(engine: &Engine, terms: &'a [Term], later: &'a [Level], limit: Weight) -> Self {
        Self {
            terms,
            later,
            limit,
            later_limits: [0; LOOKAHEAD],
            path: Vec::new(),
            best: Vec::new(),
            deadline: engine.ticks() + TICKS,
        }
    }

    /// Returns false if it ran out of time. It recurses once for each term.
    fn explore(&mut self, engine: &mut Engine) -> bool {
        let solver = &engine.solver;
        let paid = self.terms.iter().filter(|term| solver.is_true(term.0));
        let cost = paid.map(|term| term.1).sum();
        if cost > self.limit {
            return true;
        }
        let mut forced = [0; LOOKAHEAD];
        for (forced, level) in forced.iter_mut().zip(self.later) {
            *forced = level.cost(|literal| solver.is_true(literal));
        }
        if (cost, forced) >= (self.limit, self.later_limits) {
            return true;
        }
        let mut literals = self.terms.iter().map(|term| term.0);
        let Some(open) = literals.find(|&literal| solver.value(literal).is_none()) else {
            (self.limit, self.later_limits) = (cost, forced);
            self.best.clone_from(&self.path);
            return true;
        };
        let level = solver.level();
        [!open, open].into_iter().all(|literal| {
            if engine.ticks() >= self.deadline {
                return false;
            }
            self.path.push(literal);
            let is_complete = !engine.probe(&[literal]) || self.explore(engine);
            self.path.pop();
            engine.solver.unfollow(level);
            is_complete
        })
    }
}
