//! What the user adds to a search: propagators before a query, and clauses during it.

use std::sync::Arc;

use founded_cdcl::Literal;
use founded_program::Program;

use super::AnswerSetSolver;
use crate::completion::Refusal;
use crate::job::Phase;
use crate::optimise::with_costs;
use crate::propagators::user::Restart;
use crate::{EngineKind, Error, Options, ProgramLiteral, UserPropagators};

impl AnswerSetSolver {
    /// From now on, [`Self::initialise`] comes between every update and its query. No update is
    /// cancelled any more, since the propagators would miss that step.
    pub fn expect_propagators(&mut self) {
        self.user.is_expected = true;
    }

    /// Initialises the propagators, which take part in the next query. It needs `more_steps`.
    pub fn initialise(&mut self, propagators: Arc<dyn UserPropagators>) -> Result<(), Error> {
        assert!(self.options.more_steps, "propagators need `more_steps`");
        if self.options.engine != EngineKind::Native {
            return Err(Error::PropagatorEngine);
        }
        assert!(self.user.is_expected, "propagators must be expected");
        let (engine, threads) = (&mut self.engine, self.options.threads.max(1));
        self.user
            .initialise(&*propagators, engine, &self.completion, threads)?;
        if self.user.has_costs() {
            self.levels = with_costs(&self.levels, self.user.costs())?;
        }
        self.user.begin(propagators, engine);
        Ok(())
    }

    /// Whether the user's propagators have added to the objective.
    pub fn has_user_costs(&self) -> bool {
        self.user.has_costs()
    }

    /// Takes what they have added out of the objective, from the next update on.
    pub fn forget_user_costs(&mut self) {
        self.user.forget_costs();
    }

    /// The query's further models must satisfy the clause. It needs `more_steps`.
    pub fn add_clause(&mut self, literals: &[ProgramLiteral]) {
        assert!(self.options.more_steps, "a clause needs `more_steps`");
        let Some(job) = self.job.as_mut().filter(|job| job.wanted > 0) else {
            return;
        };
        let atoms = &self.completion.atoms;
        let mut clause = Vec::from_iter(literals.iter().map(|literal| {
            let known = atoms.get(literal.atom().index()).copied();
            let atom = known.unwrap_or(Literal::FALSE);
            atom.signed(literal.is_positive())
        }));
        // An enumeration cannot take on an assumption midway. So without a guard, the clause and
        // all that is learnt from it are removed by going back to a copy of the engine.
        match self.engine.clause_guard(&mut job.assumptions) {
            Some(guard) => clause.push(!guard),
            None => {
                _ = self
                    .checkpoint
                    .get_or_insert_with(|| self.engine.copy().into())
            }
        }
        job.is_plain = false;
        // Their copy of the engine would not hear of the clause.
        job.neighbourhoods = None;
        match &mut self.phase {
            Phase::Split(split) => return split.add_clause(clause),
            // The others may have tightened their bounds by models that the clause excludes.
            Phase::Portfolio(_) => {
                self.phase = Phase::Alone;
                self.engine.connect(None);
            }
            Phase::NotStarted | Phase::Alone => {}
        }
        self.engine.add_clause_later(clause);
    }

    /// Tells the propagators' state of a fresh start, after this result of reading the last step.
    pub(super) fn note_restart(&mut self, read: Result<(), Refusal>) {
        let restart = match read {
            Ok(()) | Err(Refusal::SpanningLoop) => Restart::SameProgram,
            Err(Refusal::NotModular | Refusal::Cancelled) => Restart::ChangedProgram,
        };
        self.user.note_restart(restart, &mut self.engine.solver);
    }

    /// Only the old solver can tell whether the step leaves the earlier atoms as they were.
    pub(super) fn note_new_options(&mut self, program: &Program, options: &Options) {
        let may_be_same =
            self.user.is_used() && options.supported_models == self.options.supported_models;
        let read = match may_be_same {
            true => self.read_rules(program),
            false => Err(Refusal::NotModular),
        };
        self.note_restart(read);
    }

    /// Takes out what the user has added for one query, and makes the propagators' last calls.
    pub(super) fn end_additions(&mut self) {
        self.phase = Phase::NotStarted;
        if let Some(engine) = self.checkpoint.take() {
            self.engine.take_over(*engine);
            self.engine.choose_loops(self.options.loops);
        }
        self.user.end(&mut self.engine);
    }
}
