//! Source programs to ground programs. Internal to founded.
//!
//! `input` keeps what was read. For each call, `rewrite` turns statements into safe flat rules,
//! `dependency` orders them, `plan` compiles their bodies to joins, and `instantiate` runs the joins
//! over the tables of `store`. `nested` translates ground aggregates and conditional literals, and
//! `writer` adds the rules to the program. `world` is what lasts until the next call.

mod arithmetic;
mod binding;
mod call;
mod dependency;
mod error;
mod externals;
mod functions;
mod grounder;
mod growth;
mod input;
mod instantiate;
mod marker;
mod meter;
mod monitor;
mod nested;
mod plan;
mod rewrite;
mod rule;
mod rule_list;
mod shape;
mod store;
mod summary;
mod term;
mod theory;
mod tuples;
mod world;
mod writer;

pub use error::Error;
pub use founded_syntax::{Diagnostic, Warning};
pub use functions::{Calls, StoredFunctions};
pub use grounder::{Grounder, Mode, Options, Part, split_atom};
pub use input::{Edit, Script, files, parse_term, parse_terms};
pub use monitor::{Progress, RuleProfile};
pub use world::{AtomView, CallScope};

/// The stack that a thread needs to ground, which recurses on the nesting of a rule's terms.
pub const STACK_SIZE: usize = 8 << 20;
