//! What nested heads say of their atoms. Sets merge small into large, so the time is near linear.

use founded_program::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Circuit, Cone, Gate, Signal};

/// Computes a value for each strictly positive node from the values of its operands.
fn fold<T: Clone + Default>(
    circuit: &Circuit,
    head: Signal,
    leaf: impl Fn(Atom) -> T,
    mut combine: impl FnMut(usize, Vec<(Signal, T)>) -> T,
) -> T {
    let cone = Cone::strictly_positive(circuit, head);
    let strict = |node| {
        let operands = circuit.operands(node).iter().copied();
        operands.skip(usize::from(circuit.gate(node) == Gate::Implies))
    };
    let mut uses = vec![0u32; cone.nodes().len()];
    let places = cone
        .nodes()
        .flat_map(strict)
        .filter_map(|operand| cone.positive_place(operand));
    places.for_each(|place| uses[place] += 1);
    let mut values: Vec<T> = Vec::with_capacity(uses.len());
    for node in cone.nodes() {
        let operands = strict(node).map(|operand| {
            let value = cone.positive_place(operand).map(|place| {
                uses[place] -= 1;
                match uses[place] {
                    0 => std::mem::take(&mut values[place]),
                    _ => values[place].clone(),
                }
            });
            (operand, value.unwrap_or_default())
        });
        let value = match circuit.atom(node) {
            Some(atom) => leaf(atom),
            None => combine(node, operands.collect()),
        };
        values.push(value);
    }
    values.pop().unwrap_or_default()
}

/// Pairs of atoms of one component that stand on the two sides of a disjunction, at least one pair
/// for each component that has any.
pub fn joint_positive_pairs(
    circuit: &Circuit,
    head: Signal,
    component: impl Fn(Atom) -> u32,
) -> Vec<[Atom; 2]> {
    let mut found = Vec::new();
    // The least and the greatest atom of each component: they differ if any two do.
    let leaf = |atom| FxHashMap::from_iter([(component(atom), (atom, atom))]);
    fold(circuit, head, leaf, |node, mut operands| {
        operands.sort_by_key(|operand| operand.1.len());
        let mut merged = operands.pop().map(|operand| operand.1).unwrap_or_default();
        for (component, (low, high)) in operands.into_iter().flat_map(|operand| operand.1) {
            let known = merged.entry(component);
            let known = known.and_modify(|known| {
                let mut pairs = [[known.0, high], [low, known.1]].into_iter();
                if circuit.gate(node) == Gate::Or {
                    let pair = pairs.find(|[a, b]| a != b);
                    found.extend(pair.map(|[a, b]| [a.min(b), a.max(b)]));
                }
                *known = (known.0.min(low), known.1.max(high));
            });
            known.or_insert((low, high));
        }
        merged
    });
    found
}

/// The atoms without any one of which a true head would be false. Those under an implication are
/// left out.
pub fn needed_atoms(circuit: &Circuit, head: Signal, holds: impl Fn(Signal) -> bool) -> Vec<Atom> {
    let leaf = |atom| FxHashSet::from_iter([atom]);
    let needed = fold(circuit, head, leaf, |node, mut operands| {
        operands.retain(|operand| holds(operand.0));
        operands.sort_by_key(|operand| operand.1.len());
        let sets = operands.into_iter().map(|operand| operand.1);
        let combined = match circuit.gate(node) {
            Gate::Or => sets.reduce(|small, large| &small & &large),
            Gate::And => sets.rev().reduce(|mut large, small| {
                large.extend(small);
                large
            }),
            _ => None,
        };
        combined.unwrap_or_default()
    });
    let mut needed = Vec::from_iter(needed);
    needed.sort_unstable();
    needed
}
