//! Default signs and random decisions.

use std::collections::BTreeSet;

use founded_program::{Atom, AtomName, Body, HeadKind, Program};
use founded_reference::{Kind, Model, cases, parse, stable_models, text};
use founded_solve::{AnswerSetSolver, Optimisation, Options, Query, Signs};

use crate::{answers, atoms_of, loaded, options, program, sorted};

fn add_coins(program: &mut Program, count: usize) -> Model {
    let add = |_| program.add_atom(AtomName::Hidden);
    let coins: Vec<Atom> = (0..count).map(add).collect();
    let body = Body::Conjunction(&[]);
    program.rules.push(HeadKind::Choice, &coins, body);
    coins.into_iter().collect()
}

fn first(solver: &mut AnswerSetSolver, program: &Program, query: &Query) -> Model {
    solver.begin(program, query);
    atoms_of(program, solver.next_model().unwrap())
}

fn with(signs: Signs, seed: u64) -> Options {
    Options {
        signs,
        seed,
        ..options(seed)
    }
}

#[test]
fn free_atoms_take_the_sign() {
    let mut program = Program::default();
    let coins = add_coins(&mut program, 12);
    let first = |options| first(&mut loaded(&program, options), &program, &Query::default());
    for seed in 0..60 {
        assert_eq!(first(with(Signs::Positive, seed)), coins);
        assert_eq!(first(with(Signs::Negative, seed)), Model::new());
    }
    let varied: BTreeSet<Model> = (1..=20)
        .map(|seed| first(with(Signs::Random, seed)))
        .collect();
    assert!(varied.len() > 15);
    assert_eq!(first(with(Signs::Random, 4)), first(with(Signs::Random, 4)));
}

#[test]
fn each_query_starts_from_the_signs() {
    let mut program = Program::default();
    let coins = add_coins(&mut program, 12);
    let solver = |signs| {
        let options = Options {
            more_steps: true,
            ..with(signs, 4)
        };
        loaded(&program, options)
    };
    let (mut positive, mut random) = (solver(Signs::Positive), solver(Signs::Random));
    let query = Query {
        assumptions: coins.iter().map(|coin| coin.negative()).collect(),
        ..Query::default()
    };
    assert_eq!(first(&mut positive, &program, &query), Model::new());
    assert_eq!(first(&mut positive, &program, &Query::default()), coins);
    let varied = (0..20).map(|_| first(&mut random, &program, &Query::default()));
    assert!(varied.collect::<BTreeSet<_>>().len() > 15);
}

/// Eight pigeons fit seven holes only with an escape, which takes a long search to see.
#[test]
fn signs_outlast_a_long_search() {
    let mut source = "{stay}.".to_owned();
    for pigeon in 0..8 {
        let holes = |sign| (0..7).map(move |hole| format!("{sign}p{pigeon}h{hole}"));
        source += &format!("{{{}}}.", holes("").collect::<Vec<_>>().join(";"));
        source += &format!(":- stay, {}.", holes("not ").collect::<Vec<_>>().join(","));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..7).map(move |hole| (other, hole))) {
            source += &format!(":- p{pigeon}h{hole}, p{other}h{hole}.");
        }
    }
    let mut program = parse(&source);
    let coins = add_coins(&mut program, 12);
    for (fixed_signs, eager_simplification) in [(false, false), (true, false), (false, true)] {
        let options = Options {
            signs: Signs::Positive,
            fixed_signs,
            eager_simplification,
            ..Options::default()
        };
        let mut solver = loaded(&program, options);
        assert!(first(&mut solver, &program, &Query::default()).is_superset(&coins));
        assert!(eager_simplification || solver.statistics().conflicts > 1000);
    }
}

#[test]
fn random_decisions_vary_with_the_seed() {
    let mut program = Program::default();
    let coins = add_coins(&mut program, 40);
    let body: Vec<_> = coins.iter().map(|coin| coin.negative()).collect();
    program.rules.add(&[], &body);
    // The true coin is the one that is left to the end, and a seed alone hardly moves the first ones.
    let is_early = |random_frequency, seed| {
        let options = Options {
            random_frequency,
            seed,
            ..Options::default()
        };
        let model = first(&mut loaded(&program, options), &program, &Query::default());
        model.first().unwrap().index() < 15
    };
    assert!(!(0..30).any(|seed| is_early(0.0, seed)));
    assert!((0..30).any(|seed| is_early(1.0, seed)));
}

#[test]
fn no_setting_changes_the_set_of_models() {
    use Signs::{Auto, Negative, Positive, Random};
    for seed in cases(2000) {
        let program = program(&Kind::RULES, seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let options = Options {
            signs: [Auto, Positive, Negative, Random][random.usize(..4)],
            fixed_signs: random.bool(),
            random_frequency: [0.0, 0.3, 1.0][random.usize(..3)],
            ..options(seed)
        };
        let query = Query {
            optimisation: Optimisation::Ignore,
            ..Query::default()
        };
        let found = answers(&mut loaded(&program, options), &program, query);
        let expected = stable_models(&program);
        assert_eq!(sorted(&program, &found), expected, "{}", text(&program));
    }
}
