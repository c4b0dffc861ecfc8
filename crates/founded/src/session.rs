//! A program that grows, and the solver that follows it.

use std::path::{Path, PathBuf};

use founded_ground::{Options, Part, parse_term};
use founded_program::{Atom, AtomName, Cancel, ExternalValue, RowState, SymbolView};
use founded_solve::{Optimisation, Solver};

use crate::input::Input;
use crate::loader::Loader;
use crate::{Error, Explanation, Models, Query, Symbol};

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
    loader: Loader,
    solver: Solver,
    /// Explanations ground the program again, in another way.
    history: Vec<Action>,
    /// An atom without rules, for assumptions on atoms that grounding has decided.
    never: Option<Atom>,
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

enum Action {
    Define(String),
    Add(String),
    Load(PathBuf),
    Ground(Vec<String>),
    Assign(String, ExternalValue),
    CompleteStep,
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with an empty program.
    pub fn new() -> Self {
        let loader = Loader::new(Options::default());
        let options = founded_solve::Options {
            more_steps: true,
            domain_heuristic: true,
            ..Default::default()
        };
        let solver = Solver::new(options, loader.cancel.clone());
        Self {
            loader,
            solver,
            history: Vec::new(),
            never: None,
            broken: false,
        }
    }

    /// Replaces a constant, as `-c name=term` does. Call it before grounding.
    pub fn define(&mut self, name: &str, term: &str) -> Result<(), Error> {
        self.perform(Action::Define(format!("{name}={term}")))
    }

    /// Adds source. It belongs to the part `base` up to its first `#program`.
    ///
    /// ```
    /// let error = founded::Session::new().add("p(1").unwrap_err();
    /// assert!(error.to_string().contains("p(1"));
    /// ```
    pub fn add(&mut self, source: &str) -> Result<(), Error> {
        self.perform(Action::Add(source.to_owned()))
    }

    /// Adds a source file, or reads a ground program in aspif or the smodels format.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.perform(Action::Load(path.as_ref().to_owned()))
    }

    /// Grounds parts of the program together, such as `base` and `step(1)`.
    ///
    /// If it fails or is cancelled, the ground program is incomplete, and later calls fail.
    pub fn ground(&mut self, parts: &[&str]) -> Result<(), Error> {
        let result = self.perform(Action::Ground(
            parts.iter().map(|&part| part.to_owned()).collect(),
        ));
        self.broken |= result.is_err();
        result
    }

    /// Makes an `#external` atom true or false, or with `None` leaves it to the search.
    pub fn assign_external(&mut self, atom: &str, value: Option<bool>) -> Result<(), Error> {
        let value = match value {
            Some(true) => ExternalValue::True,
            Some(false) => ExternalValue::False,
            None => ExternalValue::Free,
        };
        self.perform(Action::Assign(atom.to_owned(), value))
    }

    /// Makes an `#external` atom false for good.
    pub fn release_external(&mut self, atom: &str) -> Result<(), Error> {
        self.perform(Action::Assign(atom.to_owned(), ExternalValue::Released))
    }

    /// Begins a search in what has been ground.
    pub fn solve(&mut self, query: &Query) -> Result<Models<'_>, Error> {
        self.perform(Action::CompleteStep)?;
        let mut assumptions = Vec::new();
        for (atom, value) in &query.assumptions {
            let (text, state) = self.loader.lookup(atom)?;
            let mut never = || {
                *self
                    .never
                    .get_or_insert_with(|| self.loader.program.add_atom(AtomName::Hidden))
            };
            let holds = match state {
                Some(RowState::Open(atom)) => atom.positive(),
                Some(RowState::Fact) => never().negative(),
                None => never().positive(),
            };
            assumptions.push((if *value { holds } else { !holds }, Symbol(text), *value));
        }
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
        let cancel = &self.loader.cancel;
        let replay = |mode| {
            let mut loader = Loader::new(Options {
                mode,
                cancel: cancel.clone(),
                ..Options::default()
            });
            self.history
                .iter()
                .try_for_each(|action| action.apply(&mut loader))?;
            loader.complete_step();
            Ok(loader)
        };
        Explanation::new(replay, atom, None, cancel)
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

    fn begin_call(&self) -> Result<(), Error> {
        if self.broken {
            return Err(Error::message(
                "an earlier grounding did not finish, so the program is incomplete",
            ));
        }
        self.loader.cancel.lower();
        Ok(())
    }

    fn perform(&mut self, action: Action) -> Result<(), Error> {
        self.begin_call()?;
        action.apply(&mut self.loader)?;
        if !matches!(
            (&action, self.history.last()),
            (Action::CompleteStep, Some(Action::CompleteStep))
        ) {
            self.history.push(action);
        }
        Ok(())
    }
}

impl Action {
    fn apply(&self, loader: &mut Loader) -> Result<(), Error> {
        match self {
            Self::Define(definition) => loader.grounder.define(&mut loader.program, definition)?,
            Self::Add(source) => loader.load_input(
                Path::new("<string>"),
                Input::Source(source.clone().into_bytes()),
            )?,
            Self::Load(path) => loader.load(path)?,
            Self::Ground(parts) => ground(loader, parts)?,
            Self::Assign(atom, value) => loader.assign_external(atom, *value)?,
            Self::CompleteStep => loader.complete_step(),
        }
        Ok(())
    }
}

fn ground(loader: &mut Loader, parts: &[String]) -> Result<(), Error> {
    let symbols = &mut loader.program.symbols;
    let mut parsed = Vec::new();
    for part in parts {
        let symbol = parse_term(symbols, part)?;
        let SymbolView::Function {
            name,
            negated: false,
            arguments,
        } = symbols.view(symbol)
        else {
            return Err(Error::message(format!(
                "`{part}` is not a part such as `base` or `step(1)`"
            )));
        };
        parsed.push((symbols.text(name).to_owned(), arguments.to_vec()));
    }
    let parts: Vec<_> = parsed
        .iter()
        .map(|(name, arguments)| Part { name, arguments })
        .collect();
    Ok(loader.grounder.ground(&mut loader.program, &parts)?)
}
