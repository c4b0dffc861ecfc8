//! The solver as its callers see it: read the program, begin a query, take its models.

mod cubes;
mod integers;
mod models;
mod query;
mod recording;
mod remainder;
mod results;
mod scope;
mod steering;
mod user;

use std::io::{self, Write};
use std::sync::Arc;

use founded_cdcl::{Journal, Variable};
use founded_integers::first_integer_atom;
use founded_program::{Atom, Cancel, Program, Rules};

pub use remainder::Remainder;
pub(crate) use scope::asked_atoms;

use crate::completion::{Completion, Definitions, Refusal};
use crate::engine::Engine;
use crate::job::{Job, Phase};
use crate::neighbourhood::Guesses;
use crate::optimise::{Level, objective};
use crate::proof::{ProofWriter, prove_minimal, record, tag};
use crate::propagators::user::UserState;
use crate::settings::EngineSettings;
use crate::statistics::Counts;
use crate::team::THREADS_FOR_CADICAL;
use crate::{AddedPropagator, Error, Options, ProgramLiteral};

/// It reads a program's rules and directives. Formulas must have been translated to rules.
pub struct AnswerSetSolver {
    options: Options,
    /// Options that wait for the next update, which starts afresh with them.
    next_options: Option<Options>,
    /// Whether there has been an update.
    has_read: bool,
    cancel: Cancel,
    engine: Engine,
    completion: Completion,
    integer_reader: Option<founded_integers::Reader>,
    levels: Vec<Level>,
    /// Empty while the program has no objective.
    guesses: Arc<Guesses>,
    edges_read: usize,
    heuristics_read: usize,
    /// The variables that the domain modifier acts on.
    modified: Vec<Variable>,
    /// The last update was cancelled, so the engine has only part of the program.
    is_incomplete: bool,
    assumptions: Vec<ProgramLiteral>,
    job: Option<Job>,
    phase: Phase,
    user: UserState,
    /// The engine as it was before the current query got constraints that have no guard.
    checkpoint: Option<Box<Engine>>,
}

