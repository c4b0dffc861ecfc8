//! Core-guided search: OLL (Andres, Kaufmann, Matheis and Schaub 2012), with stratification and
//! with cores relaxed only once no more are found (Berg and Järvisalo 2017).
//!
//! In every model under the guard, the cost is at least `lower` plus the weights of the true softs.

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;
use rustc_hash::FxHashMap;

use super::Level;
use super::turns::Progress;
use crate::engine::Engine;
use crate::proof::{record, tag};

/// The effort for shrinking one core, and for each of its literals.
const SHRINKING_TICKS: u64 = 100_000;
const SHRINKING_CONFLICTS: u64 = 100;
/// A core this small needs no shrinking, and hints that there are more like it. So does a larger
/// one that propagation has found and shrinking has left as it was.
const SMALL_CORE: usize = 4;
/// With fewer softs, a search for each core is cheap.
const MANY_SOFTS: usize = 200;

#[derive(Clone, Copy)]
struct Soft {
    literal: Literal,
    weight: Weight,
    /// The core whose latest count this is.
    counts: Option<usize>,
}

/// Literals of which at least one is true. Each further one costs `weight` again.
#[derive(Clone)]
struct Core {
    literals: Vec<Literal>,
    weight: Weight,
    /// For one, two, ... true literals, the negated soft that allows no more.
    limits: Vec<Literal>,
}

#[derive(Clone)]
pub(super) struct Cores {
    guard: Literal,
    /// The guard also admits the models that only equal the best one, so that the cores describe
    /// the optimal ones.
    is_lasting: bool,
    lower: Weight,
    softs: Vec<Soft>,
    places: FxHashMap<Literal, usize>,
    cores: Vec<Core>,
    /// Cores that need a soft for one more true literal.
    unrelaxed: Vec<usize>,
    /// Only softs of at least this weight are assumed false.
    stratum: Weight,
    found_model: bool,
    /// How many small cores the search has found since the last pass for them.
    small_cores: u32,
    /// How many call for another pass. It doubles when a pass finds none.
    patience: u32,
    /// The size up to which a core counts as small.
    small_size: usize,
}

impl Cores {
    pub fn new(level: &Level, guard: Literal, is_lasting: bool) -> Self {
        let softs: Vec<Soft> = level
            .terms
            .iter()
            .map(|&(literal, weight)| Soft {
                literal,
                weight,
                counts: None,
            })
            .collect();
        let places = softs
            .iter()
            .enumerate()
            .map(|(place, soft)| (soft.literal, place))
            .collect();
        Self {
            guard,
            is_lasting,
            lower: level.constant,
            softs,
            places,
            cores: Vec::new(),
            unrelaxed: Vec::new(),
            stratum: Weight::MAX,
            found_model: true,
            small_cores: 0,
            patience: 1,
            small_size: SMALL_CORE,
        }
    }

    pub fn lower(&self) -> Weight {
        self.lower
    }

    pub fn progress(&self, upper: Weight) -> Progress {
        Progress {
            gap: upper - self.lower,
            cores: self.cores.len(),
            weight: self.cores.last().map_or(0, |core| core.weight),
        }
    }

    /// Whether no model costs less than `upper`.
    pub fn proves(&self, engine: &mut Engine, upper: Weight) -> bool {
        if self.lower >= upper {
            record(&mut engine.solver, |proof| proof.step(tag::RESIDUE));
        }
        self.lower >= upper
    }

    /// Takes one step. `Unknown` is also the answer when that only raised the lower bound.
    pub fn search(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        upper: Weight,
        deadline: u64,
    ) -> Answer {
        if std::mem::take(&mut self.found_model) {
            if self.unrelaxed.is_empty() {
                let lighter = self
                    .softs
                    .iter()
                    .map(|soft| soft.weight)
                    .filter(|&weight| weight < self.stratum);
                self.stratum = lighter.max().unwrap_or(0) / 2 + 1;
            }
            self.relax(engine);
        }
        self.harden(engine, upper);
        let mut assumed: Vec<&Soft> = self
            .softs
            .iter()
            .filter(|soft| soft.weight >= self.stratum)
            .collect();
        assumed.sort_by_key(|soft| std::cmp::Reverse(soft.weight));
        let assumptions: Vec<Literal> = given
            .iter()
            .copied()
            .chain(assumed.iter().map(|soft| !soft.literal))
            .collect();
        if self.add_small_cores(engine, given, &assumptions[given.len()..]) {
            return Answer::Unknown;
        }
        let conflicts = engine.conflicts();
        let answer = engine.solve_within(&assumptions, deadline, u64::MAX);
        self.found_model = answer == Answer::Satisfiable;
        if answer != Answer::Unsatisfiable {
            return answer;
        }
        let found = last_core(engine, given).len();
        let core = shrink(engine, given);
        if core.is_empty() {
            return Answer::Unsatisfiable;
        }
        let is_plain = core.len() == found && engine.conflicts() <= conflicts + 1;
        self.small_size = SMALL_CORE.max(if is_plain { found } else { 0 });
        self.small_cores += u32::from(core.len() <= self.small_size);
        self.add_core(engine, &core);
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
        cores.iter().for_each(|core| self.add_core(engine, core));
        if cores.is_empty() {
            (self.small_cores, self.patience) = (0, self.patience.saturating_mul(2));
        } else {
            self.patience = 1;
        }
        !cores.is_empty()
    }

