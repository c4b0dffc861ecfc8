//! The oddness that a statement has by itself, whatever the rest of the program is like.

use std::cmp::Ordering;

use founded_syntax::Span;
use founded_syntax::tree::Comparison;

use super::outline::{Content, Kind, Outline, Role};

/// For what hardly any correct program has, such as the same atom twice.
pub const ABSURD: f64 = 5.0;

pub fn oddness(text: &str, outline: &Outline) -> f64 {
    let guards = outline.guards.iter();
    let guards: f64 = guards
        .map(|(is_head, bounds)| of_guards(*is_head, bounds))
        .sum();
    guards + 2.5 * self_matches(outline) as f64 + ABSURD * repeated_atoms(text, outline) as f64
}

/// Most bounds say "exactly one" or "at most one", and few allow nothing.
fn of_guards(is_head: bool, bounds: &[(Comparison, i64)]) -> f64 {
    let accepts = |count: i64| {
        let mut bounds = bounds.iter();
        bounds.all(|(comparison, bound)| comparison.accepts(count.cmp(bound)))
    };
    let near = bounds.iter().flat_map(|bound| bound.1 - 1..=bound.1 + 1);
    let most = near.chain([0]).filter(|&count| accepts(count)).max();
    let unusual = bounds.iter().map(|bound| match *bound {
        (Comparison::NotEqual, _) if is_head => 3.0,
        (Comparison::GreaterEqual, 2) if !is_head => 0.0,
        (_, 1) => 0.0,
        (_, 0) => 0.7,
        (_, ..0) => 3.0,
        _ => 1.2,
    });
    unusual.sum::<f64>()
        + match (most, bounds) {
            (None | Some(..0), _) => ABSURD,
            (Some(0), [_, ..]) if is_head => 3.0,
            (_, [low, high]) if low.1 != high.1 => 0.6,
            _ => 0.0,
        }
}

/// How many comparisons let two atoms of one predicate be the same, as in `:- p(X), p(Y), X <= Y.`
fn self_matches(outline: &Outline) -> usize {
    let slots = |side: Span| {
        let variable = outline.leaves.iter().find(|leaf| leaf.span == side);
        let all = outline.leaves.iter().filter(move |leaf| {
            matches!(leaf.content, Content::Variable(_))
                && variable.is_some_and(|own| own.content == leaf.content)
        });
        all.filter(|leaf| leaf.role == Role::Needed)
            .filter_map(|leaf| leaf.slot)
    };
    let comparisons = outline.comparisons.iter();
    let loose = comparisons.filter(|(left, comparison, right)| {
        comparison.accepts(Ordering::Equal)
            && slots(*left).any(|slot| slots(*right).any(|other| other == slot))
    });
    if outline.kind == Kind::Constraint {
        loose.count()
    } else {
        0
    }
}

/// How many atoms repeat one before them in the same statement.
fn repeated_atoms(text: &str, outline: &Outline) -> usize {
    let plain = outline.atoms().filter(|atom| atom.role != Role::Read);
    let mut spans = Vec::from_iter(plain.map(|atom| atom.span));
    spans.dedup();
    let texts = spans
        .iter()
        .map(|&span| super::slice(text, span).replace(' ', ""));
    let mut texts = Vec::from_iter(texts);
    texts.sort_unstable();
    texts.dedup();
    spans.len() - texts.len()
}
