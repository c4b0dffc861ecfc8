//! Where to look first for the mistake behind a conflict.
//!
//! A conflict can be long, and a mistake that takes support away is in none. So the statements that
//! the conflict depends on are also searched, for ones that never apply or that one edit repairs.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Duration;

use founded_ground::Options;
use founded_program::{Cancel, Name, Origin, Program, SourceRule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ground;
use super::case::{Case, idle_statements, statement};
use super::data::{Cause, Conflict, CulpritKind, Statement, Suspect, Suspicion};
use super::outline::Outline;
use crate::answer_sets;
use crate::budget::within;

const LISTED: usize = 10;
/// Each edit is ground and solved anew. That goes on until the whole explanation has taken this
/// long, plus so many times what the program itself took. One edit gets a share of that.
const BASE_TIME: Duration = Duration::from_millis(700);
const TIME_FACTOR: u32 = 6;
const SHARE: u32 = 6;

struct Upstream {
    source: Statement,
    outline: Outline,
    /// How many rules lie between it and the statements that the explanation names.
    distance: usize,
    idleness: Option<Idleness>,
}

/// Why a rule never applies, the most suspicious first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Idleness {
    /// It needs a predicate that occurs nowhere else, as a misspelt one would.
    StrayName,
    /// Each predicate that it needs has atoms, but they never fit together.
    NoMatch,
    /// It needs a predicate without atoms, such as an optional input.
    NoAtoms,
}

/// The named statements, and those that they depend on, nearest first.
fn upstream(
    program: &mut Program,
    named: &BTreeSet<Statement>,
    idle: &BTreeSet<Statement>,
) -> Vec<Upstream> {
    let mut all = Vec::new();
    let mut derivers: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
    let (mut inhabited, mut occurrences) =
        (FxHashSet::default(), FxHashMap::<Name, usize>::default());
    let mut waiting = VecDeque::new();
    for index in 0..program.sources.len() {
        let Some(outline) = Outline::new(&program.sources[index].text, &mut program.symbols) else {
            continue;
        };
        let source = statement(program, Origin(index as u32));
        for &name in outline.derived.iter().chain(&outline.read) {
            *occurrences.entry(name).or_default() += 1;
        }
        inhabited.extend(
            outline
                .derived
                .iter()
                .copied()
                .filter(|_| !idle.contains(&source)),
        );
        if outline.edits.is_empty() && outline.read.is_empty() {
            continue;
        }
        for &name in &outline.derived {
            derivers.entry(name).or_default().push(all.len());
        }
        waiting.extend(named.contains(&source).then_some((all.len(), 0)));
        all.push(Some((source, outline)));
    }
    let mut found = Vec::new();
    while let Some((index, distance)) = waiting.pop_front() {
        if let Some((source, outline)) = all[index].take() {
            let next = outline.read.iter().filter_map(|name| derivers.remove(name));
            waiting.extend(next.flatten().map(|index| (index, distance + 1)));
            let idleness = idle.contains(&source).then(|| match &outline.needed {
                names if names.iter().any(|name| occurrences[name] == 1) => Idleness::StrayName,
                names if names.iter().all(|name| inhabited.contains(name)) => Idleness::NoMatch,
                _ => Idleness::NoAtoms,
            });
            found.push(Upstream {
                source,
                outline,
                distance,
                idleness,
            });
        }
    }
    found
}

/// If the edited program has an answer set, how many of its statements never apply.
fn try_edit(
    ground: &mut Ground<'_>,
    source: &Statement,
    text: &str,
    cancel: &Cancel,
) -> Option<usize> {
    let edit = SourceRule {
        file: source.file.as_str().into(),
        line: source.line,
        column: source.column,
        text: source.text.as_str().into(),
        is_plain: false,
    };
    let edit = founded_ground::Edit {
        statement: edit,
        text: text.to_owned(),
    };
    let options = Options {
        cancel: cancel.clone(),
        edit: Some(edit),
        ..Options::default()
    };
    let mut loader = ground(options).ok()?;
    answer_sets::first_answer_set(&mut loader.program, cancel).ok()??;
    Some(idle_statements(&loader).len())
}

