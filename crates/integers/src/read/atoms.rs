//! What each kind of theory atom states.

use founded_program::theory::{TheoryAtom, TheoryElements, TheoryTermId};
use founded_program::{Name, SymbolView};

use super::terms::{Evaluator, OVERFLOW, Read};
use crate::{Condition, Relation, Sum, Variable};

/// An element of `&show`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shown {
    Variable(Variable),
    Signature(Name, i64),
}

pub(super) enum Statement {
    Condition(Condition),
    /// Sums with their priorities.
    Costs(Vec<(i64, Sum)>),
    Show(Vec<Shown>),
}

impl Evaluator<'_> {
    pub fn statement(
        &mut self,
        name: &str,
        atom: &TheoryAtom,
        elements: &TheoryElements,
    ) -> Read<Statement> {
        let terms = atom.elements.iter().map(|&id| {
            let element = elements.get(id);
            match element.terms.first() {
                Some(&term) if element.condition.is_empty() => Ok(term),
                Some(&term) => Err(format!(
                    "the condition of {} in `&{name}` does not ground to facts",
                    self.quote(term)
                )),
                None => Err(format!("an element of `&{name}` is one term")),
            }
        });
        let terms: Vec<TheoryTermId> = terms.collect::<Read<_>>()?;
        let each = terms.iter().copied();
        let condition = match name {
            "diff" | "sum" | "nsum" => self.comparison(name, atom, &terms)?,
            "dom" => {
                let (_, right) = self.guard(name, atom)?;
                Condition::Within(self.linear(right)?, self.ranges(&terms)?)
            }
            "distinct" => {
                Condition::Distinct(each.map(|term| self.linear(term)).collect::<Read<_>>()?)
            }
            "disjoint" => {
                let tasks = each.map(|term| self.task(term));
                let mut tasks: Vec<_> = tasks.collect::<Read<_>>()?;
                tasks.retain(|task| task.1 > 0);
                Condition::Disjoint(tasks)
            }
            "minimize" | "maximize" => {
                let sign = if name == "minimize" { 1 } else { -1 };
                let costs = each.map(|term| self.cost(term, sign));
                return costs.collect::<Read<_>>().map(Statement::Costs);
            }
            _ => {
                let shown = each.map(|term| self.shown(term));
                return shown.collect::<Read<_>>().map(Statement::Show);
            }
        };
        Ok(Statement::Condition(condition))
    }

    fn guard(&self, name: &str, atom: &TheoryAtom) -> Read<(Relation, TheoryTermId)> {
        let guard = atom.guard.and_then(|(operator, right)| {
            let relation = Relation::from_operator(self.symbols.text(operator))?;
            (name != "dom" || relation == Relation::Equal).then_some((relation, right))
        });
        guard.ok_or_else(|| match name {
            "dom" => "`&dom` needs a variable, as in `&dom{1..9} = x`".to_owned(),
            _ => format!("`&{name}` needs a comparison, as in `&{name}{{x-y}} <= 3`"),
        })
    }

    fn require_linear(&self, sum: Sum, term: TheoryTermId) -> Read<Sum> {
        match sum.degree() {
            0 | 1 => Ok(sum),
            _ => Err(format!(
                "{} is not linear; only `&nsum` takes a product of variables",
                self.quote(term)
            )),
        }
    }

    fn linear(&mut self, term: TheoryTermId) -> Read<Sum> {
        let mut sum = self.sum(term)?;
        sum.normalise().ok_or(OVERFLOW)?;
        self.require_linear(sum, term)
    }

    fn comparison(
        &mut self,
        name: &str,
        atom: &TheoryAtom,
        terms: &[TheoryTermId],
    ) -> Read<Condition> {
        let (relation, right) = self.guard(name, atom)?;
        let mut total = Sum::default();
        for (&term, sign) in terms.iter().map(|term| (term, 1)).chain([(&right, -1)]) {
            let mut sum = self.sum(term)?;
            if name == "sum" {
                sum = self.require_linear(sum, term)?;
            }
            (sum.scaled(sign).and_then(|sum| total.add(sum))).ok_or(OVERFLOW)?;
        }
        total.normalise().ok_or(OVERFLOW)?;
        if name == "diff" && !total.is_difference() {
            return Err("this is not a difference: `&diff` must come to `u - v` and a number, while `&sum` takes any linear terms".into());
        }
        Ok(Condition::Compare(total, relation))
    }

    fn ranges(&mut self, terms: &[TheoryTermId]) -> Read<Vec<(i64, i64)>> {
        let mut ranges = Vec::new();
        for &term in terms {
            let [low, high] = self.operands(term, "..").unwrap_or([term; 2]);
            ranges.push((self.constant(low)?, self.constant(high)?));
        }
        ranges.retain(|range| range.0 <= range.1);
        ranges.sort_unstable();
        ranges.dedup_by(|later, earlier| {
            let is_joined = later.0 <= earlier.1.saturating_add(1);
            if is_joined {
                earlier.1 = earlier.1.max(later.1);
            }
            is_joined
        });
        Ok(ranges)
    }

    fn task(&mut self, term: TheoryTermId) -> Read<(Sum, i64)> {
        let Some([start, length]) = self.operands(term, "@") else {
            return Err(format!("{} needs a length, as in `x@3`", self.quote(term)));
        };
        Ok((self.linear(start)?, self.constant(length)?))
    }

    fn cost(&mut self, term: TheoryTermId, sign: i64) -> Read<(i64, Sum)> {
        let (term, priority) = match self.operands(term, "@") {
            Some([term, priority]) => (term, self.constant(priority)?),
            None => (term, 0),
        };
        Ok((priority, self.linear(term)?.scaled(sign).ok_or(OVERFLOW)?))
    }

    fn shown(&mut self, term: TheoryTermId) -> Read<Shown> {
        let signature = self.operands(term, "/");
        let symbol = self.symbol(signature.map_or(term, |operands| operands[0]))?;
        match (self.symbols.view(symbol), signature) {
            (
                SymbolView::Function {
                    name,
                    arguments: [],
                    ..
                },
                Some([_, arity]),
            ) => Ok(Shown::Signature(name, self.constant(arity)?)),
            (SymbolView::Integer(_), _) | (_, Some(_)) => Err(format!(
                "{} is neither a variable nor a signature such as `x/1`",
                self.quote(term)
            )),
            _ => Ok(Shown::Variable(self.variable(symbol))),
        }
    }
}
