//! Makes variables safe that linear comparisons confine to an interval, as in `p(X) :- 1<X<4.`

use std::collections::BTreeMap;

use founded_program::Symbols;
use founded_syntax::Span;
use founded_syntax::tree::{BinaryOperator, Comparison, UnaryOperator};

use crate::rule::Literal;
use crate::term::{Operation, Operator, Term, Variable};

/// Bounds that still move after this many rounds, as for `X<Y, Y<X`, are taken as they are.
const ROUNDS: usize = 1000;

/// `sum of factor * variable, plus constant, >= 0`
#[derive(Default)]
struct Inequality {
    factors: BTreeMap<Variable, i128>,
    constant: i128,
}

impl Inequality {
    /// `greater >= smaller + gap`, if both are linear.
    fn new(greater: &Term, smaller: &Term, gap: i128, symbols: &Symbols) -> Option<Self> {
        let mut inequality = Self::default();
        inequality.add(greater, 1, symbols)?;
        inequality.add(smaller, -1, symbols)?;
        inequality.constant = inequality.constant.checked_sub(gap)?;
        inequality.factors.retain(|_, factor| *factor != 0);
        Some(inequality)
    }

    fn add(&mut self, term: &Term, scale: i128, symbols: &Symbols) -> Option<()> {
        let scaled = |term: &Term| i128::from(term.integer(symbols)?).checked_mul(scale);
        let operation = match term {
            Term::Variable(variable) => {
                let factor = self.factors.entry(*variable).or_default();
                *factor = factor.checked_add(scale)?;
                return Some(());
            }
            Term::Operation(operation) => operation,
            _ => {
                self.constant = self.constant.checked_add(scaled(term)?)?;
                return Some(());
            }
        };
        match (operation.operator, &operation.operands[..]) {
            (Operator::Unary(UnaryOperator::Minus), [operand]) => {
                self.add(operand, scale.checked_neg()?, symbols)
            }
            (Operator::Binary(BinaryOperator::Add), [left, right]) => {
                self.add(left, scale, symbols)?;
                self.add(right, scale, symbols)
            }
            (Operator::Binary(BinaryOperator::Subtract), [left, right]) => {
                self.add(left, scale, symbols)?;
                self.add(right, scale.checked_neg()?, symbols)
            }
            (Operator::Binary(BinaryOperator::Multiply), [left, right]) => match scaled(left) {
                Some(scale) => self.add(right, scale, symbols),
                None => self.add(left, scaled(right)?, symbols),
            },
            _ => None,
        }
    }

    /// The bound on one variable that the bounds on the others imply.
    fn imply(&self, variable: Variable, bounds: &Bounds) -> Option<i64> {
        let mut most = self.constant;
        for (&other, &factor) in self.factors.iter().filter(|entry| *entry.0 != variable) {
            let extreme = i128::from(*bounds.get(&(other, factor > 0))?);
            most = most.checked_add(factor.checked_mul(extreme)?)?;
        }
        let factor = self.factors[&variable];
        let quotient = most.div_euclid(factor.checked_abs()?);
        i64::try_from(quotient.checked_mul(-factor.signum())?).ok()
    }
}

/// By variable, and by whether the bound is the upper one.
type Bounds = BTreeMap<(Variable, bool), i64>;

fn inequalities(literal: &Literal, symbols: &Symbols) -> [Option<Inequality>; 2] {
    let at_least = |greater, smaller, gap| Inequality::new(greater, smaller, gap, symbols);
    match literal {
        Literal::Compare(comparison, left, right) => match comparison {
            Comparison::Less => [at_least(right, left, 1), None],
            Comparison::LessEqual => [at_least(right, left, 0), None],
            Comparison::Greater => [at_least(left, right, 1), None],
            Comparison::GreaterEqual => [at_least(left, right, 0), None],
            Comparison::Equal => [at_least(left, right, 0), at_least(right, left, 0)],
            Comparison::NotEqual => [None, None],
        },
        Literal::Member(variable, operation) if operation.operator == Operator::Interval => {
            let variable = Term::Variable(*variable);
            [
                Inequality::new(&variable, &operation.operands[0], 0, symbols),
                Inequality::new(&operation.operands[1], &variable, 0, symbols),
            ]
        }
        _ => [None, None],
    }
}

/// `None` if the inequalities contradict each other.
fn propagate(inequalities: &[Inequality]) -> Option<Bounds> {
    let mut bounds = Bounds::new();
    for _ in 0..ROUNDS {
        let mut changed = false;
        for inequality in inequalities {
            if inequality.factors.is_empty() && inequality.constant < 0 {
                return None;
            }
            for (&variable, &factor) in &inequality.factors {
                let Some(bound) = inequality.imply(variable, &bounds) else {
                    continue;
                };
                let is_upper = factor < 0;
                let is_beyond = |other: &i64| {
                    if is_upper {
                        bound < *other
                    } else {
                        bound > *other
                    }
                };
                if bounds.get(&(variable, !is_upper)).is_some_and(is_beyond) {
                    return None;
                }
                if bounds.get(&(variable, is_upper)).is_none_or(is_beyond) {
                    bounds.insert((variable, is_upper), bound);
                    changed = true;
                }
            }
        }
        if !changed {
            break;
        }
    }
    Some(bounds)
}

/// Adds an interval for each of the variables that has both bounds.
pub(super) fn add_ranges(
    literals: &mut Vec<Literal>,
    outer: &[Literal],
    variables: &[Variable],
    span: Span,
    symbols: &mut Symbols,
) {
    let all = literals.iter().chain(outer);
    let all: Vec<_> = all
        .flat_map(|literal| inequalities(literal, symbols))
        .flatten()
        .collect();
    let bounds = propagate(&all);
    for &variable in variables {
        let range = match &bounds {
            Some(bounds) => {
                [false, true].map(|is_upper| bounds.get(&(variable, is_upper)).copied())
            }
            None if all.iter().any(|one| one.factors.contains_key(&variable)) => [Some(1), Some(0)],
            None => continue,
        };
        if let [Some(low), Some(high)] = range {
            let operation = Operation {
                operator: Operator::Interval,
                operands: [low, high]
                    .map(|end| Term::Value(symbols.integer(end)))
                    .into(),
                span,
            };
            literals.push(Literal::Member(variable, Box::new(operation)));
        }
    }
}
