//! The instance at hand, and terms under its values. `None` means that a term is undefined.

use founded_program::memory;
use founded_program::{Literal, Symbol, Symbols};
use founded_syntax::tree::UnaryOperator;

use crate::arithmetic;
use crate::meter::Meter;
use crate::plan::{MemoKey, Pattern};
use crate::term::{Linear, Operation, Operator, Term, Variable};

/// Which matches are still wanted after this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    All,
    /// None with the same results.
    OtherResults,
    None,
}

#[derive(Debug, Default)]
pub(super) struct CurrentInstance {
    /// The values of the current rule's variables.
    pub values: Vec<Symbol>,
    /// The ground literals so far.
    pub body: Vec<Literal>,
    /// The arguments of the atom at hand.
    pub arguments: Vec<Symbol>,
}

impl CurrentInstance {
    /// An instance with an empty body makes all others with its head redundant.
    #[inline(always)]
    pub fn next_unless_certain(&self) -> Next {
        if self.body.is_empty() {
            Next::OtherResults
        } else {
            Next::All
        }
    }

    pub fn copy_body(&self) -> Vec<Literal> {
        memory::expect(memory::SMALL_BLOCK + size_of_val(&self.body[..]));
        self.body.clone()
    }

    pub fn key(&self, variables: &[Variable]) -> MemoKey {
        variables
            .iter()
            .map(|&variable| self.values[variable])
            .collect()
    }

    #[inline(always)]
    pub fn evaluate(
        &mut self,
        term: &Term,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> Option<Symbol> {
        match *term {
            Term::Variable(variable) => Some(self.values[variable]),
            Term::Value(value) => Some(value),
            _ => self.evaluate_compound(term, symbols, meter),
        }
    }

    fn evaluate_compound(
        &mut self,
        term: &Term,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> Option<Symbol> {
        match term {
            Term::Function(function) => {
                let first = self.arguments.len();
                let value = self
                    .push_arguments(&function.arguments, symbols, meter)
                    .then(|| {
                        let arguments = &self.arguments[first..];
                        symbols.function(function.name, function.negated, arguments)
                    });
                self.arguments.truncate(first);
                value
            }
            Term::Operation(operation) => {
                let first = self.evaluate(&operation.operands[0], symbols, meter)?;
                let result = match operation.operator {
                    Operator::Unary(operator) => arithmetic::unary(operator, first, symbols),
                    Operator::Binary(operator) => {
                        let second = self.evaluate(&operation.operands[1], symbols, meter)?;
                        arithmetic::binary(operator, first, second, symbols)
                    }
                    Operator::Interval | Operator::Call(_) => {
                        unreachable!("they are literals by now")
                    }
                };
                result
                    .map_err(|fault| meter.report(operation.span, fault, symbols))
                    .ok()
            }
            Term::Value(_) | Term::Variable(_) => self.evaluate(term, symbols, meter),
        }
    }

    #[inline(always)]
    fn push_arguments(
        &mut self,
        terms: &[Term],
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> bool {
        for term in terms {
            let Some(value) = self.evaluate(term, symbols, meter) else {
                return false;
            };
            self.arguments.push(value);
        }
        true
    }

    /// Replaces [`Self::arguments`] by the terms' values. False if one is undefined.
    #[inline(always)]
    pub fn set_arguments(
        &mut self,
        terms: &[Term],
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.arguments.clear();
        self.push_arguments(terms, symbols, meter)
    }

    /// The integers of an interval.
    pub fn interval(
        &mut self,
        interval: &Operation,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> Option<std::ops::Range<i128>> {
        let mut end = |index: usize| {
            let value = self.evaluate(&interval.operands[index], symbols, meter)?;
            let value = arithmetic::integer(value, symbols);
            value
                .map_err(|fault| meter.report(interval.span, fault, symbols))
                .ok()
                .map(i128::from)
        };
        Some(end(0)?..end(1)? + 1)
    }

    #[inline]
    pub fn matches(
        &mut self,
        pattern: &Pattern,
        value: Symbol,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> bool {
        match *pattern {
            Pattern::Any => true,
            Pattern::Bind(variable) => {
                self.values[variable] = value;
                true
            }
            _ => self.matches_compound(pattern, value, symbols, meter),
        }
    }

    fn matches_compound(
        &mut self,
        pattern: &Pattern,
        value: Symbol,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> bool {
        match pattern {
            Pattern::Equal(term) => self.evaluate(term, symbols, meter) == Some(value),
            Pattern::Function(signature, patterns) => {
                patterns.iter().enumerate().all(|(index, pattern)| {
                    let argument = symbols
                        .arguments_of(value, *signature)
                        .map(|arguments| arguments[index]);
                    argument.is_some_and(|argument| self.matches(pattern, argument, symbols, meter))
                })
            }
            Pattern::Linear(linear) => self.solve(linear, value, symbols, meter).is_some(),
            Pattern::Negation(pattern) => {
                let opposite = arithmetic::unary(UnaryOperator::Minus, value, symbols);
                if matches!(opposite, Err(arithmetic::Fault::Overflow)) {
                    meter.overflow(symbols);
                }
                opposite.is_ok_and(|opposite| self.matches(pattern, opposite, symbols, meter))
            }
            Pattern::Any | Pattern::Bind(_) => self.matches(pattern, value, symbols, meter),
        }
    }

    fn solve(
        &mut self,
        linear: &Linear,
        value: Symbol,
        symbols: &mut Symbols,
        meter: &mut Meter<'_>,
    ) -> Option<()> {
        let value = arithmetic::integer(value, symbols).ok()?;
        let (product, factor) = (
            i128::from(value) - i128::from(linear.offset),
            i128::from(linear.factor),
        );
        let solution = match factor {
            1 => product,
            _ => (product % factor == 0).then(|| product / factor)?,
        };
        let Ok(solution) = i64::try_from(solution) else {
            meter.overflow(symbols);
            return None;
        };
        self.values[linear.variable] = symbols.integer(solution);
        Some(())
    }
}
