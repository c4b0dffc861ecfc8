//! The solver's proofs verify, and no proof of something false does.

mod carried;
mod diagrams;
mod forgery;
mod format;
mod pigeonhole;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use founded_program::{Atom, AtomName, Body, Cancel, Cost, HeadKind, Program};
use founded_reference::{Kind, Size, cases, costs, generate, optimal_models, stable_models, text};
use founded_solve::{AnswerSetSolver, Loops, Options, Query, Strategy};
use founded_verify::{Error, Proof, Verdict, expand_formulas, write_head};

#[derive(Clone)]
struct SharedBytes(Arc<Mutex<Vec<u8>>>);

impl Write for SharedBytes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The proof, if the program is unsatisfiable or has an optimum, and the solver that made it.
fn prove(program: &Program, seed: u64) -> (Option<Vec<u8>>, AnswerSetSolver) {
    let bytes = SharedBytes(Arc::new(Mutex::new(head(program))));
    let mut program = program.clone();
    expand_formulas(&mut program);
    let loops = if seed.is_multiple_of(5) {
        Loops::Maximal
    } else {
        Loops::Elementary
    };
    let mut solver = AnswerSetSolver::new(
        Options {
            seed: seed % 2,
            loops,
            eager_simplification: seed % 7 > 3,
            eager_neighbourhoods: seed % 5 > 1,
            ..Options::default()
        },
        Cancel::default(),
    );
    solver.record_proof(Box::new(bytes.clone()));
    solver.update(&mut program).unwrap();
    let strategy = [
        Strategy::Auto,
        Strategy::BranchAndBound,
        Strategy::CoreGuided,
        Strategy::Neighbourhoods,
    ][seed as usize / 2 % 4];
    solver.begin(
        &program,
        &Query {
            strategy,
            ..Query::default()
        },
    );
    while solver.next_model().is_some() {}
    (
        solver
            .finish_proof(&program)
            .unwrap()
            .then(|| bytes.0.lock().unwrap().clone()),
        solver,
    )
}

fn check(program: &Program, proof: &[u8]) -> Result<Verdict, Error> {
    Proof::open(proof)?.check(&mut program.clone(), &Cancel::default())
}

/// Against the program that the proof carries, which is returned too.
fn check_alone(proof: &[u8]) -> Result<(Verdict, Program), Error> {
    let proof = Proof::open(proof)?;
    let mut program = proof.subject.as_ref().unwrap().program()?;
    Ok((proof.check(&mut program, &Cancel::default())?, program))
}

/// What comes before the steps.
fn head(program: &Program) -> Vec<u8> {
    let (mut program, mut bytes) = (program.clone(), Vec::new());
    expand_formulas(&mut program);
    write_head(&program, None, &mut bytes).unwrap();
    bytes
}

/// What the definition says can be proved.
fn truth(program: &Program) -> Option<Verdict> {
    match optimal_models(program).first() {
        None => Some(Verdict::Unsatisfiable),
        Some(model) => (!program.costs.is_empty()).then(|| Verdict::Optimum(costs(program, model))),
    }
}

/// Half of the programs get an objective, so that the satisfiable ones have a proof too.
fn program(seed: u64) -> Program {
    let mut random = fastrand::Rng::with_seed(seed);
    let kinds = [
        Kind::Normal,
        Kind::Disjunctive,
        Kind::Choice,
        Kind::Weights,
        Kind::Optimisation,
        Kind::Mixed,
        Kind::Nested,
        Kind::Formulas,
    ];
    let atoms = random.usize(2..9);
    let mut program = generate(
        kinds[random.usize(..kinds.len())],
        Size {
            atoms,
            rules: random.usize(1..3 * atoms),
        },
        seed,
    );
    program.assumptions.clear();
    program.edges.clear();
    if random.bool() {
        for atom in program.atoms() {
            program.costs.push(Cost {
                priority: random.i64(0..2),
                weight: random.i64(-4..5),
                literal: Some(atom.positive()),
            });
        }
    }
    program
}

