//! Between values and the indexes of a program's table of symbols.

use std::sync::Arc;

use founded_program::{Name, Signature, Symbol, SymbolView, Symbols};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Form, Node, SymbolValue};

/// Makes values of one table's symbols. It remembers them, so equal terms share their memory.
#[derive(Default)]
pub(crate) struct Exporter {
    names: FxHashMap<Name, Arc<str>>,
    values: FxHashMap<Symbol, SymbolValue>,
}

impl Exporter {
    fn name(&mut self, table: &Symbols, name: Name) -> Arc<str> {
        let text = self.names.entry(name);
        Arc::clone(text.or_insert_with(|| table.text(name).into()))
    }

    fn known(&self, symbol: Symbol) -> Option<SymbolValue> {
        let integer = symbol.small_integer().map(SymbolValue::integer);
        integer.or_else(|| self.values.get(&symbol).cloned())
    }

    pub fn symbol(&mut self, table: &Symbols, root: Symbol) -> SymbolValue {
        let mut waiting = SmallVec::<[Symbol; 8]>::new();
        loop {
            let symbol = waiting.pop().unwrap_or(root);
            match self.known(symbol) {
                Some(value) if symbol == root => return value,
                Some(_) => continue,
                None => {}
            }
            let value = match table.view(symbol) {
                SymbolView::Infimum => SymbolValue::INFIMUM,
                SymbolView::Supremum => SymbolValue::SUPREMUM,
                SymbolView::Integer(value) => SymbolValue::integer(value),
                SymbolView::String(text) => SymbolValue::string(table.text(text)),
                SymbolView::Function {
                    name,
                    negated,
                    arguments,
                } => {
                    let size = waiting.len();
                    waiting.extend(arguments.iter().copied().filter(|&argument| {
                        argument.small_integer().is_none() && !self.values.contains_key(&argument)
                    }));
                    if waiting.len() > size {
                        waiting.insert(size, symbol);
                        continue;
                    }
                    let name = self.name(table, name);
                    let values = arguments.iter().filter_map(|&inner| self.known(inner));
                    SymbolValue::function(name, negated, values)
                }
            };
            self.values.insert(symbol, value);
        }
    }

    /// An atom, which the table does not hold.
    pub fn atom(
        &mut self,
        table: &Symbols,
        signature: Signature,
        arguments: &[Symbol],
    ) -> SymbolValue {
        let name = self.name(table, signature.name);
        let values = arguments.iter().map(|&inner| self.symbol(table, inner));
        SymbolValue::function(name, signature.negated, values)
    }
}

/// A table that adds what it lacks, or one that only looks.
trait Table {
    fn name(&mut self, text: &str) -> Option<Name>;
    fn symbol(&mut self, view: SymbolView<'_>) -> Option<Symbol>;
}

impl Table for &mut Symbols {
    fn name(&mut self, text: &str) -> Option<Name> {
        Some(Symbols::name(self, text))
    }

    fn symbol(&mut self, view: SymbolView<'_>) -> Option<Symbol> {
        Some(self.intern(view))
    }
}

impl Table for &Symbols {
    fn name(&mut self, text: &str) -> Option<Name> {
        self.find_name(text)
    }

    fn symbol(&mut self, view: SymbolView<'_>) -> Option<Symbol> {
        self.find(view)
    }
}

pub(crate) fn import(table: &mut Symbols, value: &SymbolValue) -> Symbol {
    translate(table, value).expect("a table that grows has every symbol")
}

/// The value's symbol, if the table has it.
pub(crate) fn find(table: &Symbols, value: &SymbolValue) -> Option<Symbol> {
    translate(table, value)
}

/// Below this depth, shared subterms are remembered, since they can make a small value a huge tree.
const SHALLOW: usize = 3;

fn translate(mut table: impl Table, root: &SymbolValue) -> Option<Symbol> {
    let mut seen = FxHashMap::<*const Node, Symbol>::default();
    // Each open node, with where its arguments start among the results.
    let mut open = SmallVec::<[(&Node, usize); 4]>::new();
    let mut results = SmallVec::<[Symbol; 8]>::new();
    let mut next = root;
    loop {
        match &next.0 {
            Form::Infimum => results.push(Symbol::INFIMUM),
            Form::Supremum => results.push(Symbol::SUPREMUM),
            Form::Integer(value) => results.push(table.symbol(SymbolView::Integer(*value))?),
            Form::ShortString(..) => {
                let name = table.name(next.as_string()?)?;
                results.push(table.symbol(SymbolView::String(name))?);
            }
            Form::Shared(node) => match seen.get(&Arc::as_ptr(node)) {
                Some(&symbol) => results.push(symbol),
                None => open.push((node, results.len())),
            },
        }
        next = loop {
            let Some(&(node, start)) = open.last() else {
                return results.pop();
            };
            if let Some(argument) = node.arguments.get(results.len() - start) {
                break argument;
            }
            let name = table.name(&node.text)?;
            let symbol = table.symbol(match node.is_string {
                true => SymbolView::String(name),
                false => SymbolView::Function {
                    name,
                    negated: node.negated,
                    arguments: &results[start..],
                },
            })?;
            results.truncate(start);
            results.push(symbol);
            open.pop();
            if open.len() >= SHALLOW {
                seen.insert(node, symbol);
            }
        };
    }
}
