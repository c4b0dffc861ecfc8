//! Tries the likeliest changes first, for as long as one could still come out on top.

use std::time::Duration;

use founded_program::{Cancel, Symbols};
use rustc_hash::FxHashSet;

use super::change::Changes;
use super::missing::{self, Gap};
use super::outline::{Kind, Outline};
use super::ranking::Lead;
use super::scene::Scene;
use super::trial::{BEST_HEALTH, Trial, Verdict};
use crate::budget::within;
use crate::explanation::Ground;
use crate::explanation::case::Case;
use crate::explanation::data::Suspicion;

/// A change with a lower score would lose to the plain statements of the conflict.
const HOPELESS: f64 = -11.0;
/// A change with a higher score mends something plainly wrong. That may be what cuts its statement
/// off from the conflict, so it is tried wherever it is.
const STRIKING: f64 = 0.0;
/// What a change loses if it gives no answer set, since there may be a second mistake, and if its
/// trial runs out of time.
const FAILED: f64 = 7.0;
const UNDECIDED: f64 = 3.0;
/// A change that gives no answer set at best draws level with the statements of the conflict.
const BEST_FAILED: f64 = -5.0;
/// A trial gets this long, plus twice the solving time. A change may make grounding endless.
const TRIAL_TIME: Duration = Duration::from_millis(25);
/// But a mistake may also make a program trivial, and its repair far slower. So a striking change
/// gets this many times as long. So do the others in a second trial, up to an eighth of the budget.
const PATIENCE: u32 = 25;
const SECOND_TRIALS: usize = 3;
/// How many facts of one predicate are tried alone, and how many more a choice among the rest finds.
const SINGLE_FACTS: usize = 3;
const CHOSEN_FACTS: usize = 12;

/// Each change is a copy of its statement, so one with more bytes times terms gets none.
const SIZE: usize = 4_000_000;

struct Candidate {
    /// Its score is the one before the trial.
    lead: Lead,
    text: String,
}

enum Task {
    Change(Candidate),
    Choose(Gap),
}

struct Search<'a, 'g> {
    ground: &'a mut Ground<'g>,
    case: &'a Case,
    scene: &'a Scene,
    deadline: Duration,
    cancel: &'a Cancel,
    leads: Vec<Lead>,
    best: f64,
    /// The changes that have run out of time once.
    unfinished: Vec<Candidate>,
}

pub fn repairs(
    ground: &mut Ground<'_>,
    case: &mut Case,
    scene: &mut Scene,
    deadline: Duration,
    cancel: &Cancel,
) -> Vec<Lead> {
    let (start, left) = (case.start, deadline.saturating_sub(case.start.elapsed()));
    // Whether the first of so many shares of the time is not yet over.
    let has_time =
        |share: u32| start.elapsed() < deadline - left + left / share && !cancel.is_raised();
    let mut tasks = changes(scene, &mut case.loader.program.symbols, has_time);
    for mut gap in missing::gaps(scene, &mut case.loader).take_while(|_| has_time(3)) {
        let rest = gap.facts.split_off(gap.facts.len().min(SINGLE_FACTS));
        for index in 0..gap.facts.len() {
            let candidate = with_fact(scene, &gap, index);
            tasks.push((candidate.lead.score - 1.0, Task::Change(candidate)));
        }
        if !rest.is_empty() {
            let odds: f64 = rest.iter().map(|fact| fact.1.exp()).sum();
            tasks.push((
                odds.ln().min(STRIKING),
                Task::Choose(Gap { facts: rest, ..gap }),
            ));
        }
    }
    tasks.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut search = Search {
        ground,
        case,
        scene,
        deadline,
        cancel,
        leads: Vec::new(),
        unfinished: Vec::new(),
        best: f64::NEG_INFINITY,
    };
    // What has run out of time gets its second trial halfway, and at the end.
    let mut tasks = tasks.into_iter();
    for share in [2, 1] {
        while has_time(share)
            && let Some((_, task)) = tasks.next()
        {
            match task {
                Task::Change(candidate) => search.try_change(candidate, false),
                Task::Choose(gap) => search.try_facts(&gap),
            }
        }
        let unfinished = std::mem::take(&mut search.unfinished).into_iter();
        for candidate in unfinished.take(SECOND_TRIALS).take_while(|_| has_time(1)) {
            search.try_change(candidate, true);
        }
    }
    search.leads
}

