//! Terms after rewriting: no pools, numbered variables, and ground parts folded to symbols.

use founded_program::{Name, Signature, Symbol, Symbols};
use founded_syntax::Span;
use founded_syntax::tree::{BinaryOperator, UnaryOperator};

use crate::arithmetic;

/// An index into the values of one rule's instance.
pub(crate) type Variable = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Value(Symbol),
    Variable(Variable),
    Function(Box<Function>),
    Operation(Box<Operation>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    pub name: Name,
    pub negated: bool,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operation {
    pub operator: Operator,
    pub operands: Vec<Term>,
    pub span: Span,
}

/// Intervals and calls have many values. Rewriting moves them out of terms into literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Unary(UnaryOperator),
    Binary(BinaryOperator),
    Interval,
    Call(Name),
}

/// `factor * variable + offset`, with a factor other than 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Linear {
    pub variable: Variable,
    pub factor: i64,
    pub offset: i64,
}

impl Term {
    pub fn function(
        name: Name,
        negated: bool,
        arguments: Vec<Self>,
        symbols: &mut Symbols,
    ) -> Self {
        match arguments
            .iter()
            .map(Self::value)
            .collect::<Option<Vec<_>>>()
        {
            Some(values) => Self::Value(symbols.function(name, negated, &values)),
            None => Self::Function(Box::new(Function {
                name,
                negated,
                arguments,
            })),
        }
    }

    /// An operation that fails is left unfolded, to be reported if an instance reaches it.
    pub fn operation(
        operator: Operator,
        mut operands: Vec<Self>,
        span: Span,
        symbols: &mut Symbols,
    ) -> Self {
        let folded = match (operator, &mut operands[..]) {
            (Operator::Unary(UnaryOperator::Minus), [Self::Function(function)]) => {
                function.negated ^= true;
                return operands.remove(0);
            }
            (Operator::Unary(operator), &mut [Self::Value(operand)]) => {
                arithmetic::unary(operator, operand, symbols).ok()
            }
            (Operator::Binary(operator), &mut [Self::Value(left), Self::Value(right)]) => {
                arithmetic::binary(operator, left, right, symbols).ok()
            }
            _ => None,
        };
        let operation = Operation {
            operator,
            operands,
            span,
        };
        folded.map_or_else(|| Self::Operation(Box::new(operation)), Self::Value)
    }

    pub fn value(&self) -> Option<Symbol> {
        match *self {
            Self::Value(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn integer(&self, symbols: &Symbols) -> Option<i64> {
        arithmetic::integer(self.value()?, symbols).ok()
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Value(_) | Self::Variable(_) => &[],
            Self::Function(function) => &function.arguments,
            Self::Operation(operation) => &operation.operands,
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Value(_) | Self::Variable(_) => &mut [],
            Self::Function(function) => &mut function.arguments,
            Self::Operation(operation) => &mut operation.operands,
        }
    }

    pub fn visit_variables(&self, visit: &mut impl FnMut(Variable)) {
        if let Self::Variable(variable) = *self {
            visit(variable);
        }
        for child in self.children() {
            child.visit_variables(visit);
        }
    }

    pub fn rename(&mut self, rename: &mut impl FnMut(Variable) -> Variable) {
        if let Self::Variable(variable) = self {
            *variable = rename(*variable);
        }
        for child in self.children_mut() {
            child.rename(rename);
        }
    }

    /// Whether the term or any part of it passes the test.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub fn is_bound(&self, bound: &[bool]) -> bool {
        !self.any(&|part| matches!(*part, Self::Variable(variable) if !bound[variable]))
    }

    pub fn may_be_undefined(&self) -> bool {
        self.any(&|part| matches!(part, Self::Operation(_)))
    }

    /// Whether a part of it is arithmetic that fails whatever the variables are.
    pub fn is_never_defined(&self, symbols: &Symbols) -> bool {
        self.any(&|part| {
            let Self::Operation(operation) = part else {
                return false;
            };
            let integers = |operands: &[Self]| {
                operands
                    .iter()
                    .map(|operand| operand.integer(symbols))
                    .collect::<Vec<_>>()
            };
            let is_no_integer = |operand: &Self| {
                matches!(operand, Self::Value(_) | Self::Function(_))
                    && operand.integer(symbols).is_none()
            };
            match (operation.operator, &integers(&operation.operands)[..]) {
                (Operator::Call(_), _) => false,
                (
                    Operator::Binary(BinaryOperator::Divide | BinaryOperator::Remainder),
                    [Some(_), Some(0)],
                ) => true,
                _ => operation.operands.iter().any(is_no_integer),
            }
        })
    }

    /// The operand of a unary minus.
    pub fn negation(&self) -> Option<&Self> {
        match self {
            Self::Operation(operation)
                if operation.operator == Operator::Unary(UnaryOperator::Minus) =>
            {
                operation.operands.first()
            }
            _ => None,
        }
    }

    /// Whether a value of the term gives the values of its variables.
    pub fn is_invertible(&self, symbols: &Symbols) -> bool {
        match self {
            Self::Operation(_) => match self.negation() {
                Some(operand) => operand.is_invertible(symbols),
                None => self.linear(symbols).is_some(),
            },
            _ => self
                .children()
                .iter()
                .all(|child| child.is_invertible(symbols)),
        }
    }

    pub fn linear(&self, symbols: &Symbols) -> Option<Linear> {
        use BinaryOperator::{Add, Multiply, Subtract};
        let (inner, scale, shift) = match self {
            &Self::Variable(variable) => {
                return Some(Linear {
                    variable,
                    factor: 1,
                    offset: 0,
                });
            }
            Self::Operation(operation) => match (operation.operator, &operation.operands[..]) {
                (Operator::Unary(UnaryOperator::Minus), [operand]) => (operand, -1, 0),
                (Operator::Binary(operator), [left, right]) => {
                    match (operator, left.integer(symbols), right.integer(symbols)) {
                        (Add, None, Some(shift)) => (left, 1, shift),
                        (Add, Some(shift), None) => (right, 1, shift),
                        (Subtract, None, Some(shift)) => (left, 1, shift.checked_neg()?),
                        (Subtract, Some(shift), None) => (right, -1, shift),
                        (Multiply, None, Some(scale)) if scale != 0 => (left, scale, 0),
                        (Multiply, Some(scale), None) if scale != 0 => (right, scale, 0),
                        _ => return None,
                    }
                }
                _ => return None,
            },
            _ => return None,
        };
        let inner = inner.linear(symbols)?;
        Some(Linear {
            variable: inner.variable,
            factor: inner.factor.checked_mul(scale)?,
            offset: inner.offset.checked_mul(scale)?.checked_add(shift)?,
        })
    }
}

impl Function {
    pub fn signature(&self) -> Signature {
        Signature {
            name: self.name,
            arity: self.arguments.len() as u32,
            negated: self.negated,
        }
    }
}
