//! Core-guided search: which softs to assume false, and when to relax the cores.
//!
//! It starts with an ascent, which assumes all softs at once for as long as propagation refutes
//! that. Each core is then the one nearest to the conflict. After that the softs join by falling
//! weight. Cores are relaxed only once no more are found (Berg and Järvisalo 2017).

use std::cmp::Reverse;

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;
use rustc_hash::FxHashSet;

use super::residue::Residue;
use super::shrink::{Shrinker, last_core};
use super::turns::Progress;
use crate::engine::Engine;
use crate::proof::{record, tag};

/// A core this small hints that there are more like it. So does a larger one that propagation has
/// found and shrinking has left as it was.
const SMALL_CORE: usize = 4;
/// With fewer softs, a search for each core is cheap.
pub(super) const MANY_SOFTS: usize = 200;
/// The ascent ends at a search that needs so many conflicts.
const ASCENT_CONFLICTS: u64 = 300;
const ASCENT_OVERTIME: u64 = 10_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Softs that exclude each other have yet to be sought.
    Start,
    Ascent,
    /// The ascent has met a model. With its cores relaxed, the next may be optimal.
    Summit,
    /// Only softs of at least this weight are assumed false.
    Stratum(Weight),
}

#[derive(Clone)]
pub(super) struct Cores {
    pub residue: Residue,
    stage: Stage,
    shrinker: Shrinker,
    found_model: bool,
    /// How many small cores the search has found since the last pass for them.
    small_cores: u32,
    /// How many call for another pass. It doubles when a pass finds none.
    patience: u32,
    /// The size up to which a core counts as small.
    small_size: usize,
}

impl Cores {
    pub fn new(residue: Residue) -> Self {
        Self {
            residue,
            stage: Stage::Start,
            shrinker: Shrinker::default(),
            found_model: false,
            small_cores: 0,
            patience: 1,
            small_size: SMALL_CORE,
        }
    }

    pub fn progress(&self, upper: Weight) -> Progress {
        Progress {
            gap: upper - self.residue.lower(),
            cores: self.residue.core_count(),
            weight: self.residue.last_core().map_or(0, |core| core.1),
        }
    }

    /// The ticks by which the cores' turn may run over. An ascent makes steady progress, and the
    /// bound that it leaves halfway is of little use to branch and bound.
    pub fn overtime(&self) -> u64 {
        match self.stage {
            Stage::Ascent if self.residue.core_count() > 0 => ASCENT_OVERTIME,
            _ => 0,
        }
    }

    /// Whether no model costs less than `upper`.
    pub fn proves(&self, engine: &mut Engine, upper: Weight) -> bool {
        if self.residue.lower() >= upper {
            record(&mut engine.solver, |proof| proof.step(tag::RESIDUE));
        }
        self.residue.lower() >= upper
    }

    /// The residue for a bound on the cost. Relaxing it would end an ascent early.
    pub fn relaxed(&mut self, engine: &mut Engine) -> &Residue {
        if self.stage != Stage::Ascent {
            self.residue.relax(engine);
        }
        &self.residue
    }

    /// Takes one step. `Unknown` is also the answer when that only raised the lower bound.
    pub fn search(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        upper: Weight,
        deadline: u64,
    ) -> Answer {
        if self.residue.settle(engine) {
            return Answer::Unknown;
        }
        if std::mem::take(&mut self.found_model) {
            self.stage = match self.stage {
                Stage::Stratum(weight) if self.residue.is_relaxed() => self.stratum_below(weight),
                Stage::Ascent => Stage::Summit,
                stage => stage,
            };
            self.residue.relax(engine);
        }
        self.residue.harden(engine, upper);
        let assumed = self.assumed();
        if self.stage == Stage::Start {
            self.stage = Stage::Ascent;
            for group in engine.solver.exclusive_groups(given, &assumed) {
                self.residue.add_group(engine, &group);
            }
            return Answer::Unknown;
        }
        if self.add_small_cores(engine, given, &assumed) {
            return Answer::Unknown;
        }

        let is_stratified = matches!(self.stage, Stage::Stratum(_));
        let limit = if is_stratified {
            u64::MAX
        } else {
            ASCENT_CONFLICTS
        };
        let before = engine.conflicts();
        let assumptions = [given, &assumed].concat();
        let answer = match is_stratified {
            true => engine.solve_within(&assumptions, deadline, limit),
            false => engine.solve_at_once(&assumptions, deadline, limit),
        };
        self.found_model = answer == Answer::Satisfiable;
        let conflicts = engine.conflicts() - before;
        let is_plain = conflicts <= 1;
        let ends_ascent = match answer {
            Answer::Satisfiable => false,
            Answer::Unknown => conflicts >= limit,
            Answer::Unsatisfiable => !is_plain || self.stage == Stage::Summit,
        };
        if ends_ascent && !is_stratified {
            self.stage = self.stratum_below(Weight::MAX);
            return Answer::Unknown;
        }
        match answer {
            Answer::Unsatisfiable => self.take_core(engine, given, upper, is_plain),
            _ => answer,
        }
    }

    /// The negated softs of the stage, by falling weight where their order matters.
    fn assumed(&self) -> Vec<Literal> {
        let least = match self.stage {
            Stage::Stratum(weight) => weight,
            _ => 1,
        };
        let mut terms = Vec::from_iter(self.residue.terms().filter(|term| term.1 >= least));
        if self.stage != Stage::Ascent {
            terms.sort_by_key(|term| Reverse(term.1));
        }
        terms.into_iter().map(|term| !term.0).collect()
    }

    fn stratum_below(&self, limit: Weight) -> Stage {
        let weights = self.residue.terms().map(|term| term.1);
        let heaviest = weights.filter(|&weight| weight < limit).max();
        Stage::Stratum(heaviest.unwrap_or(0) / 2 + 1)
    }

    /// `is_plain` if propagation alone has found it.
    fn take_core(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        upper: Weight,
        is_plain: bool,
    ) -> Answer {
        let mut core = last_core(engine, given);
        let found = core.len();
        if self.residue.weight_of(&core) < upper - self.residue.lower() {
            self.shrinker.shrink(engine, given, &mut core, is_plain);
        }
        if core.is_empty() {
            return Answer::Unsatisfiable;
        }
        // A pass finds only disjoint cores, and would break a run of nested ones.
        let is_apart = self.residue.last_core().is_some_and(|(last, _)| {
            let last = FxHashSet::from_iter(last.iter().map(|&literal| !literal));
            !core.iter().any(|assumption| last.contains(assumption))
        });
        let is_untouched = is_plain && core.len() == found;
        self.small_size = SMALL_CORE.max(if is_untouched { found } else { 0 });
        self.small_cores += u32::from(is_apart && core.len() <= self.small_size);
        self.residue.add_core(engine, &core);
        Answer::Unknown
    }

    /// Whether a pass was due and found any.
    fn add_small_cores(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        assumed: &[Literal],
    ) -> bool {
        if assumed.len() < MANY_SOFTS || self.small_cores < self.patience {
            return false;
        }
        let cores = engine.solver.small_cores(given, assumed, self.small_size);
        for core in &cores {
            self.residue.add_core(engine, core);
        }
        if cores.is_empty() {
            (self.small_cores, self.patience) = (0, self.patience.saturating_mul(2));
        } else {
            self.patience = 1;
        }
        !cores.is_empty()
    }
}
