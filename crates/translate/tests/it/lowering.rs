//! Formulas to rules.

use founded_loops::{Class, Dependencies, Hidden, Implications};
use founded_program::{Atom, AtomName, ExternalValue, Formula, FormulaNode, Program};
use founded_reference::{Kind, Size, cases, generate, parse, stable_models, text};
use founded_translate::Lowering;

use crate::models;

fn lowered(program: &Program) -> Program {
    let mut lowered = program.clone();
    Lowering::default().lower(&mut lowered);
    lowered
}

/// Whether the program is tight, and whether it is HCF.
fn classify(program: &Program) -> [bool; 2] {
    let components = Dependencies::new(&Implications::new(program, Hidden::Atoms)).components();
    [
        components.is_empty(),
        components.iter().all(|part| part.head_cycle.is_none()),
    ]
}

fn check(program: &Program) {
    let (rules, source) = (lowered(program), text(program));
    assert_eq!(
        models::of_program(&rules, program.atom_count()),
        stable_models(program),
        "{source}"
    );
    if Implications::new(program, Hidden::Atoms).class() != Class::Formula {
        let (before, after) = (classify(program), classify(&rules));
        assert!(before[0] <= after[0] && before[1] <= after[1], "{source}");
    }
}

#[test]
fn random_formulas_keep_their_models_once_each() {
    for kind in [Kind::Nested, Kind::Formulas] {
        for seed in cases(2000) {
            check(&generate(kind, Size { atoms: 5, rules: 5 }, seed));
        }
    }
}

#[test]
fn heads_that_repeat_atoms() {
    for seed in cases(1500) {
        let mut program = generate(Kind::Choice, Size { atoms: 5, rules: 3 }, seed);
        let mut digits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 8;
        let mut pick = |count: usize| {
            let digit = digits as usize % count;
            digits /= count as u64;
            digit
        };
        let count = program.atom_count();
        let formulas = &mut program.formulas;
        let leaves = (0..8).map(|_| formulas.add(FormulaNode::Atom(Atom::from_index(pick(count)))));
        let mut trees: Vec<Formula> = leaves.collect();
        while trees.len() > 1 {
            let (f, g) = (
                trees.swap_remove(pick(trees.len())),
                trees.swap_remove(pick(trees.len())),
            );
            trees.push(formulas.add([FormulaNode::And, FormulaNode::Or][pick(2)](f, g)));
        }
        formulas.asserted = trees;
        check(&program);
    }
}

#[test]
fn the_rewritings_that_are_wrong_in_print() {
    for source in [
        "#formula r | not q <- not q.",
        "#formula r <- r.",
        "#formula p | q. #formula p <- not not q. #formula q <- not not p.",
        "#formula p | p.",
        "#formula (p & q) | r. r :- p. q :- r.",
    ] {
        check(&parse(source));
    }
}

#[test]
fn inputs_of_a_step_head_no_rule() {
    let mut program = parse("{a}. #formula ((a -> q) -> p) & ((e -> p) -> q).");
    program
        .externals
        .push((Atom::from_index(3), ExternalValue::Free));
    let expected = stable_models(&program);
    let (mut lowering, formulas) = (Lowering::default(), std::mem::take(&mut program.formulas));
    lowering.lower(&mut program);
    program.formulas = formulas;
    lowering.lower(&mut program);
    let mut heads = program.rules.iter().skip(1).flat_map(|rule| rule.head);
    assert!(heads.all(|atom| ![0, 3].contains(&atom.index())));
    assert_eq!(models::of_program(&program, 4), expected);
}

#[test]
fn deep_formulas_stay_linear() {
    const DEPTH: usize = 50_000;
    for shape in 0..7 {
        let mut program = Program::default();
        let first = program.add_atom(AtomName::Hidden);
        let mut formula = program.formulas.add(FormulaNode::Atom(first));
        for depth in 0..DEPTH {
            let atom = program.add_atom(AtomName::Hidden);
            let formulas = &mut program.formulas;
            let leaf = formulas.add(FormulaNode::Atom(atom));
            let node = match shape {
                0 => [FormulaNode::And, FormulaNode::Or][depth % 2](leaf, formula),
                1 => FormulaNode::Implies(formula, leaf),
                2 => FormulaNode::Implies(leaf, formula),
                // Long chains of one connective, with the other at their start or their end.
                3 if depth == 0 => FormulaNode::And(formula, leaf),
                4 | 5 if depth + 1 < DEPTH => {
                    [FormulaNode::And, FormulaNode::Or][shape - 4](formula, leaf)
                }
                3 | 4 => FormulaNode::Or(formula, leaf),
                5 => FormulaNode::And(formula, leaf),
                _ => FormulaNode::And(
                    formulas.add(FormulaNode::Implies(leaf, formula)),
                    formulas.add(FormulaNode::Implies(formula, leaf)),
                ),
            };
            formula = formulas.add(node);
        }
        program.formulas.asserted.push(formula);
        let size: usize = lowered(&program)
            .rules
            .iter()
            .map(|rule| rule.head.len() + rule.body.literals().len())
            .sum();
        assert!((DEPTH..60 * DEPTH).contains(&size), "{shape}: {size}");
    }
}
