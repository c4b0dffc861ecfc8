//! Patterns in a conflict that have a name.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Literal};

use crate::dead_end::{DeadEnd, Possible};
use crate::relax::{Answer, Relaxation};
use crate::{Derivation, Index};

/// How many loops that have nothing to do with the conflict are ruled out. The last one
/// found is then named, though it may be such a loop too.
const IDLE_LOOPS: usize = 20;

#[derive(Debug, PartialEq, Eq)]
pub enum Cause {
    /// Through the conflict's rules, each atom depends on itself by an odd number of negations.
    OddLoop(Vec<Atom>),
    /// The conflict would vanish if atoms could support each other in a circle, as these do
    /// through these rules.
    CircularSupport { atoms: Vec<Atom>, rules: Vec<usize> },
    /// The conflict turns on the absence of atoms that cannot be derived, even with all relaxed.
    Underivable {
        atoms: Vec<Atom>,
        dead_ends: Vec<DeadEnd>,
    },
}

/// `supported` finds supported models, and has a switch for each of the instances. `relaxed` has
/// no strict rule.
pub fn find(
    index: &Index<'_>,
    required: &[Literal],
    instances: &[usize],
    supported: Relaxation,
    relaxed: Relaxation,
) -> Vec<Cause> {
    let rules = with_definitions(index, instances);
    let circle = circular_support(index, instances.len(), supported);
    let odd = odd_loop(index, &rules);
    let mut possible = Possible::new(index, relaxed);
    let absent = rules
        .iter()
        .flat_map(|&rule| index.rule(rule).body.literals())
        .map(|&literal| !literal);
    let wanted = absent
        .chain(required.iter().copied())
        .filter(|literal| literal.is_positive());
    let mut underivable: Vec<_> = wanted
        .map(Literal::atom)
        .filter(|&atom| !index.is_auxiliary(atom) && !possible.may_hold(atom))
        .collect();
    underivable.sort_unstable();
    underivable.dedup();

    // An odd loop is the better account of why its atoms never hold.
    underivable.retain(|atom| odd.binary_search(atom).is_err());
    let mut causes = Vec::new();
    causes.extend((!odd.is_empty()).then_some(Cause::OddLoop(odd)));
    if let Some((mut atoms, rules)) = circle {
        underivable.retain(|atom| atoms.binary_search(atom).is_err());
        atoms.retain(|&atom| !index.is_auxiliary(atom));
        causes.push(Cause::CircularSupport { atoms, rules });
    }
    if !underivable.is_empty() {
        let dead_ends = possible.dead_ends(&underivable);
        causes.push(Cause::Underivable {
            atoms: underivable,
            dead_ends,
        });
    }
    causes
}

/// The rules, and those that define the auxiliary atoms in their bodies.
fn with_definitions(index: &Index<'_>, rules: &[usize]) -> Vec<usize> {
    let mut rules = rules.to_vec();
    let mut seen = vec![false; index.program.atom_count()];
    let mut next = 0;
    while let Some(&rule) = rules.get(next) {
        next += 1;
        for atom in index
            .rule(rule)
            .body
            .literals()
            .iter()
            .map(|literal| literal.atom())
        {
            if index.is_auxiliary(atom) && !std::mem::replace(&mut seen[atom.index()], true) {
                rules.extend(index.rules_for(atom));
            }
        }
    }
    rules
}

/// Each atom and rule has two nodes, for paths with an even and an odd number of negations.
fn odd_loop(index: &Index<'_>, rules: &[usize]) -> Vec<Atom> {
    let atoms = index.program.atom_count();
    let mut edges = Vec::new();
    for (&rule, node) in rules.iter().zip(atoms..) {
        let rule = index.rule(rule);
        for parity in 0..2 {
            edges.extend(
                rule.head
                    .iter()
                    .map(|atom| (2 * atom.index() + parity, (2 * node + parity) as u32)),
            );
            edges.extend(
                rule.body
                    .literals()
                    .iter()
                    .map(|literal| (2 * node + parity, (literal.index() ^ parity) as u32)),
            );
        }
    }
    let parts = Components::new(&Lists::group(
        2 * (atoms + rules.len()),
        edges.iter().copied(),
    ))
    .of;
    let is_odd = |atom: &Atom| parts[2 * atom.index()] == parts[2 * atom.index() + 1];
    index
        .program
        .atoms()
        .filter(is_odd)
        .filter(|&atom| !index.is_auxiliary(atom))
        .collect()
}

fn circular_support(
    index: &Index<'_>,
    switches: usize,
    mut relaxation: Relaxation,
) -> Option<(Vec<Atom>, Vec<usize>)> {
    relaxation.turn_on(0..switches);
    let mut forbidden = Vec::new();
    let mut found = None;
    for _ in 0..IDLE_LOOPS {
        match relaxation.solve(forbidden.clone()) {
            Answer::Model(model) => {
                let circle = Derivation::new(index, &model).unfounded_loop()?;
                forbidden.extend(circle.0.iter().map(|atom| atom.negative()));
                found = Some(circle);
            }
            Answer::Core(_) | Answer::Unknown => break,
        }
    }
    found
}
