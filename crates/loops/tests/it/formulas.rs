//! The notions that hold for nested programs and any formulas, against their definitions.

use founded_loops::support::{Style, loop_formula, negated_external_support};
use founded_loops::{Candidate, Class, Dependencies, Hidden, Implications, Loops};
use founded_program::{Atom, AtomName, Cancel, FormulaNode, HeadKind, Program};
use founded_reference::{
    Kind, Size, cases, generate, is_model, is_stable, is_supported, satisfies_reduct,
    stable_models, text,
};

use crate::definitions::{
    self as by_definition, Set, atoms, bits, everything, holds, model, sorted_bits, subsets,
};

fn for_programs(count: u64, size: Size, check: impl Fn(&Program, &Implications, &str)) {
    for kind in [Kind::Mixed, Kind::Nested, Kind::Formulas] {
        for seed in cases(count) {
            let program = generate(kind, size, seed);
            check(
                &program,
                &Implications::new(&program, Hidden::Atoms),
                &text(&program),
            );
        }
    }
}

fn has_head_cycle(program: &Program, loops: &[Set]) -> bool {
    let rules = program
        .rules
        .iter()
        .filter(|rule| rule.kind == HeadKind::Disjunction);
    let mut sides: Vec<[Set; 2]> = rules.map(|rule| [bits(rule.head); 2]).collect();
    for node in by_definition::strictly_positive_nodes(program) {
        if let FormulaNode::Or(f, g) = node {
            sides.push([f, g].map(|side| by_definition::strictly_positive(program, side)));
        }
    }
    sides.iter().any(|[f, g]| {
        loops
            .iter()
            .any(|x| f & x != 0 && g & x != 0 && ((f | g) & x).count_ones() > 1)
    })
}

#[test]
fn graphs() {
    for_programs(
        500,
        Size {
            atoms: 7,
            rules: 10,
        },
        |program, implications, source| {
            let (edges, all) = (
                by_definition::dependency_graph(program),
                everything(program),
            );
            let graph = Dependencies::new(implications);
            for atom in program.atoms() {
                let leaving = edges.iter().filter(|edge| edge.0 & bits([&atom]) != 0);
                assert_eq!(
                    bits(&graph.successors(&[atom])),
                    leaving.fold(0, |set, edge| set | edge.1),
                    "{source}"
                );
            }
            let loops: Vec<Set> = subsets(all)
                .filter(|&x| by_definition::is_loop(&edges, x))
                .collect();
            assert_eq!(
                sorted_bits(Loops::new(&graph, &Cancel::default()).map(Result::unwrap)),
                loops,
                "{source}"
            );
            for x in subsets(all).step_by(5) {
                match Dependencies::closed_subset(implications, &atoms(x))
                    .map(|subset| bits(&subset))
                {
                    Some(y) => assert!(
                        y != 0 && y != x && edges.iter().all(|e| e.0 & y == 0 || e.1 & x & !y == 0),
                        "{source}"
                    ),
                    None => assert!(loops.contains(&x), "{source}"),
                }
            }
            match graph.cycle().map(|cycle| bits(&cycle)) {
                Some(x) => assert!(
                    loops.contains(&x) && by_definition::has_cycle(&edges, x),
                    "{source}"
                ),
                None => assert!(!by_definition::has_cycle(&edges, all), "{source}"),
            }
            let cycle = graph
                .components()
                .iter()
                .find_map(|component| component.head_cycle);
            assert_eq!(cycle.is_some(), has_head_cycle(program, &loops), "{source}");
            if let Some(cycle) = cycle {
                let through = bits(&graph.loop_through(cycle.atoms));
                assert!(
                    loops.contains(&through) && bits(&cycle.atoms) & !through == 0,
                    "{source}"
                );
            }
        },
    );
}

