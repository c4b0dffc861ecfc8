//! What a user can choose about grounding and solving. clingo's flags and its configuration keys
//! are two views of the one table that sets these.

mod exclusions;
mod flag;
mod integers;
mod keys;
mod spelling;
mod table;
pub mod values;

use std::collections::BTreeMap;
use std::path::PathBuf;

use founded_ground::Warning;
use founded_program::Weight;
use founded_solve::{
    DomainModifier, EngineKind, Enumeration, Loops, Optimisation, Options, Project, Query, Signs,
    Strategy,
};

pub use exclusions::refuse;
pub use flag::{Effect, Flag, Form, Spelling};
pub use integers::IntegerSettings;
pub use spelling::{Argument, Misspelling, read_arguments};
pub use table::flags;

use crate::Error;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineName {
    #[default]
    Native,
    Sat,
    Assat,
}

/// Where a ground program that is written out keeps the facts that grounding has settled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PreservedFacts {
    pub in_bodies: bool,
    pub in_output: bool,
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// Each as `name=term`.
    pub constants: Vec<String>,
    pub silenced: Vec<Warning>,
    pub rewrites_minimize: bool,
    pub preserved_facts: PreservedFacts,
    /// Each step goes to the listener, and nothing is solved.
    pub only_grounds: bool,
    /// What is only ground becomes source, which cannot have every name of a ground file.
    pub quotes_foreign_names: bool,
    pub threads: usize,

    /// 0 is all. The default is 1, or all when optimising or computing consequences.
    pub models: Option<u64>,
    pub enumeration: Enumeration,
    pub records_domain: bool,
    pub project: Project,
    pub optimisation: Optimisation,
    pub bound: Vec<Weight>,
    pub stop_bound: Vec<Weight>,
    pub strategy: Strategy,
    /// Literals in source syntax.
    pub cube: Option<String>,
    pub conflict_limit: Option<u64>,
    pub restart_limit: Option<u64>,
    pub supported_models: bool,
    pub integers: IntegerSettings,

    pub domain_heuristic: bool,
    pub domain_modifier: Option<DomainModifier>,
    pub signs: Signs,
    pub fixed_signs: bool,
    pub random_frequency: f64,
    pub seed: u64,
    pub engine: EngineName,
    /// A command line, which no shell reads.
    pub sat_solver: Option<String>,
    pub loops: Loops,

    pub self_check: bool,
    pub proof: Option<PathBuf>,
    pub statistics: u8,

    /// The text last given for each flag or key, to be read back. Nothing else depends on it.
    given: BTreeMap<String, String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            constants: Vec::new(),
            silenced: Vec::new(),
            rewrites_minimize: false,
            preserved_facts: PreservedFacts::default(),
            only_grounds: false,
            quotes_foreign_names: false,
            threads: 1,
            models: None,
            enumeration: Enumeration::default(),
            records_domain: false,
            project: Project::default(),
            optimisation: Optimisation::default(),
            bound: Vec::new(),
            stop_bound: Vec::new(),
            strategy: Strategy::default(),
            cube: None,
            conflict_limit: None,
            restart_limit: None,
            supported_models: false,
            integers: IntegerSettings::default(),
            domain_heuristic: false,
            domain_modifier: None,
            signs: Signs::default(),
            fixed_signs: false,
            random_frequency: 0.0,
            seed: Options::default().seed,
            engine: EngineName::default(),
            sat_solver: None,
            loops: Loops::default(),
            self_check: false,
            proof: None,
            statistics: 0,
            given: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// Whether the optimal models are enumerated once the optimum is known.
    pub fn lists_optima(&self) -> bool {
        self.optimisation == Optimisation::AllOptimal && self.enumeration == Enumeration::Models
    }

    /// Whether a flag or a key has given this setting a value.
    pub fn is_given(&self, flag: &str) -> bool {
        self.given.contains_key(flag)
    }

    pub(crate) fn query(&self) -> Query {
        Query {
            models: self.models,
            enumeration: self.enumeration,
            record_domain: self.records_domain,
            project: self.project,
            optimisation: self.optimisation,
            bound: self.bound.clone(),
            strategy: self.strategy,
            conflict_limit: self.conflict_limit,
            restart_limit: self.restart_limit,
            ..Query::default()
        }
    }

    pub(crate) fn solver_options(&self, more_steps: bool) -> Result<Options, Error> {
        Ok(Options {
            more_steps,
            supported_models: self.supported_models,
            domain_heuristic: self.domain_heuristic,
            domain_modifier: self.domain_modifier,
            signs: self.signs,
            fixed_signs: self.fixed_signs,
            random_frequency: self.random_frequency,
            seed: self.seed,
            threads: self.threads,
            loops: self.loops,
            engine: self.engine_kind()?,
            ..Options::default()
        })
    }

    fn engine_kind(&self) -> Result<EngineKind, Error> {
        let split = |text: &String| {
            let command = shlex::split(text).filter(|command| !command.is_empty());
            command
                .ok_or_else(|| Error::message("`--sat-solver` is empty or has an unclosed quote"))
        };
        Ok(match self.engine {
            EngineName::Native => EngineKind::Native,
            EngineName::Sat => EngineKind::Sat,
            EngineName::Assat => EngineKind::Assat {
                command: self.sat_solver.as_ref().map_or(Ok(Vec::new()), split)?,
            },
        })
    }
}
