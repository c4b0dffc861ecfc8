//! What the caller can choose: once for a solver, and for each query.

use founded_program::{Literal, Weight};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The program may grow, or be queried more than once. This keeps its rules and every variable.
    pub more_steps: bool,
    /// Leave out the loop formulas, and so find the supported models.
    pub supported_models: bool,
    /// Follow the `#heuristic` directives.
    pub domain_heuristic: bool,
    /// Under `domain_heuristic`, what is done for the atoms that no directive covers.
    pub domain_modifier: Option<DomainModifier>,
    pub signs: Signs,
    /// Every decision takes its value from `signs`, whatever the search has learnt.
    pub fixed_signs: bool,
    /// The share of decisions, from 0 to 1, that are made on a random variable.
    pub random_frequency: f64,
    pub seed: u64,
    /// For the native engine. With more than one, the order of the models may vary.
    pub threads: usize,
    pub loops: Loops,
    /// The domain heuristic, signs and random decisions make it the native one.
    pub engine: EngineKind,
    pub integers: founded_integers::Options,
    /// For tests: simplify after every conflict.
    pub eager_simplification: bool,
    /// For tests: begin neighbourhood search at once.
    pub eager_neighbourhoods: bool,
}

/// The value that a decision gives a variable of which the search knows nothing yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signs {
    #[default]
    Auto,
    Positive,
    Negative,
    Random,
}

/// A `#heuristic` directive for whole kinds of atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DomainModifier {
    pub modifier: AtomModifier,
    pub atoms: AtomKinds,
}

/// In the order of clingo's numbers, 1 to 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomModifier {
    /// Decide the atoms before the others.
    Level,
    /// Decide them true.
    Positive,
    /// `Level` and `Positive`.
    True,
    /// Decide them false.
    Negative,
    /// `Level` and `Negative`.
    False,
    /// Start them with a high activity.
    Init,
    /// Let their activity grow faster.
    Factor,
}

/// The atoms of any kind that is set, or all atoms if none is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AtomKinds {
    /// In a positive loop.
    pub cyclic: bool,
    /// In a component with a head cycle.
    pub head_cyclic: bool,
    /// In such a component, and in a disjunction with another of its atoms.
    pub disjunctive: bool,
    /// The literals of the objective.
    pub minimised: bool,
    pub shown: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum EngineKind {
    #[default]
    Native,
    /// CaDiCaL on the completion, with loop formulas added during its search.
    Sat,
    /// A whole SAT call for each candidate: to this program with its arguments, or else to CaDiCaL.
    Assat { command: Vec<String> },
}

/// Which unfounded set's loop formula is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Loops {
    /// All that was found at once.
    Maximal,
    /// A minimal one inside it, which is an elementary loop.
    Elementary,
    /// Whichever is faster: elementary from source pointers, and maximal from the stability check.
    #[default]
    Auto,
}

#[derive(Clone, Debug, Default)]
pub struct Query {
    /// How many models to find, with 0 for all. The default is 1, or all when optimising or
    /// computing consequences.
    pub models: Option<u64>,
    pub enumeration: Enumeration,
    /// Find only the models that are best, by inclusion, on the atoms that the domain heuristic
    /// decides first.
    pub record_domain: bool,
    pub project: Project,
    pub optimisation: Optimisation,
    /// Only models whose costs are lexicographically at most these.
    pub bound: Vec<Weight>,
    pub strategy: Strategy,
    pub assumptions: Vec<Literal>,
    pub conflict_limit: Option<u64>,
    pub restart_limit: Option<u64>,
    /// Lets [`crate::AnswerSetSolver::remainder`] name what an enumeration has left.
    pub branch_on_atoms: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Enumeration {
    #[default]
    Models,
    Brave,
    Cautious,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Project {
    #[default]
    No,
    /// On the `#project` directives if there are any, or else on what is shown.
    Auto,
    Shown,
    Directives,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimisation {
    /// Ever better models, up to an optimal one.
    #[default]
    Optimum,
    /// The same, and then every optimal model.
    AllOptimal,
    /// Every model within the bound, with its costs.
    Enumerate,
    Ignore,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// The other three in turns.
    #[default]
    Auto,
    BranchAndBound,
    CoreGuided,
    /// Large neighbourhood search, with just enough branch and bound to stay complete.
    Neighbourhoods,
}
