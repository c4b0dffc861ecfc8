//! What a statement's text tells: the predicates that it derives and reads, and its small edits.

use founded_program::{Name, Symbols};
use founded_syntax::tree::{
    Aggregate, Atom, BodyLiteral, Comparison, Head, Literal, LiteralKind, Rule, Sign, StatementKind,
};
use founded_syntax::{Item, Reader, Source};

/// In the order in which they are tried: a program has far fewer places for the first two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    DropNot,
    NegateComparison,
    AddNot,
}

#[derive(Default)]
pub struct Outline {
    pub is_choice: bool,
    pub derived: Vec<Name>,
    pub read: Vec<Name>,
    /// Those read without a `not`.
    pub needed: Vec<Name>,
    /// Each is the whole statement with one literal negated.
    pub edits: Vec<(Change, String)>,
}

fn atom(literal: &Literal) -> Option<&Atom> {
    match &literal.kind {
        LiteralKind::Atom(atom) => Some(atom),
        _ => None,
    }
}

fn elements(aggregate: &Aggregate) -> impl Iterator<Item = (Option<&Literal>, &[Literal])> {
    let elements = aggregate.elements.iter();
    elements.map(|element| (element.literal.as_ref(), &*element.condition))
}

/// Each with its condition. `None` for a directive or a formula.
pub fn head_literals(rule: &Rule) -> Option<Vec<(&Literal, &[Literal])>> {
    match &rule.head {
        Head::Disjunction(parts) => Some(
            parts
                .iter()
                .map(|part| (&part.literal, &*part.condition))
                .collect(),
        ),
        Head::Aggregate(aggregate) => Some(
            elements(aggregate)
                .filter_map(|(literal, condition)| Some((literal?, condition)))
                .collect(),
        ),
        _ => None,
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::Equal => "=",
        Comparison::LessEqual => "<=",
        Comparison::Greater => ">",
        Comparison::NotEqual => "!=",
        Comparison::GreaterEqual => ">=",
    }
}

fn negated(text: &str, literal: &Literal) -> Option<(Change, String)> {
    let (change, start, end, new) = match (&literal.kind, literal.sign) {
        (LiteralKind::Atom(atom), Sign::Positive) => {
            let start = atom.span.start as usize;
            (Change::AddNot, start, start, "not ")
        }
        (LiteralKind::Atom(atom), Sign::Not) => {
            let end = atom.span.start as usize;
            let before = text[..end].trim_end().strip_suffix("not")?;
            (Change::DropNot, before.len(), end, "")
        }
        (LiteralKind::Chain(left, links), _) if links.len() == 1 => {
            let is_operator = |character| "<=>!".contains(character);
            let from = left.span.end as usize;
            let start = from + text[from..].find(is_operator)?;
            let end = text.len() - text[start..].trim_start_matches(is_operator).len();
            (
                Change::NegateComparison,
                start,
                end,
                symbol(links[0].0.negated()),
            )
        }
        _ => return None,
    };
    Some((change, [&text[..start], new, &text[end..]].concat()))
}

impl Outline {
    /// `None` for a statement that neither derives nor forbids anything.
    pub fn new(text: &str, symbols: &mut Symbols) -> Option<Self> {
        let source = Source::new("", text.to_owned())?;
        let statement = match Reader::default().read(&source, symbols)? {
            Item::Statement(statement) => statement,
            Item::Fact(signature, _) => {
                return Some(Self {
                    derived: vec![signature.name],
                    ..Self::default()
                });
            }
            Item::Invalid(_) => return None,
        };
        let StatementKind::Rule(rule) = &statement.kind else {
            return None;
        };
        let heads = head_literals(rule)?;
        let mut premises: Vec<&Literal> = heads.iter().flat_map(|head| head.1).collect();
        for literal in &rule.body {
            match literal {
                BodyLiteral::Plain(literal) => premises.push(literal),
                BodyLiteral::Conditional(part) => {
                    premises.extend(part.condition.iter().chain([&part.literal]));
                }
                BodyLiteral::Aggregate(_, aggregate) => premises.extend(
                    elements(aggregate).flat_map(|(own, condition)| condition.iter().chain(own)),
                ),
                BodyLiteral::Theory(_, atom) => {
                    premises.extend(atom.elements.iter().flat_map(|element| &element.condition));
                }
            }
        }
        let name = |literal: &Literal| Some(atom(literal)?.name);
        Some(Self {
            is_choice: matches!(rule.head, Head::Aggregate(_)),
            derived: heads.iter().filter_map(|head| name(head.0)).collect(),
            read: premises
                .iter()
                .filter_map(|literal| name(literal))
                .collect(),
            needed: premises
                .iter()
                .filter(|literal| literal.sign == Sign::Positive)
                .filter_map(|literal| name(literal))
                .collect(),
            edits: premises
                .iter()
                .filter_map(|literal| negated(text, literal))
                .collect(),
        })
    }
}
