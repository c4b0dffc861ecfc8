//! `#const`, `-c` and the parameters of parts: names that stand for values.

use std::cell::Cell;
use std::sync::Arc;

use founded_program::{Name, Symbol, Symbols};
use founded_syntax::tree::{Definition, Term, TermKind};
use founded_syntax::{Diagnostic, Source, Span, Warning};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::arithmetic::{self, Fault};
use crate::functions::Functions;
use crate::monitor::Monitor;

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
            let names_itself = Cell::new(false);
            let mut evaluate = |own_value: Option<Symbol>| {
                let mut evaluator = Evaluator {
                    symbols,
                    functions: functions.as_deref_mut(),
                    constant: &|name| match values.get(&name) {
                        Some(value) => Some(value.ok_or(Failure::Inherited)),
                        None if name == definition.name => {
                            names_itself.set(true);
                            own_value.map(Ok)
                        }
                        None => self.index.get(&name).map(|&next| Err(Failure::Needs(next))),
                    },
                };
                evaluator.evaluate(&definition.value)
            };
            // As in clingo, a definition is put into itself once: `a=a` is `a`, `a=f(a)` is `f(f(a))`.
            let result = match evaluate(None) {
                Ok(value) if names_itself.get() => evaluate(Some(value)),
                result => result,
            };
            let value = match result {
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
                Err(Failure::At(message, span)) if message.warning.is_none() => {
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
                match arguments.is_empty().then(|| (self.constant)(*name)) {
                    Some(Some(value)) => return value,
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
        match crate::functions::apply(functions, self.symbols, name, arguments)?[..] {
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
