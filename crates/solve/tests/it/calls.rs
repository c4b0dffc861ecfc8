//! Many queries on one solver, and enumerations that one solver takes over from another.

use founded_program::{Atom, AtomName, Edge, ExternalValue, Literal, Program};
use founded_reference::{Kind, cases, stable_models, text};
use founded_solve::{AnswerSetSolver, EngineKind, Optimisation, Options, Project, Query};

use crate::{answers, atoms_of, loaded, options, program, sorted};

fn alone(seed: u64) -> Options {
    Options {
        more_steps: true,
        threads: 1,
        engine: EngineKind::Native,
        ..options(seed)
    }
}

fn assuming(assumptions: &[Literal]) -> Query {
    Query {
        optimisation: Optimisation::Ignore,
        assumptions: assumptions.to_vec(),
        ..Query::default()
    }
}

fn signed(atom: Atom, value: bool) -> Literal {
    match value {
        true => atom.positive(),
        false => atom.negative(),
    }
}

fn externals(program: &mut Program, count: usize) -> Vec<Atom> {
    let atoms = Vec::from_iter((0..count).map(|_| program.add_atom(AtomName::Hidden)));
    for &atom in &atoms {
        program.externals.push((atom, ExternalValue::False));
    }
    atoms
}

/// The program has so many further externals that the solver keeps its trail. They occur in no
/// rule, so the reference can do without them.
#[test]
fn queries_that_share_assumptions_have_their_own_models_and_cores() {
    for seed in cases(600) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut small = program(&Kind::RULES, seed);
        let atoms = Vec::from_iter(small.atoms());
        let literal =
            |random: &mut fastrand::Rng| signed(atoms[random.usize(..atoms.len())], random.bool());
        for _ in 0..random.u8(..2) * 6 {
            small.edges.push(Edge {
                from: random.u32(..4),
                to: random.u32(4..7) % 5,
                condition: vec![literal(&mut random), literal(&mut random)],
            });
        }
        let stable = stable_models(&small);
        let under = |assumed: &[Literal]| {
            let models = stable.iter().filter(|model| {
                (assumed.iter()).all(|one| model.contains(&one.atom()) == one.is_positive())
            });
            Vec::from_iter(models.cloned())
        };
        let mut large = small.clone();
        let switches = externals(&mut large, 120);
        let mut values = [false; 120];
        let mut solver = loaded(&large, alone(seed));
        let mut assumed = Vec::new();
        for round in 0..30 {
            let context = || format!("seed {seed}, round {round}\n{}", text(&small));
            if random.bool() {
                let place = random.usize(..120);
                values[place] ^= true;
                let value = [ExternalValue::False, ExternalValue::True][values[place] as usize];
                large.externals.push((switches[place], value));
            }
            if !assumed.is_empty() && random.usize(..4) < assumed.len() {
                assumed.remove(random.usize(..assumed.len()));
            }
            if random.u8(..4) > 0 {
                assumed.insert(random.usize(..=assumed.len()), literal(&mut random));
            }
            solver.update(&mut large).unwrap();
            let expected = under(&assumed);
            if random.u8(..5) == 0 {
                let found = answers(&mut solver, &large, assuming(&assumed));
                assert_eq!(sorted(&small, &found), expected, "{}", context());
                continue;
            }
            solver.begin(&large, &assuming(&assumed));
            let Some(model) = solver.next_model() else {
                let core = solver.outcome().core;
                assert!(core.iter().all(|one| assumed.contains(one)));
                assert!(under(&core).is_empty(), "{}", context());
                continue;
            };
            assert!(expected.contains(&atoms_of(&small, model)), "{}", context());
            let found = switches.iter().map(|atom| model.holds(atom.positive()));
            assert!(found.eq(values), "{}", context());
        }
    }
}

/// Ticks are not public, so a brief search stands for a count of them.
#[test]
fn a_failing_query_pays_for_the_externals_that_have_changed() {
    let mut program = Program::default();
    let switches = externals(&mut program, 5000);
    for pair in switches.windows(2) {
        let body = [pair[0].positive(), pair[1].negative()];
        program.rules.add(&[], &body);
    }
    let mut solver = loaded(&program, alone(8));
    solver.begin(&program, &Query::default());
    assert!(solver.next_model().is_some());
    for &switch in switches[..4999].iter().rev().take(20) {
        program.externals.push((switch, ExternalValue::True));
        solver.update(&mut program).unwrap();
        solver.begin(&program, &Query::default());
        let mut ticks = 100;
        assert_eq!(solver.search_briefly(&mut ticks), Some(false));
        assert!(ticks > 0);
    }
}

/// Stops after a few models or ticks, and gives each branch that is left to the next solver.
fn enumerate_in_pieces(
    program: &Program,
    project: Project,
    seed: u64,
) -> (Vec<founded_solve::Model>, usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut solvers: [AnswerSetSolver; 2] = [seed, seed + 1].map(|one| loaded(program, alone(one)));
    let (mut cubes, mut found, mut splits) = (vec![Vec::new()], Vec::new(), 0);
    while let Some(cube) = cubes.pop() {
        let solver = &mut solvers[random.usize(..2)];
        let query = Query {
            models: Some(0),
            project,
            branch_on_atoms: true,
            ..assuming(&cube)
        };
        solver.begin(program, &query);
        let before = found.len();
        found.extend((0..random.u8(1..4)).map_while(|_| solver.next_model().cloned()));
        if found.len() == before {
            continue;
        }
        if solver.search_briefly(&mut random.u64(..12)) == Some(true) {
            found.extend(solver.last_model().cloned());
        }
        let remainder = solver.remainder().unwrap();
        splits += usize::from(remainder.branches.len() > 1);
        for depth in remainder.branches {
            let turn = remainder.path.get(depth).map(|&literal| !literal);
            cubes.push([&cube, &remainder.path[..depth], turn.as_slice()].concat());
        }
    }
    (found, splits)
}

#[test]
fn a_stopped_enumeration_and_its_remainder_have_each_model_once() {
    let mut splits = 0;
    for seed in cases(2000) {
        let mut program = program(&Kind::RULES, seed);
        let context = format!("seed {seed}\n{}", text(&program));
        let stable = stable_models(&program);
        let (found, count) = enumerate_in_pieces(&program, Project::No, seed);
        assert_eq!(sorted(&program, &found), stable, "{context}");
        splits += count;

        let kept = Vec::from_iter(program.atoms().filter(|atom| atom.index() % 3 > 0));
        program.projection = Some(kept.clone());
        let restricted = |models: &[founded_reference::Model]| {
            let restrict = |model: &founded_reference::Model| {
                Vec::from_iter(kept.iter().map(|atom| model.contains(atom)))
            };
            let mut all = Vec::from_iter(models.iter().map(restrict));
            all.sort();
            all
        };
        let mut expected = restricted(&stable);
        expected.dedup();
        let (found, _) = enumerate_in_pieces(&program, Project::Directives, seed);
        assert_eq!(restricted(&sorted(&program, &found)), expected, "{context}");
    }
    assert!(splits > 100, "{splits}");
}