#[test]
fn candidates() {
    for_programs(
        600,
        Size { atoms: 5, rules: 7 },
        |program, implications, source| {
            let is_hcf = Dependencies::new(implications)
                .components()
                .iter()
                .all(|part| part.head_cycle.is_none());
            for x in 0..=everything(program) {
                let (candidate, set) = (Candidate::new(implications, atoms(x)), model(x));
                assert_eq!(
                    candidate.violated().next().is_none(),
                    is_model(program, &set),
                    "{source}{set:?}"
                );
                if !is_model(program, &set) {
                    continue;
                }
                let remainder = candidate.derive().remainder;
                let expected =
                    by_definition::minimal(x, |y| satisfies_reduct(program, &model(x & !y), &set));
                let find = |limit| {
                    candidate
                        .minimal_unfounded(&remainder, limit, &Cancel::default())
                        .unwrap()
                };
                assert_eq!(sorted_bits(find(usize::MAX)), expected, "{source}{set:?}");
                assert_eq!(find(1).len(), expected.len().min(1), "{source}{set:?}");
                if implications.class() != Class::Formula {
                    let supported = candidate.unsupported().is_empty();
                    assert_eq!(supported, is_supported(program, &set), "{source}{set:?}");
                    // Lee's corollary 2 and Linke's theorem 9; then what makes HCF programs easy.
                    assert!(
                        candidate.cycle().is_some() || supported == expected.is_empty(),
                        "{source}{set:?}"
                    );
                    assert!(
                        !is_hcf || remainder.is_empty() == expected.is_empty(),
                        "{source}{set:?}"
                    );
                }
            }
        },
    );
}

#[test]
fn the_main_theorem() {
    for_programs(
        200,
        Size { atoms: 4, rules: 6 },
        |program, implications, source| {
            let (graph, all) = (Dependencies::new(implications), everything(program));
            let loops = sorted_bits(Loops::new(&graph, &Cancel::default()).map(Result::unwrap));
            let mut circuit = implications.circuit().clone();
            for sets in [loops, subsets(all).collect()] {
                for style in [Style::Conjunctive, Style::Disjunctive] {
                    let formulas: Vec<_> = sets
                        .iter()
                        .map(|&y| loop_formula(implications, &atoms(y), style, &mut circuit))
                        .collect();
                    for x in (0..=all).filter(|&x| is_model(program, &model(x))) {
                        let satisfied = formulas
                            .iter()
                            .all(|&[f, g]| !holds(&circuit, f, x) || holds(&circuit, g, x));
                        assert_eq!(satisfied, is_stable(program, &model(x)), "{source}{x}");
                    }
                }
            }
            for y in subsets(all) {
                let nes = negated_external_support(implications, &atoms(y), &mut circuit);
                for x in 0..=all {
                    let expected = is_model(program, &model(x))
                        && satisfies_reduct(program, &model(x & !y), &model(x));
                    assert_eq!(holds(&circuit, nes, x), expected, "{source}{x} {y}");
                }
            }
        },
    );
}

#[test]
fn abbreviations_keep_the_stable_models() {
    let abbreviated = std::cell::Cell::new(0);
    for_programs(1500, Size { atoms: 7, rules: 9 }, |program, _, source| {
        let mut program = program.clone();
        for atom in program.atoms().skip(2) {
            program.set_name(atom, AtomName::Hidden);
        }
        let implications = Implications::new(&program, Hidden::Abbreviations);
        let proper = bits(&Vec::from_iter(implications.atoms()));
        abbreviated.set(abbreviated.get() + (everything(&program) & !proper).count_ones());
        let mut found = Vec::new();
        for x in subsets(proper).chain([0]) {
            let candidate = Candidate::new(&implications, atoms(x));
            if candidate.violated().next().is_none()
                && candidate.cyclic_edges(&program.edges).is_empty()
                && candidate
                    .minimal_unfounded(&candidate.derive().remainder, 1, &Cancel::default())
                    .unwrap()
                    .is_empty()
            {
                let is_true = |atom: &Atom| candidate.holds(implications.signal(atom.positive()));
                found.push(program.atoms().filter(is_true).collect());
            }
        }
        found.sort();
        assert_eq!(stable_models(&program), found, "{source}");
    });
    assert!(abbreviated.get() > 1000);
}
