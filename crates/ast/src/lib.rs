//! Statements as the nodes of clingo's `ast` module. Internal to founded.
//!
//! A [`Node`] can be shared and edited, and any node may hold any other, even itself. `view` makes
//! nodes from the parser's tree. `spell` goes back: it checks a statement and writes it as source
//! that remembers the nodes' locations, so the grounder and the explanations need no second input.

mod codes;
mod form;
mod node;
mod order;
mod parse;
mod print;
mod spell;
mod unpool;
mod view;

pub use form::{Field, FieldMut, Form, Kind, Location, Position, Text};
pub use node::{Depth, Node};
pub use parse::{Parsed, Parser};
pub use print::TEXT_LIMIT;
pub use spell::spell;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the tree is nested more than {} deep, or contains itself",
        Depth::LIMIT
    )]
    TooDeep,
    #[error("the pools have more than {} combinations", unpool::LIMIT)]
    TooManyCombinations,
    #[error("the tree's text is longer than 1 GB")]
    TooLong,
    /// A statement does not follow the grammar.
    #[error("{0}")]
    Invalid(String),
}

pub type Result<T> = std::result::Result<T, Error>;
