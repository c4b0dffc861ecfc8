//! A minimal set of source rules that leave no answer set, and their instances that matter.

use founded_program::graph::Lists;
use founded_program::{Cancel, HeadKind, Literal, Origin};
use founded_solve::Options;

use crate::relax::{Answer, Relaxation, Treatment};
use crate::{Cause, Index, cause};

/// Instances can number millions, so the searches that shrink them may read this many rules in
/// all. So may those for critical statements.
const SEARCH_EFFORT: usize = 3_000_000;
/// A list of more instances stays too long to read, and is not worth those searches.
const READABLE: usize = 100;
/// The conflicts that one such search gets, beyond those that the first refutation took.
const SPARE_CONFLICTS: u64 = 1000;

/// A longer conflict is searched for again, so many times at most and on so many rules in all.
const BRIEF: usize = 10;
const RETRIES: usize = 8;
const RETRY_EFFORT: usize = 30_000;

#[derive(Debug)]
pub struct Conflict {
    /// With all other rules relaxed, these instances still leave no answer set.
    pub culprits: Vec<Culprit>,
    /// Relaxing any one culprit as well gives an answer set. Only cancelling prevents this.
    pub minimal: bool,
    pub causes: Vec<Cause>,
}

#[derive(Debug)]
pub struct Culprit {
    /// `None` in a program without source, where each ground rule stands for itself.
    pub origin: Option<Origin>,
    pub instances: Vec<usize>,
    /// Relaxing it alone is known to give the whole program an answer set.
    pub critical: bool,
}

/// Finds why no answer set satisfies the `required` literals, or `None` if one does.
///
/// If it is cancelled, it returns the smallest set so far. That may be every rule, which is a
/// conflict only if the caller knows that there is one.
pub fn find_conflict(index: &Index<'_>, required: &[Literal], cancel: &Cancel) -> Option<Conflict> {
    let program = index.program;
    let owners: Vec<_> = (0..program.rules.len())
        .map(|rule| owner(index, rule))
        .collect();
    let count = owners.iter().flatten().max().map_or(0, |last| last + 1);
    let pairs = owners
        .iter()
        .enumerate()
        .filter_map(|(rule, owner)| Some(((*owner)?, rule)));
    let groups = Lists::group(count, pairs);
    let mut candidates: Vec<_> = (0..count)
        .filter(|&group| !groups[group].is_empty())
        .collect();
    // Constraints are tried first: each that goes takes the rules and facts that served it along.
    candidates.sort_by_key(|&group| {
        let rule = index.rule(groups[group][0]);
        (rule.head.is_empty(), !rule.body.literals().is_empty())
    });

    let treatment = |rule: usize| owners[rule].map_or(Treatment::Strict, Treatment::Switched);
    let search = |mut candidates: Vec<usize>, seed: u64, conflict_limit: Option<u64>| {
        let options = Options {
            seed,
            ..Options::default()
        };
        let mut relaxation = Relaxation::new(index, required, count, treatment, options, cancel);
        relaxation.conflict_limit = conflict_limit;
        match relaxation.solve_with(&candidates) {
            Answer::Model(_) => return None,
            Answer::Core(core) => relaxation.narrow(&mut candidates, core),
            Answer::Unknown => {}
        }
        let conflicts = relaxation.conflicts();
        Some((
            relaxation.minimise(candidates, usize::MAX, cancel),
            conflicts,
        ))
    };
    let ((mut kept, minimal), conflicts) = search(candidates.clone(), 0, None)?;
    let conflict_limit = conflicts + SPARE_CONFLICTS;
    // Minimal conflicts differ widely in length, and which is found depends on the order.
    let retries = RETRIES.min(RETRY_EFFORT / program.rules.len().max(1));
    for seed in 1..=retries as u64 {
        if kept.len() <= BRIEF || cancel.is_raised() {
            break;
        }
        fastrand::Rng::with_seed(seed).shuffle(&mut candidates);
        if let Some(((other, true), _)) = search(candidates.clone(), seed, Some(conflict_limit))
            && other.len() < kept.len()
        {
            kept = other;
        }
    }

    let mut instances: Vec<_> = kept
        .iter()
        .flat_map(|&group| &groups[group])
        .copied()
        .collect();
    instances.sort_unstable();
    let mut causes = Vec::new();
    if !cancel.is_raised() {
        let among = |instances: &[usize], required, options| {
            let treatment = |rule| match (instances.binary_search(&rule), owners[rule]) {
                (Ok(switch), _) => Treatment::Switched(switch),
                (_, Some(_)) => Treatment::Relaxed,
                (_, None) => Treatment::Strict,
            };
            let mut relaxation =
                Relaxation::new(index, required, instances.len(), treatment, options, cancel);
            relaxation.conflict_limit = Some(conflict_limit);
            relaxation
        };
        if instances.len() > kept.len() {
            let calls = SEARCH_EFFORT / program.rules.len();
            instances = shrink(
                among(&instances, required, Options::default()),
                &instances,
                calls,
                cancel,
            );
        }
        let supported = among(
            &instances,
            required,
            Options {
                supported_models: true,
                ..Options::default()
            },
        );
        let relaxed = among(&[], &[], Options::default());
        causes = cause::find(index, required, &instances, supported, relaxed);
    }
    let critical = critical(index, required, &owners, &kept, conflict_limit, cancel);
    let culprits = kept.iter().zip(critical).map(|(&group, critical)| Culprit {
        critical,
        origin: program.rule_origins.origin(groups[group][0]),
        instances: groups[group]
            .iter()
            .copied()
            .filter(|rule| instances.binary_search(rule).is_ok())
            .collect(),
    });
    Some(Conflict {
        culprits: culprits.collect(),
        minimal,
        causes,
    })
}

