//! The program's statements, and how each stands to the conflict.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use founded_explain::{Index, derivable};
use founded_program::{Atom, HeadKind, Origin, Signature};
use rustc_hash::{FxHashMap, FxHashSet};

use super::census::{Census, Word};
use super::domains::Domains;
use super::oddness::Habits;
use super::outline::{Kind, Outline, Role};
use super::punctuation::has_plain_semicolon;
use crate::explanation::case::{Case, statement};
use crate::explanation::data::{Cause, Conflict, Reason, Statement};

/// The most facts of one name that are looked at, and how many once there are so many statements in
/// all. Those of the conflict do not count.
const FACTS: usize = 3000;
const FEW_FACTS: usize = 100;
const STATEMENTS: usize = 20_000;

pub struct Entry {
    pub source: Statement,
    pub outline: Outline,
    pub is_culprit: bool,
    /// Relaxing it alone gives an answer set.
    pub is_critical: bool,
    /// It fails to derive an atom that the conflict needs.
    pub is_on_trail: bool,
    /// It has no ground instance.
    pub is_idle: bool,
    /// How many rules lie between it and the conflict, if the conflict depends on it.
    pub distance: Option<usize>,
}

impl Entry {
    /// The chance that a change to it touches the conflict at all. `None` if it has none.
    pub fn promise(&self) -> Option<f64> {
        match self.outline.kind {
            Kind::Directive | Kind::Promise => None,
            _ if self.is_critical || self.is_on_trail => Some(0.0),
            Kind::Constant => Some(0.0),
            Kind::Constraint => self.is_culprit.then_some(-2.5),
            _ if self.is_culprit => Some(-0.5),
            Kind::Fact => self.distance.map(|_| -2.0),
            _ => self.distance.map(|far| -0.8 - 0.2 * far.min(5) as f64),
        }
    }
}

pub struct Scene {
    pub entries: Vec<Entry>,
    pub habits: Habits,
    /// The predicates that the conflict depends on, each with the nearest statement that reads it.
    pub upstream: Vec<(Signature, usize)>,
    /// The atoms at which chains of rules that the conflict needs break off.
    pub wanted: Vec<String>,
    /// The atoms that the program states as facts.
    pub facts: FxHashSet<Atom>,
    /// For each predicate, the statements with it in their heads.
    derivers: FxHashMap<Signature, Vec<usize>>,
}

impl Scene {
    pub fn new(case: &mut Case, conflict: &Conflict) -> Self {
        let mut entries = entries(case, conflict);
        let mut derivers: FxHashMap<Signature, Vec<usize>> = FxHashMap::default();
        let rules = entries.iter().enumerate();
        for (index, entry) in rules.filter(|(_, entry)| entry.outline.kind != Kind::Promise) {
            for signature in entry.outline.predicates(Role::Derived) {
                let derivers = derivers.entry(signature).or_default();
                derivers.extend((derivers.last() != Some(&index)).then_some(index));
            }
        }
        let facts = case.loader.program.rules.iter().filter(|rule| {
            rule.kind == HeadKind::Disjunction
                && rule.head.len() == 1
                && rule.body.literals().is_empty()
        });
        Self {
            facts: facts.map(|rule| rule.head[0]).collect(),
            upstream: measure_distances(&mut entries, &derivers),
            habits: habits(case, &entries),
            wanted: wanted(conflict),
            entries,
            derivers,
        }
    }

    pub fn derivers(&self, signature: Signature) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.derivers.get(&signature).into_iter().flatten().copied()
    }

    pub fn is_wanted(&self, name: &str) -> bool {
        let mut wanted = self.wanted.iter();
        wanted.any(|atom| atom.split('(').next() == Some(name))
    }
}

