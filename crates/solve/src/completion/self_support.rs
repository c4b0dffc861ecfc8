//! Finds atoms that imply the body of one of their own rules, such as `a` in
//!
//! ```text
//! {a} :- b.    :- a, not b.    a :- c, d.
//! ```
//!
//! Outside a loop such an atom always has support. Its rules are then plain clauses, and their
//! bodies need no variables. Where a guess is closed under many rules, those are most variables.

use founded_cdcl::Literal;
use founded_program::graph::Lists;
use founded_program::{Atom, Body, HeadKind};

use super::components::Dependencies;
use super::step::{Step, Truth};
use super::window::Window;

/// With fewer rules an atom has too little to gain to pay for a list of what it implies.
const LEAST_RULES: u8 = 4;
/// A longer list is searched only so far.
const MOST_IMPLIED: usize = 32;

impl Step<'_> {
    /// The constraints must have been added, as their binary clauses show what an atom implies.
    pub fn find_self_supporting_atoms(&mut self, dependencies: &Dependencies) {
        let has_rules = |atom: Atom, least: u8| {
            let state = self.states[atom.index()];
            state.rules >= least
                && matches!(state.truth, Truth::Open | Truth::True)
                && dependencies.component(atom).is_none()
        };
        let busy = self.atoms().filter(|&atom| has_rules(atom, LEAST_RULES));
        let (places, implied) = self.implications(busy.map(|atom| self.literals[atom.index()]));
        let mut found = Vec::new();
        for &index in &self.live {
            let rule = self.program.rules.get(index as usize);
            let is_shared = rule.kind == HeadKind::Disjunction && rule.head.len() > 1;
            let (Body::Conjunction(body), false) = (rule.body, is_shared) else {
                continue;
            };
            for &atom in rule.head.iter().filter(|&&atom| has_rules(atom, 2)) {
                let own = self.literals[atom.index()];
                let implied = &implied[places[own.index()] as usize];
                let implied = &implied[..implied.len().min(MOST_IMPLIED)];
                let follows = |one| one == Literal::TRUE || one == own || implied.contains(&one);
                if body.iter().all(|&literal| follows(self.literal(literal))) {
                    found.push(atom);
                }
            }
        }
        for atom in found {
            let state = &mut self.states[atom.index()];
            state.supports_itself = !state.defined;
        }
    }

    /// By literal a place, and by place what the literal implies. Place 0 is for all but `wanted`.
    fn implications(&self, wanted: impl Iterator<Item = Literal>) -> (Window<u32>, Lists<Literal>) {
        let wanted = Vec::from_iter(wanted.filter(|literal| literal.constant().is_none()));
        let first = wanted.iter().min().map_or(0, |literal| literal.index());
        let end = wanted.iter().max().map_or(0, |literal| literal.index() + 1);
        let mut places = Window {
            first,
            items: vec![0; end - first],
            earlier: 0,
        };
        (wanted.iter().zip(1..)).for_each(|(literal, place)| places[literal.index()] = place);
        let clauses = match wanted.len() {
            0 => &[],
            _ => self.solver.new_binary_clauses(),
        };
        let implied = Lists::gather(wanted.len() + 1, |lists| {
            for &[first, second] in clauses {
                for (premise, conclusion) in [(!first, second), (!second, first)] {
                    if let place @ 1.. = places[premise.index()] {
                        lists.item(place as usize, conclusion);
                    }
                }
            }
        });
        (places, implied)
    }
}
