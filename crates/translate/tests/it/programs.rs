//! Translations to normal and disjunctive programs.

use founded_loops::{Class, Dependencies, Hidden, Implications};
use founded_program::{Body, Cancel, HeadKind, Program};
use founded_reference::{Kind, Size, cases, generate, stable_models, text};
use founded_translate::{disjunctive, require_shiftable, shifted};

use crate::models;

const KINDS: [Kind; 5] = [
    Kind::Disjunctive,
    Kind::Weights,
    Kind::Mixed,
    Kind::Nested,
    Kind::Formulas,
];

fn check(program: &Program, mut result: Program, classes: &[Class]) {
    let source = text(program);
    assert_eq!(
        models::of_program(&result, program.atom_count()),
        stable_models(program),
        "{source}"
    );
    result.externals.clear();
    assert!(
        classes.contains(&Implications::new(&result, Hidden::Atoms).class()),
        "{source}"
    );
}

#[test]
fn any_program_becomes_disjunctive() {
    for (kind, seed) in KINDS
        .into_iter()
        .flat_map(|kind| cases(300).map(move |seed| (kind, seed)))
    {
        let program = generate(kind, Size { atoms: 5, rules: 7 }, seed);
        let mut result = program.clone();
        disjunctive(&mut result, &Cancel::default()).unwrap();
        check(&program, result, &[Class::Normal, Class::Disjunctive]);
    }
}

#[test]
fn hef_and_hcf_programs_become_normal() {
    let (cancel, mut with_head_cycles) = (Cancel::default(), 0);
    for (kind, seed) in KINDS
        .into_iter()
        .flat_map(|kind| cases(600).map(move |seed| (kind, seed)))
    {
        let program = generate(kind, Size { atoms: 6, rules: 8 }, seed);
        let implications = Implications::new(&program, Hidden::Atoms);
        let graph = Dependencies::new(&implications);
        if require_shiftable(&graph, &cancel).is_ok() {
            with_head_cycles += graph
                .components()
                .iter()
                .filter(|part| part.head_cycle.is_some())
                .count();
            let mut result = program.clone();
            shifted(&mut result, &cancel).unwrap();
            check(&program, result, &[Class::Normal]);
        }
    }
    assert!(with_head_cycles > 10, "{with_head_cycles}");
}

#[test]
fn sums_of_many_and_of_huge_weights() {
    for seed in cases(60) {
        let mut program = Program::default();
        let atoms: Vec<_> = (0..8)
            .map(|index| program.add_shown_atom(&format!("a{index}")))
            .collect();
        let literals: Vec<_> = atoms[1..].iter().map(|atom| atom.positive()).collect();
        let noise = |index: u64| {
            ((seed * 8 + index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
                >> [63, 61, 58, 4][seed as usize % 4]) as i64
        };
        let weights: Vec<_> = (0..7).map(|index| 1 + noise(index)).collect();
        let bound = weights[..1 + seed as usize % 7].iter().sum();
        program
            .rules
            .push(HeadKind::Choice, &atoms[1..], Body::Conjunction(&[]));
        let body = Body::Sum {
            bound,
            literals: &literals,
            weights: &weights,
        };
        program.rules.push(HeadKind::Disjunction, &atoms[..1], body);
        let mut result = program.clone();
        shifted(&mut result, &Cancel::default()).unwrap();
        check(&program, result, &[Class::Normal]);
    }
}
