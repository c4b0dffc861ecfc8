//! The settings that exclude each other.

use founded_solve::{Enumeration, Optimisation, Signs};

use super::{EngineName, Settings};
use crate::Error;

/// Something that may have been asked for, and how a message calls it.
type Choice<'a> = (bool, &'a str);

/// The one way to refuse a combination: if the choice is made, none of the others may be.
pub fn refuse((is_made, choice): Choice<'_>, others: &[Choice<'_>]) -> Result<(), Error> {
    match others.iter().find(|other| is_made && other.0) {
        Some((_, other)) => Err(Error::message(format!(
            "{choice} cannot be combined with {other}"
        ))),
        None => Ok(()),
    }
}

impl Settings {
    pub fn check(&self) -> Result<(), Error> {
        let only_grounds = (self.only_grounds, "flags that only ground");
        let other_engine = (
            self.engine != EngineName::Native,
            "an `--engine` other than the native engine",
        );
        let threads = (self.threads > 1, "more than one thread");
        refuse(threads, &[(!founded_platform::HAS_THREADS, "WebAssembly")])?;
        let cube = (self.cube.is_some(), "`--assume`");
        let self_check = (self.self_check, "`--self-check`");
        let sat_solver = (self.sat_solver.is_some(), "`--sat-solver`");
        let domain_record = (self.records_domain, "`--enum-mode=domRec`");
        let consequences = (
            self.enumeration != Enumeration::Models,
            "consequences, which are not answer sets",
        );
        // Under these, the result would not be the one that a proof is about.
        refuse(
            (self.proof.is_some(), "`--proof`"),
            &[
                only_grounds,
                other_engine,
                threads,
                (self.supported_models, "`--supp-models`"),
                cube,
                self_check,
                consequences,
                domain_record,
                (self.integers.minimised.is_some(), "`--minimize-variable`"),
                (
                    !matches!(
                        self.optimisation,
                        Optimisation::Optimum | Optimisation::Ignore
                    ),
                    "`--opt-mode=optN` or `enum`",
                ),
                (!self.bound.is_empty(), "a bound in `--opt-mode`"),
            ],
        )?;
        // clingo's flags for the search pass where there is none, as they do there.
        refuse(only_grounds, &[cube, self_check, other_engine, sat_solver])?;
        refuse(self_check, &[consequences])?;
        refuse(
            other_engine,
            &[
                (self.domain_heuristic, "`--heuristic=Domain`"),
                domain_record,
                (
                    self.signs != Signs::Auto || self.fixed_signs,
                    "`--sign-def` or `--sign-fix`",
                ),
                (self.random_frequency > 0.0, "`--rand-freq`"),
                threads,
                (self.restart_limit.is_some(), "a limit on restarts"),
            ],
        )?;
        refuse(
            sat_solver,
            &[
                (
                    self.engine != EngineName::Assat,
                    "an engine other than `--engine=assat`",
                ),
                (
                    self.conflict_limit.is_some(),
                    "`--solve-limit`, as its conflicts cannot be counted",
                ),
            ],
        )?;
        self.integers.check()?;
        self.engine_kind().map(drop)
    }
}
