//! A program that grows, and the solver that follows it.

use std::fmt;
use std::path::Path;

use founded_ground::{Functions, Options, parse_term};
use founded_program::{Cancel, ExternalValue};
use founded_solve::{Optimisation, Solver};

use crate::analysis::{candidate, classify};
use crate::history::{Action, History};
use crate::loader::Loader;
use crate::{Analysis, Error, Explanation, Models, Query, Symbol};

/// A program, its ground form and what the solver has learnt about it. Sessions share nothing.
///
/// It can be ground and solved again and again. An atom must get all its rules before the first
/// solve call that knows it, unless it is `#external`.
///
/// ```
/// # use founded::{Query, Session};
/// let mut session = Session::new();
/// session.add("
///     at(0, 0).
///     #program step(t).
///     { at(P + (1; 2), t) } :- at(P, t - 1).
///     :- not { at(_, t) } = 1.
///     #external goal(t).
///     :- goal(t), not at(5, t).
/// ")?;
/// session.ground(&["base"])?;
/// let mut steps = 0;
/// loop {
///     steps += 1;
///     session.ground(&[&format!("step({steps})")])?;
///     session.assign_external(&format!("goal({steps})"), Some(true))?;
///     if session.solve(&Query::new())?.next().transpose()?.is_some() {
///         break;
///     }
///     session.release_external(&format!("goal({steps})"))?;
/// }
/// assert_eq!(steps, 3);
/// # Ok::<(), founded::Error>(())
/// ```
pub struct Session {
    pub(crate) loader: Loader,
    pub(crate) solver: Solver,
    pub(crate) history: History,
    /// A grounding ended midway, so rules are missing.
    broken: bool,
}

/// Stops a session's work from another thread.
#[derive(Clone, Debug)]
pub struct Canceller(Cancel);

impl Canceller {
    /// Makes the call that is under way end with an error. It does not affect later calls.
    pub fn cancel(&self) {
        self.0.raise();
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Session").finish_non_exhaustive()
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with an empty program.
    pub fn new() -> Self {
        let options = founded_solve::Options {
            more_steps: true,
            domain_heuristic: true,
            ..Default::default()
        };
        Self::assemble(Loader::new(Options::default()), options)
    }

    pub(crate) fn assemble(loader: Loader, options: founded_solve::Options) -> Self {
        Self {
            solver: Solver::new(options, loader.cancel.clone()),
            loader,
            history: History::default(),
            broken: false,
        }
    }

    /// Replaces a constant, as `-c name=term` does. Call it before grounding.
    pub fn define(&mut self, name: &str, term: &str) -> Result<(), Error> {
        self.call(Action::Define(format!("{name}={term}")))
    }

    /// Adds source. It belongs to the part `base` up to its first `#program`.
    ///
    /// ```
    /// let error = founded::Session::new().add("p(1").unwrap_err();
    /// assert!(error.to_string().contains("p(1"));
    /// ```
    pub fn add(&mut self, source: &str) -> Result<(), Error> {
        self.call(Action::Add(source.to_owned()))
    }

    /// Adds a source file, or reads a ground program in aspif or the smodels format.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.call(Action::Load(path.as_ref().to_owned()))
    }

    /// Grounds parts of the program together, such as `base` and `step(1)`.
    ///
    /// If it fails or is cancelled, the ground program is incomplete, and later calls fail.
    pub fn ground(&mut self, parts: &[&str]) -> Result<(), Error> {
        self.call(Action::Ground(
            parts.iter().map(|&part| part.to_owned()).collect(),
        ))
    }

    /// Makes an `#external` atom true or false, or with `None` leaves it to the search.
    pub fn assign_external(&mut self, atom: &str, value: Option<bool>) -> Result<(), Error> {
        let value = match value {
            Some(true) => ExternalValue::True,
            Some(false) => ExternalValue::False,
            None => ExternalValue::Free,
        };
        self.call(Action::Assign(atom.to_owned(), value))
    }

    /// Makes an `#external` atom false for good.
    pub fn release_external(&mut self, atom: &str) -> Result<(), Error> {
        self.call(Action::Assign(atom.to_owned(), ExternalValue::Released))
    }

