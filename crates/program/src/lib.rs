//! Symbols and ground programs. Internal to founded: nothing here is a stable interface.
//!
//! A [`Program`] only grows. Whoever reads it in steps remembers how much of each list it has seen.

mod cancel;
mod directive;
mod excerpt;
mod externals;
mod formula;
mod literal;
mod predicate;
mod program;
mod provenance;
mod rules;
mod slots;
mod symbol;
mod symbol_order;
mod symbol_text;
mod windows_1252;

pub mod format;
pub mod memory;
pub mod theory;
pub use founded_graph as graph;

pub use cancel::Cancel;
pub use directive::{Cost, Edge, ExternalValue, Heuristic, Modifier, ShownTerm};
pub use excerpt::Excerpt;
pub use externals::Externals;
pub use formula::{Formula, FormulaNode, Formulas};
pub use literal::{Atom, Literal, Weight};
pub use predicate::{AtomName, Predicate, PredicateId, RowState, Signature};
pub use program::{Program, Shown};
pub use provenance::{Origin, Provenance, SourceRule};
pub use rules::{Body, HeadKind, Rule, Rules};
pub use slots::spread;
pub use symbol::{Name, Symbol, SymbolView, Symbols};
pub use symbol_text::write_quoted;
pub use windows_1252::{from_windows_1252, windows_1252_warning};
