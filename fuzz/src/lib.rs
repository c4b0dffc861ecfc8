//! What the fuzz targets share. A target fails by a panic, a hang, or an answer that the
//! definition contradicts.

use std::io::sink;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use founded_ground::{Grounder, Options};
use founded_program::format::{AspifWriter, ReifyOptions, ReifyWriter, write_smodels, write_text};
use founded_program::{Cancel, Program};
use founded_reference::{Model, stable_models};
use founded_session::{Error, Session, Settings};
use founded_solve::{AnswerSetSolver, Optimisation, Options as SolverOptions, Query};
use founded_translate::Lowering;

/// The reference tries every set of atoms.
const JUDGED_ATOMS: usize = 7;
const JUDGED_RULES: usize = 100;
const SOLVED_RULES: usize = 5000;

/// Runs `work` with a flag that is raised after some time, since a grounding may be infinite.
pub fn limited(work: impl FnOnce(&Cancel)) {
    let (cancel, (done, waiting)) = (Cancel::default(), mpsc::channel::<()>());
    let raised = cancel.clone();
    std::thread::spawn(move || {
        if waiting.recv_timeout(Duration::from_millis(30)) == Err(RecvTimeoutError::Timeout) {
            raised.raise();
        }
    });
    work(&cancel);
    drop(done);
}

/// Reads source. `None` if it is faulty, or might include a file of this machine.
pub fn read_source(bytes: &[u8], options: Options) -> Option<(Grounder, Program)> {
    if founded_syntax::decode(bytes.to_vec()).is_ok_and(|file| file.text.contains("#include")) {
        return None;
    }
    let (mut grounder, mut program) = (Grounder::new(options), Program::default());
    let result = grounder.add_bytes(&mut program, "-", bytes.to_vec());
    rendered(result).map(|()| (grounder, program))
}

/// `None` if it is not UTF-8, or might include a file of this machine.
pub fn text_without_includes(bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8(bytes.to_vec()).ok()?;
    (!text.contains("#include")).then_some(text)
}

/// Loads, grounds and solves under `--self-check`, which is the only error that counts.
pub fn run_checked(cancel: &Cancel, load: impl FnOnce(&mut Session) -> Result<(), Error>) {
    let mut settings = Settings::default();
    (settings.self_check, settings.models) = (true, Some(20));
    let mut session = Session::new(settings, cancel.clone()).unwrap();
    if let Err(error) = load(&mut session).and_then(|()| session.run(None)) {
        let message = error.to_string();
        assert!(!message.starts_with("the self-check failed"), "{message}");
    }
}

/// A message must be printable whatever it quotes.
pub fn rendered<T>(result: Result<T, founded_ground::Error>) -> Option<T> {
    result.map_err(|error| error.to_string()).ok()
}

pub fn write_in_every_format(program: &Program) {
    _ = AspifWriter::new(sink(), false).write_step(program);
    _ = ReifyWriter::new(sink(), ReifyOptions::default()).write_step(program);
    _ = write_smodels(program, sink());
    _ = write_text(program, sink());
}

/// Looks for an optimum, and compares all answer sets of a small program with the reference's.
pub fn solve(original: &Program) {
    if original.rules.len() > SOLVED_RULES {
        return;
    }
    let mut lowered = original.clone();
    Lowering::default().lower(&mut lowered);
    let search = |optimisation, models| {
        let mut program = lowered.clone();
        // Otherwise programs this small would never be simplified, nor reach the neighbourhoods.
        let options = SolverOptions {
            eager_simplification: program.rules.len().is_multiple_of(2),
            eager_neighbourhoods: true,
            ..SolverOptions::default()
        };
        let mut solver = AnswerSetSolver::new(options, Cancel::default());
        solver.update(&mut program).ok()?;
        let query = Query {
            models: Some(models),
            optimisation,
            assumptions: program.assumptions.clone(),
            conflict_limit: Some(500),
            ..Query::default()
        };
        solver.begin(&program, &query);
        let mut found: Vec<Model> = Vec::new();
        while let Some(model) = solver.next_model() {
            let atoms = original.atoms().filter(|atom| model.holds(atom.positive()));
            found.push(atoms.collect());
        }
        found.sort();
        (solver.outcome().exhausted || models > 0).then_some(found)
    };
    let improving = search(Optimisation::Optimum, 20);
    let first = search(Optimisation::Ignore, 1);
    if original.atom_count() <= JUDGED_ATOMS
        && original.rules.len() <= JUDGED_RULES
        && let Some(found) = search(Optimisation::Ignore, 0)
    {
        assert_eq!(found, stable_models(original));
        let mut others = improving.iter().chain(&first).flatten();
        assert!(others.all(|model| found.contains(model)));
    }
}
