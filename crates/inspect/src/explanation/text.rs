//! Explanations as text. Long lists are cut here; the JSON has them whole.

use std::fmt::{Display, Formatter, Result};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Explanation;
use super::data::{
    Account, AtomFindings, Cause, Conflict, Failure, Findings, Instance, Reason, Statement, Step,
    StepKind, Suspect, Suspicion,
};
use founded_session::one_line;

const INSTANCES: usize = 6;
const FAILURES: usize = 30;
const ATOMS: usize = 30;
/// Beyond this depth a tree is indented no further, which keeps a long chain's text linear.
const DEPTH: usize = 30;

impl Display for Explanation {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let Findings {
            satisfiable,
            conflict,
            atom,
        } = &self.0;
        match (atom, conflict) {
            (Some(atom), _) => write_atom(out, atom, conflict.as_ref())?,
            _ if *satisfiable => {
                return writeln!(
                    out,
                    "The program has an answer set, so there is no conflict to explain."
                );
            }
            (_, conflict) => {
                writeln!(out, "The program has no answer set.")?;
                conflict
                    .iter()
                    .try_for_each(|conflict| write_conflict(out, conflict))?;
            }
        }
        Ok(())
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(
            out,
            "{}:{}: {}",
            self.file,
            self.line,
            one_line(&self.text, 300)
        )
    }
}

fn list(atoms: &[String]) -> String {
    match atoms.len() {
        0 => "(empty)".to_owned(),
        length @ ..=ATOMS => atoms[..length].join(" "),
        length => format!("{} and {} more", atoms[..ATOMS].join(" "), length - ATOMS),
    }
}

/// A statement with its instances below it, unless it is its own instance.
fn write_rule(out: &mut Formatter<'_>, source: Option<&Statement>, instances: &[String]) -> Result {
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    if let Some(source) = source {
        writeln!(out, "  {source}")?;
        if matches!(instances, [only] if bare(only) == bare(&source.text)) {
            return Ok(());
        }
    }
    let indent = if source.is_some() { "      " } else { "  " };
    instances
        .iter()
        .take(INSTANCES)
        .try_for_each(|instance| writeln!(out, "{indent}{instance}"))?;
    if instances.len() > INSTANCES {
        writeln!(out, "{indent}and {} more", instances.len() - INSTANCES)?;
    }
    Ok(())
}

fn write_instance(out: &mut Formatter<'_>, rule: &Instance) -> Result {
    write_rule(out, rule.source.as_ref(), rule.instance.as_slice())
}

fn write_conflict(out: &mut Formatter<'_>, conflict: &Conflict) -> Result {
    match (conflict.rules.len(), conflict.minimal) {
        (0, _) => writeln!(out, "Relaxing rules and constraints would not change that.")?,
        (1, true) => writeln!(out, "This statement is enough to cause that:\n")?,
        (count, true) => writeln!(
            out,
            "These {count} statements conflict, and each of them is needed for that:\n"
        )?,
        (count, false) => writeln!(
            out,
            "These {count} statements conflict. The search was stopped, so fewer may do:\n"
        )?,
    }
    for rule in &conflict.rules {
        write_rule(out, rule.source.as_ref(), &rule.instances)?;
    }
    for cause in &conflict.causes {
        match cause {
            Cause::OddLoop { atoms } => {
                writeln!(
                    out,
                    "\nThere is an odd loop, where an atom depends on its own negation: {}",
                    list(atoms)
                )?;
            }
            Cause::Underivable { atoms, failures } => {
                writeln!(out, "\nNo chain of rules can derive: {}", list(atoms))?;
                write_failures(out, failures)?;
            }
            Cause::CircularSupport { atoms, rules } => {
                writeln!(
                    out,
                    "\nSupport that is only circular does not count: {}",
                    list(atoms)
                )?;
                rules
                    .iter()
                    .take(FAILURES)
                    .try_for_each(|rule| write_instance(out, rule))?;
            }
        }
    }
    write_suspects(out, conflict)
}

/// They are left out where they would only repeat a short conflict.
fn write_suspects(out: &mut Formatter<'_>, conflict: &Conflict) -> Result {
    let is_news = |suspect: &Suspect| {
        matches!(
            suspect.reason,
            Suspicion::Edit { .. } | Suspicion::NeverApplies
        )
    };
    let suspects = &conflict.suspects;
    if suspects.is_empty()
        || (conflict.rules.len() <= suspects.len() && !suspects.iter().any(is_news))
    {
        return Ok(());
    }
    writeln!(out, "\nIf this is a mistake, look here first:")?;
    for Suspect { source, reason } in suspects {
        write!(out, "  {source}\n      ")?;
        match reason {
            Suspicion::Edit { edit } => {
                writeln!(out, "there is an answer set with: {}", one_line(edit, 300))
            }
            Suspicion::NeverApplies => {
                writeln!(out, "never applies, and the conflict depends on it")
            }
            Suspicion::Critical => writeln!(out, "relaxing it alone gives an answer set"),
            Suspicion::LacksSupport => writeln!(out, "fails to support an atom that is needed"),
            Suspicion::InConflict => writeln!(out, "is in the conflict"),
        }?;
    }
    Ok(())
}

