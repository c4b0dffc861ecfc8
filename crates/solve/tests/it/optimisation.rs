//! Many priorities, many queries and long chains of cores. Conflicts and models measure the effort.

use fastrand::Rng;
use founded_program::{Atom, AtomName, Body, Cost, HeadKind, Literal, Program};
use founded_reference::{Kind, cases, costs, optimal_models, stable_models, text};
use founded_solve::{Optimisation, Options, Query, Strategy};

use crate::{answers, configurations, loaded, options, program, sorted};

const STRATEGIES: [Strategy; 3] = [
    Strategy::Auto,
    Strategy::BranchAndBound,
    Strategy::CoreGuided,
];

fn chosen(program: &mut Program, count: usize) -> Vec<Atom> {
    let atoms = Vec::from_iter((0..count).map(|_| program.add_atom(AtomName::Hidden)));
    program
        .rules
        .push(HeadKind::Choice, &atoms, Body::Conjunction(&[]));
    atoms
}

fn charge(program: &mut Program, priority: usize, weight: i64, literal: Literal) {
    program.costs.push(Cost {
        priority: priority as i64,
        weight,
        literal: Some(literal),
    });
}

fn any_literal(random: &mut Rng, atoms: &[Atom]) -> Literal {
    let atom = atoms[random.usize(..atoms.len())];
    [atom.positive(), atom.negative()][random.usize(..2)]
}

/// A random program with further choices, so that it has many answer sets, and with costs.
fn costly_program(seed: u64, priorities: usize, terms: usize) -> Program {
    let random = &mut Rng::with_seed(seed);
    let mut program = program(&Kind::RULES, seed);
    let free = chosen(&mut program, 4);
    let atoms = Vec::from_iter(program.atoms());
    for _ in 0..5 {
        let body = [&free, &atoms, &atoms].map(|atoms| any_literal(random, atoms));
        program.rules.add(&[], &body[..random.usize(2..=3)]);
    }
    for priority in 0..priorities {
        for _ in 0..terms {
            let literal = any_literal(random, &atoms);
            charge(&mut program, priority, random.i64(-2..6), literal);
        }
    }
    program
}

#[test]
fn many_priorities_have_the_optimal_models_and_leave_all_others_to_a_later_query() {
    for seed in cases(200) {
        let program = costly_program(seed, 20, 1 + seed as usize % 3);
        let more_steps = seed % 2 == 0;
        let options = Options {
            more_steps,
            ..options(seed)
        };
        let context = format!("seed {seed}, {options:?}\n{}", text(&program));
        let mut solver = loaded(&program, options);
        let query = Query {
            optimisation: Optimisation::AllOptimal,
            strategy: STRATEGIES[seed as usize / 3 % 3],
            ..Query::default()
        };
        let found = answers(&mut solver, &program, query);
        let optimal = found.iter().filter(|model| model.optimality_proven());
        let expected = optimal_models(&program);
        assert_eq!(sorted(&program, optimal), expected, "{context}");
        if more_steps {
            let query = Query {
                optimisation: Optimisation::Ignore,
                ..Query::default()
            };
            let found = answers(&mut solver, &program, query);
            let expected = stable_models(&program);
            assert_eq!(sorted(&program, &found), expected, "{context}");
        }
    }
}

#[test]
fn queries_under_assumptions_have_their_optima_and_leave_nothing_behind() {
    for seed in cases(100) {
        let random = &mut Rng::with_seed(seed);
        let program = costly_program(seed, [2, 3, 17][seed as usize % 3], 8);
        let (atoms, all) = (Vec::from_iter(program.atoms()), stable_models(&program));
        let options = Options {
            more_steps: true,
            threads: 1 + usize::from(seed % 7 == 0),
            ..Options::default()
        };
        let mut solver = loaded(&program, options);
        let before = solver.statistics();
        for round in 0..12 {
            let assumed = any_literal(random, &atoms);
            let query = Query {
                assumptions: vec![assumed],
                strategy: STRATEGIES[round % 3],
                optimisation: [Optimisation::Optimum, Optimisation::AllOptimal][round % 2],
                ..Query::default()
            };
            let found = answers(&mut solver, &program, query);
            let allowed = all
                .iter()
                .filter(|model| model.contains(&assumed.atom()) == assumed.is_positive());
            assert_eq!(
                found.last().map(|model| model.costs().to_vec()),
                allowed.map(|model| costs(&program, model)).min(),
                "seed {seed}, round {round}\n{}",
                text(&program)
            );
        }
        solver.begin(&program, &Query::default());
        let after = solver.statistics();
        assert_eq!(after.variables, before.variables, "seed {seed}");
        assert!(after.constraints <= before.constraints, "seed {seed}");
    }
}

