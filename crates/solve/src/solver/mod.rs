//! The solver as its callers see it: read the program, begin a query, take its models.

mod cubes;
mod query;

use std::io::{self, Write};
use std::sync::Arc;

use founded_cdcl::{Journal, Literal};
use founded_program::{Atom, Cancel, Program, Rules};
use rustc_hash::FxHashSet;

use crate::completion::{Completion, Definitions, Refusal};
use crate::delegate::Delegation;
use crate::engine::Engine;
use crate::job::{Job, Phase};
use crate::optimise::{Level, objective};
use crate::proof::{ProofWriter, prove_minimal, record, tag};
use crate::team::THREADS_FOR_CADICAL;
use crate::{EngineKind, Model, Options, Outcome, ProgramLiteral, Statistics};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the weights at priority {priority} add up to more than 2^62")]
    CostOverflow { priority: i64 },
    #[error("the SAT solver `{command}` failed: {cause}")]
    SatSolver { command: String, cause: String },
    #[error(
        "this build has no CaDiCaL: build it with the feature `cadical`, or use another engine"
    )]
    NoCadical,
}

/// It reads a program's rules and directives. Formulas must have been translated to rules.
pub struct Solver {
    options: Options,
    cancel: Cancel,
    engine: Engine,
    completion: Completion,
    levels: Vec<Level>,
    edges_read: usize,
    heuristics_read: usize,
    /// The last update was cancelled, so the engine has only part of the program.
    is_incomplete: bool,
    assumptions: Vec<ProgramLiteral>,
    job: Option<Job>,
    phase: Phase,
}

impl Solver {
    pub fn new(options: Options, cancel: Cancel) -> Self {
        let delegation = Delegation {
            kind: options.engine.clone(),
            more_steps: options.more_steps,
            seed: options.seed,
            cancel: cancel.clone(),
            failure: Arc::default(),
        };
        let mut engine = Engine::new(&delegation);
        engine.propagators.stability.loops = options.loops;
        let has_one_plain_query = !options.more_steps && !options.domain_heuristic;
        if cfg!(feature = "cadical")
            && options.threads >= THREADS_FOR_CADICAL
            && has_one_plain_query
        {
            engine.solver.keep_journal(Journal::default());
        }
        if options.eager_simplification {
            engine.solver.simplify_eagerly();
        }
        Self {
            options,
            cancel,
            engine,
            completion: Completion::default(),
            levels: Vec::new(),
            edges_read: 0,
            heuristics_read: 0,
            is_incomplete: false,
            assumptions: Vec::new(),
            job: None,
            phase: Phase::NotStarted,
        }
    }

    /// Records a proof of the one query that follows, which must ask for models or an optimum, with
    /// no assumption or bound. Call it before [`Self::update`], and without `more_steps`.
    pub fn record_proof(&mut self, out: Box<dyn Write + Send>) {
        self.engine
            .solver
            .set_proof(Box::new(ProofWriter::new(out)));
    }

    /// Concludes the proof. Returns false if the query showed neither unsatisfiability nor an optimum.
    pub fn finish_proof(&mut self, program: &Program) -> io::Result<bool> {
        let (Some(job), Some(proof)) = (&self.job, self.engine.solver.take_proof()) else {
            return Ok(false);
        };
        let mut reduct = founded_cdcl::Solver::new();
        reduct.set_cancel(self.cancel.flag());
        reduct.set_proof(proof);
        let is_proven = if job.outcome.optimum_proven {
            let atoms: Vec<Atom> = program
                .atoms()
                .filter(|atom| job.model.holds(atom.positive()))
                .collect();
            record(&mut reduct, |proof| proof.step(tag::WITNESS).atoms(&atoms));
            // Without head cycles, the checker's unit propagation shows minimality by itself.
            self.engine.propagators.stability.component_count() == 0
                || prove_minimal(&mut reduct, program, &job.model)
        } else {
            job.outcome.exhausted && !job.has_model
        };
        match reduct.proof::<ProofWriter>() {
            Some(proof) if is_proven => proof.step(tag::END).finish().map(|()| true),
            _ => Ok(false),
        }
    }

