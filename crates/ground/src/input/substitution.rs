//! Replaces constants in the arguments of facts and ground rules, at any depth.

use founded_program::{Symbol, SymbolView, Symbols};
use founded_syntax::tree::UnaryOperator;
use rustc_hash::FxHashMap;

use super::Constants;
use crate::arithmetic;

pub(crate) struct Substitution<'a> {
    pub constants: &'a Constants,
    done: FxHashMap<Symbol, Option<Symbol>>,
    stack: Vec<Symbol>,
    arguments: Vec<Symbol>,
}

impl<'a> Substitution<'a> {
    pub fn new(constants: &'a Constants) -> Self {
        Self {
            constants,
            done: FxHashMap::default(),
            stack: Vec::new(),
            arguments: Vec::new(),
        }
    }

    /// `None` if the result is undefined.
    #[inline]
    pub fn apply(&mut self, symbol: Symbol, symbols: &mut Symbols) -> Option<Symbol> {
        if self.constants.is_empty() || symbol.small_integer().is_some() {
            return Some(symbol);
        }
        self.known(symbol, symbols)
            .unwrap_or_else(|| self.rebuild(symbol, symbols))
    }

    /// The result, unless the term is compound and has not been visited.
    fn known(&self, symbol: Symbol, symbols: &mut Symbols) -> Option<Option<Symbol>> {
        match symbols.view(symbol) {
            SymbolView::Function {
                name,
                negated,
                arguments: [],
            } => Some(match self.constants.get(&name) {
                None => Some(symbol),
                Some(&Some(value)) if negated => {
                    arithmetic::unary(UnaryOperator::Minus, value, symbols).ok()
                }
                Some(&value) => value,
            }),
            SymbolView::Function { .. } => self.done.get(&symbol).copied(),
            _ => Some(Some(symbol)),
        }
    }

    fn rebuild(&mut self, root: Symbol, symbols: &mut Symbols) -> Option<Symbol> {
        self.stack.push(root);
        while let Some(&symbol) = self.stack.last() {
            let SymbolView::Function {
                name,
                negated,
                arguments,
            } = symbols.view(symbol)
            else {
                unreachable!("only compound terms wait on the stack");
            };
            self.arguments.clear();
            self.arguments.extend(arguments);
            let (waiting, mut is_defined) = (self.stack.len(), true);
            for index in 0..self.arguments.len() {
                match self.known(self.arguments[index], symbols) {
                    None => self.stack.push(self.arguments[index]),
                    Some(None) => is_defined = false,
                    Some(Some(value)) => self.arguments[index] = value,
                }
            }
            if self.stack.len() == waiting {
                let result = is_defined.then(|| symbols.function(name, negated, &self.arguments));
                self.done.insert(symbol, result);
                self.stack.pop();
            }
        }
        self.done[&root]
    }
}
