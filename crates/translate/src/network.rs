//! Sums as conjunctions and disjunctions of polynomial size.
//!
//! No operand is negated, so the result may stand in a positive loop. Each binary digit of the
//! weights has a sorting network that counts in unary, and every second output carries to the next.

use founded_loops::{Circuit, Cone, Gate, Signal};
use founded_program::Weight;

/// Batcher's odd-even merge of two descending sequences, cut to its first `keep` outputs.
fn merge(circuit: &mut Circuit, left: &[Signal], right: &[Signal], keep: usize) -> Vec<Signal> {
    let compare = |circuit: &mut Circuit, pair: [Signal; 2]| [circuit.or(pair), circuit.and(pair)];
    let mut merged = match (left, right) {
        ([], only) | (only, []) => only.to_vec(),
        (&[a], &[b]) => compare(circuit, [a, b]).to_vec(),
        _ => {
            let [even, odd] = [0, 1].map(|start| {
                let [left, right] = [left, right]
                    .map(|side| Vec::from_iter(side.iter().copied().skip(start).step_by(2)));
                merge(circuit, &left, &right, usize::MAX)
            });
            let mut merged = vec![even[0]];
            for at in 0..odd.len().max(even.len() - 1) {
                match (odd.get(at), even.get(at + 1)) {
                    (Some(&a), Some(&b)) => merged.extend(compare(circuit, [a, b])),
                    (a, b) => merged.extend(a.or(b)),
                }
            }
            merged
        }
    };
    merged.truncate(keep);
    merged
}

fn sort(circuit: &mut Circuit, inputs: &[Signal], keep: usize) -> Vec<Signal> {
    if inputs.len() <= 1 {
        return inputs.to_vec();
    }
    let (left, right) = inputs.split_at(inputs.len() / 2);
    let (left, right) = (sort(circuit, left, keep), sort(circuit, right, keep));
    merge(circuit, &left, &right, keep)
}

/// The bound is positive, and the weights can reach it.
fn at_least(circuit: &mut Circuit, bound: Weight, terms: &[(Signal, Weight)]) -> Signal {
    let weights = terms.iter().map(|term| term.1.min(bound) as u64);
    let top = weights.clone().max().unwrap_or(1).ilog2();
    // A constant term rounds the bound up, so that the last count alone decides.
    let padding = (bound as u64).next_multiple_of(1 << top) - bound as u64;
    let goal = bound as u64 + padding;
    let mut count = Vec::new();
    for digit in 0..=top {
        let all = terms
            .iter()
            .map(|term| term.0)
            .zip(weights.clone())
            .chain([(Signal::TRUE, padding)]);
        let inputs: Vec<Signal> = all
            .filter(|term| term.1 >> digit & 1 == 1)
            .map(|term| term.0)
            .collect();
        let keep = usize::try_from(goal >> digit).unwrap_or(usize::MAX);
        let carries: Vec<Signal> = count.into_iter().skip(1).step_by(2).collect();
        let sorted = sort(circuit, &inputs, keep);
        count = merge(circuit, &sorted, &carries, keep);
    }
    count
        .get((goal >> top) as usize - 1)
        .copied()
        .unwrap_or(Signal::FALSE)
}

/// A sum without a sum gate.
pub fn sum(circuit: &mut Circuit, bound: Weight, terms: Vec<(Signal, Weight)>) -> Signal {
    let nodes = circuit.node_count();
    let folded = circuit.at_least(bound, terms);
    if folded.node() < nodes || circuit.gate(folded.node()) != Gate::Sum {
        return folded;
    }
    let (bound, terms) = circuit.threshold(folded.node());
    let terms: Vec<_> = terms.collect();
    at_least(circuit, bound, &terms)
}

/// Rewrites the roots to equivalent formulas of inputs, conjunctions and disjunctions.
pub fn simplify(circuit: &mut Circuit, roots: &mut [Signal]) {
    let cone = Cone::whole(circuit, roots);
    let mut images: Vec<Signal> = Vec::with_capacity(cone.nodes().len());
    let image = |images: &[Signal], signal: Signal| {
        images[cone.place(signal).expect("the cone is whole")].negated_if(signal.is_negated())
    };
    for node in cone.nodes() {
        let (bound, terms) = circuit.threshold(node);
        let terms: Vec<_> = terms
            .map(|(operand, weight)| (image(&images, operand), weight))
            .collect();
        images.push(match circuit.gate(node) {
            Gate::Input => Signal::of_node(node),
            Gate::Implies => circuit.or([!terms[0].0, terms[1].0]),
            _ => sum(circuit, bound, terms),
        });
    }
    roots
        .iter_mut()
        .for_each(|root| *root = image(&images, *root));
}
