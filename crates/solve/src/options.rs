//! What the caller can choose: once for a solver, and for each query.

use founded_program::{Literal, Weight};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The program may grow, or be queried more than once. This keeps its rules and every variable.
    pub more_steps: bool,
    /// Leave out the loop formulas, and so find the supported models.
    pub supported_models: bool,
    /// Follow the `#heuristic` directives.
    pub domain_heuristic: bool,
    pub seed: u64,
    /// For the native engine. With more than one, the order of the models may vary.
    pub threads: usize,
    pub loops: Loops,
    pub engine: EngineKind,
    /// For tests: simplify after every conflict.
    pub eager_simplification: bool,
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
    pub project: Project,
    pub optimisation: Optimisation,
    /// Only models whose costs are lexicographically at most these.
    pub bound: Vec<Weight>,
    pub strategy: Strategy,
    pub assumptions: Vec<Literal>,
    pub conflict_limit: Option<u64>,
    pub restart_limit: Option<u64>,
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
    /// The other two in turns.
    #[default]
    Auto,
    BranchAndBound,
    CoreGuided,
}
