//! Formulas as heads.

use founded_syntax::tree::{self, BodyLiteral, Formula, LiteralKind, Sign};

use super::head::Heads;
use super::{Statement, flatten};
use crate::Mode;
use crate::rule::{Head, HeadKind, Role};

/// Replaces each atom by its place in `atoms`.
fn number<'a>(
    formula: &'a Formula<tree::Atom>,
    role: Role,
    atoms: &mut Vec<(&'a tree::Atom, Role)>,
) -> Formula<usize> {
    let mut all = |operands: &'a [Formula<tree::Atom>]| {
        operands
            .iter()
            .map(|operand| number(operand, role, atoms))
            .collect()
    };
    match formula {
        Formula::Boolean(value) => Formula::Boolean(*value),
        Formula::And(operands) => Formula::And(all(operands)),
        Formula::Or(operands) => Formula::Or(all(operands)),
        Formula::Atom(atom) => {
            atoms.push((atom, role));
            Formula::Atom(atoms.len() - 1)
        }
        Formula::Not(operand) => Formula::Not(Box::new(number(operand, Role::Negated, atoms))),
        Formula::Implies(sides) => {
            let inner = if role == Role::Negated {
                role
            } else {
                Role::InAntecedent
            };
            let antecedent = number(&sides[0], inner, atoms);
            Formula::Implies(Box::new([antecedent, number(&sides[1], role, atoms)]))
        }
        Formula::Equivalent(sides) => {
            let role = if role == Role::Derived {
                Role::Both
            } else {
                role
            };
            let left = number(&sides[0], role, atoms);
            Formula::Equivalent(Box::new([left, number(&sides[1], role, atoms)]))
        }
    }
}

fn literal_as_formula(literal: &tree::Literal) -> Option<Formula<tree::Atom>> {
    let plain = match &literal.kind {
        LiteralKind::Atom(atom) => Formula::Atom(atom.clone()),
        LiteralKind::Boolean(value) => Formula::Boolean(*value),
        LiteralKind::Chain(..) => return None,
    };
    let not = |formula| Formula::Not(Box::new(formula));
    Some(match literal.sign {
        Sign::Positive => plain,
        Sign::Not => not(plain),
        Sign::NotNot => not(not(plain)),
    })
}

impl Statement<'_, '_> {
    pub(super) fn formula(&mut self, formula: &Formula<tree::Atom>) -> Heads {
        let mut atoms = Vec::new();
        let formula = number(formula, Role::Derived, &mut atoms);
        let roles: Vec<Role> = atoms.iter().map(|atom| atom.1).collect();
        let lists = self.product(atoms, |this, (atom, _)| this.atom(atom));
        let heads = lists.into_iter().map(|atoms| {
            let (atoms, ranges) = atoms.into_iter().unzip();
            let kind = HeadKind::Formula(Box::new((formula.clone(), roles.clone())));
            (Head::new(kind, atoms), flatten(ranges))
        });
        heads.collect()
    }

    /// Ground rules have no `not` in heads and no `not not`, so to stay as written such a rule
    /// has to become a formula.
    pub(super) fn as_formula(&self, rule: &tree::Rule) -> Option<tree::Rule> {
        let tree::Head::Disjunction(elements) = &rule.head else {
            return None;
        };
        if self.shared.mode != Mode::Verbatim || self.written.has_variables {
            return None;
        }
        let (mut premises, mut body) = (Vec::new(), Vec::new());
        for literal in &rule.body {
            let premise = match literal {
                BodyLiteral::Plain(plain) if plain.sign == Sign::NotNot => {
                    literal_as_formula(plain)
                }
                _ => None,
            };
            match premise {
                Some(premise) => premises.push(premise),
                None => body.push(literal.clone()),
            }
        }
        let is_positive = |element: &tree::Conditional| element.literal.sign == Sign::Positive;
        if premises.is_empty() && elements.iter().all(is_positive) {
            return None;
        }
        let disjuncts = elements.iter().map(|element| {
            literal_as_formula(&element.literal).filter(|_| element.condition.is_empty())
        });
        let mut formula = Formula::Or(disjuncts.collect::<Option<_>>()?);
        if !premises.is_empty() {
            formula = Formula::Implies(Box::new([Formula::And(premises), formula]));
        }
        let head = tree::Head::Formula(formula);
        Some(tree::Rule { head, body })
    }
}
