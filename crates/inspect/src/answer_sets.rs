//! Searches for one answer set, on behalf of an analysis or an explanation.

use founded_program::{Cancel, Literal, Program};
use founded_solve::{AnswerSetSolver, Model, Optimisation, Options, Query};
use founded_translate::Lowering;

use founded_session::{Error, Loader};

/// A solver whose models give every atom's value.
pub fn solver(program: &mut Program, cancel: &Cancel) -> Result<AnswerSetSolver, Error> {
    Lowering::default().lower(program);
    let mut solver = AnswerSetSolver::new(
        Options {
            more_steps: true,
            ..Options::default()
        },
        cancel.clone(),
    );
    solver.update(program)?;
    Ok(solver)
}

fn search(
    solver: &mut AnswerSetSolver,
    program: &Program,
    optimisation: Optimisation,
    mut assumptions: Vec<Literal>,
) -> Result<Option<Model>, Error> {
    assumptions.extend(&program.assumptions);
    solver.begin(
        program,
        &Query {
            models: Some(1),
            optimisation,
            assumptions,
            ..Query::default()
        },
    );
    match solver.next_model().cloned() {
        None if !solver.outcome().exhausted => Err(Error::cancelled()),
        model => Ok(model),
    }
}

/// Any answer set under the assumptions, optimal or not.
pub fn answer_set(
    solver: &mut AnswerSetSolver,
    program: &Program,
    assumptions: Vec<Literal>,
) -> Result<Option<Model>, Error> {
    search(solver, program, Optimisation::Ignore, assumptions)
}

/// The same with a solver of its own.
pub fn any_answer_set(
    program: &mut Program,
    assumptions: Vec<Literal>,
    cancel: &Cancel,
) -> Result<Option<Model>, Error> {
    answer_set(&mut solver(program, cancel)?, program, assumptions)
}

/// The one that the main command prints first. It frees the program's rules.
pub fn first_answer_set(loader: &mut Loader, cancel: &Cancel) -> Result<Option<Model>, Error> {
    let mut solver = AnswerSetSolver::new(Options::default(), cancel.clone());
    let updated = solver.update(&mut loader.program);
    updated.map_err(|error| loader.locate_error(error))?;
    let model = search(
        &mut solver,
        &loader.program,
        Optimisation::Optimum,
        Vec::new(),
    );
    (solver.outcome().failure).map_or(model, |error| Err(loader.locate_error(error)))
}
