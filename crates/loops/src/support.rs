//! External support, NES and loop formulas.
//!
//! All rest on the transformation F* of Pearce, Tompits and Woltran, which says that a subset of a
//! model satisfies the reduct. NES is F* with the atoms of a set false.

use founded_program::Atom;

use crate::{Circuit, Cone, Gate, Head, Implications, Signal, contains};

/// The two worlds of F*, as signals of the circuit that receives the result.
pub trait Worlds {
    /// The atom in the subset.
    fn here(&mut self, target: &mut Circuit, atom: Atom) -> Signal;

    /// A formula of the program in the model. The default suits a copy of the program's circuit.
    fn there(&self, signal: Signal) -> Signal {
        signal
    }

    /// If not, the formula is the same in both worlds.
    fn may_differ(&self, _signal: Signal) -> bool {
        true
    }
}

/// The model without a set.
pub struct Without<'a>(pub &'a [Atom]);

impl Worlds for Without<'_> {
    fn here(&mut self, _: &mut Circuit, atom: Atom) -> Signal {
        if contains(self.0, atom) {
            Signal::FALSE
        } else {
            Signal::of_atom(atom)
        }
    }
}

/// F* for each root.
pub fn star(
    implications: &Implications,
    roots: &[Signal],
    target: &mut Circuit,
    worlds: &mut impl Worlds,
) -> Vec<Signal> {
    let circuit = implications.circuit();
    let cone = Cone::new(circuit, roots, |signal, _| {
        !implications.is_negative(signal) && worlds.may_differ(signal)
    });
    let mut images: Vec<Signal> = Vec::with_capacity(cone.nodes().len());
    for node in cone.nodes() {
        if let Some(atom) = circuit.atom(node) {
            images.push(worlds.here(target, atom));
            continue;
        }
        let image = |signal| image(&cone, &images, worlds, signal);
        let (operands, there) = (circuit.operands(node), worlds.there(Signal::of_node(node)));
        let starred = operands.iter().map(|&operand| image(operand));
        let result = match circuit.gate(node) {
            _ if operands
                .iter()
                .all(|&operand| image(operand) == worlds.there(operand)) =>
            {
                there
            }
            Gate::And => target.and(starred),
            Gate::Or => target.or(starred),
            Gate::Implies => {
                let here = target.implies(image(operands[0]), image(operands[1]));
                target.and([here, there])
            }
            _ => {
                let (bound, terms) = circuit.threshold(node);
                target.at_least(bound, starred.zip(terms.map(|term| term.1)))
            }
        };
        images.push(result);
    }
    roots
        .iter()
        .map(|&root| image(&cone, &images, worlds, root))
        .collect()
}

fn image(cone: &Cone, images: &[Signal], worlds: &impl Worlds, signal: Signal) -> Signal {
    cone.positive_place(signal)
        .map_or_else(|| worlds.there(signal), |place| images[place])
}

/// For each statement, its body and its head in the subset.
pub(crate) fn starred_statements(
    implications: &Implications,
    statements: &[usize],
    target: &mut Circuit,
    worlds: &mut impl Worlds,
) -> Vec<(Signal, Vec<Signal>)> {
    let mut roots = Vec::new();
    for &index in statements {
        let statement = implications.statements()[index];
        roots.push(statement.body);
        roots.extend(disjuncts(implications, index));
    }
    let mut images = star(implications, &roots, target, worlds).into_iter();
    let parts = statements.iter().map(|&index| {
        let body = images.next().expect("each statement has a body");
        (
            body,
            images
                .by_ref()
                .take(disjuncts(implications, index).count())
                .collect(),
        )
    });
    parts.collect()
}

/// The statement's head as a disjunction. A choice is `p | not p`.
pub fn disjuncts(implications: &Implications, statement: usize) -> impl Iterator<Item = Signal> {
    let atoms = implications.head_atoms(statement);
    let (atoms, last) = match implications.statements()[statement].head {
        Head::Disjunction => (atoms, None),
        Head::Choice => (atoms, Some(!Signal::of_atom(atoms[0]))),
        Head::Nested(head) => (&[][..], Some(head)),
    };
    atoms.iter().map(|&atom| Signal::of_atom(atom)).chain(last)
}

/// Some statement for the set fails in the subset.
pub fn failure(
    implications: &Implications,
    set: &[Atom],
    target: &mut Circuit,
    worlds: &mut impl Worlds,
) -> Signal {
    let starred = starred_statements(
        implications,
        &implications.statements_meeting(set),
        target,
        worlds,
    );
    let failures = starred.into_iter().map(|(body, head)| {
        target.and(std::iter::once(body).chain(head.into_iter().map(|disjunct| !disjunct)))
    });
    let failures: Vec<Signal> = failures.collect();
    target.or(failures)
}

/// ES for rules. For any program, it is the negation of NES in the program's models.
///
/// Here and below, `target` extends a copy of the program's circuit.
pub fn external_support(implications: &Implications, set: &[Atom], target: &mut Circuit) -> Signal {
    failure(implications, set, target, &mut Without(set))
}

/// The statement as a classical formula.
fn classical(implications: &Implications, statement: usize, target: &mut Circuit) -> Signal {
    if implications.statements()[statement].head == Head::Choice {
        return Signal::TRUE;
    }
    let head = target.or(disjuncts(implications, statement));
    target.implies(implications.statements()[statement].body, head)
}

/// NES of the whole program.
pub fn negated_external_support(
    implications: &Implications,
    set: &[Atom],
    target: &mut Circuit,
) -> Signal {
    let meeting = implications.statements_meeting(set);
    let mut starred =
        starred_statements(implications, &meeting, target, &mut Without(set)).into_iter();
    let mut conjuncts = Vec::new();
    for statement in 0..implications.statements().len() {
        if let Some((body, head)) = contains(&meeting, statement)
            .then(|| starred.next())
            .flatten()
        {
            let head = target.or(head);
            conjuncts.push(target.implies(body, head));
            // F* entails F, so a statement without a body needs no classical copy.
            if implications.statements()[statement].body == Signal::TRUE {
                continue;
            }
        }
        conjuncts.push(classical(implications, statement, target));
    }
    target.and(conjuncts)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Conjunctive,
    Disjunctive,
}

/// The antecedent of a loop formula.
pub fn antecedent(set: &[Atom], style: Style, target: &mut Circuit) -> Signal {
    let atoms = set.iter().map(|&atom| Signal::of_atom(atom));
    match style {
        Style::Conjunctive => target.and(atoms),
        Style::Disjunctive => target.or(atoms),
    }
}

/// The antecedent and the consequent, which is ES where that is defined, and otherwise `not NES`.
pub fn loop_formula(
    implications: &Implications,
    set: &[Atom],
    style: Style,
    target: &mut Circuit,
) -> [Signal; 2] {
    let consequent = match implications.has_plain_heads() {
        true => external_support(implications, set, target),
        false => !negated_external_support(implications, set, target),
    };
    [antecedent(set, style, target), consequent]
}