    /// Begins a search in what has been ground.
    pub fn solve(&mut self, query: &Query) -> Result<Models<'_>, Error> {
        self.call(Action::CompleteStep)?;
        let mut values = Vec::new();
        for (atom, value) in &query.assumptions {
            values.push((parse_term(&mut self.loader.program.symbols, atom)?, *value));
        }
        let literals = self.loader.assumptions(&values).into_iter().zip(values);
        let text = |atom| Symbol(self.loader.program.symbols.to_text(atom));
        let assumptions = Vec::from_iter(
            literals.map(|((literal, _), (atom, value))| (literal, text(atom), value)),
        );
        let program = &mut self.loader.program;
        self.solver.update(program)?;
        let mut search = query.search.clone();
        search.models = Some(0);
        search.assumptions = assumptions.iter().map(|assumption| assumption.0).collect();
        search.assumptions.extend(&program.assumptions);
        self.solver.begin(program, &search);
        let only_optimal = search.optimisation == Optimisation::AllOptimal;
        Ok(Models {
            solver: &mut self.solver,
            program,
            assumptions,
            only_optimal,
            ended: false,
        })
    }

    /// Explains why the atom is or is not in the first answer set. Without an atom, or without an
    /// answer set, it explains why there is none. Loaded files are read again.
    ///
    /// ```
    /// let mut session = founded::Session::new();
    /// session.add("rain. sun. wet :- rain. :- wet.")?;
    /// session.ground(&["base"])?;
    /// let text = session.explain(None)?.to_string();
    /// assert!(text.contains("wet :- rain.") && !text.contains("sun"));
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn explain(&mut self, atom: Option<&str>) -> Result<Explanation, Error> {
        self.begin_call()?;
        Explanation::new(
            &mut |options| self.history.replay(options),
            atom,
            None,
            &self.loader.cancel,
        )
    }

    /// Classifies the part `base` by its loops, as `founded analyze` does. It need not be ground.
    ///
    /// ```
    /// let mut session = founded::Session::new();
    /// session.add("p; q. p :- q. q :- p.")?;
    /// assert!(session.analyze()?.to_json().contains(r#""hcf": false"#));
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn analyze(&mut self) -> Result<Analysis, Error> {
        self.begin_call()?;
        let load = |options| self.history.reread(options);
        Analysis::collect(|outputs| classify::of_program(&load, &self.loader.cancel, outputs))
    }

    /// Judges a list of atoms as an answer set of the part `base`, as `founded check` does. The
    /// part need not be ground, and its grounding may be infinite.
    ///
    /// ```
    /// let mut session = founded::Session::new();
    /// session.add("n(0). { stop(X) } :- n(X). n(X+1) :- n(X), not stop(X).")?;
    /// assert!(session.check("n(0) n(1) stop(1)")?.to_string().contains("stable: yes"));
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn check(&mut self, atoms: &str) -> Result<Analysis, Error> {
        self.begin_call()?;
        let load = |options| self.history.reread(options);
        Analysis::collect(|outputs| candidate::of_atoms(&load, atoms, &self.loader.cancel, outputs))
    }

    /// The warnings since the last call, as the command prints them.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.loader
            .grounder
            .take_warnings()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// A handle with which another thread can stop grounding, solving and explaining.
    ///
    /// ```
    /// # use founded::{Query, Session};
    /// let mut session = Session::new();
    /// session.add("{ bit(1..64) }.")?;
    /// session.ground(&["base"])?;
    /// let canceller = session.canceller();
    /// let mut models = session.solve(&Query::new())?;
    /// std::thread::spawn(move || canceller.cancel());
    /// assert!(models.find_map(Result::err).unwrap().is_cancelled());
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn canceller(&self) -> Canceller {
        Canceller(self.loader.cancel.clone())
    }

    pub(crate) fn require_whole(&self) -> Result<(), Error> {
        if self.broken {
            return Err(Error::message(
                "an earlier grounding did not finish, so the program is incomplete",
            ));
        }
        Ok(())
    }

    fn begin_call(&self) -> Result<(), Error> {
        self.loader.cancel.lower();
        self.require_whole()
    }

    fn call(&mut self, action: Action) -> Result<(), Error> {
        self.begin_call()?;
        self.perform(action, None)
    }

    pub(crate) fn perform(
        &mut self,
        action: Action,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<(), Error> {
        let result = action.apply(&mut self.loader, functions);
        self.broken |= result.is_err() && matches!(action, Action::Ground(_));
        // The statements around a faulty one have been added.
        if result.as_ref().is_err_and(Error::is_in_source)
            && matches!(
                action,
                Action::Add(_) | Action::AddToPart(..) | Action::Load(_)
            )
        {
            self.history.give_up("source with an error");
        }
        result.map(|()| self.history.record(action))
    }
}
