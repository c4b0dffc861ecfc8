//! The solver as its callers see it: read the program, begin a query, take its models.

use std::io::{self, Write};
use std::sync::Arc;

use founded_cdcl::{Limits, Literal};
use founded_program::{Atom, Cancel, ExternalValue, Program, Rules};
use rustc_hash::FxHashSet;

use crate::completion::{Completion, Definitions, Refusal};
use crate::consequences::Consequences;
use crate::delegate::Delegation;
use crate::engine::Engine;
use crate::optimise::{Level, Optimiser, objective, within_bounds};
use crate::proof::{ProofWriter, prove_minimal, record, tag};
use crate::run::{Phase, Run};
use crate::{
    EngineKind, Enumeration, Model, Optimisation, Options, Outcome, ProgramLiteral, Project, Query,
    Statistics, Strategy,
};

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
    run: Option<Run>,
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
        engine.theory.loops = options.loops;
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
            run: None,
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
        let (Some(run), Some(proof)) = (&self.run, self.engine.solver.take_proof()) else {
            return Ok(false);
        };
        let mut reduct = founded_cdcl::Solver::new();
        reduct.set_cancel(self.cancel.flag());
        reduct.set_proof(proof);
        let is_proven = if run.outcome.optimum_proven {
            let atoms: Vec<Atom> = program
                .atoms()
                .filter(|atom| run.model.holds(atom.positive()))
                .collect();
            record(&mut reduct, |proof| proof.step(tag::WITNESS).atoms(&atoms));
            // Without head cycles, the checker's unit propagation shows minimality by itself.
            self.engine.theory.stability.component_count() == 0
                || prove_minimal(&mut reduct, program, &run.model)
        } else {
            run.outcome.exhausted && !run.has_model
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
        let Engine { solver, theory, .. } = &mut self.engine;
        self.completion
            .extend(program, &self.options, solver, theory, &self.cancel)
    }

    fn read_directives(&mut self, program: &Program) {
        let Engine { solver, theory, .. } = &mut self.engine;
        for edge in &program.edges[self.edges_read..] {
            let condition = self.completion.conjunction(solver, &edge.condition);
            theory.acyclicity.add_edge(edge.from, edge.to, condition);
        }
        for heuristic in program.heuristics[self.heuristics_read..]
            .iter()
            .filter(|_| self.options.domain_heuristic)
        {
            let condition = self.completion.conjunction(solver, &heuristic.condition);
            theory.domain.add(
                heuristic,
                self.completion.literal(heuristic.atom.positive()),
                condition,
            );
        }
        (self.edges_read, self.heuristics_read) = (program.edges.len(), program.heuristics.len());
    }

    fn end_query(&mut self) {
        if self.run.take().is_some() {
            assert!(self.options.more_steps, "a second query needs `more_steps`");
            self.phase = Phase::NotStarted;
            self.engine.retire_all_guards();
        }
    }

    pub fn begin(&mut self, program: &Program, query: &Query) {
        self.end_query();
        if self.is_incomplete {
            return;
        }
        let done = self.engine.solver.statistics();
        let after = |done: u64, limit: Option<u64>| {
            limit.map_or(u64::MAX, |limit| done.saturating_add(limit))
        };
        self.engine.limits = Limits {
            conflicts: after(self.engine.conflicts(), query.conflict_limit),
            restarts: after(done.restarts, query.restart_limit),
            ticks: u64::MAX,
        };

        let levels = if query.optimisation == Optimisation::Ignore {
            Vec::new()
        } else {
            self.levels.clone()
        };
        let optimises = !levels.is_empty() && query.optimisation != Optimisation::Enumerate;
        if optimises {
            levels
                .iter()
                .rev()
                .flat_map(|level| &level.terms)
                .for_each(|term| self.engine.solver.prefer(!term.0));
        }
        let consequences = (query.enumeration != Enumeration::Models).then(|| {
            let conditions: Vec<Literal> = self.shown_conditions(program).collect();
            let certain = program.shown().count() - conditions.len();
            Consequences::new(query.enumeration == Enumeration::Brave, conditions, certain)
        });
        let wanted = query
            .models
            .unwrap_or(u64::from(!optimises && consequences.is_none()));
        let assumptions = self.assume(query, &levels);
        // Another program gives no cores.
        let is_external =
            matches!(&self.options.engine, EngineKind::Assat { command } if !command.is_empty());
        let strategy = if is_external {
            Strategy::BranchAndBound
        } else {
            query.strategy
        };
        let projected = self.projection(program, query.project);
        if !self.options.more_steps {
            let enumerates = if optimises {
                query.optimisation == Optimisation::AllOptimal
            } else {
                wanted != 1
            };
            let terms = levels
                .iter()
                .flat_map(|level| &level.terms)
                .map(|term| term.0);
            self.engine.reserve(terms.clone());
            self.allow_elimination(
                terms.chain(assumptions.iter().copied()),
                enumerates || consequences.is_some(),
            );
        }
        self.run = Some(Run {
            optimiser: optimises.then(|| Optimiser::new(strategy, !self.options.more_steps)),
            optimisation: query.optimisation,
            projected,
            wanted: if wanted == 0 { u64::MAX } else { wanted },
            model: Model {
                atoms: Arc::clone(&self.completion.atoms),
                ..Model::default()
            },
            outcome: Outcome::default(),
            has_model: false,
            core: Vec::new(),
            assumptions,
            levels,
            consequences,
        });
    }

    /// Variables other than atoms are functions of the atoms, so without them the models stay distinct.
    fn allow_elimination(&mut self, needed: impl Iterator<Item = Literal>, keep_atoms: bool) {
        let mut removable = vec![true; self.engine.solver.variable_count()];
        let mut keep = |literal: Literal| removable[literal.variable().index()] = false;
        needed.for_each(&mut keep);
        self.engine.theory.for_each_literal(&mut keep);
        if keep_atoms {
            self.completion.atoms.iter().copied().for_each(keep);
        }
        self.engine.solver.allow_elimination(removable, !keep_atoms);
    }

    /// The query's assumptions, the values of the externals, and the bound on the costs.
    fn assume(&mut self, query: &Query, levels: &[Level]) -> Vec<Literal> {
        let completion = &mut self.completion;
        let externals = completion
            .externals
            .iter()
            .filter(|external| *external.1 != ExternalValue::Free);
        let mut assumptions: Vec<Literal> = externals
            .map(|(atom, &value)| {
                completion.atoms[atom.index()].signed(value == ExternalValue::True)
            })
            .collect();
        assumptions.sort_unstable();
        assumptions.push(within_bounds(
            levels,
            &query.bound,
            &mut completion.definitions,
            &mut self.engine.solver,
        ));
        assumptions.extend(
            query
                .assumptions
                .iter()
                .map(|&literal| completion.literal(literal)),
        );
        assumptions.retain(|&literal| literal != Literal::TRUE);
        self.assumptions.clone_from(&query.assumptions);
        assumptions
    }

    fn shown_conditions(&self, program: &Program) -> impl Iterator<Item = Literal> {
        program
            .shown()
            .filter_map(|shown| shown.condition)
            .map(|literal| self.completion.literal(literal))
    }

    fn projection(&self, program: &Program, project: Project) -> Option<Vec<bool>> {
        let literals: Vec<Literal> = match (project, &program.projection) {
            (Project::No, _) => return None,
            (Project::Shown, _) | (Project::Auto, None) => self.shown_conditions(program).collect(),
            (_, atoms) => atoms
                .iter()
                .flatten()
                .map(|atom| self.completion.literal(atom.positive()))
                .collect(),
        };
        let mut projected = vec![false; self.engine.solver.variable_count()];
        literals
            .iter()
            .for_each(|literal| projected[literal.variable().index()] = true);
        Some(projected)
    }

    pub fn next_model(&mut self) -> Option<&Model> {
        let run = self.run.as_mut()?;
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
        run.advance(&mut self.engine, &mut self.phase, threads)
            .then_some(&run.model)
    }

    pub fn outcome(&self) -> Outcome {
        let Some(run) = &self.run else {
            return Outcome {
                interrupted: self.is_incomplete,
                ..Outcome::default()
            };
        };
        let mut outcome = Outcome {
            failure: self.engine.delegation().failure.get().cloned(),
            ..run.outcome.clone()
        };
        if outcome.exhausted && !run.has_model {
            let core: FxHashSet<Literal> = run.core.iter().copied().collect();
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
        let Engine { solver, theory, .. } = &self.engine;
        let done = solver.statistics();
        Statistics {
            choices: done.decisions,
            conflicts: self.engine.conflicts(),
            restarts: done.restarts,
            variables: solver.variable_count() as u64 - 1,
            constraints: done.clauses + solver.weight_constraint_count() as u64,
            tight: theory.components == 0,
            components: theory.components,
            head_cycle_components: theory.stability.component_count() as u64,
            loop_formulas: theory.loop_formulas,
            stability_checks: theory.stability.checks,
            sat_checks: theory.stability.sat_checks,
        }
    }
}
