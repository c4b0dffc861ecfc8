//! Why an atom is false in an answer set.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Body, HeadKind, Literal};

use crate::{Index, holds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// This literal of the body is false.
    Literal(Literal),
    /// The body's sum stays below its bound.
    Sum,
    /// The body holds, and the choice went the other way.
    NotChosen,
    /// The body holds, and this other atom satisfies the disjunction.
    OtherDisjunct(Atom),
}

#[derive(Debug)]
pub struct Absence {
    /// Each rule with the atom in its head, and why it does not derive it.
    pub failures: Vec<(usize, Failure)>,
    /// A loop through the atom whose members could only be derived from each other, or nothing.
    pub unfounded: Vec<Atom>,
}

impl Absence {
    /// The atom must be false in the answer set.
    pub fn new(index: &Index<'_>, model: &[bool], atom: Atom) -> Self {
        let failures = index
            .rules_for(atom)
            .map(|rule| (rule, failure(index, model, rule)));
        Self {
            failures: failures.collect(),
            unfounded: unfounded_loop(index, model, atom),
        }
    }
}

fn failure(index: &Index<'_>, model: &[bool], rule: usize) -> Failure {
    let rule = index.rule(rule);
    let false_literal = |literals: &[Literal]| {
        literals
            .iter()
            .copied()
            .find(|&literal| !holds(model, literal))
    };
    if rule.body.holds(|literal| holds(model, literal)) {
        let other = rule
            .head
            .iter()
            .find(|atom| rule.kind == HeadKind::Disjunction && model[atom.index()]);
        return other.map_or(Failure::NotChosen, |&atom| Failure::OtherDisjunct(atom));
    }
    let Body::Conjunction(literals) = rule.body else {
        return Failure::Sum;
    };
    let literal = false_literal(literals).expect("a false conjunction has a false literal");
    // The grounder may have put one atom in place of a whole body.
    let inner = match index.definition(literal.atom()) {
        Some(Body::Conjunction(literals)) if literal.is_positive() => false_literal(literals),
        _ => None,
    };
    Failure::Literal(inner.unwrap_or(literal))
}

/// The atom's component among false atoms, by the rules that lack only positive literals.
fn unfounded_loop(index: &Index<'_>, model: &[bool], atom: Atom) -> Vec<Atom> {
    let is_false = |atom: &Atom| !model[atom.index()];
    let mut graph = Lists::default();
    for atom in index.program.atoms() {
        let rules = is_false(&atom)
            .then(|| index.rules_for(atom))
            .into_iter()
            .flatten();
        let bodies = rules.map(|rule| index.rule(rule).body);
        let open = bodies
            .filter(|body| body.holds(|literal| literal.is_positive() || holds(model, literal)));
        graph.push(
            open.flat_map(|body| body.positive_atoms())
                .filter(is_false)
                .map(|atom| atom.index() as u32),
        );
    }
    let parts = Components::new(&graph).of;
    let inside = |other: &Atom| parts[other.index()] == parts[atom.index()];
    let is_loop = graph[atom.index()]
        .iter()
        .any(|&next| inside(&Atom::from_index(next as usize)));
    let members = index.program.atoms().filter(inside);
    let mut rules = members.clone().flat_map(|member| index.rules_for(member));
    if !is_loop || rules.any(|rule| failure(index, model, rule) == Failure::NotChosen) {
        return Vec::new();
    }
    members
        .filter(|&member| !index.is_auxiliary(member))
        .collect()
}
