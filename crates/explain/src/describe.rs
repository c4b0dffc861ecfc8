//! Ground rules as short text for people, with auxiliary atoms replaced by what they stand for.

use founded_program::{Atom, Body, HeadKind, Literal};

use crate::Index;

/// How deep definitions are unfolded, and how many items a list in one of them shows.
const DEPTH: usize = 4;
const ITEMS: usize = 8;

fn abridged(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().saturating_sub(ITEMS);
    let mut items: Vec<_> = items.take(ITEMS).collect();
    items.extend((more > 0).then(|| format!("... {more} more")));
    items.join(separator)
}

impl<'a> Index<'a> {
    /// The body of an auxiliary atom's only rule.
    pub(crate) fn definition(&self, atom: Atom) -> Option<Body<'a>> {
        let mut rules = self.rules_for(atom).map(|rule| self.rule(rule));
        let rule = rules
            .next()
            .filter(|_| self.is_auxiliary(atom) && rules.len() == 0)?;
        (rule.kind == HeadKind::Disjunction && rule.head.len() == 1).then_some(rule.body)
    }

    pub fn rule_text(&self, rule: usize) -> String {
        let rule = self.rule(rule);
        let head = abridged(
            rule.head.iter().map(|&atom| self.program.atom_text(atom)),
            "; ",
        );
        let head = if rule.kind == HeadKind::Choice {
            format!("{{ {head} }}")
        } else {
            head
        };
        match (head.is_empty(), rule.body == Body::Conjunction(&[])) {
            (true, true) => "#false.".to_owned(),
            (true, false) => format!(":- {}.", self.body_text(rule.body)),
            (false, true) => format!("{head}."),
            (false, false) => format!("{head} :- {}.", self.body_text(rule.body)),
        }
    }

    pub fn body_text(&self, body: Body<'_>) -> String {
        self.body(body, DEPTH)
    }

    pub fn literal_text(&self, literal: Literal) -> String {
        self.literal(literal, DEPTH)
    }

    fn body(&self, body: Body<'_>, depth: usize) -> String {
        let literals = body
            .literals()
            .iter()
            .map(|&literal| self.literal(literal, depth));
        match body {
            Body::Conjunction([]) => "#true".to_owned(),
            Body::Conjunction(_) if depth == DEPTH => literals.collect::<Vec<_>>().join(", "),
            Body::Conjunction(_) => abridged(literals, ", "),
            Body::Sum { bound, weights, .. } if weights.iter().all(|&weight| weight == 1) => {
                format!("{bound} {{ {} }}", abridged(literals, "; "))
            }
            Body::Sum { bound, weights, .. } => {
                let terms = literals
                    .zip(weights)
                    .map(|(literal, weight)| format!("{weight}: {literal}"));
                format!("{bound} #sum {{ {} }}", abridged(terms, "; "))
            }
        }
    }

    fn literal(&self, literal: Literal, depth: usize) -> String {
        let (atom, sign) = (
            literal.atom(),
            if literal.is_positive() { "" } else { "not " },
        );
        let rules = self.rules_for(atom).map(|rule| self.rule(rule));
        let text = match self.definition(atom) {
            _ if !self.is_auxiliary(atom) => self.program.atom_text(atom),
            _ if depth == 0 => "...".to_owned(),
            Some(body @ Body::Conjunction([_, _, ..]))
                if depth < DEPTH || !literal.is_positive() =>
            {
                format!("({})", self.body(body, depth - 1))
            }
            Some(body) => self.body(body, depth - 1),
            None if rules.len() == 0 => "#false".to_owned(),
            None if rules
                .clone()
                .all(|rule| rule.kind == HeadKind::Disjunction && rule.head.len() == 1) =>
            {
                format!(
                    "({})",
                    abridged(rules.map(|rule| self.body(rule.body, depth - 1)), " | ")
                )
            }
            None => self.program.atom_text(atom),
        };
        format!("{sign}{text}")
    }
}
