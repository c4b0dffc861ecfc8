//! `#const`, `-c` and the parameters of parts: names that stand for values.

use std::sync::Arc;

use founded_program::{Name, Symbol, SymbolView, Symbols};
use founded_syntax::tree::{Definition, Term, TermKind, UnaryOperator};
use founded_syntax::{Diagnostic, Severity, Source, Span, Warning};
use rustc_hash::FxHashMap;

use crate::arithmetic::{self, Fault};
use crate::monitor::Monitor;
use crate::{Error, Functions};

/// `None` for a constant whose definition is undefined, as in `1/0`.
pub(crate) type Constants = FxHashMap<Name, Option<Symbol>>;

#[derive(Debug, Default)]
pub(crate) struct Definitions {
    list: Vec<(Definition, Arc<Source>, Span)>,
    index: FxHashMap<Name, usize>,
    values: Option<Constants>,
}

impl Definitions {
    pub fn add(&mut self, new: Definition, source: &Arc<Source>, span: Span) -> Result<(), Error> {
        self.values = None;
        let index = *self.index.entry(new.name).or_insert(self.list.len());
        match self.list.get_mut(index) {
            None => self.list.push((new, source.clone(), span)),
            Some((old, old_source, old_span)) if old.is_default == new.is_default => {
                let error = Diagnostic::error("this constant is defined twice").at(source, span);
                return Err(error
                    .note("first defined here", old_source, *old_span)
                    .into());
            }
            Some(old) if old.0.is_default => *old = (new, source.clone(), span),
            Some(_) => {}
        }
        Ok(())
    }

    /// Evaluates each definition after those that it uses.
    pub fn values(
        &mut self,
        symbols: &mut Symbols,
        mut functions: Option<&mut Functions<'_>>,
        monitor: &mut Monitor,
    ) -> Result<Constants, Error> {
        if let Some(values) = &self.values {
            return Ok(values.clone());
        }
        let mut values = Constants::default();
        let mut is_open = vec![false; self.list.len()];
        let mut stack: Vec<usize> = (0..self.list.len()).rev().collect();
        while let Some(&index) = stack.last() {
            let (definition, source, span) = &self.list[index];
            if values.contains_key(&definition.name) {
                stack.pop();
                continue;
            }
            is_open[index] = true;
            let mut evaluator = Evaluator {
                symbols,
                functions: functions.as_deref_mut(),
                constant: &|name| match values.get(&name) {
                    Some(value) => Some(value.ok_or(Failure::Inherited)),
                    None => self.index.get(&name).map(|&next| Err(Failure::Needs(next))),
                },
            };
            let value = match evaluator.evaluate(&definition.value) {
                Ok(value) => Some(value),
                Err(Failure::Inherited) => None,
                Err(Failure::Needs(next)) if is_open[next] => {
                    let error = Diagnostic::error("this constant is defined in terms of itself");
                    return Err(error.at(source, *span).into());
                }
                Err(Failure::Needs(next)) => {
                    stack.push(next);
                    continue;
                }
                Err(Failure::At(message, span)) if message.severity == Severity::Error => {
                    return Err(message.at(source, span).into());
                }
                Err(Failure::At(message, span)) => {
                    monitor.warn(Warning::OperationUndefined, source, span, || *message);
                    None
                }
            };
            values.insert(definition.name, value);
        }
        Ok(self.values.insert(values).clone())
    }
}

enum Failure {
    /// Another definition must be evaluated first.
    Needs(usize),
    /// It uses a constant that is undefined.
    Inherited,
    At(Box<Diagnostic>, Span),
}

struct Evaluator<'a, 'f> {
    symbols: &'a mut Symbols,
    functions: Option<&'a mut Functions<'f>>,
    constant: &'a dyn Fn(Name) -> Option<Result<Symbol, Failure>>,
}

impl Evaluator<'_, '_> {
    fn evaluate(&mut self, term: &Term) -> Result<Symbol, Failure> {
        let result: Result<Symbol, Fault> = match &term.kind {
            TermKind::Value(value) => Ok(*value),
            TermKind::Function(name, pool) => {
                let arguments = self.arguments(pool)?;
                match (self.constant)(*name) {
                    Some(value) if arguments.is_empty() => return value,
                    _ => Ok(self.symbols.function(*name, false, &arguments)),
                }
            }
            TermKind::Call(name, pool) => {
                let arguments = self.arguments(pool)?;
                return self
                    .call(*name, &arguments)
                    .map_err(|error| Failure::At(error, term.span));
            }
            TermKind::Unary(operator, operand) => {
                arithmetic::unary(*operator, self.evaluate(operand)?, self.symbols)
            }
            TermKind::Binary(operator, operands) => {
                let (left, right) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                arithmetic::binary(*operator, left, right, self.symbols)
            }
            _ => unreachable!("the parser allows only terms with one value"),
        };
        result.map_err(|fault| Failure::At(Box::new(fault.explain(self.symbols)), term.span))
    }

    fn arguments(&mut self, pool: &[Vec<Term>]) -> Result<Vec<Symbol>, Failure> {
        pool.iter()
            .flatten()
            .map(|term| self.evaluate(term))
            .collect()
    }

    fn call(&mut self, name: Name, arguments: &[Symbol]) -> Result<Symbol, Box<Diagnostic>> {
        let functions = self.functions.as_deref_mut();
        match crate::grounder::call(functions, self.symbols, name, arguments)?[..] {
            [value] => Ok(value),
            _ => Err(Diagnostic::error("this call must have exactly one value").into()),
        }
    }
}

/// The value of a term outside any program.
pub(super) fn evaluate(
    term: &Term,
    source: &Source,
    symbols: &mut Symbols,
) -> Result<Symbol, Error> {
    let mut evaluator = Evaluator {
        symbols,
        functions: None,
        constant: &|_| None,
    };
    evaluator.evaluate(term).map_err(|failure| match failure {
        Failure::At(cause, span) => Diagnostic::error(cause.message).at(source, span).into(),
        _ => unreachable!("there are no constants"),
    })
}

/// Replaces constants in the arguments of facts.
pub(crate) struct Substitution<'a> {
    constants: &'a Constants,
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
