//! The cost at one priority, rewritten by its cores as in OLL (Andres, Kaufmann, Matheis and Schaub
//! 2012). A proof's checker does the same sums.
//!
//! In every model under the guard, the cost is at least `lower` plus the weights of the true softs.

use founded_cdcl::{Literal, Term};
use founded_program::Weight;
use rustc_hash::FxHashMap;

use super::Level;
use crate::engine::Engine;
use crate::proof::{record, tag};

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
pub(super) struct Residue {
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
}

impl Residue {
    pub fn new(level: &Level, guard: Literal, is_lasting: bool) -> Self {
        let soft = |&(literal, weight): &Term| Soft {
            literal,
            weight,
            counts: None,
        };
        Self {
            guard,
            is_lasting,
            lower: level.constant,
            softs: level.terms.iter().map(soft).collect(),
            places: level.terms.iter().map(|term| term.0).zip(0..).collect(),
            cores: Vec::new(),
            unrelaxed: Vec::new(),
        }
    }

    pub fn lower(&self) -> Weight {
        self.lower
    }

    /// The softs that have weight left.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let terms = self.softs.iter().map(|soft| (soft.literal, soft.weight));
        terms.filter(|term| term.1 > 0)
    }

    pub fn core_count(&self) -> usize {
        self.cores.len()
    }

    /// The lower bound after each core from this one on.
    pub fn bounds_from(&self, first: usize) -> impl Iterator<Item = Weight> {
        let weights = self.cores[first..].iter().map(|core| core.weight);
        let before = self.lower - weights.clone().sum::<Weight>();
        weights.scan(before, |lower, weight| {
            *lower += weight;
            Some(*lower)
        })
    }

    /// Its literals and weight.
    pub fn last_core(&self) -> Option<(&[Literal], Weight)> {
        let core = self.cores.last()?;
        Some((&core.literals, core.weight))
    }

    pub fn is_relaxed(&self) -> bool {
        self.unrelaxed.is_empty()
    }

    /// `cost ≤ limit` under the guard, as terms that must reach a bound.
    pub fn at_most(&self, limit: Weight) -> (Vec<Term>, Weight) {
        // Below a ceiling there may be no model at all.
        let gap = (limit - self.lower).max(-1);
        let terms = self.terms();
        let terms = terms.map(|(literal, weight)| (literal, -weight.min(gap + 1)));
        (terms.collect(), -gap)
    }

    /// What a core of these negated softs adds to the lower bound.
    pub fn weight_of(&self, assumptions: &[Literal]) -> Weight {
        let weight = |&assumption: &Literal| self.softs[self.places[&!assumption]].weight;
        assumptions.iter().map(weight).min().unwrap_or(0)
    }

    /// The assumptions are negated softs that cannot all hold.
    pub fn add_core(&mut self, engine: &mut Engine, assumptions: &[Literal]) {
        let literals = Vec::from_iter(assumptions.iter().map(|&assumption| !assumption));
        let weight = self.weight_of(assumptions);
        record(&mut engine.solver, |proof| {
            proof.step(tag::CORE).weight(weight).literals(&literals)
        });
        self.lower += weight;
        for literal in &literals {
            let soft = &mut self.softs[self.places[literal]];
            soft.weight -= weight;
            self.unrelaxed.extend(soft.counts.take());
        }
        if literals.len() > 1 {
            self.unrelaxed.push(self.cores.len());
        }
        self.cores.push(Core {
            literals,
            weight,
            limits: Vec::new(),
        });
    }

    /// Of these assumptions, by falling weight, at most one can hold. That is a chain of cores of
    /// two: each assumption with the count that says "one of those before holds".
    pub fn add_group(&mut self, engine: &mut Engine, assumptions: &[Literal]) {
        let mut earlier = assumptions[0];
        for &assumption in &assumptions[1..] {
            self.add_core(engine, &[earlier, assumption]);
            self.relax(engine);
            earlier = self.cores[self.cores.len() - 1].limits[0];
        }
    }

    pub fn relax(&mut self, engine: &mut Engine) {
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
                engine.solver.prefer(no_more);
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

    /// Takes out the softs that the root has assigned. Returns whether that raised the lower bound.
    pub fn settle(&mut self, engine: &mut Engine) -> bool {
        let lower = self.lower;
        for place in 0..self.softs.len() {
            let soft = self.softs[place];
            match engine.solver.root_value(soft.literal) {
                Some(true) if soft.weight > 0 => self.add_core(engine, &[!soft.literal]),
                Some(false) => self.softs[place].weight = 0,
                _ => {}
            }
        }
        self.lower > lower
    }

    /// A soft that alone would close the gap between the bounds is false in every better model.
    pub fn harden(&mut self, engine: &mut Engine, upper: Weight) {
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

    /// Lets the guard allow only the models of optimal cost, in terms of the cores. A bare bound on
    /// the cost would leave later searches to find the cores again, by counting arguments that
    /// clauses make hard. False if there is nothing to keep.
    pub fn keep(mut self, engine: &mut Engine, optimum: Weight, will_enumerate: bool) -> bool {
        if !self.is_lasting || self.cores.is_empty() {
            return false;
        }
        self.relax(engine);
        let (terms, bound) = self.at_most(optimum);
        engine.solver.add_at_least_if(self.guard, &terms, bound);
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
}
