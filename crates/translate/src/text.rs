//! Formulas in the notation of `#formula`. A sum is written as an aggregate.

use std::fmt::Write;

use founded_loops::{Circuit, Cone, Gate, Signal};

/// Written out, the shared subformulas would make the formula unreasonably long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLong;

enum Piece {
    /// With the gate that it needs no parentheses under, if it has that gate itself.
    Formula(Signal, Option<Gate>),
    Text(&'static str),
    Term(usize, i64),
}

fn check_length(circuit: &Circuit, roots: &[Signal]) -> Result<(), TooLong> {
    let cone = Cone::whole(circuit, roots);
    let mut lengths: Vec<usize> = Vec::with_capacity(cone.nodes().len());
    for node in cone.nodes() {
        let places = circuit
            .operands(node)
            .iter()
            .filter_map(|&operand| cone.place(operand));
        lengths.push(places.fold(1, |sum: usize, place| sum.saturating_add(lengths[place])));
    }
    let most = 10_000_000 + 8 * circuit.size();
    if lengths.iter().all(|&length| length <= most) {
        Ok(())
    } else {
        Err(TooLong)
    }
}

/// Appends `left arrow right`, or only the right side of an implication from `#true`. `input`
/// appends the name of an input node.
pub fn write_implication(
    circuit: &Circuit,
    [left, right]: [Signal; 2],
    arrow: &'static str,
    input: &impl Fn(usize, &mut String),
    out: &mut String,
) -> Result<(), TooLong> {
    check_length(circuit, &[left, right])?;
    let side = |signal: Signal| {
        let gate = circuit.gate(signal.node());
        Piece::Formula(signal, (gate != Gate::Implies).then_some(gate))
    };
    let mut waiting = match left {
        Signal::TRUE => vec![Piece::Formula(right, Some(circuit.gate(right.node())))],
        _ => vec![side(right), Piece::Text(arrow), side(left)],
    };
    while let Some(piece) = waiting.pop() {
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::Term(place, weight) => {
                let separator = if place == 0 { "" } else { "; " };
                let _ = write!(out, "{separator}{weight},{place}: ");
            }
            Piece::Formula(Signal::TRUE, _) => out.push_str("#true"),
            Piece::Formula(Signal::FALSE, _) => out.push_str("#false"),
            Piece::Formula(signal, _) if signal.is_negated() => {
                out.push_str("not ");
                waiting.push(Piece::Formula(!signal, None));
            }
            Piece::Formula(signal, _) if circuit.gate(signal.node()) == Gate::Input => {
                input(signal.node(), out)
            }
            Piece::Formula(signal, outer) => open(circuit, signal.node(), outer, &mut waiting, out),
        }
    }
    Ok(())
}

/// Writes the start of a compound formula, and stacks the rest.
fn open(
    circuit: &Circuit,
    node: usize,
    outer: Option<Gate>,
    waiting: &mut Vec<Piece>,
    out: &mut String,
) {
    let (gate, operands) = (circuit.gate(node), circuit.operands(node));
    if gate == Gate::Sum {
        let (bound, terms) = circuit.threshold(node);
        let _ = write!(out, "{bound} <= #sum{{");
        waiting.push(Piece::Text("}"));
        for (place, (operand, weight)) in Vec::from_iter(terms).into_iter().enumerate().rev() {
            waiting.extend([Piece::Formula(operand, None), Piece::Term(place, weight)]);
        }
        return;
    }
    if operands.len() > 1 && outer != Some(gate) {
        out.push('(');
        waiting.push(Piece::Text(")"));
    }
    let (separator, inner) = match gate {
        Gate::And => (" & ", Some(gate)),
        Gate::Or => (" | ", Some(gate)),
        _ => (" -> ", None),
    };
    for (place, &operand) in operands.iter().enumerate().rev() {
        waiting.push(Piece::Formula(operand, inner));
        waiting.extend((place > 0).then_some(Piece::Text(separator)));
    }
}
