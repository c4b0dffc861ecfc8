use std::collections::BTreeSet;

use founded_program::{Atom, Edge, Heuristic, Modifier};
use founded_reference::{
    Kind, cases, costs, optimal_models, parse, stable_models, supported_models, text,
};
use founded_solve::{Enumeration, Optimisation, Options, Project, Query, Strategy};

use crate::{answers, atoms_of, loaded, options, program, sorted};

const STRATEGIES: [Strategy; 4] = [
    Strategy::Auto,
    Strategy::BranchAndBound,
    Strategy::CoreGuided,
    Strategy::Neighbourhoods,
];

fn ignoring_costs() -> Query {
    Query {
        optimisation: Optimisation::Ignore,
        ..Query::default()
    }
}

#[test]
fn all_models_are_the_stable_models() {
    for seed in cases(6000) {
        let program = program(&Kind::RULES, seed);
        let mut solver = loaded(&program, options(seed));
        let found = answers(&mut solver, &program, ignoring_costs());
        assert_eq!(
            sorted(&program, &found),
            stable_models(&program),
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn one_model_is_stable_and_is_called_the_last_only_if_it_is() {
    for seed in cases(4000) {
        let program = program(&Kind::RULES, seed);
        let (mut solver, expected) = (loaded(&program, options(seed)), stable_models(&program));
        solver.begin(&program, &ignoring_costs());
        let found = solver.next_model().map(|model| atoms_of(&program, model));
        assert!(
            found.map_or(expected.is_empty(), |model| expected.contains(&model)),
            "seed {seed}\n{}",
            text(&program)
        );
        assert!(
            !solver.outcome().exhausted || expected.len() < 2,
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn supported_models_need_no_loop_formulas() {
    for seed in cases(1000) {
        let program = program(
            &[Kind::Normal, Kind::Disjunctive, Kind::Choice, Kind::Weights],
            seed,
        );
        let mut solver = loaded(
            &program,
            Options {
                supported_models: true,
                ..options(seed)
            },
        );
        let found = answers(&mut solver, &program, ignoring_costs());
        assert_eq!(
            sorted(&program, &found),
            supported_models(&program),
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn every_strategy_improves_strictly_and_ends_with_the_optimal_models() {
    for seed in cases(3000) {
        let program = program(&[Kind::Optimisation], seed);
        let strategy = STRATEGIES[seed as usize % 4];
        let mut solver = loaded(
            &program,
            Options {
                more_steps: seed % 2 == 0,
                ..options(seed)
            },
        );
        let found = answers(
            &mut solver,
            &program,
            Query {
                optimisation: Optimisation::AllOptimal,
                strategy,
                ..Query::default()
            },
        );
        let context = format!("seed {seed}\n{}", text(&program));
        for model in &found {
            assert_eq!(
                model.costs(),
                costs(&program, &atoms_of(&program, model)),
                "{context}"
            );
        }
        let (optimal, improving): (Vec<_>, Vec<_>) = found
            .iter()
            .partition(|model| model.optimality_proven() || model.costs().is_empty());
        assert!(
            improving
                .windows(2)
                .all(|pair| pair[1].costs() < pair[0].costs()),
            "{context}"
        );
        assert_eq!(
            sorted(&program, optimal),
            optimal_models(&program),
            "{context}"
        );
    }
}

#[test]
fn a_bound_keeps_the_models_up_to_it() {
    for seed in cases(1000) {
        let program = program(&[Kind::Optimisation], seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let bound: Vec<i64> = (0..3).map(|_| random.i64(-3..6)).collect();
        let mut expected = stable_models(&program);
        expected.retain(|model| costs(&program, model) <= bound);
        let query = Query {
            optimisation: Optimisation::Enumerate,
            bound,
            ..Query::default()
        };
        let found = answers(&mut loaded(&program, options(seed)), &program, query);
        assert_eq!(
            sorted(&program, &found),
            expected,
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn a_bound_keeps_the_optima_or_leaves_no_model() {
    for seed in cases(3000) {
        let mut program = program(&[Kind::Optimisation], seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let atoms = Vec::from_iter(program.atoms());
        let assumed = (0..random.usize(..3)).map(|_| atoms[random.usize(..atoms.len())].negative());
        program.assumptions = assumed.collect();
        let all = optimal_models(&program);
        let mut bound = all.first().map_or(vec![0; 3], |one| costs(&program, one));
        bound.truncate(random.usize(1..4));
        for cost in &mut bound {
            *cost = [
                *cost - 1,
                *cost,
                *cost,
                *cost,
                *cost + 2,
                i64::MIN,
                i64::MAX,
            ][random.usize(..7)];
        }
        let is_within = |model: &_| costs(&program, model).iter().take(bound.len()).le(&bound);
        let expected = Vec::from_iter(all.into_iter().filter(is_within));
        let query = Query {
            optimisation: Optimisation::AllOptimal,
            strategy: STRATEGIES[seed as usize % 4],
            assumptions: program.assumptions.clone(),
            bound: bound.clone(),
            ..Query::default()
        };
        let options = Options {
            more_steps: seed % 2 == 0,
            ..options(seed)
        };
        let mut solver = loaded(&program, options);
        let found = answers(&mut solver, &program, query);
        let context = format!("seed {seed}, {bound:?}\n{}", text(&program));
        assert!(sorted(&program, &found).iter().all(is_within), "{context}");
        let optimal = found
            .iter()
            .filter(|model| model.optimality_proven() || model.costs().is_empty());
        assert_eq!(sorted(&program, optimal), expected, "{context}");
        if found.is_empty() {
            let mut rest = program.clone();
            rest.assumptions = solver.outcome().core;
            assert!(!stable_models(&rest).iter().any(is_within), "{context}");
        }
    }
}

#[test]
fn projection_gives_each_restriction_once() {
    for seed in cases(2000) {
        let mut program = program(&Kind::RULES, seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let kept: BTreeSet<Atom> = program.atoms().filter(|_| random.bool()).collect();
        program.projection = Some(kept.iter().copied().collect());
        let query = Query {
            project: Project::Auto,
            ..ignoring_costs()
        };
        let found = answers(&mut loaded(&program, options(seed)), &program, query);
        let mut found: Vec<_> = sorted(&program, &found)
            .iter()
            .map(|model| model & &kept)
            .collect();
        found.sort();
        let expected: BTreeSet<_> = stable_models(&program)
            .iter()
            .map(|model| model & &kept)
            .collect();
        assert_eq!(
            found,
            Vec::from_iter(expected),
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn consequences_are_the_union_and_the_intersection() {
    for seed in cases(2000) {
        let program = program(&Kind::RULES, seed);
        let enumeration = if seed % 2 == 0 {
            Enumeration::Brave
        } else {
            Enumeration::Cautious
        };
        let found = answers(
            &mut loaded(&program, options(seed)),
            &program,
            Query {
                enumeration,
                ..ignoring_costs()
            },
        );
        let expected = stable_models(&program).into_iter().reduce(|all, model| {
            if seed % 2 == 0 {
                &all | &model
            } else {
                &all & &model
            }
        });
        assert_eq!(
            found.last().map(|model| atoms_of(&program, model)),
            expected,
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn edges_form_no_cycle_and_heuristics_change_no_answer() {
    use Modifier::{Factor, False, Init, Level, Sign, True};
    for seed in cases(1500) {
        let mut program = program(&[Kind::Choice, Kind::Mixed], seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let atoms: Vec<Atom> = program.atoms().collect();
        let nodes = random.u32(4..9);
        for _ in 0..random.u32(1..2 * nodes) {
            let atom = atoms[random.usize(..atoms.len())];
            let condition = vec![if random.bool() {
                atom.positive()
            } else {
                atom.negative()
            }];
            program.edges.push(Edge {
                from: random.u32(..nodes),
                to: random.u32(..nodes),
                condition: condition.clone(),
            });
            let modifier = [Level, Sign, Factor, Init, True, False][random.usize(..6)];
            let atom = atoms[random.usize(..atoms.len())];
            program.heuristics.push(Heuristic {
                atom,
                modifier,
                bias: random.i64(-2..3),
                priority: random.u64(..2),
                condition,
            });
        }
        let mut solver = loaded(
            &program,
            Options {
                domain_heuristic: true,
                ..options(seed)
            },
        );
        let found = answers(&mut solver, &program, ignoring_costs());
        assert_eq!(
            sorted(&program, &found),
            stable_models(&program),
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn the_heuristic_decides_which_model_comes_first() {
    for wanted in 0..3 {
        let mut program = parse("a ; b ; c.");
        let atom = Atom::from_index(wanted);
        program.heuristics.push(Heuristic {
            atom,
            modifier: Modifier::True,
            bias: 1,
            priority: 0,
            condition: Vec::new(),
        });
        let mut solver = loaded(
            &program,
            Options {
                domain_heuristic: true,
                ..Options::default()
            },
        );
        let found = answers(&mut solver, &program, Query::default());
        assert_eq!(atoms_of(&program, &found[0]), BTreeSet::from([atom]));
    }
}

#[test]
fn a_wide_disjunction_has_one_model_for_each_atom() {
    let atoms: Vec<String> = (0..40).map(|index| format!("p{index}")).collect();
    let program = parse(&format!(
        "{} :- open. open :- p7. open ; shut.",
        atoms.join(" ; ")
    ));
    let found = answers(
        &mut loaded(&program, Options::default()),
        &program,
        Query::default(),
    );
    let sizes: Vec<usize> = sorted(&program, &found).iter().map(BTreeSet::len).collect();
    assert_eq!((sizes.len(), sizes.iter().sum()), (41, 81));
}
