//! The one driver under the command, the Rust API and the Python package. Internal to founded.
//!
//! A [`Session`] loads, grounds and solves under typed [`Settings`], and tells its listener of
//! each [`Event`]. It prints nothing.

mod atoms;
mod backend;
mod call;
mod cubes;
mod error;
mod event;
mod files;
mod growing;
mod history;
pub mod input;
mod integers;
mod line;
mod loader;
mod mixing;
mod naming;
mod numbering;
mod observation;
mod proof;
mod propagators;
mod recall;
mod self_check;
mod session;
pub mod settings;
mod shown;
mod snapshot;
mod statistics;
mod step_files;
mod steps;
mod symbol;
mod theory;
pub mod whole_file;

pub use founded_ground::{Diagnostic, Progress, RuleProfile, STACK_SIZE, Script, Warning};
pub use founded_integers::{Assignment, Semantics, constraint_text};
pub use founded_program::theory::SequenceKind;
pub use founded_program::{Cancel, ExternalValue, Modifier, Weight};
pub use founded_solve::{
    CheckMode, Direction, Failed, Misuse, PropagateControl, PropagateInit, UserAssignment,
    UserLiteral, UserPropagators,
};
pub use founded_solve::{Enumeration, LowerBound, Model, Optimisation, Outcome, Project};

pub use atoms::{AtomEntry, Atoms, SignatureEntry};
pub use call::{Call, CallSummary, Tally};
pub use error::Error;
pub use event::{Event, Listener};
pub use files::Files;
pub use history::History;
pub use integers::value_predicate;
pub use line::one_line;
pub use loader::{Loader, display_name, name_text, shown};
pub use naming::{inside_braces, parse_set, require_atom};
pub use observation::GroundStatement;
pub use recall::{LaterFunctions, ScriptRunner};
pub use session::{Functions, Session};
pub use settings::Settings;
pub use snapshot::{Selection, Snapshot};
pub use statistics::Statistic;
pub use step_files::StepFormat;
pub use steps::Steps;
pub use symbol::{SymbolKind, SymbolValue};
pub use theory::{TheoryAtomEntry, TheoryTermEntry};