fn write_atom(
    out: &mut Formatter<'_>,
    findings: &AtomFindings,
    conflict: Option<&Conflict>,
) -> Result {
    let atom = &findings.atom;
    writeln!(out, "Answer set: {}\n", list(&findings.answer_set))?;
    let (failures, unfounded_set, possible, witness) = match &findings.account {
        Account::Present { derivation } => return write_tree(out, derivation),
        Account::Absent {
            failures,
            unfounded_set,
            possible,
            witness,
            ..
        } => (failures, unfounded_set, possible, witness),
    };
    if matches!(findings.account, Account::Absent { external: true, .. }) {
        writeln!(out, "{atom} is an external atom, and false here.")?;
    } else if failures.is_empty() {
        writeln!(
            out,
            "{atom} does not hold, since no rule has it in its head."
        )?;
    } else {
        writeln!(out, "{atom} does not hold, since no rule derives it:\n")?;
    }
    write_failures(out, failures)?;
    if !unfounded_set.is_empty() {
        writeln!(
            out,
            "\nIt lies in an unfounded set, whose support is only circular: {}",
            list(unfounded_set)
        )?;
    }
    match (possible, witness) {
        (_, Some(witness)) => writeln!(out, "\nAnother answer set has it: {}", list(witness)),
        (None, _) => writeln!(
            out,
            "\nThe search for an answer set that has it was stopped."
        ),
        _ => {
            writeln!(out, "\nNo answer set has it.")?;
            conflict.map_or(Ok(()), |conflict| write_conflict(out, conflict))
        }
    }
}

fn write_failures(out: &mut Formatter<'_>, failures: &[Failure]) -> Result {
    failures
        .iter()
        .take(FAILURES)
        .try_for_each(|failure| write_failure(out, failure))?;
    if failures.len() > FAILURES {
        writeln!(out, "  and {} more", failures.len() - FAILURES)?;
    }
    Ok(())
}

fn write_failure(out: &mut Formatter<'_>, failure: &Failure) -> Result {
    write_instance(out, &failure.rule)?;
    match &failure.reason {
        Reason::FalseLiteral { literal } => writeln!(out, "      fails at: {literal}"),
        Reason::NoInstance => writeln!(out, "      has no instance with this head"),
        Reason::Contradictory => writeln!(out, "      can never apply"),
        Reason::NotChosen => writeln!(out, "      applies, but the atom was not chosen"),
        Reason::OtherDisjunct { literal } => {
            writeln!(out, "      applies, but is satisfied by: {literal}")
        }
    }
}

fn write_tree(out: &mut Formatter<'_>, steps: &[Step]) -> Result {
    let by_atom: FxHashMap<&str, &Step> = steps.iter().map(|step| (&*step.atom, step)).collect();
    let mut explained = FxHashSet::default();
    let mut waiting = vec![(&*steps[0].atom, 0)];
    while let Some((literal, depth)) = waiting.pop() {
        write!(out, "{:1$}{literal}", "", 2 * depth.min(DEPTH))?;
        let Some(step) = by_atom.get(literal) else {
            writeln!(out)?;
            continue;
        };
        let below = step.premises.iter().chain(&step.negations);
        if !explained.insert(literal) && below.clone().next().is_some() {
            writeln!(out, "  (see above)")?;
            continue;
        }
        out.write_str(match step.kind {
            StepKind::Fact => "  is a fact",
            StepKind::Choice => "  is a choice",
            StepKind::Disjunction => "  is the one true disjunct",
            StepKind::HeadCycle => "  is a disjunct that no smaller model can spare",
            StepKind::External => "  is external",
            StepKind::Rule => "  follows",
        })?;
        match &step.rule {
            Some(Instance {
                source: Some(source),
                ..
            }) => writeln!(out, ", by {source}")?,
            Some(Instance {
                instance: Some(instance),
                ..
            }) => writeln!(out, ", by {instance}")?,
            _ => writeln!(out)?,
        }
        waiting.extend(below.rev().map(|literal| (&**literal, depth + 1)));
    }
    Ok(())
}
