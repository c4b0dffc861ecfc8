//! Ground rules as short text for people, with auxiliary atoms replaced by what they stand for.

use founded_program::{Atom, Body, HeadKind, Literal, Rule};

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
            (true, false) => format!(":- {}.", self.constraint_body(rule.body)),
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

    /// In a constraint, `not not` changes nothing.
    fn constraint_body(&self, body: Body<'_>) -> String {
        let Body::Conjunction(literals) = body else {
            return self.body_text(body);
        };
        let texts: Vec<_> = literals
            .iter()
            .map(|&literal| self.literal_text(literal))
            .collect();
        let texts: Vec<_> = texts
            .iter()
            .map(|text| text.trim_start_matches("not not "))
            .collect();
        texts.join(", ")
    }

    fn is_fact(&self, literal: Literal) -> bool {
        let is_fact = |rule: Rule<'_>| {
            rule.kind == HeadKind::Disjunction
                && rule.head.len() == 1
                && rule.body == Body::Conjunction(&[])
        };
        literal.is_positive()
            && self
                .rules_for(literal.atom())
                .take(ITEMS)
                .any(|rule| is_fact(self.rule(rule)))
    }

    /// Inside an aggregate, the facts of a condition would only be clutter.
    fn without_facts(&self, literals: &[Literal]) -> Vec<Literal> {
        let open: Vec<_> = literals
            .iter()
            .copied()
            .filter(|&literal| !self.is_fact(literal))
            .collect();
        if open.is_empty() {
            literals.to_vec()
        } else {
            open
        }
    }

    fn body(&self, body: Body<'_>, depth: usize) -> String {
        let text = |&literal: &Literal| self.literal(literal, depth);
        match body {
            Body::Conjunction([]) => "#true".to_owned(),
            Body::Conjunction(literals) if depth == DEPTH => {
                Vec::from_iter(literals.iter().map(text)).join(", ")
            }
            Body::Conjunction(literals) => match &self.without_facts(literals)[..] {
                [only] => text(only),
                several => format!("({})", abridged(several.iter().map(text), ", ")),
            },
            Body::Sum {
                bound,
                literals,
                weights,
            } if weights.iter().all(|&weight| weight == 1) => {
                format!(
                    "{bound} {{ {} }}",
                    abridged(literals.iter().map(text), "; ")
                )
            }
            Body::Sum {
                bound,
                literals,
                weights,
            } => {
                let terms = literals
                    .iter()
                    .zip(weights)
                    .map(|(literal, weight)| format!("{weight}: {}", text(literal)));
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
        let is_defined = rules
            .clone()
            .all(|rule| rule.kind == HeadKind::Disjunction && rule.head.len() == 1);
        let bodies = rules.map(|rule| self.body(rule.body, depth - 1));
        let text = match bodies.len() {
            _ if !is_defined || !self.is_auxiliary(atom) => self.program.atom_text(atom),
            _ if depth == 0 => "...".to_owned(),
            0 => "#false".to_owned(),
            1 => abridged(bodies, ""),
            _ => format!("({})", abridged(bodies, " | ")),
        };
        format!("{sign}{text}")
    }
}
