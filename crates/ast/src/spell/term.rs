//! Terms, symbols and atoms.

use founded_session::SymbolValue;
use founded_syntax::spell_variable;
use founded_syntax::tree::{BinaryOperator, UnaryOperator};
use smallvec::{SmallVec, smallvec};

use super::{Obstacle, Speller, Spelt};
use crate::codes::{BINARY_OPERATORS, UNARY_OPERATORS};
use crate::print::{shared_function, when};
use crate::{Form, Node};

impl Speller {
    pub(super) fn term(&mut self, term: &Node) -> Spelt {
        self.operand(term, 0)
    }

    pub(super) fn terms(&mut self, terms: &[Node]) -> Spelt {
        self.list(terms, ",", Self::term)
    }

    /// In brackets if its operator binds more loosely than this.
    fn operand(&mut self, term: &Node, loosest: u8) -> Spelt {
        self.visit(term, |this, form| match form {
            Form::Variable { name, .. } => this.put(&spell_variable(name)),
            Form::SymbolicTerm { symbol, .. } => this.symbol(symbol, false),
            Form::UnaryOperation {
                operator_type,
                argument,
                ..
            } => match this.code(&UNARY_OPERATORS, *operator_type)? {
                (UnaryOperator::Absolute, bar) => {
                    this.enclosed(bar, bar, |this| this.term(argument))
                }
                (_, sign) => this.enclosed(sign, "", |this| this.operand(argument, u8::MAX)),
            },
            Form::BinaryOperation {
                operator_type,
                left,
                right,
                ..
            } => {
                let (operator, sign) = this.code(&BINARY_OPERATORS, *operator_type)?;
                this.infix(left, (Some(operator), sign), right, loosest)
            }
            Form::Interval { left, right, .. } => this.infix(left, (None, ".."), right, loosest),
            Form::Function {
                name,
                arguments,
                external: 0,
                ..
            } if name.is_empty() => {
                let close = if arguments.len() == 1 { ",)" } else { ")" };
                this.enclosed("(", close, |this| this.terms(arguments))
            }
            Form::Function {
                name,
                arguments,
                external,
                ..
            } => {
                this.put(when(*external != 0, "@"))?;
                this.function(name, arguments)
            }
            Form::Pool { arguments, .. } => match shared_function(arguments) {
                _ if arguments.is_empty() => Err(Obstacle::Pool),
                Some((name, external)) if !name.is_empty() => {
                    this.put(when(external != 0, "@"))?;
                    this.pooled_function(&name, arguments)
                }
                _ => this.enclosed("(", ")", |this| this.list(arguments, ";", Self::term)),
            },
            _ => this.unexpected("a term", form),
        })
    }

    /// An interval has no operator.
    fn infix(
        &mut self,
        left: &Node,
        (operator, sign): (Option<BinaryOperator>, &str),
        right: &Node,
        loosest: u8,
    ) -> Spelt {
        let precedence = operator.map_or(0, BinaryOperator::precedence);
        let groups_right = operator == Some(BinaryOperator::Power);
        let is_loose = precedence < loosest;
        self.enclosed(when(is_loose, "("), when(is_loose, ")"), |this| {
            this.operand(left, precedence + u8::from(groups_right))?;
            this.put(sign)?;
            this.operand(right, precedence + u8::from(!groups_right))
        })
    }

    fn function(&mut self, name: &str, arguments: &[Node]) -> Spelt {
        self.name(name)?;
        match arguments {
            [] => Ok(()),
            _ => self.enclosed("(", ")", |this| this.terms(arguments)),
        }
    }

    fn pooled_function(&mut self, name: &str, functions: &[Node]) -> Spelt {
        self.name(name)?;
        self.enclosed("(", ")", |this| {
            this.list(functions, ";", |this, function| {
                this.visit(function, |this, form| match form {
                    Form::Function { arguments, .. } => this.terms(arguments),
                    _ => this.unexpected("a function", form),
                })
            })
        })
    }

    /// In a theory term, a minus is a function and not an operator, which would need a definition.
    pub(super) fn symbol(&mut self, symbol: &SymbolValue, in_theory: bool) -> Spelt {
        let mut waiting: SmallVec<[Result<&SymbolValue, &str>; 8]> = smallvec![Ok(symbol)];
        while let Some(next) = waiting.pop() {
            let symbol = match next {
                Ok(symbol) => symbol,
                Err(punctuation) => {
                    self.put(punctuation)?;
                    continue;
                }
            };
            if symbol.is_negated() || symbol.as_integer().is_some_and(i64::is_negative) {
                self.put(if in_theory { "`-`(" } else { "-" })?;
                waiting.push(Err(when(in_theory, ")")));
            }
            match (symbol.as_integer(), symbol.name(), symbol.arguments()) {
                (Some(value), ..) => self.out.show(value.unsigned_abs())?,
                (_, None, _) => self.out.show(symbol)?,
                (_, Some(""), []) => self.put("()")?,
                (_, Some(name), []) => self.name(name)?,
                (_, Some(name), arguments) => {
                    if !name.is_empty() {
                        self.name(name)?;
                    }
                    let is_single = name.is_empty() && arguments.len() == 1;
                    waiting.push(Err(if is_single { ",)" } else { ")" }));
                    for (place, argument) in arguments.iter().enumerate().rev() {
                        waiting.extend([Ok(argument), Err(if place == 0 { "(" } else { "," })]);
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn symbolic_atom(&mut self, atom: &Node) -> Spelt {
        self.visit(atom, |this, form| match form {
            Form::SymbolicAtom { symbol } => this.atom(symbol, false),
            _ => this.unexpected("a SymbolicAtom", form),
        })
    }

    /// A term that names an atom, under so far an odd or even number of classical negations.
    pub(super) fn atom(&mut self, term: &Node, is_negated: bool) -> Spelt {
        let (minus, negation) = (
            when(is_negated, "-"),
            UNARY_OPERATORS.number(UnaryOperator::Minus),
        );
        self.visit(term, |this, form| match form {
            Form::Function {
                name,
                arguments,
                external: 0,
                ..
            } if !name.is_empty() => {
                this.put(minus)?;
                this.function(name, arguments)
            }
            Form::UnaryOperation {
                operator_type,
                argument,
                ..
            } if *operator_type == negation => this.atom(argument, !is_negated),
            Form::SymbolicTerm { symbol, .. } => match symbol.name() {
                None | Some("") => Err(this.invalid(&format!("expected an atom, found {symbol}"))),
                Some(name) if is_negated => {
                    let arguments = symbol.arguments().iter().cloned();
                    this.symbol(
                        &SymbolValue::function(name, !symbol.is_negated(), arguments),
                        false,
                    )
                }
                Some(_) => this.symbol(symbol, false),
            },
            Form::Pool { arguments, .. } => match shared_function(arguments) {
                Some((name, 0)) if !name.is_empty() => {
                    this.put(minus)?;
                    this.pooled_function(&name, arguments)
                }
                _ => Err(Obstacle::Pool),
            },
            _ => this.unexpected("an atom", form),
        })
    }
}
