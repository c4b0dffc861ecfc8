//! Translations to classical logic.

use founded_cdcl::Answer;
use founded_loops::support::Style;
use founded_loops::{Class, Dependencies, Hidden, Implications};
use founded_program::{Cancel, Program};
use founded_reference::{
    Kind, Model, Size, cases, generate, parse, stable_models, subsets, supported_models, text,
};
use founded_translate::{Clauses, Propositional, Refusal, Sets};

use crate::models;

fn for_programs(count: u64, size: Size, mut check: impl FnMut(&Program, &Implications, &str)) {
    for kind in [
        Kind::Normal,
        Kind::Disjunctive,
        Kind::Weights,
        Kind::Mixed,
        Kind::Nested,
        Kind::Formulas,
    ] {
        for seed in cases(count) {
            let mut program = generate(kind, size, seed);
            program.edges.clear();
            check(
                &program,
                &Implications::new(&program, Hidden::Atoms),
                &text(&program),
            );
        }
    }
}

fn models_of(implications: Propositional) -> Vec<Model> {
    models::of_clauses(&Clauses::new(implications))
}

#[test]
fn the_completion_has_the_supported_models() {
    for_programs(
        400,
        Size { atoms: 6, rules: 8 },
        |program, implications, source| {
            let Ok(completion) = Propositional::completion(implications, &Cancel::default()) else {
                return assert_eq!(implications.class(), Class::Formula, "{source}");
            };
            let found = models_of(completion);
            assert_eq!(found, supported_models(program), "{source}");
            assert!(
                Dependencies::new(implications).cycle().is_some()
                    || found == stable_models(program),
                "{source}"
            );
        },
    );
}

#[test]
fn loop_formulas_have_the_stable_models() {
    for_programs(
        150,
        Size { atoms: 5, rules: 8 },
        |program, implications, source| {
            for sets in [Sets::Elementary, Sets::Loops, Sets::All] {
                for style in [Style::Conjunctive, Style::Disjunctive] {
                    match Propositional::loop_formulas(
                        implications,
                        sets,
                        style,
                        &Cancel::default(),
                    ) {
                        Ok(result) => {
                            assert_eq!(models_of(result), stable_models(program), "{source}")
                        }
                        Err(_) => assert!(
                            sets == Sets::Elementary && !implications.is_canonical(),
                            "{source}"
                        ),
                    }
                }
            }
        },
    );
}

#[test]
fn rankings_have_the_stable_models() {
    let mut widest = 0;
    for_programs(
        500,
        Size {
            atoms: 8,
            rules: 14,
        },
        |program, implications, source| {
            if let Ok(ranking) =
                Propositional::ranking(&Dependencies::new(implications), &Cancel::default())
            {
                widest = ranking
                    .digits
                    .iter()
                    .map(|digit| digit.2 + 1)
                    .fold(widest, usize::max);
                assert_eq!(models_of(ranking), stable_models(program), "{source}");
            }
        },
    );
    assert_eq!(widest, 3);
}

#[test]
fn clauses_as_a_program_keep_the_models() {
    for_programs(60, Size { atoms: 4, rules: 5 }, |program, _, source| {
        let mut result = program.clone();
        result.set_name(
            program.atoms().last().unwrap(),
            founded_program::AtomName::Hidden,
        );
        let implications = Implications::new(&result, Hidden::Abbreviations);
        let formulas = Propositional::loop_formulas(
            &implications,
            Sets::Loops,
            Style::Disjunctive,
            &Cancel::default(),
        );
        Clauses::new(formulas.unwrap()).replace_rules(&mut result);
        assert_eq!(
            models::of_program(&result, program.atom_count()),
            stable_models(program),
            "{source}"
        );
    });
}

#[test]
fn the_quantified_formula_holds_of_the_stable_models() {
    for_programs(
        150,
        Size { atoms: 4, rules: 7 },
        |program, implications, source| {
            let clauses = Clauses::quantified(implications);
            let (mut solver, literal) = models::load(&clauses);
            let first_copy = clauses.universal.clone().unwrap().start;
            let mut found = subsets(program.atoms());
            // The other outer variables are functions of the atoms, so they may be chosen afresh.
            found.retain(|model| {
                subsets(program.atoms()).iter().all(|copy| {
                    let values =
                        [(1, model), (first_copy, copy)]
                            .into_iter()
                            .flat_map(|(first, set)| {
                                (first..).zip(program.atoms()).map(|(number, atom)| {
                                    literal(number).signed(set.contains(&atom))
                                })
                            });
                    solver.solve(&Vec::from_iter(values)) == Answer::Satisfiable
                })
            });
            found.sort();
            assert_eq!(found, stable_models(program), "{source}");
        },
    );
}

#[test]
fn too_many_loops_are_refused() {
    let edges = (0..18).flat_map(|from| (0..18).map(move |to| format!("a{from} :- a{to}. ")));
    let program = parse(&edges.collect::<String>());
    let implications = Implications::new(&program, Hidden::Atoms);
    for sets in [Sets::Loops, Sets::All] {
        let result = Propositional::loop_formulas(
            &implications,
            sets,
            Style::Conjunctive,
            &Cancel::default(),
        );
        assert!(matches!(result, Err(Refusal::TooManySets)));
    }
}
