//! Why atoms hold: for each, a rule whose positive body was derived before it.

use std::collections::VecDeque;

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, HeadKind, Literal};
use rustc_hash::FxHashSet;

use crate::chain::Chain;
use crate::{Index, holds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    External,
    Rule(usize),
    Choice(usize),
    /// It is the disjunction's only true atom.
    Disjunct(usize),
    /// Several of the disjunction's atoms are true, in a head cycle, and no smaller model exists.
    HeadCycle(usize),
}

impl Reason {
    pub fn rule(self) -> Option<usize> {
        match self {
            Self::External => None,
            Self::Rule(rule)
            | Self::Choice(rule)
            | Self::Disjunct(rule)
            | Self::HeadCycle(rule) => Some(rule),
        }
    }
}

#[derive(Debug)]
pub struct Step {
    pub reason: Reason,
    /// The true literals that the rule needs, with auxiliary atoms replaced by what they rest on.
    pub premises: Vec<Literal>,
}

pub struct Derivation<'a> {
    index: &'a Index<'a>,
    model: &'a [bool],
    /// The atom's place in the order of derivation, which is a level mapping, and its reason.
    reasons: Vec<Option<(u32, Reason)>>,
}

impl<'a> Derivation<'a> {
    pub fn new(index: &'a Index<'a>, model: &'a [bool]) -> Self {
        let mut chain = Chain::new(index, |literal| holds(model, literal));
        let mut reasons = vec![None; model.len()];
        let mut place = 0;
        let mut derive = |atom: Atom, reason, chain: &mut Chain| {
            if model[atom.index()] && reasons[atom.index()].is_none() {
                reasons[atom.index()] = Some((place, reason));
                place += 1;
                chain.derive(atom);
            }
        };
        for atom in index
            .program
            .atoms()
            .filter(|&atom| index.may_hold_externally(atom))
        {
            derive(atom, Reason::External, &mut chain);
        }
        // A disjunction with several true atoms is a last resort.
        let mut shared = VecDeque::new();
        loop {
            while let Some(number) = chain.ready.pop_front() {
                let rule = index.rule(number);
                let mut true_atoms = rule.head.iter().copied().filter(|atom| model[atom.index()]);
                let Some(first) = true_atoms.clone().next() else {
                    continue;
                };
                if rule.kind == HeadKind::Choice {
                    true_atoms.for_each(|atom| derive(atom, Reason::Choice(number), &mut chain));
                } else if rule.head.len() == 1 {
                    derive(first, Reason::Rule(number), &mut chain);
                } else if true_atoms.all(|atom| atom == first) {
                    derive(first, Reason::Disjunct(number), &mut chain);
                } else {
                    shared.extend(rule.head.iter().map(|&atom| (atom, number)));
                }
            }
            let Some((atom, number)) = shared.pop_front() else {
                return Self {
                    index,
                    model,
                    reasons,
                };
            };
            derive(atom, Reason::HeadCycle(number), &mut chain);
        }
    }

    /// `None` if the atom is false or, in a model that is not stable, unfounded.
    pub fn step(&self, atom: Atom) -> Option<Step> {
        let reason = self.reasons[atom.index()]?.1;
        let (mut premises, mut seen) = (Vec::new(), FxHashSet::default());
        let mut waiting = self.needed(atom);
        while let Some(literal) = waiting.pop() {
            if !seen.insert(literal) {
                continue;
            }
            if literal.is_positive() && self.index.is_auxiliary(literal.atom()) {
                waiting.extend(self.needed(literal.atom()));
            } else {
                premises.push(literal);
            }
        }
        Some(Step { reason, premises })
    }

    /// As many of its rule's true, earlier literals as reach the bound, the last first.
    fn needed(&self, atom: Atom) -> Vec<Literal> {
        let Some((place, Some(rule))) =
            self.reasons[atom.index()].map(|(place, reason)| (place, reason.rule()))
        else {
            return Vec::new();
        };
        let (mut missing, terms) = self.index.rule(rule).body.threshold();
        let mut literals = Vec::new();
        for (literal, weight) in terms {
            let earlier = self.reasons[literal.atom().index()].is_some_and(|other| other.0 < place);
            if missing > 0
                && weight > 0
                && holds(self.model, literal)
                && (earlier || !literal.is_positive())
            {
                missing -= weight;
                literals.push(literal);
            }
        }
        literals.reverse();
        literals
    }

    /// A loop of true atoms that rests on nothing outside it, and the rules that form it.
    pub(crate) fn unfounded_loop(&self) -> Option<(Vec<Atom>, Vec<usize>)> {
        let index = self.index;
        let unfounded =
            |atom: &Atom| self.model[atom.index()] && self.reasons[atom.index()].is_none();
        let applicable = |atom| {
            index.rules_for(atom).filter(|&rule| {
                index
                    .rule(rule)
                    .body
                    .holds(|literal| holds(self.model, literal))
            })
        };
        let mut graph = Lists::default();
        for atom in index.program.atoms() {
            let rules = unfounded(&atom)
                .then(|| applicable(atom))
                .into_iter()
                .flatten();
            let premises = rules.flat_map(|rule| index.rule(rule).body.positive_atoms());
            graph.push(premises.filter(unfounded).map(|atom| atom.index() as u32));
        }
        let parts = Components::new(&graph).of;
        let atoms = index.program.atoms().filter(unfounded);
        let lowest = atoms.clone().map(|atom| parts[atom.index()]).min()?;
        let atoms: Vec<_> = atoms.filter(|atom| parts[atom.index()] == lowest).collect();
        let mut rules: Vec<_> = atoms.iter().flat_map(|&atom| applicable(atom)).collect();
        rules.sort_unstable();
        rules.dedup();
        Some((atoms, rules))
    }
}