fn entries(case: &mut Case, conflict: &Conflict) -> Vec<Entry> {
    let culprits = conflict.rules.iter();
    let culprits = culprits.filter_map(|rule| Some((rule.source.as_ref()?, rule.critical)));
    let culprits = BTreeMap::from_iter(culprits);
    let trail = conflict.causes.iter().flat_map(|cause| match cause {
        Cause::OddLoop { .. } => Vec::new(),
        Cause::CircularSupport { rules, .. } => rules.iter().collect(),
        Cause::Underivable { failures, .. } => failures.iter().map(|one| &one.rule).collect(),
    });
    let trail = BTreeSet::from_iter(trail.filter_map(|rule| rule.source.as_ref()));
    let lines = FxHashSet::from_iter(
        culprits
            .keys()
            .take(FACTS)
            .map(|one| (one.line, one.column)),
    );
    let program = &mut case.loader.program;
    let (mut facts, mut total) = (FxHashMap::default(), 0);
    let kept = (0..).zip(&program.sources).filter(|(_, source)| {
        let count = facts.entry(source.text.split('(').next()).or_insert(0);
        *count += 1;
        let most = if total < STATEMENTS { FACTS } else { FEW_FACTS };
        total += usize::from(*count <= most);
        *count <= most || source.text.contains(':') || lines.contains(&(source.line, source.column))
    });
    let kept = Vec::from_iter(kept.map(|(origin, _)| statement(program, Origin(origin))));
    let entries = kept.into_iter().filter_map(|source| {
        Some(Entry {
            outline: Outline::new(&source.text, &mut program.symbols)?,
            is_culprit: culprits.contains_key(&source),
            is_critical: culprits.get(&source) == Some(&true),
            is_on_trail: trail.contains(&source),
            is_idle: case.idle.contains(&source),
            distance: None,
            source,
        })
    });
    entries.collect()
}

fn measure_distances(
    entries: &mut [Entry],
    derivers: &FxHashMap<Signature, Vec<usize>>,
) -> Vec<(Signature, usize)> {
    let named = (0..entries.len()).filter(|&at| entries[at].is_culprit || entries[at].is_on_trail);
    let mut waiting = VecDeque::from_iter(named.map(|index| (index, 0)));
    let (mut upstream, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((index, distance)) = waiting.pop_front() {
        if entries[index].distance.is_some() {
            continue;
        }
        entries[index].distance = Some(distance);
        // Bounds and disjunctions make a head depend on the other rules for its atoms.
        let (outline, is_culprit) = (&entries[index].outline, entries[index].is_culprit);
        let reads_head = is_culprit && outline.kind == Kind::Choice;
        let read = outline
            .atoms()
            .filter(|atom| reads_head || atom.role != Role::Derived);
        for signature in read.map(|atom| atom.signature) {
            if seen.insert(signature) {
                upstream.push((signature, index));
                let next = derivers.get(&signature).into_iter().flatten();
                waiting.extend(next.map(|&next| (next, distance + 1)));
            }
        }
    }
    upstream
}

fn habits(case: &mut Case, entries: &[Entry]) -> Habits {
    let (program, grounder) = (&mut case.loader.program, &mut case.loader.grounder);
    let mut census = Census::default();
    let leaves = entries.iter().flat_map(|entry| &entry.outline.leaves);
    let words =
        FxHashSet::from_iter(leaves.filter_map(|leaf| Word::of_leaf(leaf, &program.symbols)));
    for word in words {
        if let Word::Constant(constant) = word {
            let name = program.symbols.to_text(constant);
            let value = grounder.constant(program, &name);
            census
                .constants
                .extend(value.map(|value| (constant, value)));
        }
    }
    for entry in entries {
        census.count(&entry.source.text, &entry.outline, 1, &program.symbols);
    }
    let semicolons = entries
        .iter()
        .filter(|entry| has_plain_semicolon(&entry.source.text));
    let domains = Domains::new(program, &derivable(&Index::new(program)));
    Habits::new(census, domains, semicolons.count())
}

fn wanted(conflict: &Conflict) -> Vec<String> {
    let mut wanted = Vec::new();
    for cause in &conflict.causes {
        if let Cause::Underivable { atoms, failures } = cause {
            wanted.extend(failures.iter().filter_map(|failure| match &failure.reason {
                Reason::FalseLiteral { literal } => Some(literal.replace(", ", ",")),
                _ => None,
            }));
            wanted.extend(atoms.iter().take(20).cloned());
        }
    }
    wanted
}
