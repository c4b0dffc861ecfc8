//! Questions to a session, and its answers.

use std::fmt;

use founded_program::{Literal, Program};
use founded_solve::{Enumeration, Optimisation, Project, Solver};

use crate::{Error, Symbol};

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
    pub(crate) search: founded_solve::Query,
    pub(crate) assumptions: Vec<(String, bool)>,
}

impl Query {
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
        self.search.optimisation = Optimisation::AllOptimal;
        self
    }

    /// One answer set for each projection on the `#project` atoms, or else on what is shown.
    pub fn project(mut self) -> Self {
        self.search.project = Project::Auto;
        self
    }

    /// Growing estimates of what some answer set shows. The last is exact. If there are `#project`
    /// atoms, this and [`Self::cautious`] are about those alone.
    pub fn brave(mut self) -> Self {
        self.search.enumeration = Enumeration::Brave;
        self
    }

    /// Shrinking estimates of what every answer set shows. The last is exact.
    pub fn cautious(mut self) -> Self {
        self.search.enumeration = Enumeration::Cautious;
        self
    }
}

/// What an answer set shows, and what it costs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    symbols: Vec<Symbol>,
    costs: Vec<i64>,
}

impl Model {
    /// The shown atoms and terms.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Whether it shows this symbol, spelt as founded prints it: without spaces.
    pub fn contains(&self, symbol: &str) -> bool {
        self.symbols.iter().any(|shown| shown.0 == symbol)
    }

    /// The highest priority first. Empty if the program minimises nothing.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }
}

/// The answers to a query. Each is searched for when it is asked for.
///
/// A cancelled search ends with an error, so one that ends without is complete.
pub struct Models<'a> {
    pub(crate) solver: &'a mut Solver,
    pub(crate) program: &'a Program,
    pub(crate) assumptions: Vec<(Literal, Symbol, bool)>,
    pub(crate) only_optimal: bool,
    pub(crate) ended: bool,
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
        let mut core = self.solver.outcome().core;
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
        while !self.ended {
            let Some(model) = self.solver.next_model() else {
                self.ended = true;
                return self
                    .solver
                    .outcome()
                    .interrupted
                    .then(|| Err(Error::cancelled()));
            };
            if !self.only_optimal || model.optimality_proven() || model.costs().is_empty() {
                let symbols = crate::loader::shown(self.program, |literal| model.holds(literal));
                let symbols = symbols.into_iter().map(Symbol).collect();
                return Some(Ok(Model {
                    symbols,
                    costs: model.costs().to_vec(),
                }));
            }
        }
        None
    }
}