    /// Reads what the program has gained. Without `more_steps` this frees the program's rules, and
    /// only one update and one query may be made. If it is cancelled, so is the next query.
    pub fn update(&mut self, program: &mut Program) -> Result<(), Error> {
        self.engine
            .delegation()
            .failure
            .get()
            .cloned()
            .map_or(Ok(()), Err)?;
        self.end_query();
        let mut read = if self.is_incomplete {
            Err(Refusal::NotModular)
        } else {
            self.read_rules(program)
        };
        if read == Err(Refusal::NotModular) {
            *self = Self::new(self.options.clone(), self.cancel.clone());
            read = self.read_rules(program);
        }
        self.is_incomplete = read.is_err();
        if self.is_incomplete {
            return Ok(());
        }
        if !self.options.more_steps && self.engine.solver.proof::<ProofWriter>().is_none() {
            program.rules = Rules::default();
        }
        self.read_directives(program);
        self.completion
            .definitions
            .add_sums(&mut self.engine.solver);
        if !self.options.more_steps {
            self.completion.definitions = Definitions::default();
        }
        self.levels = objective(program, &self.completion)?;
        Ok(())
    }

    fn read_rules(&mut self, program: &Program) -> Result<(), Refusal> {
        let Engine {
            solver,
            propagators,
            ..
        } = &mut self.engine;
        self.completion
            .extend(program, &self.options, solver, propagators, &self.cancel)
    }

    fn read_directives(&mut self, program: &Program) {
        let Engine {
            solver,
            propagators,
            ..
        } = &mut self.engine;
        for edge in &program.edges[self.edges_read..] {
            let condition = self.completion.conjunction(solver, &edge.condition);
            propagators
                .acyclicity
                .add_edge(edge.from, edge.to, condition);
        }
        for heuristic in program.heuristics[self.heuristics_read..]
            .iter()
            .filter(|_| self.options.domain_heuristic)
        {
            let condition = self.completion.conjunction(solver, &heuristic.condition);
            propagators.domain.add(
                heuristic,
                self.completion.literal(heuristic.atom.positive()),
                condition,
            );
        }
        (self.edges_read, self.heuristics_read) = (program.edges.len(), program.heuristics.len());
    }

    fn end_query(&mut self) {
        if self.job.take().is_some() {
            assert!(self.options.more_steps, "a second query needs `more_steps`");
            self.phase = Phase::NotStarted;
            self.engine.retire_all_guards();
        }
    }

    /// For the queries from now on.
    pub fn set_threads(&mut self, threads: usize) {
        self.options.threads = threads;
    }

    pub fn next_model(&mut self) -> Option<&Model> {
        let job = self.job.as_mut()?;
        // A limit on conflicts or restarts is meant to give the same result in every run.
        let is_limited = self
            .engine
            .limits
            .conflicts
            .min(self.engine.limits.restarts)
            < u64::MAX;
        let threads = if self.options.engine == EngineKind::Native && !is_limited {
            self.options.threads
        } else {
            1
        };
        job.advance(&mut self.engine, &mut self.phase, threads)
            .then_some(&job.model)
    }

    /// Does up to so many ticks of the work for [`Self::next_model`], and tells whether that was all.
    pub fn search_briefly(&mut self, ticks: u64) -> bool {
        self.job
            .as_mut()
            .is_none_or(|job| job.search_briefly(&mut self.engine, &self.phase, ticks))
    }

    /// Gives up the current query, and sends its threads home.
    pub fn stop(&mut self) {
        self.job.iter_mut().for_each(|job| job.wanted = 0);
        self.phase = Phase::NotStarted;
    }

    pub fn outcome(&self) -> Outcome {
        let Some(job) = &self.job else {
            return Outcome {
                interrupted: self.is_incomplete,
                ..Outcome::default()
            };
        };
        let mut outcome = Outcome {
            failure: self.engine.delegation().failure.get().cloned(),
            ..job.outcome.clone()
        };
        if outcome.exhausted && !job.has_model {
            let core: FxHashSet<Literal> = job.core.iter().copied().collect();
            outcome.core = self
                .assumptions
                .iter()
                .copied()
                .filter(|&literal| core.contains(&self.completion.literal(literal)))
                .collect();
        }
        outcome
    }

    pub fn statistics(&self) -> Statistics {
        let Engine {
            solver,
            propagators,
            ..
        } = &self.engine;
        let done = solver.statistics();
        Statistics {
            choices: done.decisions,
            conflicts: self.engine.conflicts(),
            restarts: done.restarts,
            variables: solver.variable_count() as u64 - 1,
            constraints: done.clauses + solver.weight_constraint_count() as u64,
            tight: propagators.components == 0,
            components: propagators.components,
            head_cycle_components: propagators.stability.component_count() as u64,
            loop_formulas: propagators.loop_formulas,
            stability_checks: propagators.stability.checks,
            sat_checks: propagators.stability.sat_checks,
        }
    }
}
