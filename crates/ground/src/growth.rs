//! Finds recursive rules that may build ever larger terms. Termination is undecidable, so this
//! is an estimate: it trusts finite atoms, copied terms and comparisons, and takes sums to rise.

use founded_program::Symbols;
use founded_syntax::tree::{BinaryOperator, Comparison};

use crate::binding::bind_all;
use crate::rule::{Atom, Element, Literal, Rule, Status};
use crate::term::{Operator, Term, Variable};

struct Analysis<'a> {
    symbols: &'a Symbols,
    literals: &'a [Literal],
    /// The variables that get their values without the recursive atoms.
    is_finite: Vec<bool>,
}

fn is_recursive(literal: &Literal) -> bool {
    let mut is_recursive = false;
    literal.visit_atoms(&mut |atom, is_positive| {
        is_recursive |= is_positive && atom.status == Status::Recursive;
    });
    is_recursive
}

/// Whether matching `term` shows that `part` is a piece of its value.
fn contains(term: &Term, part: &Term) -> bool {
    term == part
        || matches!(term, Term::Function(_))
            && term.children().iter().any(|child| contains(child, part))
}

impl Analysis<'_> {
    fn arguments(&self) -> impl Iterator<Item = &Term> {
        let atoms = self.literals.iter().filter_map(Literal::recursive_atom);
        atoms.flat_map(|atom| &atom.arguments)
    }

    /// Each equation and comparison as `left comparison right`, both ways round.
    fn comparisons(&self) -> impl Iterator<Item = (&Term, Comparison, &Term)> {
        let both = self.literals.iter().filter_map(|literal| match literal {
            Literal::Compare(comparison, left, right) => Some([
                (left, *comparison, right),
                (right, comparison.mirrored(), left),
            ]),
            _ => None,
        });
        both.flatten()
    }

    /// Whether a comparison with a finite term keeps the variable from rising, or from falling.
    fn is_limited(&self, variable: Variable, upwards: bool) -> bool {
        self.comparisons().any(|(left, comparison, right)| {
            left.linear(self.symbols).is_some_and(|linear| {
                let rises = upwards == (linear.factor > 0);
                let escape = if rises {
                    std::cmp::Ordering::Greater
                } else {
                    std::cmp::Ordering::Less
                };
                // All integers lie on one side of any other term, such as a constant left undefined.
                let is_numeric = !matches!(right, Term::Value(_) | Term::Function(_))
                    || right.integer(self.symbols).is_some();
                linear.variable == variable
                    && (is_numeric || comparison == Comparison::Equal)
                    && !comparison.accepts(escape)
                    && right.is_bound(&self.is_finite)
            })
        })
    }

    /// `through` holds the variables whose defining equations are being followed.
    fn is_tame(&self, term: &Term, through: &mut Vec<Variable>) -> bool {
        if term.is_bound(&self.is_finite)
            || self.arguments().any(|argument| contains(argument, term))
        {
            return true;
        }
        match term {
            &Term::Variable(variable) => self.is_tame_variable(variable, through),
            Term::Operation(operation) => match (operation.operator, term.linear(self.symbols)) {
                (Operator::Binary(BinaryOperator::Remainder), _) => {
                    operation.operands[1].is_bound(&self.is_finite)
                }
                (Operator::Binary(BinaryOperator::Divide), _) => {
                    self.is_tame(&operation.operands[0], through)
                }
                (_, Some(linear)) if linear.factor > 0 => {
                    let upwards = linear.factor > 1 || linear.offset > 0;
                    self.is_limited(linear.variable, upwards)
                        && self.is_tame(&Term::Variable(linear.variable), through)
                }
                _ => {
                    let may_fall = matches!(
                        operation.operator,
                        Operator::Binary(BinaryOperator::Subtract)
                    );
                    let mut is_tame = true;
                    term.visit_variables(&mut |variable| {
                        is_tame &= self.is_finite[variable] || self.is_limited(variable, !may_fall);
                    });
                    is_tame
                }
            },
            _ => false,
        }
    }

    fn is_tame_variable(&self, variable: Variable, through: &mut Vec<Variable>) -> bool {
        if through.contains(&variable) || through.len() > 8 {
            return false;
        }
        let this = Term::Variable(variable);
        // `p(X) :- p(X+1)` falls; anything else that is limited is taken to rise towards its limit.
        let shift = self
            .arguments()
            .filter_map(|argument| argument.linear(self.symbols))
            .find(|linear| linear.variable == variable);
        let mut equations = self
            .comparisons()
            .filter(|one| one.1 == Comparison::Equal && contains(one.0, &this));
        let step = self
            .comparisons()
            .find(|one| one.1 == Comparison::Equal && *one.0 == this);
        let step = step
            .and_then(|one| one.2.linear(self.symbols))
            .map(|linear| linear.offset);
        let falls = shift
            .map(|linear| -linear.offset.signum())
            .or(step)
            .is_some_and(|step| step < 0);
        through.push(variable);
        let is_tame =
            self.is_limited(variable, !falls) || equations.any(|one| self.is_tame(one.2, through));
        through.pop();
        is_tame
    }
}

fn grows<'a>(
    atoms: impl IntoIterator<Item = &'a Atom>,
    literals: &[Literal],
    rule: &Rule,
    symbols: &Symbols,
) -> bool {
    if !literals.iter().any(is_recursive) {
        return false;
    }
    let others: Vec<Literal> = literals
        .iter()
        .filter(|literal| !is_recursive(literal))
        .cloned()
        .collect();
    let mut is_finite = vec![false; rule.variables];
    bind_all(&others, &mut is_finite, symbols);
    let analysis = Analysis {
        symbols,
        literals,
        is_finite,
    };
    let mut arguments = atoms.into_iter().flat_map(|atom| &atom.arguments);
    !arguments.all(|argument| analysis.is_tame(argument, &mut Vec::new()))
}

/// The statuses of the rule's atoms must have been set.
pub(crate) fn may_grow(rule: &Rule, symbols: &Symbols) -> bool {
    let plain = rule.head.derived_outside_elements();
    let in_element = |element: &Element| {
        let literals: Vec<_> = rule
            .body
            .iter()
            .chain(element.literals())
            .cloned()
            .collect();
        grows(&element.atoms, &literals, rule, symbols)
    };
    grows(plain, &rule.body, rule, symbols) || rule.head.elements().iter().any(in_element)
}
