//! Facts that the program may lack.

use founded_program::{RowState, Signature, Symbol, Symbols};
use founded_session::Loader;
use rustc_hash::FxHashSet;

use super::census::Feature;
use super::oddness::Habits;
use super::outline::{Kind, Role, Slot};
use super::scene::Scene;
use crate::explanation::case::predicate_name;

/// The rarity of leaving out a fact.
const FORGOTTEN: f64 = 2.0;
/// What a fact gains if a chain of rules breaks off for lack of it.
const WANTED: f64 = 1.0;
/// The most facts of one predicate that are considered.
const FACTS: usize = 400;
/// The most values of one argument that are considered.
const VALUES: usize = 2000;

/// The facts that one predicate may lack, with their scores, the likeliest first.
pub struct Gap {
    pub signature: Signature,
    /// The statement after which a fact would be added.
    pub anchor: usize,
    pub facts: Vec<(String, f64)>,
}

/// What a further fact could have in the slot, with its oddness, the least odd first.
pub fn plausible_values(habits: &Habits, slot: Slot, symbols: &Symbols) -> Vec<(Symbol, f64)> {
    let (census, domains) = (&habits.census, &habits.domains);
    let numbers = census.written(slot).filter_map(Symbol::small_integer);
    let adjacent = numbers.flat_map(|number| [number + 1, number - 1]);
    let adjacent = adjacent.filter_map(Symbol::from_small_integer);
    let slots = [slot].into_iter().chain(census.neighbours(slot));
    let known = slots.flat_map(|slot| census.written(slot).chain(domains.values(slot)));
    let mut seen = FxHashSet::default();
    let values = adjacent.chain(known).filter(|&value| seen.insert(value));
    let values = values.take(VALUES);
    let mut values = Vec::from_iter(values.map(|v| (v, habits.of_datum(slot, v, symbols))));
    // A number that nothing else mentions, as in `steps(K)`, can still be guessed.
    if census.at(slot, Feature::AnySort) == 0 && values.is_empty() {
        let numbers = (0..=10).filter_map(Symbol::from_small_integer);
        values.extend(numbers.map(|number| (number, 3.0)));
    }
    values.sort_by(|a, b| a.1.total_cmp(&b.1).then(symbols.compare(a.0, b.0)));
    values
}

/// One for each predicate that the conflict depends on, unless only plain rules derive it.
pub fn gaps(scene: &Scene, loader: &mut Loader) -> impl Iterator<Item = Gap> {
    scene
        .upstream
        .iter()
        .filter_map(move |&(signature, reader)| {
            let outline = |index: usize| &scene.entries[index].outline;
            let mut derivers = scene.derivers(signature);
            let fact = derivers.clone().rfind(|&at| outline(at).kind == Kind::Fact);
            let is_rule = |at: usize| !scene.entries[at].is_idle && outline(at).kind != Kind::Fact;
            let recurs = |&at: &usize| outline(at).predicates(Role::Needed).any(|s| s == signature);
            let (anchor, score) = match (fact, derivers.clone().next()) {
                // A fact can stand in for whatever a faulty rule fails to derive, which proves little.
                (Some(fact), _) if derivers.clone().any(is_rule) => (fact, -2.5),
                (Some(fact), _) => (fact, 0.0),
                (None, None) => (reader, scene.habits.of_undefined(signature) - 1.5),
                (None, Some(_)) => (derivers.find(recurs)?, -3.5),
            };
            let mut facts = facts(scene, signature, loader);
            facts.iter_mut().for_each(|fact| fact.1 += score);
            (!facts.is_empty()).then_some(Gap {
                signature,
                anchor,
                facts,
            })
        })
}

/// Facts with their scores, by a beam search over the arguments.
fn facts(scene: &Scene, signature: Signature, loader: &mut Loader) -> Vec<(String, f64)> {
    let width = FACTS + scene.derivers(signature).count().min(FACTS);
    let mut rows: Vec<(Vec<Symbol>, f64)> = vec![(Vec::new(), 0.0)];
    for index in 0..signature.arity as usize {
        let values = plausible_values(
            &scene.habits,
            Slot(signature, index),
            &loader.program.symbols,
        );
        let mut longer = Vec::new();
        for (rank, (row, oddness)) in rows.iter().enumerate() {
            // A pair that `width` others beat in both parts cannot stay in the beam.
            let values = values.iter().take(width / (rank + 1));
            longer.extend(values.map(|&(value, own)| {
                let pair = row
                    .last()
                    .map_or(0.0, |&last| scene.habits.of_pair([last, value]));
                ([&row[..], &[value]].concat(), oddness + own + pair)
            }));
        }
        longer.sort_by(|a, b| a.1.total_cmp(&b.1));
        longer.truncate(width);
        rows = longer;
    }
    let mut facts = Vec::new();
    for (row, oddness) in rows {
        let symbols = &mut loader.program.symbols;
        let atom = symbols.function(signature.name, signature.negated, &row);
        let text = symbols.to_text(atom);
        if !scene.wanted.contains(&text) && !is_stated(scene, loader, atom) {
            facts.push((text, oddness));
        }
    }
    let name = predicate_name(signature, &loader.program.symbols);
    for text in scene.wanted.iter().filter(|text| text.starts_with(&name)) {
        let symbols = &mut loader.program.symbols;
        let atom = founded_ground::parse_term(symbols, text).ok();
        if let Some(row) = atom.and_then(|atom| symbols.arguments_of(atom, signature)) {
            let values = row.iter().enumerate();
            let each =
                values.map(|(at, &v)| scene.habits.of_datum(Slot(signature, at), v, symbols));
            facts.push((text.clone(), each.sum::<f64>() - WANTED));
        }
    }
    facts.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
    facts.dedup_by(|a, b| a.0 == b.0);
    facts.truncate(FACTS);
    // Each argument adds oddness, but a fact with many is no less easily forgotten.
    let least = facts.first().map_or(0.0, |fact| fact.1.max(0.0));
    for (_, score) in &mut facts {
        *score = -FORGOTTEN - 0.8 * (*score - least / 2.0);
    }
    facts
}

fn is_stated(scene: &Scene, loader: &mut Loader, atom: Symbol) -> bool {
    loader.atom(atom).is_some_and(|state| match state {
        RowState::Fact => true,
        RowState::Open(atom) => scene.facts.contains(&atom),
    })
}
