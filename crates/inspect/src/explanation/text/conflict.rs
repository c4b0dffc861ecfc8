//! A conflict and its causes as text.

use super::lines::{Lines, flat, place};
use crate::explanation::data::{
    Cause, Conflict, Culprit, CulpritKind, Failure, Instance, Reason, Statement,
};
use crate::explanation::together;

/// How much of each list is written.
#[derive(Clone, Copy)]
pub struct Detail {
    instances: usize,
    failures: usize,
    statements: usize,
}

impl Detail {
    /// From the most detail to the least.
    pub fn levels(is_whole: bool) -> Vec<Self> {
        let level = |(instances, failures, statements)| Self {
            instances,
            failures,
            statements,
        };
        let all = usize::MAX;
        if is_whole {
            return vec![level((all, all, all))];
        }
        let fewer = (1..=30).rev().map(|statements| (0, 2, statements));
        let levels = [(2, 6, all), (1, 4, all), (0, 3, all)];
        levels.into_iter().chain(fewer).map(level).collect()
    }
}

fn cut(lines: &mut Lines, total: usize, most: usize, noun: &str) {
    if total > most {
        lines.has_cut = true;
        lines.push(2, &format!("and {} more {noun}", total - most));
    }
}

/// A statement with its instances below it, unless it is its own instance.
fn write_rule(lines: &mut Lines, source: Option<&Statement>, instances: &[String], most: usize) {
    let bare = |text: &str| String::from_iter(text.split_whitespace());
    let Some(source) = source else {
        return instances
            .iter()
            .for_each(|instance| lines.push(2, instance));
    };
    lines.push(2, &lines.quote(source));
    if matches!(instances, [only] if bare(only) == bare(&flat(&source.text))) {
        return;
    }
    // What grounding has decided outright says less than the statement does.
    let instances = Vec::from_iter(instances.iter().filter(|text| !text.contains("#false")));
    let shown = if instances.len() > most {
        most.min(1)
    } else {
        instances.len()
    };
    lines.has_cut |= shown < instances.len();
    for instance in &instances[..shown] {
        match instances.len() - shown {
            0 => lines.push(6, instance),
            more => lines.push_ending(6, instance, &format!(" (and {more} like it)")),
        }
    }
}

fn write_instance(lines: &mut Lines, rule: &Instance, detail: Detail) {
    write_rule(
        lines,
        rule.source.as_ref(),
        rule.instance.as_slice(),
        detail.instances,
    );
}

/// Each statement alone, except that the facts of one predicate in one file are together.
fn groups(conflict: &Conflict, is_whole: bool) -> Vec<Vec<&Culprit>> {
    fn predicate(rule: &Culprit) -> Option<(Option<&str>, &str)> {
        let fact = rule
            .instances
            .first()
            .filter(|_| rule.kind == CulpritKind::Fact)?;
        let file = rule.source.as_ref().map(|source| &*source.file);
        Some((file, fact.split_once('(').map_or("", |parts| parts.0)))
    }
    together(&conflict.rules, |rule| {
        predicate(rule).filter(|_| !is_whole)
    })
}

fn write_facts(lines: &mut Lines, facts: &[&Culprit]) {
    let mut sources = facts.iter().filter_map(|fact| fact.source.as_ref());
    let start = match (sources.next(), sources.next_back()) {
        (Some(first), Some(last)) if last.line != first.line => {
            format!("{}-{}:", place(first), last.line)
        }
        (Some(first), _) => format!("{}:", place(first)),
        (None, _) => String::new(),
    };
    let instances = facts.iter().flat_map(|fact| &fact.instances);
    lines.list(2, &start, &Vec::from_iter(instances));
}

pub fn write_conflict(lines: &mut Lines, conflict: &Conflict, detail: Detail) {
    match (conflict.rules.len(), conflict.minimal) {
        (0, _) => lines.heading("Relaxing rules and constraints would not change that."),
        (1, true) => lines.heading("This statement is enough to cause that:"),
        (count, true) => lines.heading(&format!(
            "These {count} statements conflict, and each of them is needed for that:"
        )),
        (count, false) => lines.heading(&format!(
            "These {count} statements conflict. The search was stopped, so fewer may do:"
        )),
    }
    let groups = groups(conflict, lines.is_whole);
    let (shown, rest) = groups.split_at(groups.len().min(detail.statements));
    for group in shown {
        match group[..] {
            [fact]
                if fact.kind == CulpritKind::Fact
                    && fact.instances.len() > 1
                    && !lines.is_whole =>
            {
                write_facts(lines, group);
            }
            [rule] => write_rule(
                lines,
                rule.source.as_ref(),
                &rule.instances,
                detail.instances,
            ),
            _ => write_facts(lines, group),
        }
    }
    cut(lines, rest.iter().map(Vec::len).sum(), 0, "statements");
    for cause in &conflict.causes {
        lines.gap();
        write_cause(lines, cause, detail);
    }
}

fn write_cause(lines: &mut Lines, cause: &Cause, detail: Detail) {
    match cause {
        Cause::OddLoop { atoms } => {
            let start = "There is an odd loop, where an atom depends on its own negation:";
            lines.list(0, start, atoms);
        }
        Cause::Underivable { atoms, failures } => {
            lines.list(0, "No chain of rules can derive:", atoms);
            write_failures(lines, failures, detail);
        }
        Cause::CircularSupport { atoms, rules } => {
            lines.list(0, "Support that is only circular does not count:", atoms);
            let alike = together(rules, |rule| {
                rule.source.as_ref().filter(|_| !lines.is_whole)
            });
            for group in alike.iter().take(detail.failures) {
                let instances = Vec::from_iter(group.iter().flat_map(|rule| rule.instance.clone()));
                write_rule(
                    lines,
                    group[0].source.as_ref(),
                    &instances,
                    detail.instances,
                );
            }
            cut(lines, alike.len(), detail.failures, "rules");
        }
    }
}

pub fn write_failures(lines: &mut Lines, failures: &[Failure], detail: Detail) {
    let alike = together(failures, |one| {
        one.rule.source.as_ref().filter(|_| !lines.is_whole)
    });
    for group in alike.iter().take(detail.failures) {
        write_instance(lines, &group[0].rule, detail);
        let reason = match &group[0].reason {
            Reason::FalseLiteral { literal } => format!("fails at: {literal}"),
            Reason::NoInstance => "has no instance with this head".to_owned(),
            Reason::Contradictory => "can never apply".to_owned(),
            Reason::NotChosen => "applies, but the atom was not chosen".to_owned(),
            Reason::OtherDisjunct { literal } => format!("applies, but is satisfied by: {literal}"),
        };
        lines.has_cut |= group.len() > 1;
        match group.len() - 1 {
            0 => lines.push(6, &reason),
            more => lines.push_ending(
                6,
                &reason,
                &format!(" (and {more} more of its instances fail)"),
            ),
        }
    }
    cut(lines, alike.len(), detail.failures, "rules");
}
