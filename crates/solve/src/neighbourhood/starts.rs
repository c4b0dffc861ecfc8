//! Short searches of the whole program, each from a new random order of the choices.
//!
//! The complete search makes choices false in their order, which piles the true ones up at the end.
//! In a timetable that costs thousands of conflicts, where choosing at random costs a few hundred.

use fastrand::Rng;
use founded_cdcl::{Answer, Limits, Literal, Propagator};

use super::guesses::{Evidence, Guesses};
use crate::engine::Engine;
use crate::optimise::Level;

/// Nothing that a start learns is deleted before it ends.
const MOST_CONFLICTS: u64 = 5000;
/// Whether a start first avoids the costs, and which value it gives the choices. Avoiding costs
/// gives a far better model, but may make any model hard to find.
const STYLES: [(bool, bool); 4] = [(true, false), (false, true), (false, false), (true, true)];

/// Returns whether the engine, which must be given over to fixing, finds a model in so many ticks.
pub(super) fn random_start(
    engine: &mut Engine,
    guesses: &Guesses,
    levels: &[Level],
    number: usize,
    ticks: u64,
) -> bool {
    let mut random = Rng::with_seed(engine.seed().wrapping_add(number as u64));
    let (is_led_by_costs, value) = STYLES[number % STYLES.len()];
    let solver = &mut engine.solver;
    solver.unfix(0);
    solver.set_limits(Limits {
        conflicts: (solver.statistics().conflicts + MOST_CONFLICTS).min(engine.limits.conflicts),
        ticks: solver.statistics().ticks + ticks,
        ..Limits::default()
    });
    let is_open = |literal: &Literal| solver.value(*literal).is_none();
    let chosen = guesses
        .literals
        .iter()
        .filter(|guess| guess.1 == Evidence::Chosen);
    let mut order = Vec::from_iter(chosen.map(|guess| guess.0.signed(value)).filter(is_open));
    random.shuffle(&mut order);
    for level in levels.iter().rev().filter(|_| is_led_by_costs) {
        let mut terms = level.terms.clone();
        random.shuffle(&mut terms);
        terms.sort_by_key(|term| term.1);
        order.extend(terms.iter().map(|term| !term.0).filter(is_open));
    }
    solver.forget_phases();
    solver.decide_first(&order);
    solver.add_ticks(order.len() as u64);
    solver.fix(&[], &mut engine.propagators)
        && solver.search_while_fixed(&mut engine.propagators) == Answer::Satisfiable
        && !engine.propagators.is_unfinished()
}
