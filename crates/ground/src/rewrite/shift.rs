//! `--shift-constraints`: `:- C, B.` with a built-in comparison C becomes its opposite on the body B.

use founded_syntax::tree::{BodyLiteral, Head, Rule, Sign};

use super::Rewriter;

const OPPOSITES: [(&str, &str); 3] = [("<", ">="), (">", "<="), ("=", "!=")];

impl Rewriter<'_> {
    /// `None` if the rule stays as it is. Of several comparisons the first moves.
    pub(super) fn shifted(&mut self, rule: &Rule) -> Option<Rule> {
        let is_constraint = matches!(&rule.head, Head::Disjunction(atoms) if atoms.is_empty());
        if !self.theories.shifts_constraints || !is_constraint {
            return None;
        }
        let symbols = &mut self.program.symbols;
        let mut literals = rule.body.iter().enumerate();
        let (place, sign, mut atom) = literals.find_map(|(place, literal)| match literal {
            BodyLiteral::Theory(sign, atom) => {
                let definition = self.theories.named(atom.name, symbols).first()?;
                let is_comparison = ["diff", "sum", "nsum"].contains(&symbols.text(atom.name));
                (definition.is_built_in && is_comparison).then(|| (place, *sign, atom.clone()))
            }
            _ => None,
        })?;
        if sign != Sign::Not {
            let (operator, _) = atom.guard.as_mut()?;
            let mut pairs = OPPOSITES
                .into_iter()
                .flat_map(|pair| [pair, (pair.1, pair.0)]);
            *operator = symbols.name(pairs.find(|pair| pair.0 == symbols.text(*operator))?.1);
        }
        let mut body = rule.body.clone();
        body.remove(place);
        Some(Rule {
            head: Head::Theory(atom),
            body,
        })
    }
}