/// The number of the statement that is blamed for the rule, if the rule requires anything.
/// Definitions of auxiliary atoms only spell out what an aggregate means, so they stay strict.
fn owner(index: &Index<'_>, number: usize) -> Option<usize> {
    let rule = index.rule(number);
    let defines = !rule.head.is_empty() && rule.head.iter().all(|&atom| index.is_auxiliary(atom));
    if rule.kind == HeadKind::Choice || defines {
        None
    } else if index.program.sources.is_empty() {
        Some(number)
    } else {
        index
            .program
            .rule_origins
            .origin(number)
            .map(|origin| origin.0 as usize)
    }
}

/// For each of the kept statements, whether it is in every conflict.
fn critical(
    index: &Index<'_>,
    required: &[Literal],
    owners: &[Option<usize>],
    kept: &[usize],
    conflict_limit: u64,
    cancel: &Cancel,
) -> Vec<bool> {
    let mut critical = vec![false; kept.len()];
    if cancel.is_raised() {
        return critical;
    }
    let switch = |rule: usize| kept.binary_search(&owners[rule]?).ok();
    let treatment = |rule| switch(rule).map_or(Treatment::Strict, Treatment::Switched);
    let mut relaxation = Relaxation::new(
        index,
        required,
        kept.len(),
        treatment,
        Options::default(),
        cancel,
    );
    relaxation.conflict_limit = Some(conflict_limit);
    let mut open: Vec<usize> = (0..kept.len()).collect();
    for _ in 0..SEARCH_EFFORT / index.program.rules.len().max(1) {
        let Some(tried) = open.pop() else { break };
        let others: Vec<usize> = (0..kept.len()).filter(|&other| other != tried).collect();
        match relaxation.solve_with(&others) {
            Answer::Model(_) => critical[tried] = true,
            Answer::Core(core) => {
                let core = relaxation.switches_in(&core);
                open.retain(|switch| core.contains(switch));
            }
            Answer::Unknown => {}
        }
    }
    critical
}

fn shrink(
    mut relaxation: Relaxation,
    instances: &[usize],
    calls: usize,
    cancel: &Cancel,
) -> Vec<usize> {
    let mut switches: Vec<_> = (0..instances.len()).collect();
    if let Answer::Core(core) = relaxation.solve_with(&switches) {
        relaxation.narrow(&mut switches, core);
        if switches.len() <= calls.min(READABLE) {
            switches = relaxation.minimise(switches, calls, cancel).0;
        }
    }
    switches
        .into_iter()
        .map(|switch| instances[switch])
        .collect()
}