    fn add_core(&mut self, engine: &mut Engine, assumptions: &[Literal]) {
        let literals = Vec::from_iter(assumptions.iter().map(|&assumption| !assumption));
        let weight = literals
            .iter()
            .map(|literal| self.softs[self.places[literal]].weight)
            .min()
            .unwrap_or(0);
        record(&mut engine.solver, |proof| {
            proof.step(tag::CORE).weight(weight).literals(&literals)
        });
        self.lower += weight;
        for literal in &literals {
            let soft = &mut self.softs[self.places[literal]];
            soft.weight -= weight;
            self.unrelaxed.extend(soft.counts.take());
        }
        self.unrelaxed.push(self.cores.len());
        self.cores.push(Core {
            literals,
            weight,
            limits: Vec::new(),
        });
    }

    fn relax(&mut self, engine: &mut Engine) {
        for index in self.unrelaxed.drain(..) {
            let core = &mut self.cores[index];
            let counted = core.limits.len() + 1;
            if counted < core.literals.len() {
                let no_more = engine.add_guard_for(self.is_lasting);
                record(&mut engine.solver, |proof| {
                    proof.step(tag::COUNT).number(index)
                });
                let terms: Vec<_> = core.literals.iter().map(|&literal| (literal, -1)).collect();
                engine
                    .solver
                    .add_at_least_if(no_more, &terms, -(counted as i64));
                core.limits.push(no_more);
                self.places.insert(!no_more, self.softs.len());
                self.softs.push(Soft {
                    literal: !no_more,
                    weight: core.weight,
                    counts: Some(index),
                });
            }
        }
    }

    /// Lets the guard allow only the models of optimal cost, in terms of the cores. A bare bound on
    /// the cost would leave later searches to find the cores again, by counting arguments that
    /// clauses make hard. False if there is nothing to keep.
    pub fn keep(mut self, engine: &mut Engine, optimum: Weight, will_enumerate: bool) -> bool {
        if !self.is_lasting || self.cores.is_empty() {
            return false;
        }
        self.relax(engine);
        // Below a ceiling there may be no model at all.
        let gap = (optimum - self.lower).max(-1);
        let softs = self.softs.iter();
        let terms = Vec::from_iter(softs.map(|soft| (soft.literal, -soft.weight.min(gap + 1))));
        engine.solver.add_at_least_if(self.guard, &terms, -gap);
        // A soft that could be true without need would repeat a model.
        for core in self.cores.iter().filter(|_| will_enumerate) {
            for (&no_more, exceeded) in core.limits.iter().zip(2..) {
                let terms = core.literals.iter().map(|&literal| (literal, 1));
                let terms = Vec::from_iter(terms.chain([(no_more, exceeded)]));
                engine.solver.add_at_least_if(self.guard, &terms, exceeded);
            }
        }
        true
    }

    /// A soft that alone would close the gap between the bounds is false in every better model.
    fn harden(&mut self, engine: &mut Engine, upper: Weight) {
        let mut is_recorded = false;
        let too_heavy = upper - self.lower + Weight::from(self.is_lasting);
        for soft in self
            .softs
            .iter_mut()
            .filter(|soft| soft.weight >= too_heavy)
        {
            if !std::mem::replace(&mut is_recorded, true) {
                record(&mut engine.solver, |proof| proof.step(tag::RESIDUE));
            }
            engine
                .solver
                .add_implied_clause(&[!soft.literal, !self.guard]);
            soft.weight = 0;
        }
    }
}

fn last_core(engine: &Engine, given: &[Literal]) -> Vec<Literal> {
    let core = engine.core().iter().copied();
    core.filter(|literal| !given.contains(literal)).collect()
}

/// The last core without the given assumptions, less those that a short search shows to be idle.
fn shrink(engine: &mut Engine, given: &[Literal]) -> Vec<Literal> {
    let mut core = last_core(engine, given);
    let deadline = engine.ticks() + SHRINKING_TICKS;
    let mut needed = 0;
    while core.len() > 1 && needed < core.len() && engine.ticks() < deadline && !engine.must_stop()
    {
        let assumptions = [given, &core[..needed], &core[needed + 1..]].concat();
        if engine.solve_within(&assumptions, deadline, SHRINKING_CONFLICTS) == Answer::Unsatisfiable
        {
            let smaller = last_core(engine, given);
            needed = core[..needed]
                .iter()
                .filter(|literal| smaller.contains(literal))
                .count();
            core.retain(|literal| smaller.contains(literal));
        } else {
            needed += 1;
        }
    }
    core
}