impl AnswerSetSolver {
    pub fn new(options: Options, cancel: Cancel) -> Self {
        let options = options.with_fitting_engine();
        let mut engine = Engine::new(EngineSettings::new(&options, &cancel));
        engine
            .solver
            .set_decisions(options.decisions(), options.seed);
        let has_one_plain_query = !options.more_steps && !options.steers();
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
            next_options: None,
            has_read: false,
            cancel,
            engine,
            completion: Completion::default(),
            integer_reader: None,
            levels: Vec::new(),
            guesses: Arc::default(),
            edges_read: 0,
            heuristics_read: 0,
            modified: Vec::new(),
            is_incomplete: false,
            assumptions: Vec::new(),
            job: None,
            phase: Phase::NotStarted,
            user: UserState::default(),
            checkpoint: None,
        }
    }

    /// Records the steps of a proof of the next query, which must ask for models or an optimum, with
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
        let is_proven = if !self.engine.propagators.added.is_empty() {
            false
        } else if job.outcome.optimum_proven {
            let atoms: Vec<Atom> = program
                .atoms()
                .filter(|atom| job.model.holds(atom.positive()))
                .collect();
            record(&mut reduct, |proof| proof.step(tag::WITNESS).atoms(&atoms));
            // Without head cycles, the checker's unit propagation shows minimality by itself.
            self.engine.propagators.loops.stability.component_count() == 0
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
        self.end_additions();
        self.end_query();
        if let Some(options) = self.next_options.take() {
            self.note_new_options(program, &options);
            self.start_afresh(options);
        }
        if let Some(failure) = self.engine.settings().failure.get() {
            return Err(failure.clone());
        }
        // New values of externals leave the last query's assumptions on the trail.
        let has_changed = self.unread(program) > 0
            || self.edges_read < program.edges.len()
            || self.heuristics_read < program.heuristics.len()
            || !program.theory.atoms.is_empty()
            || self.user.is_expected;
        if has_changed && self.engine.solver.level() > 0 {
            self.engine.solver.propagate_root();
        }
        let mut read = if self.is_incomplete || self.has_outgrown_differences(program) {
            Err(Refusal::NotModular)
        } else {
            self.read_rules(program)
        };
        if matches!(read, Err(Refusal::NotModular | Refusal::SpanningLoop)) {
            self.note_restart(read);
            self.start_afresh(self.options.clone());
            read = self.read_rules(program);
        }
        self.has_read = true;
        self.is_incomplete = read.is_err();
        if self.is_incomplete {
            return Ok(());
        }
        if !program.costs.is_empty() || first_integer_atom(program).is_some() {
            Arc::make_mut(&mut self.guesses).extend(program, &self.completion);
        }
        if !self.options.more_steps && self.engine.solver.proof::<ProofWriter>().is_none() {
            program.rules = Rules::default();
        }
        self.read_directives(program);
        if self.engine.solver.level() == 0 {
            let definitions = &mut self.completion.definitions;
            definitions.add_sums(&mut self.engine.solver);
        }
        if !self.options.more_steps {
            self.completion.definitions = Definitions::default();
        }
        self.read_integers(program)?;
        let literal_of = |literal| self.completion.literal(literal);
        self.engine
            .propagators
            .attach(&mut self.engine.solver, &literal_of);
        self.levels = objective(program, &self.completion)?;
        self.add_integer_levels();
        self.apply_domain_modifier(program);
        Ok(())
    }

    /// How many rules and atoms the next update has to read, unless it must start afresh.
    pub fn unread(&self, program: &Program) -> usize {
        match self.is_incomplete {
            true => Completion::default().unread(program),
            false => self.completion.unread(program),
        }
    }

    /// Forgets the program and all that was learnt. Statistics and propagators stay.
    fn start_afresh(&mut self, options: Options) {
        self.engine.book_work();
        let old = std::mem::replace(self, Self::new(options, self.cancel.clone()));
        self.user = old.user;
        let old = old.engine;
        self.engine.meter = old.meter.starting_at(Counts::default());
        for added in old.propagators.added {
            self.engine.propagators.add(added.propagator);
        }
    }

    fn read_rules(&mut self, program: &Program) -> Result<(), Refusal> {
        let cancel = match self.user.is_expected {
            true => Cancel::default(),
            false => self.cancel.clone(),
        };
        let Engine {
            solver,
            propagators,
            ..
        } = &mut self.engine;
        self.completion.extend(
            program,
            &self.options,
            solver,
            &mut propagators.loops,
            &cancel,
        )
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
            self.end_additions();
            self.end_recording();
            self.engine.retire_all_guards();
            self.engine.release_guards(self.user.is_used());
        }
        self.engine.book_work();
        self.engine.meter.end_query();
    }

    /// Whether the search has shown, without assumptions, that there is no answer set.
    pub fn is_refuted(&self) -> bool {
        let engine = self.checkpoint.as_deref().unwrap_or(&self.engine);
        engine.solver.is_refuted()
    }

    /// For the queries from now on.
    pub fn set_threads(&mut self, threads: usize) {
        self.options.threads = threads;
        if let Some(options) = &mut self.next_options {
            options.threads = threads;
        }
    }

    /// New options for the queries from now on. `threads` and `loops` apply at once. Any other
    /// change makes the next update start afresh, and applies from then on.
    ///
    /// # Panics
    /// At such a change after an update without `more_steps`, which has freed the rules.
    pub fn configure(&mut self, options: Options) {
        let options = options.with_fitting_engine();
        if !self.has_read {
            let proof = self.engine.solver.take_proof();
            self.start_afresh(options);
            proof
                .into_iter()
                .for_each(|proof| self.engine.solver.set_proof(proof));
            return;
        }
        (self.options.threads, self.options.loops) = (options.threads, options.loops);
        self.engine.choose_loops(options.loops);
        self.next_options = (options != self.options).then_some(options);
        assert!(
            self.options.more_steps || self.next_options.is_none(),
            "new options need `more_steps`"
        );
    }

    /// Appends a propagator to the list, for all queries after the next update, which must come
    /// before the next query. No proof can be finished once there is one.
    pub fn add_propagator(&mut self, propagator: Box<dyn AddedPropagator>) {
        self.engine.propagators.add(propagator);
    }
}
