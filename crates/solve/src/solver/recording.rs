//! Finds the domain atoms of a query that asks for the models that are best on them.

use founded_cdcl::{Leader, Literal};
use founded_program::{Atom, Modifier, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use super::AnswerSetSolver;
use super::steering::Preferences;
use crate::ProgramLiteral;
use crate::propagators::Records;

/// An atom's level and sign, each after the priority of the directive that gave it.
#[derive(Default)]
struct Advice {
    level: (u64, i64),
    sign: (u64, i64),
}

impl AnswerSetSolver {
    /// What the directives say whose conditions are known to hold in every model of the query.
    fn advice(&mut self, program: &Program, assumptions: &[Literal]) -> FxHashMap<Atom, Advice> {
        self.engine.solver.propagate_root();
        let assumed: FxHashSet<Literal> = assumptions.iter().copied().collect();
        let holds = |&literal: &ProgramLiteral| {
            let literal = self.completion.literal(literal);
            self.engine.solver.is_true(literal) || assumed.contains(&literal)
        };
        let mut advice = FxHashMap::<Atom, Advice>::default();
        for heuristic in &program.heuristics {
            let known = advice.entry(heuristic.atom).or_default();
            let (level, sign) = match heuristic.modifier {
                _ if !heuristic.condition.iter().all(holds) => continue,
                Modifier::Level => (Some(heuristic.bias), None),
                Modifier::Sign => (None, Some(heuristic.bias)),
                Modifier::True => (Some(heuristic.bias), Some(1)),
                Modifier::False => (Some(heuristic.bias), Some(-1)),
                Modifier::Factor | Modifier::Init => continue,
            };
            for (known, bias) in [(&mut known.level, level), (&mut known.sign, sign)] {
                if let Some(bias) = bias.filter(|_| heuristic.priority >= known.0) {
                    *known = (heuristic.priority, bias);
                }
            }
        }
        advice
    }

    /// The variables of the domain atoms: those that a directive or the modifier puts above level 0.
    fn domain(&mut self, program: &Program, assumptions: &[Literal]) -> Vec<Leader> {
        if !self.options.domain_heuristic {
            return Vec::new();
        }
        let advice = self.advice(program, assumptions);
        let sign = |advice: &Advice| (advice.sign.1 != 0).then_some(advice.sign.1 > 0);
        let mut preferences = Preferences::default();
        for (atom, advice) in advice.iter().filter(|entry| entry.1.level.1 > 0) {
            preferences.add(self.completion.literal(atom.positive()), sign(advice));
        }
        let setting = self.options.domain_modifier;
        if let Some(setting) = setting.filter(|setting| setting.modifier.sets_level()) {
            let by_literal: FxHashMap<Literal, Atom> = advice
                .keys()
                .map(|&atom| (self.completion.literal(atom.positive()), atom))
                .collect();
            for pick in self.picks(program, setting.atoms) {
                let atom = pick.atom.or_else(|| by_literal.get(&pick.literal).copied());
                let advice = atom.and_then(|atom| advice.get(&atom));
                preferences.add(pick.literal, advice.map_or(setting.modifier.sign(), sign));
            }
        }
        preferences.0.into_iter().collect()
    }

    /// Makes the query find only the models that are best on the domain atoms, if there are any.
    /// Deciding these first makes each model a best one of those left, and the records exclude the
    /// models that it beats.
    pub(super) fn begin_recording(&mut self, program: &Program, assumptions: &mut Vec<Literal>) {
        let domain = self.domain(program, assumptions);
        if domain.is_empty() {
            return;
        }
        let engine = &mut self.engine;
        let guard = self.options.more_steps.then(|| engine.add_guard_for(true));
        assumptions.extend(guard);
        engine.solver.set_leaders(&domain);
        engine.propagators.records = Records::new(&domain, guard, &engine.solver);
    }

    pub(super) fn end_recording(&mut self) {
        self.engine.solver.set_leaders(&[]);
        self.engine.propagators.records = Records::default();
    }

    /// Whether the current query asked for `record_domain` and has domain atoms. Without any, it
    /// finds every model.
    pub fn records_domain(&self) -> bool {
        self.engine.propagators.records.is_active()
    }
}
