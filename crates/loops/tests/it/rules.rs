//! The notions of Gebser, Lee and Lierler on random rules, against their definitions and theorems.

use founded_loops::elementary::Subgraph;
use founded_loops::support::external_support;
use founded_loops::{Candidate, Dependencies, Hidden, Implications, hef};
use founded_program::{Atom, Cancel, Program};
use founded_reference::{Kind, Size, cases, generate, is_model, is_stable, text};

use crate::definitions::{
    self as by_definition, Rule, Set, atoms, bits, everything, model, sorted_bits, subsets,
};

fn for_programs(count: u64, size: Size, check: impl Fn(&Program, &Implications, &[Rule], &str)) {
    for kind in [Kind::Normal, Kind::Disjunctive, Kind::Weights, Kind::Mixed] {
        for seed in cases(count) {
            let mut program = generate(kind, size, seed);
            program.externals.clear();
            let implications = Implications::new(&program, Hidden::Atoms);
            check(
                &program,
                &implications,
                &by_definition::canonical(&program),
                &text(&program),
            );
        }
    }
}

fn is_hef(program: &Program, rules: &[Rule]) -> bool {
    let shares = |x: Set| {
        program.rules.iter().any(|rule| {
            rule.kind == founded_program::HeadKind::Disjunction
                && (bits(rule.head) & x).count_ones() > 1
        })
    };
    !subsets(everything(program)).any(|x| shares(x) && by_definition::is_elementary(rules, x))
}

#[test]
fn elementary_loops_and_subgraphs() {
    let cancel = Cancel::default();
    for_programs(
        150,
        Size {
            atoms: 5,
            rules: 14,
        },
        |program, implications, rules, source| {
            let hef = is_hef(program, rules);
            for x in subsets(everything(program)) {
                let set = atoms(x);
                let subgraph = Subgraph::new(implications, &set, &cancel).unwrap();
                assert_eq!(
                    subgraph.edges(),
                    by_definition::elementary_subgraph(rules, x),
                    "{source}{set:?}"
                );
                let elementary = by_definition::is_elementary(rules, x);
                match subgraph
                    .non_outbound_subset(&cancel)
                    .unwrap()
                    .map(|subset| bits(&subset))
                {
                    Some(y) => assert!(
                        y != 0 && y != x && !by_definition::is_outbound(rules, y, x),
                        "{source}{set:?}"
                    ),
                    None => assert!(elementary, "{source}{set:?}"),
                }
                // Theorem 3.
                assert!(
                    !hef || subgraph.is_strongly_connected() == elementary,
                    "{source}{set:?}"
                );
            }
        },
    );
}

#[test]
fn head_elementary_loop_freeness() {
    let only_hef = std::cell::Cell::new(0);
    for_programs(
        1500,
        Size {
            atoms: 7,
            rules: 14,
        },
        |program, implications, rules, source| {
            let components = Dependencies::new(implications).components();
            let mut witnesses = components
                .iter()
                .map(|part| hef::witness(implications, part, &Cancel::default()).unwrap());
            match witnesses.find_map(|witness| witness) {
                Some(witness) => {
                    let x = bits(&witness.atoms);
                    assert!(by_definition::is_elementary(rules, x), "{source}");
                    assert!(
                        (bits(implications.head_atoms(witness.statement)) & x).count_ones() > 1,
                        "{source}"
                    );
                }
                None if components.iter().any(|part| part.head_cycle.is_some()) => {
                    assert!(is_hef(program, rules), "{source}");
                    only_hef.set(only_hef.get() + 1);
                }
                None => {}
            }
        },
    );
    assert!(only_hef.get() > 50, "{}", only_hef.get());
}

/// Whether each atom can be given a supporting rule so that those rules are tight.
fn is_inherently_tight(rules: &[Rule], x: Set, open: &[Atom], chosen: &mut Vec<Rule>) -> bool {
    let Some((atom, open)) = open.split_first() else {
        return true;
    };
    rules
        .iter()
        .filter(|rule| rule.applies(x) && rule.head & x == bits([atom]))
        .any(|&rule| {
            chosen.push(rule);
            let tight = !by_definition::has_cycle(&by_definition::graph_of(chosen.clone()), x);
            let found = tight && is_inherently_tight(rules, x, open, chosen);
            chosen.pop();
            found
        })
}

