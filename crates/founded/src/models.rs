//! Questions to a session, and its answers.

use std::collections::HashSet;
use std::fmt;

use founded_session::{Enumeration, Optimisation, Project, Selection, Settings};

use crate::{Error, Session, Symbol};

/// What to search for. By default that is every answer set or, if the program minimises, ever
/// better ones up to an optimum.
///
/// ```
/// # use founded::{Query, Session};
/// let mut session = Session::new();
/// session.add("1 { take(1..3) }. #minimize { X \\ 2 + 1, X : take(X) }.")?;
/// session.ground(&["base"])?;
/// let best = session.solve(&Query::new())?.last().unwrap()?;
/// assert_eq!((best.contains("take(2)"), best.costs()), (true, &[1][..]));
/// let ties = Query::new().assume("take(2)", false).all_optimal();
/// assert_eq!(session.solve(&ties)?.count(), 2);
/// # Ok::<(), founded::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Query {
    enumeration: Enumeration,
    optimisation: Optimisation,
    project: Project,
    pub(crate) assumptions: Vec<(String, bool)>,
}

impl Query {
    pub(crate) fn apply(&self, settings: &mut Settings) {
        settings.enumeration = self.enumeration;
        settings.optimisation = self.optimisation;
        settings.project = self.project;
    }

    /// The default query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only answer sets in which the atom has this value.
    pub fn assume(mut self, atom: &str, value: bool) -> Self {
        self.assumptions.push((atom.to_owned(), value));
        self
    }

    /// Every optimal answer set, and no other.
    pub fn all_optimal(mut self) -> Self {
        self.optimisation = Optimisation::AllOptimal;
        self
    }

    /// One answer set for each projection on the `#project` atoms, or else on what is shown.
    pub fn project(mut self) -> Self {
        self.project = Project::Auto;
        self
    }

    /// Growing estimates of what some answer set shows. The last is exact. If there are `#project`
    /// atoms, this and [`Self::cautious`] are about those alone.
    pub fn brave(mut self) -> Self {
        self.enumeration = Enumeration::Brave;
        self
    }

    /// Shrinking estimates of what every answer set shows. The last is exact.
    pub fn cautious(mut self) -> Self {
        self.enumeration = Enumeration::Cautious;
        self
    }
}

/// What an answer set shows, and what it costs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    symbols: Vec<Symbol>,
    costs: Vec<i64>,
    assignment: Vec<(Symbol, i64)>,
}

impl Model {
    /// The shown atoms and terms.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Whether it shows this symbol, spelt as founded prints it: without spaces.
    pub fn contains(&self, symbol: &str) -> bool {
        self.symbols.iter().any(|shown| shown.0.is_spelt(symbol))
    }

    /// The highest priority first. Empty if the program minimises nothing.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }

    /// The integer variables that have values, in the order of their names. `&show` does not apply.
    ///
    /// ```
    /// # use founded::{Query, Session};
    /// let mut session = Session::new();
    /// session.add("&dom{1..9} = x. &sum{x; 3} = y. &maximize{y}.")?;
    /// session.ground(&["base"])?;
    /// let best = session.solve(&Query::new())?.last().unwrap()?;
    /// let values = best.assignment().iter().map(|(name, value)| format!("{name}={value}"));
    /// assert_eq!(values.collect::<Vec<_>>(), ["x=9", "y=12"]);
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn assignment(&self) -> &[(Symbol, i64)] {
        &self.assignment
    }
}

/// The answers to a query. Each is searched for when it is asked for.
///
/// A cancelled search ends with an error, so one that ends without is complete.
pub struct Models<'a> {
    pub(crate) session: &'a mut Session,
    /// Each with its literal's number.
    pub(crate) assumptions: Vec<(i64, Symbol, bool)>,
    pub(crate) core: Vec<i64>,
}

impl fmt::Debug for Models<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Models").finish_non_exhaustive()
    }
}

impl Models<'_> {
    /// After the search has ended without a model, assumptions that cannot all hold.
    ///
    /// ```
    /// # use founded::{Query, Session};
    /// let mut session = Session::new();
    /// session.add("{ a; b; c }. :- a, not b.")?;
    /// session.ground(&["base"])?;
    /// let query = Query::new().assume("a", true).assume("b", false).assume("c", true);
    /// let mut models = session.solve(&query)?;
    /// assert!(models.next().is_none());
    /// let core = models.core().into_iter().map(|(atom, value)| format!("{atom}={value}"));
    /// assert_eq!(core.collect::<Vec<_>>(), ["a=true", "b=false"]);
    /// # Ok::<(), founded::Error>(())
    /// ```
    pub fn core(&self) -> Vec<(Symbol, bool)> {
        let mut core = self.core.clone();
        core.sort_unstable();
        let blamed = self
            .assumptions
            .iter()
            .filter(|assumption| core.binary_search(&assumption.0).is_ok());
        blamed
            .map(|(_, atom, value)| (atom.clone(), *value))
            .collect()
    }
}

impl Iterator for Models<'_> {
    type Item = Result<Model, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Session { inner, call, .. } = &mut *self.session;
        let only_optimal = inner.settings().optimisation == Optimisation::AllOptimal;
        let open = call.as_mut()?;
        while open.search() {
            let model = open.last_model()?;
            if !only_optimal || model.optimality_proven() || model.costs().is_empty() {
                let snapshot = inner.snapshot(model);
                let selection = Selection {
                    shown: true,
                    ..Selection::default()
                };
                let mut symbols = inner.symbols(&snapshot, selection);
                // An atom may also be shown as a term.
                if !inner.program().shown_terms.is_empty() {
                    let mut seen = HashSet::new();
                    symbols.retain(|symbol| seen.insert(symbol.clone()));
                }
                let values = inner.assignment(&snapshot, false).into_iter();
                return Some(Ok(Model {
                    assignment: values.map(|(name, value)| (Symbol(name), value)).collect(),
                    symbols: symbols.into_iter().map(Symbol).collect(),
                    costs: model.costs().to_vec(),
                }));
            }
        }
        match inner.end(call.take()?) {
            Ok(summary) if !summary.outcome.interrupted => {
                self.core = summary.core;
                None
            }
            ended => Some(Err(Error(
                ended
                    .err()
                    .unwrap_or_else(founded_session::Error::cancelled),
            ))),
        }
    }
}
