//! Source rules whose head matches an atom but that have no ground instance for it.

use std::collections::BTreeSet;

use founded_program::{Origin, Symbol, SymbolView};
use founded_syntax::tree::{
    Atom, BodyLiteral, Head, Literal, LiteralKind, Rule, Sign, StatementKind,
};
use founded_syntax::{Reader, Source};

use super::case::statement;
use super::data::{Failure, Instance, Reason};
use super::matcher::{Matcher, Miss, Truth};
use founded_session::Loader;

/// Adds the source rules that could have the atom in their head, but that no failure stems from.
/// Returns the atoms at which they fail. In all of these, the constant `_` stands for any term.
pub fn add_near_misses(
    loader: &mut Loader,
    truth: Truth<'_>,
    atom: Symbol,
    failures: &mut Vec<Failure>,
) -> Vec<Symbol> {
    let mut lacking = Vec::new();
    let mut known: BTreeSet<_> = failures
        .iter()
        .filter_map(|failure| failure.rule.source.clone())
        .collect();
    for origin in (0..loader.program.sources.len() as u32).map(Origin) {
        let misses = near_misses(loader, truth, origin, atom);
        if !misses.is_empty() && known.insert(statement(&loader.program, origin)) {
            lacking.extend(misses.iter().flatten().filter_map(|miss| miss.atom));
            failures.extend(misses.into_iter().map(|miss| Failure {
                rule: Instance {
                    source: Some(statement(&loader.program, origin)),
                    instance: None,
                },
                reason: miss.map_or(Reason::NoInstance, |miss| Reason::FalseLiteral {
                    literal: miss.literal,
                }),
            }));
        }
    }
    lacking
}

/// For each head of the statement that matches the atom, its first failing literal if one is found.
fn near_misses(
    loader: &mut Loader,
    truth: Truth<'_>,
    origin: Origin,
    atom: Symbol,
) -> Vec<Option<Miss>> {
    let program = &mut loader.program;
    let SymbolView::Function {
        name,
        negated,
        arguments,
    } = program.symbols.view(atom)
    else {
        return Vec::new();
    };
    let (values, text) = (arguments.to_vec(), &program.sources[origin.0 as usize].text);
    let source = text
        .contains(program.symbols.text(name))
        .then(|| Source::new("", text.to_string()));
    let Some(source) = source.flatten() else {
        return Vec::new();
    };
    let Some(Ok(statement)) = Reader::default().read_tree(&source, &mut program.symbols) else {
        return Vec::new();
    };
    let StatementKind::Rule(rule) = &statement.kind else {
        return Vec::new();
    };
    let mut matcher = Matcher {
        loader,
        truth,
        source: &source,
    };
    let mut misses = Vec::new();
    for (head, condition) in
        heads(rule).filter(|(head, _)| (head.name, head.negated) == (name, negated))
    {
        if let Some(bindings) = matcher.match_pool(&head.arguments, &values, &Vec::new()) {
            let plain = rule.body.iter().filter_map(|literal| match literal {
                BodyLiteral::Plain(literal) => Some(literal),
                _ => None,
            });
            misses.push(matcher.first_failure(plain.chain(condition), bindings));
        }
    }
    misses
}

fn heads(rule: &Rule) -> impl Iterator<Item = (&Atom, &[Literal])> {
    let literals: Vec<(&Literal, &[Literal])> = match &rule.head {
        Head::Disjunction(parts) => {
            Vec::from_iter(parts.iter().map(|part| (&part.literal, &*part.condition)))
        }
        Head::Aggregate(aggregate) => {
            let elements = aggregate.elements.iter();
            Vec::from_iter(
                elements.filter_map(|one| Some((one.literal.as_ref()?, &*one.condition))),
            )
        }
        _ => Vec::new(),
    };
    literals
        .into_iter()
        .filter_map(|(literal, condition)| match &literal.kind {
            LiteralKind::Atom(atom) if literal.sign == Sign::Positive => Some((atom, condition)),
            _ => None,
        })
}
