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
}
