//! Programs to programs with neither formulas, choices nor sums.

use founded_loops::{Cancelled, Circuit, Cone, Gate, Signal};
use founded_program::{
    Atom, AtomName, Body, Cancel, HeadKind, Literal, Program, Provenance, Weight,
};
use rustc_hash::FxHashMap;

use crate::{Lowering, network};

/// Makes any program disjunctive.
pub fn disjunctive(program: &mut Program, cancel: &Cancel) -> Result<(), Cancelled> {
    rewrite(program, false, cancel)
}

/// Makes a program normal. It keeps its answer sets if [`crate::require_shiftable`] accepts it.
pub fn shifted(program: &mut Program, cancel: &Cancel) -> Result<(), Cancelled> {
    rewrite(program, true, cancel)
}

fn rewrite(program: &mut Program, shift: bool, cancel: &Cancel) -> Result<(), Cancelled> {
    Lowering::default().lower(program);
    let rules = std::mem::take(&mut program.rules);
    program.rule_origins = Provenance::default();
    // An atom whose rules all vanish must not become external again.
    let mut defined = vec![false; program.atom_count()];
    rules
        .iter()
        .flat_map(|rule| rule.head)
        .for_each(|atom| defined[atom.index()] = true);
    program
        .externals
        .retain(|external| !defined[external.0.index()]);
    let mut complements = FxHashMap::default();
    for rule in rules.iter() {
        Cancelled::check(cancel)?;
        let mut body = match rule.body {
            Body::Conjunction(literals) => literals.to_vec(),
            Body::Sum {
                bound,
                literals,
                weights,
            } => match sum(program, bound, literals, weights) {
                Some(body) => body,
                None => continue,
            },
        };
        let mut head = rule.head.to_vec();
        head.sort_unstable();
        head.dedup();
        if rule.kind == HeadKind::Disjunction && (!shift || head.len() <= 1) {
            program.rules.add(&head, &body);
            continue;
        }
        if head.len() > 2 && body.len() > 2 {
            body = vec![define(program, &body).positive()];
        }
        let shared = body.len();
        for &atom in &head {
            body.truncate(shared);
            if rule.kind == HeadKind::Choice {
                let complement = complements
                    .entry(atom)
                    .or_insert_with(|| define(program, &[atom.negative()]));
                body.push(complement.negative());
            } else {
                body.extend(
                    head.iter()
                        .filter(|&&other| other != atom)
                        .map(|other| other.negative()),
                );
            }
            program.rules.add(&[atom], &body);
        }
    }
    Ok(())
}

fn define(program: &mut Program, body: &[Literal]) -> Atom {
    let name = program.add_atom(AtomName::Hidden);
    program.rules.add(&[name], body);
    name
}

/// A conjunction that stands for the sum, or `None` if the sum cannot hold.
fn sum(
    program: &mut Program,
    bound: Weight,
    literals: &[Literal],
    weights: &[Weight],
) -> Option<Vec<Literal>> {
    let mut circuit = Circuit::new(0);
    let terms = weights
        .iter()
        .map(|&weight| (circuit.input(), weight))
        .collect();
    let root = network::sum(&mut circuit, bound, terms);
    if root.is_constant() {
        return (root == Signal::TRUE).then(Vec::new);
    }
    let cone = Cone::whole(&circuit, &[root]);
    let mut names: Vec<Literal> = Vec::with_capacity(cone.nodes().len());
    for node in cone.nodes() {
        let places = circuit
            .operands(node)
            .iter()
            .filter_map(|&operand| cone.place(operand));
        let operands: Vec<Literal> = places.map(|place| names[place]).collect();
        names.push(match circuit.gate(node) {
            Gate::Input => literals[node - 1],
            Gate::And => define(program, &operands).positive(),
            _ => {
                let name = program.add_atom(AtomName::Hidden);
                operands
                    .iter()
                    .for_each(|&operand| program.rules.add(&[name], &[operand]));
                name.positive()
            }
        });
    }
    names.pop().map(|name| vec![name])
}
