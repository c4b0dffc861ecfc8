//! The solver against the definition of a stable model, on seeded random programs.

mod added;
mod calls;
mod cores;
mod domain;
mod edges;
mod larger;
mod neighbourhoods;
mod optimisation;
mod queries;
mod results;
mod saturation;
mod scope;
mod self_support;
mod signs;
mod steps;

use founded_program::{Cancel, Program};
use founded_reference::{Kind, Model, Size, generate};
use founded_solve::{AnswerSetSolver, EngineKind, Loops, Options, Query};

/// Programs of every kind, from sparse to dense.
fn program(kinds: &[Kind], seed: u64) -> Program {
    let mut random = fastrand::Rng::with_seed(seed);
    let atoms = random.usize(2..10);
    generate(
        kinds[random.usize(..kinds.len())],
        Size {
            atoms,
            rules: random.usize(1..3 * atoms),
        },
        seed,
    )
}

/// Every engine of this build, in turn.
fn engine(seed: u64) -> EngineKind {
    match seed / 7 % 8 {
        0 if cfg!(feature = "cadical") => EngineKind::Sat,
        1 if cfg!(feature = "cadical") => EngineKind::Assat {
            command: Vec::new(),
        },
        _ => EngineKind::Native,
    }
}

fn options(seed: u64) -> Options {
    let loops = if seed % 11 < 3 {
        Loops::Maximal
    } else if seed % 11 < 6 {
        Loops::Auto
    } else {
        Loops::Elementary
    };
    Options {
        seed: seed % 5,
        loops,
        engine: engine(seed),
        eager_simplification: seed % 17 < 8,
        eager_neighbourhoods: seed % 19 < 12,
        threads: [2, 3, 1, 1, 1, 1][seed as usize % 13 / 2 % 6],
        ..Options::default()
    }
}

fn configurations() -> Vec<Options> {
    let mut all = vec![
        Options::default(),
        Options {
            threads: 3,
            ..Options::default()
        },
        Options {
            loops: Loops::Maximal,
            seed: 1,
            more_steps: true,
            ..Options::default()
        },
    ];
    if cfg!(feature = "cadical") {
        all.extend(
            [
                EngineKind::Sat,
                EngineKind::Assat {
                    command: Vec::new(),
                },
            ]
            .map(|engine| Options {
                engine,
                ..Options::default()
            }),
        );
    }
    all
}

fn loaded(program: &Program, options: Options) -> AnswerSetSolver {
    let mut solver = AnswerSetSolver::new(options, Cancel::default());
    solver.update(&mut program.clone()).unwrap();
    solver
}

fn atoms_of(program: &Program, model: &founded_solve::Model) -> Model {
    program
        .atoms()
        .filter(|atom| model.holds(atom.positive()))
        .collect()
}

/// Every model that the query yields, in order.
fn answers(
    solver: &mut AnswerSetSolver,
    program: &Program,
    query: Query,
) -> Vec<founded_solve::Model> {
    solver.begin(
        program,
        &Query {
            models: Some(0),
            ..query
        },
    );
    // A search that is begun briefly, for any length, must end as it would have.
    let mut budgets = [Some(5), None, Some(1), Some(3), None, Some(20), Some(1000)]
        .into_iter()
        .cycle();
    let next = || {
        let budget = budgets.next()?;
        match budget.and_then(|mut ticks| solver.search_briefly(&mut ticks)) {
            Some(has_model) => solver.last_model().filter(|_| has_model).cloned(),
            None => solver.next_model().cloned(),
        }
    };
    let found = std::iter::from_fn(next).collect();
    assert!(solver.outcome().exhausted);
    found
}

fn sorted<'a>(
    program: &Program,
    found: impl IntoIterator<Item = &'a founded_solve::Model>,
) -> Vec<Model> {
    let mut models: Vec<Model> = found
        .into_iter()
        .map(|model| atoms_of(program, model))
        .collect();
    models.sort();
    models
}
