//! Nested cores, as in a shortest path, which are sought before anything has been learnt.
//!
//! With all softs assumed false at once, the core is the one nearest to the conflict. Successive
//! cores are then nested like the cuts of Dijkstra's algorithm, and their weights add up to the
//! optimum. A learnt clause would give conflicts elsewhere, and so cuts that the best path crosses
//! twice. The gap that these leave is small, but very hard to close.
//!
//! The best path is then found as in primal-dual algorithms: the softs whose weight is spent are
//! given up in reverse order, as far as propagation allows.

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Level;
use super::cores::MANY_SOFTS;
use super::dive::grant;
use super::shrink::{last_core, trim};
use crate::engine::Engine;

/// The search ends once the lead falls below this.
const LEAST_LEAD: i64 = -3;
/// With a smaller lead in the end, the cores are dropped.
const NESTED_LEAD: i64 = 8;
/// The ticks that it may take, and how many more if it closes the whole gap to the best model.
const TICKS: f64 = 3e7;
const TICKS_FOR_GAP: f64 = 2e9;
/// For completing the model.
const CONFLICTS: u64 = 1000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    Cores,
    Model,
    #[default]
    Over,
}

#[derive(Clone, Default)]
pub(super) struct NestedCores {
    stage: Stage,
    /// The negated softs with weight left, and these weights. The model's choices are appended.
    assumed: Vec<Literal>,
    weights: FxHashMap<Literal, Weight>,
    /// The other negated softs, in the order in which their weights ran out.
    spent: Vec<Literal>,
    cores: Vec<Vec<Literal>>,
    /// The sum of the cores' weights.
    pub gain: Weight,
    /// How many more cores overlap the one before than do not.
    lead: i64,
    /// What the cores have taken. The model may take as many, and counts them down.
    ticks: u64,
}

impl NestedCores {
    /// It finds none unless the engine is fresh.
    pub fn new(engine: &Engine, level: &Level) -> Self {
        if level.terms.len() < MANY_SOFTS
            || engine.conflicts() > 0
            || !engine.is_native()
            || engine.has_user_propagators()
        {
            return Self::default();
        }
        let terms = level
            .terms
            .iter()
            .map(|&(literal, weight)| (!literal, weight));
        let terms = terms.filter(|term| engine.solver.root_value(term.0).is_none());
        Self {
            stage: Stage::Cores,
            assumed: terms.clone().map(|term| term.0).collect(),
            weights: terms.collect(),
            ..Self::default()
        }
    }

    /// `Unknown` if the engine must stop first, and `Satisfiable` if it holds a model in the end.
    /// `gap` is the most that the cores can gain, if that is known.
    pub fn search(
        &mut self,
        engine: &mut Engine,
        given: &[Literal],
        gap: Option<Weight>,
    ) -> Option<Answer> {
        while self.stage != Stage::Over {
            if engine.must_stop() {
                return Some(Answer::Unknown);
            }
            if self.stage == Stage::Cores {
                self.ascend(engine, given, gap);
            } else if self.find_model(engine, given) {
                return Some(Answer::Satisfiable);
            }
        }
        None
    }

    fn ascend(&mut self, engine: &mut Engine, given: &[Literal], gap: Option<Weight>) {
        let start = engine.ticks();
        let has_core = self.add_core(engine, given);
        self.ticks += engine.ticks() - start;
        let closed = gap.map_or(0.0, |gap| self.gain as f64 / gap.max(1) as f64);
        let may_go_on =
            self.lead >= LEAST_LEAD && (self.ticks as f64) < TICKS + closed * TICKS_FOR_GAP;
        self.stage = match has_core {
            true if may_go_on => return,
            false if self.lead >= NESTED_LEAD => Stage::Model,
            _ => Stage::Over,
        };
        // The phases of a refutation would mislead the search for a model.
        engine.solver.propagate_root();
        engine.solver.forget_phases();
    }

    /// If the engine must stop, the next call goes on from the choices made so far.
    fn find_model(&mut self, engine: &mut Engine, given: &[Literal]) -> bool {
        let (start, pause) = (engine.ticks(), engine.limits.ticks);
        engine.limit_ticks(pause.min(start + self.ticks));
        let wishes = Vec::from_iter(self.spent.iter().rev().copied());
        let is_chosen = engine.start_probing(&[given, &self.assumed].concat())
            && grant(engine, &wishes, &mut self.assumed);
        engine.solver.unfollow(0);
        let choices = [given, &self.assumed].concat();
        let has_model =
            is_chosen && engine.solve_at_once(&choices, u64::MAX, CONFLICTS) == Answer::Satisfiable;
        engine.limit_ticks(pause);
        self.ticks = self.ticks.saturating_sub(engine.ticks() - start);
        if has_model || self.ticks == 0 || !engine.must_stop() {
            self.stage = Stage::Over;
        }
        has_model
    }

    /// Whether the cores are nested, and the search is not over.
    pub fn is_rising(&self) -> bool {
        self.stage != Stage::Over && self.lead >= NESTED_LEAD
    }

    /// The cores as negated softs, in the order in which they took their weights.
    pub fn take(&mut self) -> Vec<Vec<Literal>> {
        let Self { cores, lead, .. } = std::mem::take(self);
        if lead >= NESTED_LEAD {
            cores
        } else {
            Vec::new()
        }
    }

    /// Returns whether propagation has found one.
    fn add_core(&mut self, engine: &mut Engine, given: &[Literal]) -> bool {
        if engine.solve_at_once(&[given, &self.assumed].concat(), 0, u64::MAX)
            != Answer::Unsatisfiable
        {
            return false;
        }
        let mut core = last_core(engine, given);
        trim(engine, given, &mut core);
        let Some(weight) = core.iter().map(|literal| self.weights[literal]).min() else {
            return false;
        };
        for &literal in &core {
            self.weights
                .entry(literal)
                .and_modify(|left| *left -= weight);
        }
        let spent = FxHashSet::from_iter(core.iter().filter(|literal| self.weights[literal] == 0));
        self.spent.extend(
            self.assumed
                .extract_if(.., |literal| spent.contains(literal)),
        );
        self.gain += weight;
        let last = FxHashSet::from_iter(self.cores.last().into_iter().flatten());
        self.lead += if core.iter().any(|literal| last.contains(literal)) {
            1
        } else {
            -1
        };
        self.cores.push(core);
        true
    }
}
