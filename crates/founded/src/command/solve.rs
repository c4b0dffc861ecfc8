//! Solves each step and reports its models.

use std::mem::ManuallyDrop;

use founded_program::{Literal, Program};
use founded_solve::{EngineKind, Enumeration, Optimisation, Options, Outcome, Query, Solver};

use super::arguments::{Engine, Search};
use super::proof::Recording;
use super::report::{Statistic, StatisticsLine};
use super::run::Run;
use super::self_check::SelfCheck;
use super::values::Heuristic;
use super::{common, cubes};
use crate::Error;
use crate::steps::Satisfiability;

pub fn solve(run: &mut Run<'_>) -> Result<(), Error> {
    let search = &run.arguments.search;
    if search.self_check && search.enum_mode != Enumeration::Models {
        return Err(Error::message(
            "`--self-check` checks answer sets, and consequences are not answer sets",
        ));
    }
    if search.proof.is_some() {
        common::refuse_steps(&mut run.loader)?;
    }
    let incremental = run.loader.is_incremental() && search.proof.is_none();
    // The check needs the rules, and the value of every atom.
    let options = options(search, incremental || search.self_check)?;
    // The process ends soon after, and freeing the clauses would only delay that.
    let mut solver = ManuallyDrop::new(Solver::new(options, run.watch.cancel().clone()));
    let mut recording = search
        .proof
        .as_ref()
        .map(|path| Recording::start(path, &mut solver))
        .transpose()?;
    let mut last = Satisfiability::Unknown;
    while run.advance(last)? {
        if !incremental {
            run.loader.grounder.release_indexes();
        }
        if recording.is_some() {
            founded_verify::check_provable(&run.loader.program).map_err(Error::message)?;
        }
        let (assumed, unknown) = cubes::read(
            &mut run.loader,
            search.assume.as_deref().unwrap_or_default(),
        )?;
        for atom in unknown {
            run.report().say(&format!(
                "warning: `--assume` names {atom}, which no rule derives"
            ));
        }
        let rules = run.loader.program.rules.len();
        run.report().begin_call();
        let updated = solver.update(&mut run.loader.program);
        if run.watch.stop().is_some() {
            return Err(Error::cancelled());
        }
        updated?;
        let result = call(run, &mut solver, assumed);
        if run.arguments.printing.wants_statistics() {
            run.report().summary.statistics =
                statistics(&solver, rules, run.loader.program.atom_count());
        }
        last = result?;
        if let Some(recording) = recording.take()
            && !recording.finish(&mut solver, &run.loader.program)?
        {
            run.report().say("note: no proof was written, as the result is neither unsatisfiability nor an optimum");
        }
    }
    Ok(())
}

pub fn options(search: &Search, more_steps: bool) -> Result<Options, Error> {
    Ok(Options {
        more_steps,
        supported_models: search.supp_models,
        domain_heuristic: search.heuristic == Some(Heuristic::Domain),
        seed: search.seed.unwrap_or(Options::default().seed),
        threads: search.parallel_mode,
        loops: search.loops.unwrap_or_default(),
        engine: engine(search)?,
        ..Options::default()
    })
}

fn engine(search: &Search) -> Result<EngineKind, Error> {
    let native_only = [
        (
            search.heuristic == Some(Heuristic::Domain),
            "`--heuristic=Domain`",
        ),
        (search.parallel_mode > 1, "more than one thread"),
        (
            search.solve_limit.is_some_and(|limit| limit.1.is_some()),
            "a limit on restarts",
        ),
    ];
    if let Some((_, flag)) = native_only
        .iter()
        .find(|flag| flag.0 && search.engine != Engine::Native)
    {
        return Err(Error::message(format!("{flag} needs the native engine")));
    }
    match (search.engine, &search.sat_solver) {
        (Engine::Native, None) => Ok(EngineKind::Native),
        (Engine::Sat, None) => Ok(EngineKind::Sat),
        (Engine::Assat, None) => Ok(EngineKind::Assat {
            command: Vec::new(),
        }),
        (Engine::Assat, Some(_)) if search.solve_limit.is_some_and(|limit| limit.0.is_some()) => {
            Err(Error::message(
                "`--solve-limit` cannot count the conflicts of a `--sat-solver`",
            ))
        }
        (Engine::Assat, Some(text)) => match shlex::split(text) {
            Some(command) if !command.is_empty() => Ok(EngineKind::Assat { command }),
            _ => Err(Error::message(
                "`--sat-solver` is empty or has an unclosed quote",
            )),
        },
        (_, Some(_)) => Err(Error::message("`--sat-solver` needs `--engine=assat`")),
    }
}