/// For each statement that has one, an edit that gives an answer set without putting a rule out of
/// use, and whether it brings one into use.
fn repairs<'a>(
    ground: &mut Ground<'_>,
    case: &Case,
    upstream: &'a [Upstream],
    cancel: &Cancel,
) -> BTreeMap<&'a Statement, (&'a str, bool)> {
    let mut edits = Vec::new();
    // Nearly any edit to a constraint puts it out of force, which shows nothing.
    for rule in upstream
        .iter()
        .filter(|rule| !rule.outline.derived.is_empty())
    {
        let applies = rule.idleness != Some(Idleness::NoMatch);
        let own = rule.outline.edits.iter();
        edits.extend(
            own.map(|(change, text)| ((applies, *change, rule.distance), &rule.source, text)),
        );
    }
    edits.sort_by_key(|edit| edit.0);
    let time = BASE_TIME + TIME_FACTOR * case.solving_time;
    let mut found = BTreeMap::new();
    for (_, source, text) in edits {
        let Some(left) = time
            .checked_sub(case.start.elapsed())
            .filter(|_| !cancel.is_raised())
        else {
            break;
        };
        if !found.contains_key(source)
            && let Some(idle) = within(left.min(time / SHARE), cancel, |own| {
                try_edit(ground, source, text, own)
            })
            && idle <= case.idle.len()
        {
            found.insert(source, (&**text, idle < case.idle.len()));
        }
    }
    found
}

fn named_by_causes(conflict: &Conflict) -> impl Iterator<Item = &Statement> {
    let rules = conflict.causes.iter().flat_map(|cause| match cause {
        Cause::OddLoop { .. } => Vec::new(),
        Cause::CircularSupport { rules, .. } => rules.iter().collect(),
        Cause::Underivable { failures, .. } => {
            failures.iter().map(|failure| &failure.rule).collect()
        }
    });
    rules.filter_map(|rule| rule.source.as_ref())
}

pub fn suspects(
    ground: &mut Ground<'_>,
    case: &mut Case,
    conflict: &Conflict,
    cancel: &Cancel,
) -> Vec<Suspect> {
    let culprits = |is_fact: bool, critical: bool| {
        let rules = conflict.rules.iter();
        let rules = rules.filter(move |rule| {
            (rule.kind == CulpritKind::Fact, rule.critical) == (is_fact, critical)
        });
        let reason = if critical {
            Suspicion::Critical
        } else {
            Suspicion::InConflict
        };
        rules.filter_map(move |rule| Some((rule.source.as_ref()?, reason.clone())))
    };
    let in_conflict = conflict
        .rules
        .iter()
        .filter_map(|rule| rule.source.as_ref());
    let named = in_conflict
        .chain(named_by_causes(conflict))
        .cloned()
        .collect();
    let upstream = upstream(&mut case.loader.program, &named, &case.idle);
    let mut edits = Vec::from_iter(repairs(ground, case, &upstream, cancel));
    edits.sort_by_key(|(_, (_, revives))| !revives);
    let mut idle: Vec<_> = upstream
        .iter()
        .filter(|rule| rule.idleness.is_some())
        .collect();
    let is_told = |rule: &Upstream| named_by_causes(conflict).any(|source| *source == rule.source);
    idle.retain(|rule| rule.idleness == Some(Idleness::StrayName) || !is_told(rule));
    idle.sort_by_key(|rule| rule.idleness);

    // The bounds of a choice are the stock part of an encoding, and in most conflicts.
    let mut critical: Vec<_> = culprits(false, true).collect();
    let symbols = &mut case.loader.program.symbols;
    critical.sort_by_cached_key(|(source, _)| {
        Outline::new(&source.text, symbols).is_some_and(|outline| outline.is_choice)
    });

    // No kind of evidence is reliably the best, so they take turns.
    let kinds: [Vec<(&Statement, Suspicion)>; 4] = [
        edits
            .into_iter()
            .map(|(source, (text, _))| {
                (
                    source,
                    Suspicion::Edit {
                        edit: text.to_owned(),
                    },
                )
            })
            .collect(),
        critical,
        idle.iter()
            .map(|rule| (&rule.source, Suspicion::NeverApplies))
            .collect(),
        named_by_causes(conflict)
            .map(|source| (source, Suspicion::LacksSupport))
            .collect(),
    ];
    let mut kinds = kinds.map(Vec::into_iter);
    let (mut suspects, mut listed) = (Vec::new(), BTreeSet::new());
    for _ in 0..LISTED {
        for kind in &mut kinds {
            suspects.extend(kind.find(|suspect| listed.insert(suspect.0)));
        }
    }
    let others = culprits(false, false)
        .chain(culprits(true, true))
        .chain(culprits(true, false));
    suspects.extend(others.filter(|suspect| listed.insert(suspect.0)));
    let first = suspects.into_iter().take(LISTED);
    first
        .map(|(source, reason)| Suspect {
            source: source.clone(),
            reason,
        })
        .collect()
}
