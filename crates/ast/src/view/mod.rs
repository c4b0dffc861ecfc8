//! The parser's tree as nodes, with the locations that clingo gives them.
//!
//! The tree drops what grounding does not need, such as redundant brackets and the colon before an
//! empty condition. Those are looked up among the statement's tokens, so that ordinary parsing
//! does not pay for them. The walks recurse, since the parser limits the tree's height.

mod layout;
mod literal;
mod statement;
mod term;
mod theory;

use founded_program::{Name, Symbols};
use founded_session::SymbolValue;
use founded_syntax::Span;
use rustc_hash::FxHashMap;

pub(crate) use layout::Layout;

use crate::{Location, Text};

/// The parser's symbols, and the values made of them so far, which equal nodes share.
#[derive(Default)]
pub(crate) struct Names {
    pub symbols: Symbols,
    texts: FxHashMap<Name, Text>,
    constants: FxHashMap<Name, SymbolValue>,
}

pub(crate) struct View<'a> {
    pub layout: &'a mut Layout,
    pub names: &'a mut Names,
    /// In the value of a `#const`, the location of a tuple includes its brackets.
    pub in_definition: bool,
}

impl View<'_> {
    fn location(&mut self, span: Span) -> Location {
        self.layout.location(span)
    }

    fn text(&mut self, name: Name) -> Text {
        let Names { symbols, texts, .. } = &mut *self.names;
        let text = texts.entry(name);
        text.or_insert_with(|| symbols.text(name).into()).clone()
    }

    fn constant(&mut self, name: Name) -> SymbolValue {
        let Names {
            symbols, constants, ..
        } = &mut *self.names;
        let make = || SymbolValue::constant(symbols.text(name));
        constants.entry(name).or_insert_with(make).clone()
    }

    fn each<T, U>(&mut self, items: &[T], mut view: impl FnMut(&mut Self, &T) -> U) -> Vec<U> {
        items.iter().map(|item| view(self, item)).collect()
    }
}
