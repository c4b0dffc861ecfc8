//! A whole run without a script: one solve call, an aspif file's steps, or `<incmode>`'s.

use founded_program::ExternalValue;

use crate::call::Future;
use crate::{Error, Event, Functions, Session, SymbolValue};

/// When `<incmode>` stops.
struct Horizon {
    least: i64,
    most: i64,
    /// The satisfiability to stop at, with `None` for unknown.
    goal: Option<bool>,
}

/// How far a run has got.
#[derive(Default)]
pub struct Steps {
    /// The solve calls that have been prepared.
    count: i64,
    /// Under `<incmode>`, with the `query` atom of the latest step.
    horizon: Option<(Horizon, Option<i64>)>,
}

impl Session {
    /// Grounds and solves what has been loaded, as the command does. No call may follow.
    pub fn run(&mut self, mut functions: Option<&mut Functions<'_>>) -> Result<(), Error> {
        if self.settings.proof.is_some() {
            self.loader.refuse_steps()?;
        }
        let future = match self.is_incremental() && self.settings.proof.is_none() {
            true => Future::MoreCalls,
            false => Future::Nothing,
        };
        let (mut steps, mut result) = (Steps::default(), None);
        while self.next_step(&mut steps, result, functions.as_deref_mut())? {
            result = self.solve_fully(future)?;
            if future == Future::Nothing {
                break;
            }
        }
        Ok(())
    }

    /// Prepares the next solve call of [`Self::run`], given the satisfiability at the last one.
    /// False if the run is over.
    pub fn next_step(
        &mut self,
        steps: &mut Steps,
        result: Option<bool>,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<bool, Error> {
        let step = steps.count;
        steps.count += 1;
        if self.loader.grounder.is_incremental() {
            return self.increment(steps, step, result, functions);
        }
        if step > 0 {
            let has_step = self.loader.read_step();
            self.loader.report_warnings();
            return has_step;
        }
        if !self.is_ground_input() {
            self.ground(vec![SymbolValue::constant("base")], functions)?;
        }
        Ok(true)
    }

    /// Tells the listener of a program that is only ground that no step follows.
    pub fn finish(&mut self) -> Result<(), Error> {
        if !self.settings.only_grounds {
            return Ok(());
        }
        self.loader.complete_step();
        if self.settings.quotes_foreign_names {
            self.loader.quote_foreign_names();
        }
        self.loader.report_with(Event::LastStep)
    }

    /// Passes all models to the listener, and returns the satisfiability.
    fn solve_fully(&mut self, future: Future) -> Result<Option<bool>, Error> {
        let mut call = self.begin_before(&[], future)?;
        let mut result = Ok(());
        while result.is_ok() && call.search() {
            result = self.deliver(&mut call);
        }
        let summary = self.end(call);
        match result.and(summary)? {
            summary if summary.outcome.interrupted => Err(Error::cancelled()),
            summary => Ok(summary.satisfiable()),
        }
    }

    fn increment(
        &mut self,
        steps: &mut Steps,
        step: i64,
        result: Option<bool>,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<bool, Error> {
        let (horizon, previous) = match &mut steps.horizon {
            Some(known) => known,
            unknown => {
                let query = "#external query(t).".into();
                let horizon = self.horizon()?;
                self.add_to_part("check".into(), vec!["t".into()], query)?;
                unknown.insert((horizon, None))
            }
        };
        if step >= horizon.most || (step >= horizon.least.max(1) && result == horizon.goal) {
            return Ok(false);
        }
        let part = |name| SymbolValue::function(name, false, [SymbolValue::integer(step)]);
        let growth = match step {
            0 => SymbolValue::constant("base"),
            _ => part("step"),
        };
        if let Some(query) = *previous {
            self.assign_external(query, ExternalValue::Released)?;
        }
        self.ground(vec![growth, part("check")], functions)?;
        let query = *previous.insert(self.literal_of(&part("query")));
        self.assign_external(query, ExternalValue::True)?;
        Ok(true)
    }

    fn horizon(&mut self) -> Result<Horizon, Error> {
        let most = self.integer_constant("imax")?;
        if most.is_none() && self.settings.only_grounds {
            return Err(Error::message(
                "without solving, <incmode> never stops; give the number of steps with `-c imax=N`",
            ));
        }
        let stop = self.constant("istop");
        let goal = match stop.as_ref().map_or(Some("SAT"), SymbolValue::as_string) {
            Some("SAT") => Some(true),
            Some("UNSAT") => Some(false),
            Some("UNKNOWN") => None,
            _ => {
                return Err(Error::message(
                    r#"the constant `istop` must be "SAT", "UNSAT" or "UNKNOWN""#,
                ));
            }
        };
        Ok(Horizon {
            least: self.integer_constant("imin")?.unwrap_or(0),
            most: most.unwrap_or(i64::MAX),
            goal,
        })
    }

    fn integer_constant(&mut self, name: &str) -> Result<Option<i64>, Error> {
        let fault = || Error::message(format!("the constant `{name}` must be an integer"));
        let value = self.constant(name);
        value
            .map(|value| value.as_integer().ok_or_else(fault))
            .transpose()
    }
}
