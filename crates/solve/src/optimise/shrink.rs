//! Makes a core smaller. Each idle literal would weaken the core's counter, and use up weight that
//! another core needs.

use founded_cdcl::{Answer, Literal};
use rustc_hash::FxHashSet;

use crate::engine::Engine;

/// The conflicts of a search that tries to do without one literal.
const CONFLICTS: u64 = 100;
/// Shrinking ends after so many ticks without a gain, or so many in all.
const TICKS: u64 = 100_000;
const MOST_TICKS: u64 = 1_000_000;

/// A search that fails to shrink a core ends in a whole model. That is dear beside a core that
/// propagation has found, so for those it is tried ever more rarely while it gains nothing.
#[derive(Clone, Default)]
pub(super) struct Shrinker {
    /// How many such cores to pass over now, and after the next failure.
    wait: u32,
    next_wait: u32,
}

impl Shrinker {
    /// `is_plain` if propagation alone has found the core.
    pub fn shrink(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        core: &mut Vec<Literal>,
        is_plain: bool,
    ) {
        trim(engine, given, core);
        drop_idle(engine, given, core, 0);
        if is_plain && self.wait > 0 {
            self.wait -= 1;
            return;
        }
        let size = core.len();
        drop_idle(engine, given, core, CONFLICTS);
        if core.len() < size {
            self.next_wait = 0;
        } else if is_plain {
            self.wait = self.next_wait;
            self.next_wait = self.wait.saturating_mul(2).max(1);
        }
    }
}

/// The last core without the given assumptions.
pub(super) fn last_core(engine: &Engine, given: &[Literal]) -> Vec<Literal> {
    let mut core = FxHashSet::from_iter(engine.core().iter().copied());
    given.iter().for_each(|literal| _ = core.remove(literal));
    let ordered = engine.core().iter().copied();
    ordered.filter(|literal| core.remove(literal)).collect()
}

/// Assumes the core in reverse, for as long as propagation then needs much less of it. A core starts
/// with the assumptions nearest to the conflict, and these have often only been on the way to it.
pub(super) fn trim(engine: &mut Engine, given: &[Literal], core: &mut Vec<Literal>) {
    while core.len() > 1 {
        let reversed = Vec::from_iter(given.iter().chain(core.iter().rev()).copied());
        if engine.solve_within(&reversed, 0, u64::MAX) != Answer::Unsatisfiable {
            return;
        }
        let old = std::mem::replace(core, last_core(engine, given));
        if 4 * core.len() > 3 * old.len() {
            return;
        }
    }
}

/// Leaves out one literal after the other, where a search of so many conflicts still refutes the rest.
fn drop_idle(engine: &mut Engine, given: &[Literal], core: &mut Vec<Literal>, conflicts: u64) {
    let last_deadline = engine.ticks() + MOST_TICKS;
    let mut deadline = engine.ticks() + TICKS;
    let mut needed = 0;
    while core.len() > 1 && needed < core.len() && engine.ticks() < deadline && !engine.must_stop()
    {
        let assumptions = [given, &core[..needed], &core[needed + 1..]].concat();
        if engine.solve_within(&assumptions, deadline, conflicts) == Answer::Unsatisfiable {
            let smaller = FxHashSet::from_iter(engine.core().iter().copied());
            let is_kept = |literal: &Literal| smaller.contains(literal);
            needed = core[..needed].iter().copied().filter(is_kept).count();
            core.retain(is_kept);
            deadline = last_deadline.min(engine.ticks() + TICKS);
        } else {
            needed += 1;
        }
    }
}
