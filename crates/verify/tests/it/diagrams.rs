//! Weight constraints that become the clauses of their decision diagrams.

use fastrand::Rng;
use founded_program::{Atom, AtomName, Body, Cost, HeadKind, Program};
use founded_reference::{cases, parse, text};
use founded_verify::Verdict;

use crate::format::rejects;
use crate::{check, prove, truth};

/// Choices, and sums over them that must hold, must fail, or are equal to a choice.
fn sums(seed: u64) -> Program {
    let (mut program, mut random) = (Program::default(), Rng::with_seed(seed));
    let atoms = Vec::from_iter((0..9).map(|_| program.add_atom(AtomName::Hidden)));
    let (chosen, derived) = atoms.split_at(8);
    let rules = &mut program.rules;
    rules.push(HeadKind::Choice, chosen, Body::Conjunction(&[]));
    for index in 0..random.usize(3..9) {
        let pool = if index == 0 { chosen } else { &atoms };
        let sign = [Atom::positive, Atom::negative];
        let literal = |_| sign[random.usize(..2)](pool[random.usize(..pool.len())]);
        let literals = Vec::from_iter((0..12).map(literal));
        let weights = Vec::from_iter((0..12).map(|_| random.i64(1..=1 + seed as i64 % 3)));
        let body = Body::Sum {
            bound: weights.iter().sum::<i64>() / 2 + random.i64(0..2),
            literals: &literals,
            weights: &weights,
        };
        let head = if index == 0 { derived } else { &[] };
        rules.push(HeadKind::Disjunction, head, body);
    }
    program.costs.extend(atoms.iter().map(|atom| Cost {
        priority: random.i64(0..2),
        weight: random.i64(-2..4),
        literal: Some(atom.positive()),
    }));
    program
}

#[test]
fn proofs_with_diagrams_say_what_the_definition_says() {
    for seed in cases(600) {
        // These seeds simplify after every conflict.
        let (program, seed) = (sums(seed), 7 * seed + 4);
        let proof = prove(&program, seed).0.unwrap();
        let verdict = check(&program, &proof).map_err(|error| error.to_string());
        let truth = truth(&program).unwrap();
        assert_eq!(verdict, Ok(truth), "seed {seed}\n{}", text(&program));
    }
}

/// Without partial sums, each way to choose one from each pair needs a clause of its own.
#[test]
fn a_counting_argument_has_a_short_proof() {
    let pairs = 24;
    let mut source = String::new();
    let mut terms = Vec::new();
    for pair in 0..pairs {
        source += &format!("{{a{pair}}}. {{b{pair}}}. :- not a{pair}, not b{pair}. ");
        terms.push(format!("a{pair}=1, b{pair}=1"));
    }
    let program = parse(&format!("{source} :- {pairs} {{{}}}.", terms.join(", ")));
    let (proof, solver) = prove(&program, 1);
    assert!(solver.statistics().conflicts < 50_000);
    let verdict = check(&program, &proof.unwrap()).unwrap();
    assert_eq!(verdict, Verdict::Unsatisfiable);
}

#[test]
fn a_diagram_needs_a_constraint_that_is_as_strong() {
    // At most two of the four are true: their complements, if false, weigh at most 2.
    let program = parse("{a}. {b}. {c}. {d}. :- 3 {a=1, b=1, c=1, d=1}.");
    let names = b"a\x00a\x01a\x02a\x03";
    let steps = |rule: &[u8], slack: u8, terms: [(u8, u8); 4]| {
        let terms = terms.map(|(literal, weight)| [literal, 2 * weight]);
        [names, rule, &[b'd', 2 * slack, 4], &terms.concat(), b"e"].concat()
    };
    let (rule, even) = (b"r\x04", [(3, 1), (5, 1), (7, 1), (9, 1)]);
    let passes = "(end)";
    let fails = "no weight constraint implies it";
    rejects(&program, &steps(rule, 2, even), passes);
    rejects(&program, &steps(rule, 3, even), passes);
    rejects(&program, &steps(rule, 1, even), fails);
    rejects(&program, &steps(b"", 2, even), fails);
    for terms in [
        [(3, 2), (5, 1), (7, 1), (9, 1)],
        [(2, 1), (5, 1), (7, 1), (9, 1)],
        [(3, 1), (3, 1), (7, 1), (9, 1)],
    ] {
        rejects(&program, &steps(rule, 2, terms), fails);
    }
    let weightless = [(3, 0), (5, 1), (7, 1), (9, 1)];
    rejects(&program, &steps(rule, 2, weightless), "not positive");
}