#[test]
fn every_proof_verifies_and_says_what_the_definition_says() {
    for seed in cases(6000) {
        let program = program(seed);
        let verdict = prove(&program, seed)
            .0
            .map(|proof| check(&program, &proof).map_err(|error| error.to_string()));
        assert_eq!(
            verdict,
            truth(&program).map(Ok),
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

#[test]
fn labelling_a_formula_keeps_its_stable_models() {
    for seed in cases(300) {
        let program = generate(Kind::Formulas, Size { atoms: 4, rules: 3 }, seed);
        let mut expanded = program.clone();
        expand_formulas(&mut expanded);
        let mut solver = AnswerSetSolver::new(Options::default(), Cancel::default());
        solver.update(&mut expanded).unwrap();
        solver.begin(
            &expanded,
            &Query {
                models: Some(0),
                ..Query::default()
            },
        );
        let original = |model: &founded_solve::Model| {
            program
                .atoms()
                .filter(|atom| model.holds(atom.positive()))
                .collect()
        };
        let mut found: Vec<_> = std::iter::from_fn(|| solver.next_model().map(original)).collect();
        found.sort();
        assert_eq!(
            stable_models(&program),
            found,
            "seed {seed}\n{}",
            text(&program)
        );
    }
}

/// Too large for the reference, and hard enough for the solver to restart, forget and simplify.
#[test]
fn proofs_of_long_searches_verify() {
    let (mut conflicts, mut loop_formulas) = (0, 0);
    for seed in cases(4) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = Program::default();
        let atoms: Vec<Atom> = (0..240)
            .map(|_| program.add_atom(AtomName::Hidden))
            .collect();
        let (chosen, derived) = atoms.split_at(170);
        program
            .rules
            .push(HeadKind::Choice, chosen, Body::Conjunction(&[]));
        let mut literal = |atoms: &[Atom]| {
            [Atom::positive, Atom::negative][random.usize(..2)](atoms[random.usize(..atoms.len())])
        };
        for &atom in derived {
            program
                .rules
                .add(&[atom], &[literal(chosen), literal(chosen)]);
            program
                .rules
                .add(&[atom], &[literal(derived), literal(chosen)]);
        }
        for &atom in &derived[..12] {
            program.costs.push(Cost {
                priority: 0,
                weight: 1 + atom.index() as i64 % 3,
                literal: Some(atom.negative()),
            });
        }
        for _ in 0..if seed % 2 == 0 { 780 } else { 700 } {
            program
                .rules
                .add(&[], &[literal(chosen), literal(chosen), literal(&atoms)]);
        }
        let (proof, solver) = prove(&program, seed);
        check(&program, &proof.unwrap()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        conflicts += solver.statistics().conflicts;
        loop_formulas += solver.statistics().loop_formulas;
    }
    assert!(
        conflicts > 10_000 && loop_formulas > 100,
        "{conflicts} conflicts, {loop_formulas} loop formulas"
    );
}

/// It has enough softs for nested cores, and the edges back make them rest on loop formulas.
#[test]
fn the_proof_of_a_shortest_path_verifies() {
    const NODES: usize = 60;
    // The other seeds choose a strategy without cores, which takes exponential time here.
    for seed in cases(8).filter(|seed| (seed / 2).is_multiple_of(2)) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = Program::default();
        let reached = [(); NODES].map(|()| program.add_atom(AtomName::Hidden));
        program.rules.add(&[reached[0]], &[]);
        program.rules.add(&[], &[reached[NODES - 1].negative()]);
        let mut edges = Vec::new();
        for (from, to) in (0..NODES).flat_map(|from| (0..NODES).map(move |to| (from, to))) {
            if (1..=2).contains(&from.abs_diff(to)) {
                let (edge, weight) = (program.add_atom(AtomName::Hidden), random.i64(1..20));
                program
                    .rules
                    .push(HeadKind::Choice, &[edge], Body::Conjunction(&[]));
                program
                    .rules
                    .add(&[reached[to]], &[reached[from].positive(), edge.positive()]);
                program.costs.push(Cost {
                    priority: 0,
                    weight,
                    literal: Some(edge.positive()),
                });
                edges.push((from, to, weight));
            }
        }
        let mut distances = [20 * NODES as i64; NODES];
        distances[0] = 0;
        for &(from, to, weight) in edges.iter().cycle().take(NODES * edges.len()) {
            distances[to] = distances[to].min(distances[from] + weight);
        }
        let proof = prove(&program, seed).0.unwrap();
        let shortest = Verdict::Optimum(vec![distances[NODES - 1]]);
        assert_eq!(check(&program, &proof).unwrap(), shortest, "seed {seed}");
    }
}
