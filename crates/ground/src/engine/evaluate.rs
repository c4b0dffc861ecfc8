//! Evaluates and matches terms under the current values. `None` means undefined.

use founded_program::Symbol;
use founded_syntax::tree::UnaryOperator;

use super::Engine;
use crate::arithmetic;
use crate::functions::{apply, with_atoms};
use crate::plan::Pattern;
use crate::term::{Linear, Operation, Operator, Term};

impl Engine<'_, '_> {
    #[inline(always)]
    pub fn evaluate(&mut self, term: &Term) -> Option<Symbol> {
        match *term {
            Term::Variable(variable) => Some(self.values[variable]),
            Term::Value(value) => Some(value),
            _ => self.evaluate_compound(term),
        }
    }

    fn evaluate_compound(&mut self, term: &Term) -> Option<Symbol> {
        match term {
            Term::Function(function) => {
                let first = self.arguments.len();
                let value = self.push_arguments(&function.arguments).then(|| {
                    let arguments = &self.arguments[first..];
                    self.program
                        .symbols
                        .function(function.name, function.negated, arguments)
                });
                self.arguments.truncate(first);
                value
            }
            Term::Operation(operation) => {
                let first = self.evaluate(&operation.operands[0])?;
                let result = match operation.operator {
                    Operator::Unary(operator) => {
                        arithmetic::unary(operator, first, &mut self.program.symbols)
                    }
                    Operator::Binary(operator) => {
                        let second = self.evaluate(&operation.operands[1])?;
                        arithmetic::binary(operator, first, second, &mut self.program.symbols)
                    }
                    Operator::Interval | Operator::Call(_) => {
                        unreachable!("they are literals by now")
                    }
                };
                result
                    .map_err(|fault| self.report(operation.span, fault))
                    .ok()
            }
            Term::Value(_) | Term::Variable(_) => self.evaluate(term),
        }
    }

    #[inline(always)]
    fn push_arguments(&mut self, terms: &[Term]) -> bool {
        for term in terms {
            let Some(value) = self.evaluate(term) else {
                return false;
            };
            self.arguments.push(value);
        }
        true
    }

    /// Replaces [`Self::arguments`] by the terms' values. False if one is undefined.
    #[inline(always)]
    pub fn set_arguments(&mut self, terms: &[Term]) -> bool {
        self.arguments.clear();
        self.push_arguments(terms)
    }

    /// The integers of an interval.
    pub(super) fn interval(&mut self, interval: &Operation) -> Option<std::ops::Range<i128>> {
        let mut end = |index: usize| {
            let value = self.evaluate(&interval.operands[index])?;
            let value = arithmetic::integer(value, &self.program.symbols);
            value
                .map_err(|fault| self.report(interval.span, fault))
                .ok()
                .map(i128::from)
        };
        Some(end(0)?..end(1)? + 1)
    }

    pub(super) fn call(&mut self, call: &Operation) -> Option<Vec<Symbol>> {
        let Operator::Call(name) = call.operator else {
            unreachable!("an interval is not planned as a call");
        };
        self.set_arguments(&call.operands).then_some(())?;
        let calls = self.calls.as_deref_mut();
        let values = with_atoms(
            calls,
            &mut self.world,
            self.program,
            |functions, symbols| apply(functions, symbols, name, &self.arguments),
        );
        values
            .map_err(|error| self.fail(Some(call.span), *error))
            .ok()
    }

    #[inline]
    pub(super) fn matches(&mut self, pattern: &Pattern, value: Symbol) -> bool {
        match *pattern {
            Pattern::Any => true,
            Pattern::Bind(variable) => {
                self.values[variable] = value;
                true
            }
            _ => self.matches_compound(pattern, value),
        }
    }

    fn matches_compound(&mut self, pattern: &Pattern, value: Symbol) -> bool {
        match pattern {
            Pattern::Equal(term) => self.evaluate(term) == Some(value),
            Pattern::Function(signature, patterns) => {
                patterns.iter().enumerate().all(|(index, pattern)| {
                    let argument = self
                        .program
                        .symbols
                        .arguments_of(value, *signature)
                        .map(|arguments| arguments[index]);
                    argument.is_some_and(|argument| self.matches(pattern, argument))
                })
            }
            Pattern::Linear(linear) => self.solve(linear, value).is_some(),
            Pattern::Negation(pattern) => {
                let opposite =
                    arithmetic::unary(UnaryOperator::Minus, value, &mut self.program.symbols);
                if matches!(opposite, Err(arithmetic::Fault::Overflow)) {
                    self.overflow();
                }
                opposite.is_ok_and(|opposite| self.matches(pattern, opposite))
            }
            Pattern::Any | Pattern::Bind(_) => self.matches(pattern, value),
        }
    }

    #[cold]
    pub(super) fn overflow(&mut self) {
        self.fail(
            None,
            arithmetic::Fault::Overflow.explain(&self.program.symbols),
        );
    }

    fn solve(&mut self, linear: &Linear, value: Symbol) -> Option<()> {
        let value = arithmetic::integer(value, &self.program.symbols).ok()?;
        let (product, factor) = (
            i128::from(value) - i128::from(linear.offset),
            i128::from(linear.factor),
        );
        let solution = match factor {
            1 => product,
            _ => (product % factor == 0).then(|| product / factor)?,
        };
        let Ok(solution) = i64::try_from(solution) else {
            self.overflow();
            return None;
        };
        self.values[linear.variable] = self.program.symbols.integer(solution);
        Some(())
    }
}
