//! Why a search cannot be made.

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
    #[error(transparent)]
    Integers(#[from] founded_integers::Error),
    #[error("a propagator needs the native engine")]
    PropagatorEngine,
    #[error(
        "a propagator's constraint has a solver literal whose meaning is gone, \
         since the solver had to start afresh; \
         get each literal from `solver_literal` or `add_literal`"
    )]
    LostLiteral,
}