fn call(
    run: &Run<'_>,
    solver: &mut Solver,
    assumed: Vec<Literal>,
) -> Result<Satisfiability, Error> {
    let (program, search) = (&run.loader.program, &run.arguments.search);
    if let Some(note) = caveat(program, search).filter(|_| run.report().summary.calls == 1) {
        run.report().say(&format!("note: {note}"));
    }
    let check = search
        .self_check
        .then(|| SelfCheck::new(program, search.supp_models));
    let mut query = query(program, search);
    query.assumptions.extend(assumed);
    solver.begin(program, &query);
    let mut found = false;
    while let Some(model) = solver.next_model() {
        if let Some(check) = &check
            && let Err(error) = check.confirm(model, run.watch.cancel())
        {
            run.report().end_call(
                program,
                &Outcome {
                    interrupted: true,
                    ..Outcome::default()
                },
            )?;
            return Err(error);
        }
        found = true;
        run.report().model(program, model)?;
        if search.stops_at(model.costs()) {
            break;
        }
    }
    let outcome = solver.outcome();
    run.report().end_call(program, &outcome)?;
    outcome.failure.map_or(Ok(()), Err)?;
    match (found, outcome.exhausted) {
        _ if outcome.interrupted => Err(Error::cancelled()),
        (true, _) => Ok(Satisfiability::Satisfiable),
        (false, true) => Ok(Satisfiability::Unsatisfiable),
        (false, false) => Ok(Satisfiability::Unknown),
    }
}

pub fn query(program: &Program, search: &Search) -> Query {
    let (conflict_limit, restart_limit) = search.solve_limit.unwrap_or_default();
    Query {
        models: search.models,
        enumeration: search.enum_mode,
        project: search.project,
        optimisation: search.opt_mode.0,
        bound: search.opt_mode.1.0.clone(),
        strategy: search.opt_strategy.unwrap_or(Query::default().strategy),
        assumptions: program.assumptions.clone(),
        conflict_limit,
        restart_limit,
    }
}

/// Where the flags may not give what they seem to ask for.
fn caveat(program: &Program, search: &Search) -> Option<&'static str> {
    let improving = !program.costs.is_empty() && search.opt_mode.0 == Optimisation::Optimum;
    let consequences = search.enum_mode != Enumeration::Models;
    let limited = search.models.is_some_and(|models| models > 0);
    match (improving, consequences, limited) {
        (true, true, _) => {
            Some("these are the consequences of the optimal answer sets, as with --opt-mode=optN")
        }
        (true, false, true) => {
            Some("with a number of models other than 0, the last may not be optimal")
        }
        (false, true, true) => {
            Some("with a number of models other than 0, the consequences may be incomplete")
        }
        _ => None,
    }
}

pub fn statistics(solver: &Solver, rules: usize, atoms: usize) -> Vec<StatisticsLine> {
    use Statistic::{Count, Flag};
    let counts = solver.statistics();
    vec![
        ("Choices", &["Core", "Choices"], Count(counts.choices)),
        ("Conflicts", &["Core", "Conflicts"], Count(counts.conflicts)),
        ("Restarts", &["Core", "Restarts"], Count(counts.restarts)),
        (
            "Loop formulas",
            &["Core", "LoopFormulas"],
            Count(counts.loop_formulas),
        ),
        (
            "Stab. Tests",
            &["Core", "StabilityChecks"],
            Count(counts.stability_checks),
        ),
        (
            "SAT checks",
            &["Core", "SatChecks"],
            Count(counts.sat_checks),
        ),
        ("Rules", &["LP", "Rules", "Original"], Count(rules as u64)),
        ("Atoms", &["LP", "Atoms"], Count(atoms as u64)),
        ("Tight", &["LP", "Tight"], Flag(counts.tight)),
        (
            "Variables",
            &["Problem", "Variables"],
            Count(counts.variables),
        ),
        (
            "Constraints",
            &["Problem", "Constraints", "Sum"],
            Count(counts.constraints),
        ),
    ]
}
