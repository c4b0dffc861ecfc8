//! Fills in the atoms that a candidate does not speak of.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, ExternalValue, HeadKind, Program, Weight};

/// Derives the open atoms from the others, component by component, and chooses none.
///
/// Where the rules determine the open atoms this is the only stable way to complete the candidate.
/// Elsewhere it is a guess, which the caller must check.
pub fn complete(program: &Program, known: &[Option<bool>]) -> Vec<bool> {
    let is_open = |atom: &Atom| known[atom.index()].is_none();
    let mut values: Vec<bool> = known.iter().map(|value| *value == Some(true)).collect();
    for (atom, value) in program
        .externals
        .iter()
        .filter(|external| is_open(&external.0))
    {
        values[atom.index()] = *value == ExternalValue::True;
    }
    // Each rule may derive its first open head atom.
    let (mut rules, mut edges, mut watches) = (Vec::new(), Vec::new(), Vec::new());
    for (index, rule) in program.rules.iter().enumerate() {
        // An atom with a rule is not external.
        rule.head
            .iter()
            .filter(|atom| is_open(atom))
            .for_each(|atom| values[atom.index()] = false);
        let is_met = rule
            .head
            .iter()
            .any(|atom| known[atom.index()] == Some(true));
        let head = rule.head.iter().find(|atom| is_open(atom));
        let (Some(head), HeadKind::Disjunction, false) = (head, rule.kind, is_met) else {
            continue;
        };
        for (literal, weight) in rule
            .body
            .threshold()
            .1
            .filter(|term| is_open(&term.0.atom()))
        {
            edges.push((head.index(), literal.atom().index() as u32));
            if literal.is_positive() {
                watches.push((literal.atom().index(), (rules.len() as u32, weight)));
            }
        }
        rules.push((head.index(), index));
    }
    let parts = Components::new(&Lists::group(known.len(), edges.iter().copied()));
    let watches = Lists::group(known.len(), watches.iter().copied());
    let part_of = |rule: u32| parts.of[rules[rule as usize].0] as usize;
    let by_part = Lists::group(
        parts.sizes.len(),
        (0..rules.len() as u32).map(|rule| (part_of(rule), rule)),
    );
    let mut missing = vec![0; rules.len()];
    let mut ready = Vec::new();
    for (part, members) in by_part.iter().enumerate() {
        for &rule in members {
            let (bound, terms) = program.rules.get(rules[rule as usize].1).body.threshold();
            let holding =
                terms.filter(|term| values[term.0.atom().index()] == term.0.is_positive());
            missing[rule as usize] = bound - holding.map(|term| term.1).sum::<Weight>();
            ready.extend((missing[rule as usize] <= 0).then_some(rule));
        }
        while let Some(rule) = ready.pop() {
            let (head, index) = rules[rule as usize];
            if program
                .rules
                .get(index)
                .head
                .iter()
                .any(|atom| values[atom.index()])
            {
                continue;
            }
            values[head] = true;
            for &(other, weight) in watches[head]
                .iter()
                .filter(|watch| part_of(watch.0) == part)
            {
                missing[other as usize] -= weight;
                ready.extend((missing[other as usize] <= 0).then_some(other));
            }
        }
    }
    values
}