/// At each priority `a` or both `b` and `c` must hold. Avoiding the heaviest first would pay 4.
#[test]
fn a_thousand_priorities_need_one_model() {
    let mut program = Program::default();
    for (priority, atoms) in chosen(&mut program, 3000).chunks(3).enumerate() {
        for other in &atoms[1..] {
            let body = [atoms[0].negative(), other.negative()];
            program.rules.add(&[], &body);
        }
        for (atom, weight) in atoms.iter().zip([3, 2, 2]) {
            charge(&mut program, priority, weight, atom.positive());
        }
    }
    for more_steps in [false, true] {
        let options = Options {
            more_steps,
            ..Options::default()
        };
        let mut solver = loaded(&program, options);
        let found = answers(&mut solver, &program, Query::default());
        let costs = Vec::from_iter(found.iter().map(|model| model.costs()));
        assert!(costs == [[3; 1000]], "{} models", costs.len());
        assert!(solver.statistics().conflicts < 10);
    }
}

/// Either atom of a pair costs the same, but one of them costs again at the next priority.
#[test]
fn later_priorities_break_the_ties_of_a_dive_even_under_the_user_s_heuristic() {
    let mut program = Program::default();
    for (index, pair) in chosen(&mut program, 600).chunks(2).enumerate() {
        let body = [pair[0].negative(), pair[1].negative()];
        program.rules.add(&[], &body);
        for atom in pair {
            charge(&mut program, 2 * index + 1, 1, atom.positive());
        }
        charge(&mut program, 2 * index, 1, pair[index % 2].positive());
    }
    for domain_heuristic in [false, true] {
        let options = Options {
            domain_heuristic,
            ..Options::default()
        };
        let found = answers(&mut loaded(&program, options), &program, Query::default());
        assert!(found.len() <= 2, "{} models", found.len());
        assert!(found.last().unwrap().costs() == [1, 0].repeat(300));
    }
}

#[test]
fn cores_find_the_shortest_path_with_few_conflicts() {
    const NODES: usize = 500;
    for seed in cases(12) {
        let random = &mut Rng::with_seed(seed);
        let mut program = Program::default();
        let reached = Vec::from_iter((0..NODES).map(|_| program.add_atom(AtomName::Hidden)));
        program.rules.add(&[reached[0]], &[]);
        program.rules.add(&[], &[reached[NODES - 1].negative()]);
        let mut distances = vec![0];
        for to in 1..NODES {
            let mut lengths = Vec::new();
            for from in to.saturating_sub(3)..to {
                let (edge, weight) = (chosen(&mut program, 1)[0], random.i64(1..50));
                let body = [reached[from].positive(), edge.positive()];
                program.rules.add(&[reached[to]], &body);
                charge(&mut program, 0, weight, edge.positive());
                lengths.push(distances[from] + weight);
            }
            distances.extend(lengths.into_iter().min());
        }
        let threads = 1 + usize::from(seed % 3 == 2);
        let query = Query {
            strategy: [Strategy::CoreGuided, Strategy::Auto][seed as usize % 2],
            // How far another thread gets meanwhile is a matter of chance.
            conflict_limit: (threads == 1).then_some(20 * NODES as u64),
            ..Query::default()
        };
        let options = Options {
            seed,
            threads,
            ..Options::default()
        };
        let mut solver = loaded(&program, options);
        let found = answers(&mut solver, &program, query);
        assert!(solver.outcome().optimum_proven, "seed {seed}");
        let best = found.last().unwrap().costs();
        assert_eq!(best, [distances[NODES - 1]], "seed {seed}");
    }
}

#[test]
fn rewards_that_exclude_each_other_give_the_best_of_each_group() {
    for (seed, options) in (0..).zip(configurations()) {
        let random = &mut Rng::with_seed(seed);
        let (mut program, mut best) = (Program::default(), 0);
        for group in chosen(&mut program, 120).chunks(12) {
            let rewards = Vec::from_iter(group.iter().map(|_| random.i64(1..30)));
            best -= rewards.iter().max().unwrap();
            for (index, atom) in group.iter().enumerate() {
                charge(&mut program, 0, -rewards[index], atom.positive());
                for other in &group[..index] {
                    program.rules.add(&[], &[atom.positive(), other.positive()]);
                }
            }
        }
        let query = Query {
            strategy: Strategy::CoreGuided,
            conflict_limit: Some(20),
            ..Query::default()
        };
        let found = answers(&mut loaded(&program, options.clone()), &program, query);
        assert_eq!(found.last().unwrap().costs(), [best], "{options:?}");
    }
}
