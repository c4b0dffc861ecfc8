//! A conflict in the user's terms.

use std::collections::BTreeSet;

use founded_explain::{DeadEnd, Index, derivable, find_conflict};
use founded_ground::parse_term;
use founded_program::{AtomName, Cancel, Literal};

use super::case::{instance, sorted_names, statement};
use super::data::{Cause, Conflict, Culprit, CulpritKind, Failure, Reason};
use super::matcher::Truth;
use super::near_miss::add_near_misses;
use founded_session::Error;
use founded_session::Loader;

/// Each atom without rules costs a pass over the source, and the first few tell the story.
const RULELESS_ATOMS: usize = 20;

pub fn conflict(
    loader: &mut Loader,
    required: &[Literal],
    cancel: &Cancel,
) -> Result<Option<Conflict>, Error> {
    let index = Index::new(&loader.program);
    let Some(found) = find_conflict(&index, required, cancel) else {
        return Ok(None);
    };
    let mut rules: Vec<_> = found
        .culprits
        .iter()
        .map(|found| culprit(&index, found, cancel))
        .collect();
    rules.sort_by(|left, right| (left.kind, &left.source).cmp(&(right.kind, &right.source)));
    let causes = found.causes.iter().map(|found| cause(loader, found));
    Ok(Some(Conflict {
        minimal: found.minimal,
        suspects: Vec::new(),
        rules,
        causes: causes.collect::<Result<_, _>>()?,
    }))
}

fn culprit(index: &Index<'_>, culprit: &founded_explain::Culprit, cancel: &Cancel) -> Culprit {
    let mut rules = culprit.instances.iter().map(|&rule| index.rule(rule));
    let source = culprit
        .origin
        .map(|origin| statement(index.program, origin));
    let kind = if rules.clone().all(|rule| rule.head.is_empty()) {
        CulpritKind::Constraint
    } else if rules.all(|rule| rule.head.len() == 1 && rule.body.literals().is_empty()) {
        CulpritKind::Fact
    } else {
        CulpritKind::Rule
    };
    // Describing millions of instances would keep a stopped run going.
    let listed = if cancel.is_raised() { 1 } else { usize::MAX };
    Culprit {
        kind,
        source,
        critical: culprit.critical,
        instances: culprit
            .instances
            .iter()
            .take(listed)
            .map(|&rule| index.rule_text(rule))
            .collect(),
    }
}

fn cause(loader: &mut Loader, cause: &founded_explain::Cause) -> Result<Cause, Error> {
    use founded_explain::Cause::{CircularSupport, OddLoop, Underivable};
    let program = &loader.program;
    Ok(match cause {
        OddLoop(atoms) => Cause::OddLoop {
            atoms: sorted_names(program, atoms),
        },
        CircularSupport { atoms, rules } => {
            let index = Index::new(program);
            let rules = rules.iter().map(|&rule| instance(&index, rule)).collect();
            Cause::CircularSupport {
                atoms: sorted_names(program, atoms),
                rules,
            }
        }
        Underivable { atoms, dead_ends } => Cause::Underivable {
            atoms: sorted_names(program, atoms),
            failures: failures(loader, dead_ends)?,
        },
    })
}

/// One for each source rule.
fn failures(loader: &mut Loader, dead_ends: &[DeadEnd]) -> Result<Vec<Failure>, Error> {
    let index = Index::new(&loader.program);
    let (mut failures, mut ruleless) = (Vec::new(), Vec::new());
    for &end in dead_ends {
        match end {
            DeadEnd::Blocked(rule) => failures.push(Failure {
                rule: instance(&index, rule),
                reason: Reason::Contradictory,
            }),
            DeadEnd::NoRule(atom) if index.is_auxiliary(atom) || loader.is_ground_input() => {}
            DeadEnd::NoRule(atom) => ruleless.push(atom),
        }
    }
    let mut listed = BTreeSet::new();
    failures.retain(|failure| {
        failure
            .rule
            .source
            .clone()
            .is_none_or(|source| listed.insert(source))
    });
    let possible = derivable(&index);
    let truth = Truth {
        possible: &possible,
        certain: &vec![false; possible.len()],
    };
    let mut waiting = Vec::new();
    for &atom in ruleless.iter().take(RULELESS_ATOMS / 2).rev() {
        let program = &mut loader.program;
        waiting.push(match program.name(atom) {
            AtomName::Symbol(pattern) => pattern,
            // Not by its text, since a built statement may have names that source cannot spell.
            AtomName::Row(id, row) => {
                let predicate = &program.predicates[id.0 as usize];
                let (signature, arguments) = (predicate.signature, predicate.arguments(row));
                let symbols = &mut program.symbols;
                symbols.function(signature.name, signature.negated, arguments)
            }
            _ => {
                let text = program.atom_text(atom);
                parse_term(&mut program.symbols, &text)?
            }
        });
    }
    // Depth first, to where the trail ends.
    for _ in 0..RULELESS_ATOMS {
        let Some(atom) = waiting.pop() else { break };
        waiting.extend(add_near_misses(loader, truth, atom, &mut failures));
    }
    Ok(failures)
}
