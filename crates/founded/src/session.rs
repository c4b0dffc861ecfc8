//! A program that grows, and the solver that follows it.

use std::fmt;
use std::path::Path;

use founded_session::{Call, Cancel, ExternalValue, Settings, SymbolValue};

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
    pub(crate) inner: founded_session::Session,
    /// It stays open until the next use, since [`Models`] must not need dropping.
    pub(crate) call: Option<Call>,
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
        let mut settings = Settings::default();
        (settings.domain_heuristic, settings.models) = (true, Some(0));
        let inner = founded_session::Session::new(settings, Cancel::default());
        Self {
            inner: inner.expect("these settings go together"),
            call: None,
        }
    }

    /// Replaces a constant, as `-c name=term` does. Call it before grounding.
    pub fn define(&mut self, name: &str, term: &str) -> Result<(), Error> {
        self.with(|inner| inner.define(format!("{name}={term}")))
    }

    /// Adds source. It belongs to the part `base` up to its first `#program`.
    ///
    /// ```
    /// let error = founded::Session::new().add("p(1").unwrap_err();
    /// assert!(error.to_string().contains("p(1"));
    /// ```
    pub fn add(&mut self, source: &str) -> Result<(), Error> {
        self.with(|inner| inner.add("<string>", source.to_owned()))
    }

    /// Adds a source file, or reads a ground program in aspif or the smodels format.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.with(|inner| inner.load(path.as_ref()))
    }

    /// Grounds parts of the program together, such as `base` and `step(1)`.
    ///
    /// If it fails or is cancelled, the ground program is incomplete, and later calls fail.
    pub fn ground(&mut self, parts: &[&str]) -> Result<(), Error> {
        self.with(|inner| {
            let parts = parts.iter().map(|part| part.parse());
            inner.ground(parts.collect::<Result<_, _>>()?, None)
        })
    }

    /// Makes an `#external` atom true or false, or with `None` leaves it to the search.
    pub fn assign_external(&mut self, atom: &str, value: Option<bool>) -> Result<(), Error> {
        let value = match value {
            Some(true) => ExternalValue::True,
            Some(false) => ExternalValue::False,
            None => ExternalValue::Free,
        };
        self.with(|inner| inner.assign_named_external(atom, value))
    }

    /// Makes an `#external` atom false for good.
    pub fn release_external(&mut self, atom: &str) -> Result<(), Error> {
        self.with(|inner| inner.assign_named_external(atom, ExternalValue::Released))
    }

    /// Begins a search in what has been ground.
    pub fn solve(&mut self, query: &Query) -> Result<Models<'_>, Error> {
        let mut assumptions = Vec::new();
        let call = self.with(|inner| {
            for (atom, value) in &query.assumptions {
                let atom: SymbolValue = atom.parse()?;
                let literal = inner.literal_of(&atom);
                assumptions.push((
                    if *value { literal } else { -literal },
                    Symbol(atom),
                    *value,
                ));
            }
            inner.configure(|settings| {
                query.apply(settings);
                Ok(())
            })?;
            inner.begin(&Vec::from_iter(assumptions.iter().map(|one| one.0)))
        })?;
        self.call = Some(call);
        Ok(Models {
            session: self,
            assumptions,
            core: Vec::new(),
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
        self.with(|inner| founded_inspect::Explanation::of_session(inner, atom))
            .map(Explanation)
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
        self.with(|inner| founded_inspect::Analysis::of_program(inner))
            .map(Analysis)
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
        self.with(|inner| founded_inspect::Analysis::of_candidate(inner, atoms))
            .map(Analysis)
    }

    /// The warnings since the last call, as the command prints them.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.inner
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
        Canceller(self.inner.cancel().clone())
    }

    /// Ends an open search, forgets an earlier cancellation, and does the work.
    fn with<T>(
        &mut self,
        work: impl FnOnce(&mut founded_session::Session) -> Result<T, founded_session::Error>,
    ) -> Result<T, Error> {
        if let Some(call) = self.call.take() {
            self.inner.end(call).map_err(Error)?;
        }
        self.inner.cancel().lower();
        work(&mut self.inner).map_err(Error)
    }
}