#[test]
fn candidates() {
    let cancel = Cancel::default();
    for_programs(
        150,
        Size {
            atoms: 5,
            rules: 10,
        },
        |program, implications, rules, source| {
            let hef = is_hef(program, rules);
            for x in 0..=everything(program) {
                let case = format!("{source}{:?}", atoms(x));
                let candidate = Candidate::new(implications, atoms(x));
                let derivation = candidate.derive();
                let mut left = x;
                for level in 0..=x.count_ones() {
                    let next = by_definition::r_step(rules, x, left);
                    let at_level = candidate
                        .atoms()
                        .iter()
                        .zip(&derivation.levels)
                        .filter(|pair| *pair.1 == Some(level));
                    assert_eq!(bits(at_level.map(|pair| pair.0)), left & !next, "{case}");
                    left = next;
                }
                assert_eq!(bits(&derivation.remainder), left, "{case}");
                assert_eq!(
                    left == 0,
                    is_inherently_tight(rules, x, &atoms(x), &mut Vec::new()),
                    "{case}"
                );

                let applicable = rules.iter().copied().filter(|rule| rule.applies(x));
                let cyclic =
                    by_definition::has_cycle(&by_definition::graph_of(applicable.clone()), x);
                assert_eq!(candidate.cycle().is_some(), cyclic, "{case}");
                let supported = applicable
                    .filter(|rule| (rule.head & x).count_ones() == 1)
                    .fold(0, |set, rule| set | rule.head);
                assert_eq!(bits(&candidate.unsupported()), x & !supported, "{case}");

                let unfounded = candidate
                    .minimal_unfounded(&derivation.remainder, usize::MAX, &cancel)
                    .unwrap();
                let expected =
                    by_definition::minimal(x, |y| by_definition::is_unfounded(rules, y, x));
                assert_eq!(sorted_bits(unfounded), expected, "{case}");
                if is_model(program, &model(x)) {
                    let bounding = sorted_bits(
                        candidate
                            .bounding_loops(&derivation.remainder, &cancel)
                            .unwrap(),
                    );
                    assert_eq!(bounding, by_definition::bounding_loops(rules, x), "{case}");
                    // Theorem 2 and proposition 18; then propositions 11 and 14, and theorems 6 and 7.
                    for &y in expected.iter().filter(|y| y.count_ones() > 1) {
                        assert!(
                            by_definition::is_elementary(rules, y)
                                && bounding.iter().any(|z| y & !z == 0),
                            "{case}"
                        );
                    }
                    let stable = is_stable(program, &model(x));
                    assert!(if left == 0 { stable } else { !(hef && stable) }, "{case}");
                }
            }
        },
    );
}

#[test]
fn external_support_and_the_elementary_loop_theorem() {
    for_programs(
        100,
        Size {
            atoms: 5,
            rules: 10,
        },
        |program, implications, rules, source| {
            let mut circuit = implications.circuit().clone();
            let all = everything(program);
            let supports: Vec<_> = subsets(all)
                .map(|y| (y, external_support(implications, &atoms(y), &mut circuit)))
                .collect();
            for x in 0..=all {
                let mut satisfied = is_model(program, &model(x));
                for &(y, support) in &supports {
                    let holds = by_definition::holds(&circuit, support, x);
                    assert_eq!(
                        holds,
                        !by_definition::is_unfounded(rules, y, x),
                        "{source}{x} {y}"
                    );
                    satisfied &= holds || y & !x != 0 || !by_definition::is_elementary(rules, y);
                }
                assert_eq!(satisfied, is_stable(program, &model(x)), "{source}{x}");
            }
        },
    );
}

#[test]
fn the_negated_and_chosen_atoms_of_a_stable_model_determine_the_rest() {
    for seed in cases(1000) {
        let program = generate(
            Kind::Weights,
            Size {
                atoms: 8,
                rules: 12,
            },
            seed,
        );
        for stable in founded_reference::stable_models(&program) {
            let mut known = vec![None; program.atom_count()];
            for rule in program.rules.iter() {
                let chosen = rule
                    .head
                    .iter()
                    .copied()
                    .filter(|_| rule.kind == founded_program::HeadKind::Choice);
                let negated = rule
                    .body
                    .literals()
                    .iter()
                    .filter(|literal| !literal.is_positive());
                for atom in chosen.chain(negated.map(|literal| literal.atom())) {
                    known[atom.index()] = Some(stable.contains(&atom));
                }
            }
            let expected: Vec<bool> = program.atoms().map(|atom| stable.contains(&atom)).collect();
            assert_eq!(
                founded_loops::complete(&program, &known),
                expected,
                "{}",
                text(&program)
            );
        }
    }
}

#[test]
fn a_second_guess_saturates() {
    let guesses = |text: &str| {
        let program = founded_reference::parse(text);
        let known = vec![None; program.atom_count()];
        let first = founded_loops::complete(&program, &known);
        let second = founded_loops::saturate(&program, &known, &first);
        (first, second)
    };
    assert_eq!(
        guesses("a ; b. w :- a, b. a :- w. b :- w. :- not w."),
        (vec![true, false, false], Some(vec![true; 3]))
    );
    assert_eq!(
        guesses("a ; b. b :- c. c."),
        (vec![false, true, true], None)
    );
    assert_eq!(
        guesses("a ; b. :- a, not c."),
        (vec![true, false, false], None)
    );
    assert_eq!(guesses("w :- a. :- not w."), (vec![false; 2], None));
}

#[test]
fn a_true_atom_needs_the_choices_of_its_only_rule() {
    for (text, is_chosen) in [
        ("a :- b. {b}.", true),
        ("a :- b. a :- c. {b}.", false),
        ("a :- b. b :- c.", false),
        ("a :- not b. {b}.", false),
    ] {
        let program = founded_reference::parse(text);
        let mut known = vec![None; program.atom_count()];
        known[0] = Some(true);
        founded_loops::choose_needed(&program, &mut known);
        assert_eq!(known[1], is_chosen.then_some(true), "{text}");
    }
}
