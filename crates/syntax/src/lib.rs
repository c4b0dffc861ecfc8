//! Source text to a tree with spans, and diagnostics. Internal to founded.

mod decode;
mod diagnostic;
mod ground_list;
mod ground_rule;
mod ground_term;
mod lexer;
mod parser;
mod pieces;
mod quoting;
mod reader;
mod source;
mod theory_tree;

pub mod tree;

pub use decode::{DecodeError, Decoded, decode};
pub use diagnostic::{Diagnostic, Warning};
pub use ground_list::{parse_ground_atoms, parse_ground_literals, parse_ground_terms};
pub use ground_rule::{GroundLiteral, GroundRule};
pub use parser::{NESTING_LIMIT, is_theory_operator, parse_definition, parse_term};
pub use pieces::{Piece, pieces};
pub use quoting::{spell_name, spell_variable};
pub use reader::{Item, Reader, Reread, reparse};
pub use source::{Anchor, Source, Span};
