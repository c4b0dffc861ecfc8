//! Terms and atoms. Each function returns one result for each way to take the pools.

use founded_program::{Name, Signature, memory};
use founded_syntax::Span;
use founded_syntax::tree::{self, BinaryOperator, Comparison, TermKind};

use super::{Statement, VariableKind};
use crate::rule::{Atom, Literal};
use crate::term::{Operator, Term, Variable};

impl Statement<'_, '_> {
    pub(super) fn term(&mut self, term: &tree::Term) -> Vec<Term> {
        let (operator, operands) = match &term.kind {
            TermKind::Value(value) => return vec![Term::Value(*value)],
            TermKind::Variable(name) => {
                return vec![Term::Variable(self.named_variable(*name, term.span))];
            }
            TermKind::Anonymous => {
                let variable = self.new_variable(VariableKind::Anonymous(term.span));
                return vec![Term::Variable(variable)];
            }
            TermKind::Pool(terms) => {
                return terms.iter().flat_map(|term| self.term(term)).collect();
            }
            TermKind::Function(name, pool) => {
                let lists = self.pool(pool).into_iter();
                return lists
                    .map(|list| self.function(*name, list, term.span))
                    .collect();
            }
            TermKind::Call(name, pool) => (Operator::Call(*name), self.pool(pool)),
            TermKind::Unary(operator, operand) => (
                Operator::Unary(*operator),
                self.terms(std::slice::from_ref(operand)),
            ),
            TermKind::Binary(operator, operands) => {
                (Operator::Binary(*operator), self.terms(&operands[..]))
            }
            TermKind::Interval(operands) => (Operator::Interval, self.terms(&operands[..])),
        };
        let symbols = &mut self.shared.program.symbols;
        let operation = |operands| Term::operation(operator, operands, term.span, symbols);
        operands.into_iter().map(operation).collect()
    }

    pub(super) fn terms(&mut self, terms: &[tree::Term]) -> Vec<Vec<Term>> {
        self.product(terms, Self::term)
    }

    pub(super) fn pool(&mut self, pool: &tree::ArgumentPool) -> Vec<Vec<Term>> {
        match &pool[..] {
            [] => vec![Vec::new()],
            [terms] => self.terms(terms),
            _ => pool.iter().flat_map(|terms| self.terms(terms)).collect(),
        }
    }

    pub(super) fn named_variable(&mut self, name: Name, span: Span) -> Variable {
        self.occurrences.push((name, span));
        *self.by_name.entry(name).or_insert_with(|| {
            self.variables.push(VariableKind::Named(name));
            self.variables.len() - 1
        })
    }

    fn function(&mut self, name: Name, arguments: Vec<Term>, span: Span) -> Term {
        let symbols = &mut self.shared.program.symbols;
        match self.constants.get(&name).filter(|_| arguments.is_empty()) {
            None => Term::function(name, false, arguments, symbols),
            Some(&Some(value)) => Term::Value(value),
            // An undefined constant is undefined wherever it is used, as its name plus 0 is.
            Some(None) => {
                let operands = [symbols.function(name, false, &[]), symbols.integer(0)];
                let add = Operator::Binary(BinaryOperator::Add);
                Term::operation(add, operands.map(Term::Value).into(), span, symbols)
            }
        }
    }

    /// Each atom comes with the literals that range over its intervals and calls.
    pub(super) fn atom(&mut self, atom: &tree::Atom) -> Vec<(Atom, Vec<Literal>)> {
        let lists = self.pool(&atom.arguments).into_iter();
        let atoms = lists.map(|mut arguments| {
            memory::expect(memory::SMALL_BLOCK);
            let signature = Signature {
                name: atom.name,
                arity: arguments.len() as u32,
                negated: atom.negated,
            };
            let relation = self.shared.store.named(signature, self.shared.program);
            let mut ranges = Vec::new();
            self.hoist(&mut arguments, &mut ranges);
            (Atom::new(relation, arguments, atom.span), ranges)
        });
        atoms.collect()
    }

    /// Replaces each interval and call by a variable that ranges over its values.
    pub(super) fn hoist(&mut self, terms: &mut [Term], literals: &mut Vec<Literal>) {
        for term in terms {
            self.hoist(term.children_mut(), literals);
            if let Term::Operation(operation) = term
                && matches!(operation.operator, Operator::Interval | Operator::Call(_))
            {
                let variable = self.new_variable(VariableKind::Invented);
                literals.push(Literal::Member(variable, operation.clone()));
                *term = Term::Variable(variable);
            }
        }
    }

    /// Replaces arithmetic that cannot be matched by a variable that is compared with it.
    pub(super) fn extract_arithmetic(&mut self, terms: &mut [Term], literals: &mut Vec<Literal>) {
        for term in terms {
            match term {
                Term::Function(function) => {
                    self.extract_arithmetic(&mut function.arguments, literals)
                }
                Term::Operation(_) if !term.is_invertible(&self.shared.program.symbols) => {
                    let variable = Term::Variable(self.new_variable(VariableKind::Invented));
                    let value = std::mem::replace(term, variable.clone());
                    literals.push(Literal::Compare(Comparison::Equal, variable, value));
                }
                _ => {}
            }
        }
    }
}
