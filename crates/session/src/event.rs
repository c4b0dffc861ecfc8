//! What a session reports as it works.

use founded_ground::{Diagnostic, Progress, RuleProfile};
use founded_program::Program;
use founded_program::format::Growing;
use founded_solve::{LowerBound, Model};

use crate::{CallSummary, Error, Settings, SymbolValue, Tally};

pub enum Event<'a> {
    Warning(&'a Diagnostic),
    /// A remark on the settings or the result, with its own `note:` or `warning:`.
    Remark(&'a str),
    /// Grounding begins. Another thread can watch it through the progress.
    Grounding(&'a Progress),
    /// Under [`Settings::only_grounds`], a long grounding has made more rules and facts.
    Growing(Growing<'a>),
    /// Grounding has succeeded. The function gives the work done for each statement so far.
    Ground(&'a Program, &'a dyn Fn() -> Vec<RuleProfile>),
    /// Under [`Settings::only_grounds`], a step is complete, and stands in for a solve call.
    Step(&'a Program),
    /// Under [`Settings::only_grounds`], no step follows.
    LastStep(&'a Program),
    /// A solve call begins with these settings.
    Solving(&'a Settings),
    /// The call seeks an optimum. Another thread can watch its lower bound rise.
    Optimising(&'a LowerBound),
    /// With the symbols that the user has added to it.
    Model(&'a Program, &'a Model, &'a [SymbolValue], &'a Tally),
    /// A solve call has ended.
    Solved(&'a Program, &'a CallSummary),
}

/// An error from a listener ends the work that it was told of.
pub type Listener = Box<dyn FnMut(Event<'_>) -> Result<(), Error> + Send>;
