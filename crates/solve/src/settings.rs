//! What the parts of an engine share: who searches, and when to stop.

use std::sync::{Arc, OnceLock};

use founded_program::Cancel;

use crate::{EngineKind, Error, Loops, Options};

#[derive(Clone, Default)]
pub(crate) struct EngineSettings {
    pub kind: EngineKind,
    pub loops: Loops,
    pub more_steps: bool,
    pub seed: u64,
    pub cancel: Cancel,
    /// The first failure of the engine or its copies, or of a SAT solver that works for them.
    pub failure: Arc<OnceLock<Error>>,
}

impl EngineSettings {
    pub fn new(options: &Options, cancel: &Cancel) -> Self {
        Self {
            kind: options.engine.clone(),
            loops: options.loops,
            more_steps: options.more_steps,
            seed: options.seed,
            cancel: cancel.clone(),
            failure: Arc::default(),
        }
    }
}
