//! What can be read of a query besides its models, and options that change between queries.

use std::collections::BTreeSet;

use founded_program::{Cancel, Program};
use founded_reference::{Kind, cases, costs, optimal_models, parse, stable_models, text};
use founded_solve::{AnswerSetSolver, Optimisation, Options, Query, Strategy};

use crate::{answers, atoms_of, loaded, options, program, sorted};

fn ignoring_costs() -> Query {
    Query {
        optimisation: Optimisation::Ignore,
        ..Query::default()
    }
}

fn in_steps() -> Options {
    Options {
        more_steps: true,
        ..Options::default()
    }
}

/// Each pigeon takes a hole or is left out, and no two share a hole.
fn pigeons(holes: usize) -> String {
    let mut source = String::new();
    for pigeon in 0..=holes {
        for hole in 0..holes {
            source += &format!("{{p{pigeon}h{hole}}}. in{pigeon} :- p{pigeon}h{hole}. ");
            for other in 0..pigeon {
                source += &format!(":- p{pigeon}h{hole}, p{other}h{hole}. ");
            }
        }
        source += &format!(":- not in{pigeon}. ");
    }
    source
}

#[test]
fn the_lower_bound_rises_to_the_optimum_and_the_last_model_is_proven() {
    for seed in cases(3000) {
        let program = program(&[Kind::Optimisation], seed);
        let Some(optimum) = optimal_models(&program)
            .first()
            .map(|one| costs(&program, one))
        else {
            continue;
        };
        let context = format!("seed {seed}\n{}", text(&program));
        let options = Options {
            more_steps: seed % 2 == 0,
            ..options(seed)
        };
        let mut solver = loaded(&program, options.clone());
        let query = Query {
            strategy: [
                Strategy::Auto,
                Strategy::BranchAndBound,
                Strategy::CoreGuided,
            ][seed as usize % 3],
            bound: if seed % 5 == 0 {
                optimum.clone()
            } else {
                Vec::new()
            },
            ..Query::default()
        };
        solver.begin(&program, &query);
        assert!(solver.last_model().is_none());
        let priorities = BTreeSet::from_iter(program.costs.iter().map(|cost| cost.priority));
        let mut lower = solver.lower_bound();
        while let Some(model) = solver.next_model() {
            assert!(
                !model.optimality_proven() && model.thread() < options.threads,
                "{context}"
            );
            assert!(
                model.priorities().iter().eq(priorities.iter().rev()),
                "{context}"
            );
            let next = solver.lower_bound();
            assert!(lower <= next && next <= optimum, "{context}");
            lower = next;
        }
        let (last, outcome) = (solver.last_model().unwrap(), solver.outcome());
        assert_eq!(last.optimality_proven(), !optimum.is_empty(), "{context}");
        assert_eq!(
            costs(&program, &atoms_of(&program, last)),
            optimum,
            "{context}"
        );
        assert_eq!(outcome.lower, optimum, "{context}");
        assert!(outcome.winner < options.threads, "{context}");
    }
}

#[test]
fn a_search_that_stops_early_proves_no_optimum() {
    let mut program = parse("a ; b.");
    for atom in program.atoms() {
        program.costs.push(founded_program::Cost {
            literal: Some(atom.positive()),
            weight: 1,
            priority: 0,
        });
    }
    let mut solver = loaded(&program, in_steps());
    solver.begin(
        &program,
        &Query {
            models: Some(1),
            ..Query::default()
        },
    );
    while solver.next_model().is_some() {}
    assert!(!solver.last_model().unwrap().optimality_proven());
    assert_eq!(solver.outcome().lower.len(), 1);
    answers(&mut solver, &program, ignoring_costs());
    assert_eq!(solver.outcome().lower, []);
}

fn is_exhausted_after(program: &Program, models: usize, threads: usize) -> bool {
    let mut solver = loaded(
        program,
        Options {
            threads,
            ..Options::default()
        },
    );
    solver.begin(
        program,
        &Query {
            models: Some(models as u64),
            ..ignoring_costs()
        },
    );
    assert_eq!(
        std::iter::from_fn(|| solver.next_model().map(drop)).count(),
        models
    );
    solver.outcome().exhausted
}

#[test]
fn threads_see_the_end_of_an_enumeration_and_no_earlier_one() {
    for seed in cases(300) {
        let program = program(&Kind::RULES, seed);
        let (count, threads) = (stable_models(&program).len(), 2 + seed as usize % 2);
        if count > 1 {
            assert!(is_exhausted_after(&program, count, threads), "seed {seed}");
            assert!(
                !is_exhausted_after(&program, count - 1, threads),
                "seed {seed}"
            );
        }
    }
    for threads in 1..4 {
        assert!(is_exhausted_after(&parse("{a}."), 2, threads));
        assert!(is_exhausted_after(
            &parse("{a}. {b}. :- not a. :- a, b."),
            1,
            threads
        ));
    }
}

#[test]
fn totals_are_the_sum_of_the_queries_across_fresh_starts() {
    let mut program = parse(&pigeons(5));
    let mut solver = AnswerSetSolver::new(in_steps(), Cancel::default());
    let (mut conflicts, mut choices) = (0, 0);
    for seed in 0..3 {
        solver.configure(Options { seed, ..in_steps() });
        solver.update(&mut program).unwrap();
        assert!(answers(&mut solver, &program, Query::default()).is_empty());
        let last = solver.query_statistics();
        assert!(last.conflicts > 10);
        (conflicts, choices) = (conflicts + last.conflicts, choices + last.choices);
        let total = solver.statistics();
        assert_eq!((total.conflicts, total.choices), (conflicts, choices));

        // A change of threads keeps what was learnt, and so the refutation.
        solver.configure(Options {
            seed,
            threads: 1,
            ..in_steps()
        });
        solver.update(&mut program).unwrap();
        assert_eq!(solver.query_statistics().conflicts, last.conflicts);
        answers(&mut solver, &program, Query::default());
        assert_eq!(solver.query_statistics().conflicts, 0);
    }
}

#[test]
fn the_statistics_count_the_work_of_every_thread() {
    let program = parse(&String::from_iter(
        (0..12).map(|index| format!("{{p{index}}}. ")),
    ));
    let mut solver = loaded(
        &program,
        Options {
            threads: 3,
            ..Options::default()
        },
    );
    assert_eq!(answers(&mut solver, &program, Query::default()).len(), 4096);
    // A tree with so many leaves has so many forks, whoever made them.
    assert_eq!(solver.query_statistics().choices, 4095);
}

#[test]
fn new_options_apply_from_the_next_update() {
    for seed in cases(300) {
        let mut program = program(&[Kind::Normal, Kind::Disjunctive, Kind::Choice], seed);
        let mut solver = AnswerSetSolver::new(Options::default(), Cancel::default());
        for step in 0..4 {
            let supported_models = (seed >> step) % 2 == 1;
            solver.configure(Options {
                supported_models,
                more_steps: true,
                ..options(seed + 3 * step)
            });
            solver.update(&mut program).unwrap();
            let expected = match supported_models {
                true => founded_reference::supported_models(&program),
                false => stable_models(&program),
            };
            let found = answers(&mut solver, &program, ignoring_costs());
            assert_eq!(
                sorted(&program, &found),
                expected,
                "seed {seed}\n{}",
                text(&program)
            );
        }
    }
}