/// Each with its priority. The statements nearest to the conflict and the oddest come first, in
/// case the time runs out.
fn changes(
    scene: &mut Scene,
    symbols: &mut Symbols,
    has_time: impl Fn(u32) -> bool,
) -> Vec<(f64, Task)> {
    let mut order = Vec::new();
    let (facts, rules): (Vec<_>, Vec<_>) = scene
        .entries
        .iter()
        .enumerate()
        .partition(|(_, entry)| entry.outline.kind == Kind::Fact && !entry.is_culprit);
    for (index, entry) in rules.into_iter().chain(facts).take_while(|_| has_time(8)) {
        let (text, outline, habits) = (&entry.source.text, &entry.outline, &mut scene.habits);
        let is_bystander = outline.kind == Kind::Constraint && !entry.is_culprit;
        let size = text.len() * (outline.leaves.len() + outline.applications.len());
        if !matches!(outline.kind, Kind::Directive | Kind::Promise) && !is_bystander && size <= SIZE
        {
            habits.census.count(text, outline, -1, symbols);
            let oddness = habits.oddness(text, outline, symbols);
            habits.census.count(text, outline, 1, symbols);
            let density = oddness / (1 + outline.leaves.len()) as f64;
            order.push((entry.promise().unwrap_or(-3.0) + density, index, oddness));
        }
    }
    order.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut tasks = Vec::new();
    for (_, index, oddness) in order.into_iter().take_while(|_| has_time(4)) {
        let entry = &scene.entries[index];
        let (text, outline, habits) = (&entry.source.text, &entry.outline, &mut scene.habits);
        habits.census.count(text, outline, -1, symbols);
        let changes = Changes {
            text,
            outline,
            habits,
            symbols,
            found: Vec::new(),
        };
        let mut changes = changes.all();
        changes.sort_by(|left, right| left.rarity.total_cmp(&right.rarity));
        let mut seen = FxHashSet::from_iter([text.clone()]);
        for change in changes.into_iter().take_while(|_| has_time(4)) {
            let is_new = seen.insert(change.text.clone());
            let Some(new) = is_new
                .then(|| Outline::new(&change.text, symbols))
                .flatten()
            else {
                continue;
            };
            let gain = oddness - habits.oddness(&change.text, &new, symbols);
            let score = if change.is_regrouping { 0.0 } else { gain } - change.rarity;
            if let Some(promise) = entry.promise().or((score > STRIKING).then_some(-1.5))
                && score > HOPELESS
            {
                let lead = Lead::new(index, score, Suspicion::Doubtful, change.cause);
                let text = change.text;
                tasks.push((score + promise, Task::Change(Candidate { lead, text })));
            }
        }
        habits.census.count(text, outline, 1, symbols);
    }
    tasks
}

fn with_fact(scene: &Scene, gap: &Gap, index: usize) -> Candidate {
    let (fact, score) = &gap.facts[index];
    let cause = format!("a fact such as `{fact}.` is missing");
    Candidate {
        lead: Lead {
            lacks: Some(gap.signature),
            fact: Some(format!("{fact}.")),
            ..Lead::new(gap.anchor, *score, Suspicion::MissingFact, cause)
        },
        text: format!("{} {fact}.", scene.entries[gap.anchor].source.text),
    }
}

impl Search<'_, '_> {
    fn could_matter(&self, score: f64) -> bool {
        score > HOPELESS && score + BEST_HEALTH > self.best - 1.0
    }

    fn run<T>(&mut self, entry: usize, time: Duration, work: impl FnOnce(Trial<'_, '_>) -> T) -> T {
        let left = self.deadline.saturating_sub(self.case.start.elapsed());
        within(time.min(left / 2), self.cancel, |cancel| {
            work(Trial {
                ground: self.ground,
                statement: &self.scene.entries[entry].source,
                cancel,
            })
        })
    }

    fn trial_time(&self, is_patient: bool) -> Duration {
        (TRIAL_TIME + 2 * self.case.solving_time) * if is_patient { PATIENCE } else { 1 }
    }

    fn try_change(&mut self, Candidate { mut lead, text }: Candidate, is_patient: bool) {
        if !self.could_matter(lead.score) {
            return;
        }
        let (entry, before) = (&self.scene.entries[lead.entry], &self.case.activity);
        let is_constraint = entry.outline.kind == Kind::Constraint && lead.fact.is_none();
        let is_striking = lead.score > STRIKING && lead.fact.is_none();
        // Near the deadline, any trial runs out of time.
        let is_early = self.case.start.elapsed() < self.deadline / 4 * 3;
        let time = match (is_striking, is_patient) {
            (false, true) => self.trial_time(true).min(self.deadline / 8),
            _ => self.trial_time(is_striking),
        };
        let verdict = self.run(lead.entry, time, |trial| {
            trial.run(&text, is_constraint, before)
        });
        match verdict {
            Verdict::Repairs(health) => (lead.score, lead.edit) = (lead.score + health, Some(text)),
            Verdict::OutOfTime if is_striking && is_early => lead.score -= UNDECIDED,
            Verdict::OutOfTime if !is_patient => {
                return self.unfinished.push(Candidate { lead, text });
            }
            Verdict::Fails if is_striking && entry.distance.is_some() => {
                lead.score = (lead.score - FAILED).min(BEST_FAILED)
            }
            _ => return,
        }
        self.best = self.best.max(lead.score);
        self.leads.push(lead);
    }

    fn try_facts(&mut self, gap: &Gap) {
        let hopeful = gap
            .facts
            .iter()
            .take_while(|fact| self.could_matter(fact.1));
        let facts = Vec::from_iter(hopeful.map(|fact| &*fact.0));
        let found = match facts.len() {
            0 | 1 => Vec::from_iter(0..facts.len()),
            _ => self.run(gap.anchor, self.trial_time(false) * 6, |trial| {
                trial.helpful_facts(&facts, CHOSEN_FACTS)
            }),
        };
        for index in found.into_iter().take(SINGLE_FACTS) {
            self.try_change(with_fact(self.scene, gap, index), true);
        }
    }
}
