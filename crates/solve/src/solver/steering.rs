//! What the user's settings ask of decisions: signs and the domain modifier.

use std::collections::BTreeMap;

use founded_cdcl::{Decisions, DefaultSign, Literal, Variable};
use founded_program::{Atom, AtomName, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use super::AnswerSetSolver;
use crate::completion::LoopKind;
use crate::{AtomKinds, AtomModifier, EngineKind, Options, ProgramLiteral, Signs};

/// The levels that a domain modifier gives are clingo's. The objective's lie between these two,
/// falling with the weight.
const SHOWN_LEVEL: i16 = 16;
const LOWEST_MINIMISED_LEVEL: i16 = 4;

impl Options {
    pub(super) fn decisions(&self) -> Decisions {
        Decisions {
            sign: match self.signs {
                Signs::Auto => DefaultSign::Auto,
                Signs::Positive => DefaultSign::Positive,
                Signs::Negative => DefaultSign::Negative,
                Signs::Random => DefaultSign::Random,
            },
            is_sign_fixed: self.fixed_signs,
            random_frequency: self.random_frequency,
        }
    }

    /// If so, no atom may be eliminated, as it would get its value without a decision.
    pub(super) fn chooses_signs(&self) -> bool {
        self.signs != Signs::Auto
            || self.fixed_signs
            || self.domain_heuristic && self.domain_modifier.is_some()
    }

    pub(super) fn with_fitting_engine(mut self) -> Self {
        if self.steers() {
            self.engine = EngineKind::Native;
        }
        self
    }

    /// Whether the user has a say in the decisions, which only the native engine can grant.
    pub(super) fn steers(&self) -> bool {
        self.domain_heuristic || self.decisions() != Decisions::default()
    }
}

impl AtomModifier {
    pub(super) fn sets_level(self) -> bool {
        matches!(self, Self::Level | Self::True | Self::False)
    }

    pub(super) fn sign(self) -> Option<bool> {
        match self {
            Self::Positive | Self::True => Some(true),
            Self::Negative | Self::False => Some(false),
            Self::Level | Self::Init | Self::Factor => None,
        }
    }
}

/// A literal that the domain modifier picks.
pub(super) struct Pick {
    pub literal: Literal,
    level: i16,
    /// The atom of which it is the positive literal, if it was picked as one.
    pub atom: Option<Atom>,
}

/// The preferred value of each variable. Where `a` and `not a` are both wanted, there is none.
#[derive(Default)]
pub(super) struct Preferences(pub BTreeMap<Variable, Option<bool>>);

impl Preferences {
    pub fn add(&mut self, literal: Literal, sign: Option<bool>) {
        if literal.constant().is_none() {
            let value = sign.map(|sign| sign == literal.is_positive());
            let known = self.0.entry(literal.variable()).or_insert(value);
            *known = value.filter(|_| *known == value);
        }
    }
}

impl AnswerSetSolver {
    pub(super) fn picks(&self, program: &Program, kinds: AtomKinds) -> Vec<Pick> {
        let pick = |literal: ProgramLiteral, level| Pick {
            literal: self.completion.literal(literal),
            level,
            atom: literal.is_positive().then(|| literal.atom()),
        };
        let mut picks = Vec::new();
        if kinds == AtomKinds::default() {
            // The grounder's own atoms are not the user's, but a ground file names only what it shows.
            let is_users = |&atom: &Atom| {
                program.predicates.is_empty() || program.name(atom) != AtomName::Hidden
            };
            let atoms = program.atoms().filter(is_users);
            picks.extend(atoms.map(|atom| pick(atom.positive(), 1)));
        }
        if kinds.shown {
            let conditions = program.shown().filter_map(|shown| shown.condition);
            picks.extend(conditions.map(|literal| pick(literal, SHOWN_LEVEL)));
        }
        let mut level = SHOWN_LEVEL;
        for priority in self.levels.iter().filter(|_| kinds.minimised) {
            let mut terms = priority.terms.clone();
            terms.sort_by_key(|term| -term.1);
            for equal in terms.chunk_by(|left, right| left.1 == right.1) {
                level = LOWEST_MINIMISED_LEVEL.max(level - 1);
                picks.extend(equal.iter().map(|&(literal, _)| Pick {
                    literal,
                    level,
                    atom: None,
                }));
            }
        }
        for &(atom, kind) in &self.completion.loop_kinds {
            let level = match kind {
                LoopKind::Disjunctive if kinds.disjunctive => 3,
                LoopKind::Disjunctive | LoopKind::HeadCyclic if kinds.head_cyclic => 2,
                _ if kinds.cyclic => 1,
                _ => continue,
            };
            picks.push(pick(atom.positive(), level));
        }
        picks
    }

    /// Applies the domain modifier afresh, since a step may bring a directive for an earlier atom.
    pub(super) fn apply_domain_modifier(&mut self, program: &Program) {
        let options = &self.options;
        let Some(setting) = options.domain_modifier.filter(|_| options.domain_heuristic) else {
            return;
        };
        let modifier = setting.modifier;
        let covered: FxHashSet<Variable> = program
            .heuristics
            .iter()
            .map(|heuristic| self.completion.literal(heuristic.atom.positive()))
            .map(Literal::variable)
            .collect();
        let (mut preferences, mut levels) = (Preferences::default(), FxHashMap::default());
        for pick in self.picks(program, setting.atoms) {
            if !covered.contains(&pick.literal.variable()) {
                preferences.add(pick.literal, modifier.sign());
                let level = levels.entry(pick.literal.variable()).or_insert(0);
                *level = pick.level.max(*level);
            }
        }
        let solver = &mut self.engine.solver;
        for variable in self.modified.drain(..) {
            solver.set_priority(variable, 0);
            solver.set_factor(variable, 1.0);
            solver.force_phase(variable, None);
        }
        for (variable, value) in preferences.0 {
            let level = levels[&variable];
            match modifier {
                AtomModifier::Init => solver.add_activity(variable, 100.0 * f64::from(level)),
                AtomModifier::Factor => {
                    let factor = 2 + u8::from(level >= LOWEST_MINIMISED_LEVEL);
                    solver.set_factor(variable, (factor + u8::from(level == SHOWN_LEVEL)).into());
                }
                _ if modifier.sets_level() => solver.set_priority(variable, level),
                _ => {}
            }
            solver.force_phase(variable, value);
            self.modified.push(variable);
        }
    }
}
