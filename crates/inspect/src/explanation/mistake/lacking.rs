//! Predicates that can have no atoms, as the rules alone show.

use founded_program::Symbols;
use founded_program::graph::{Components, Lists};
use rustc_hash::FxHashMap;

use super::outline::Role;
use super::ranking::Lead;
use super::scene::Scene;
use crate::explanation::case::{predicate_name, signature_text};
use crate::explanation::data::Suspicion;

pub fn leads(scene: &Scene, symbols: &Symbols) -> Vec<Lead> {
    let mut leads = without_base_case(scene, symbols);
    let upstream = scene.upstream.iter();
    let undefined = upstream.filter(|entry| scene.derivers(entry.0).next().is_none());
    let is_wanted = |signature| scene.is_wanted(&predicate_name(signature, symbols));
    let wanted = undefined.clone().filter(|entry| is_wanted(entry.0)).count();
    // All but one may be optional inputs, and more so those that no trail leads to.
    let doubt = [(8.5, undefined.clone().count()), (6.0, wanted)]
        .map(|(base, count)| base + (count as f64).ln());
    for &(signature, reader) in undefined {
        let score = scene.habits.of_undefined(signature) - doubt[usize::from(is_wanted(signature))];
        let cause = format!(
            "no rule or fact derives `{}`",
            signature_text(signature, symbols)
        );
        leads.push(Lead {
            lacks: Some(signature),
            ..Lead::new(reader, score, Suspicion::Undefined, cause)
        });
    }
    leads
}

/// The largest set of predicates whose every rule needs one of the set can never get an atom. Of
/// its components, those count that would stay empty even if all others had atoms.
fn without_base_case(scene: &Scene, symbols: &Symbols) -> Vec<Lead> {
    let predicates = Vec::from_iter(scene.upstream.iter().map(|entry| entry.0));
    let places = FxHashMap::from_iter(predicates.iter().copied().zip(0u32..));
    let needs = |rule: usize| {
        let outline = &scene.entries[rule].outline;
        // An aggregate or a condition may hold without atoms, but not in a rule that never applies.
        let read = outline
            .predicates(Role::Read)
            .filter(move |_| scene.entries[rule].is_idle);
        let needed = outline.predicates(Role::Needed).chain(read);
        needed.filter_map(|signature| places.get(&signature).copied())
    };
    let mut graph = Lists::default();
    for &signature in &predicates {
        graph.push(scene.derivers(signature).flat_map(needs));
    }
    let parts = Components::new(&graph).of;
    let mut is_empty = Vec::from_iter(graph.iter().map(|needed| !needed.is_empty()));
    loop {
        let mut has_changed = false;
        // The farthest from the conflict come first, as atoms flow from them.
        for (place, &signature) in predicates.iter().enumerate().rev() {
            let is_stuck =
                |other: u32| is_empty[other as usize] && parts[other as usize] == parts[place];
            if is_empty[place]
                && !scene
                    .derivers(signature)
                    .all(|rule| needs(rule).any(is_stuck))
            {
                (is_empty[place], has_changed) = (false, true);
            }
        }
        if !has_changed {
            break;
        }
    }
    let empty = (0..predicates.len()).filter(|&place| is_empty[place]);
    let leads = empty.filter_map(|place| {
        let signature = predicates[place];
        let rule = scene.derivers(signature).next()?;
        let is_direct = |rule| needs(rule).any(|other| other as usize == place);
        let name = signature_text(signature, symbols);
        // In a cycle of several predicates, the base case is likeliest lost from one that recurs
        // by itself, and then from one with several rules.
        let (score, through) = match scene.derivers(signature).filter(|&r| is_direct(r)).count() {
            0 => (
                0.1 * scene.derivers(signature).count().min(5) as f64,
                ", through other rules",
            ),
            count if count == scene.derivers(signature).count() => (1.5, ""),
            _ => (1.0, ", directly or through other rules"),
        };
        let cause =
            format!("`{name}` has no base case: every rule for it needs it already{through}");
        Some(Lead {
            lacks: Some(signature),
            ..Lead::new(rule, score, Suspicion::NoBaseCase, cause)
        })
    });
    leads.collect()
}
