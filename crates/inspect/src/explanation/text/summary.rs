//! The sentence that leads an explanation.

use founded_session::one_line;

use super::lines::{WIDTH, place};
use crate::analysis::findings::counted;
use crate::explanation::data::{
    Account, AtomFindings, Cause, Conflict, Failure, Findings, Reason, StepKind,
};

/// The most characters of an atom or a cause, so that the sentence keeps its end.
const PART: usize = 56;

pub fn summary(findings: &Findings) -> Option<String> {
    let conflict = findings.conflict.as_ref();
    match &findings.atom {
        Some(atom) => Some(of_atom(atom, conflict)),
        None => (!findings.satisfiable).then(|| of_conflict(conflict)),
    }
}

fn of_conflict(conflict: Option<&Conflict>) -> String {
    let start = "The program has no answer set";
    let Some(conflict) = conflict else {
        return format!("{start}.");
    };
    if let Some(first) = conflict.suspects.first() {
        let hedge = if first.is_plain {
            "most likely"
        } else {
            "perhaps"
        };
        let (start, end) = (
            format!("{start}, {hedge} because "),
            format!(" ({}).", place(&first.source)),
        );
        let room = WIDTH - start.len() - end.chars().count();
        return [start, one_line(&first.cause, room), end].concat();
    }
    match (conflict.causes.first(), conflict.rules.len()) {
        (Some(Cause::OddLoop { atoms }), _) if !atoms.is_empty() => {
            let atom = one_line(&atoms[0], PART);
            format!("{start}, because `{atom}` depends on its own negation.")
        }
        (_, 0) => format!("{start}, even with all its rules and constraints relaxed."),
        (_, count) => format!(
            "{start}, because of a conflict of {}.",
            counted(count, "statement")
        ),
    }
}

fn of_atom(findings: &AtomFindings, conflict: Option<&Conflict>) -> String {
    let atom = one_line(&findings.atom, PART);
    match &findings.account {
        Account::Present { derivation } => {
            let step = &derivation[0];
            let source = step.rule.as_ref().and_then(|rule| rule.source.as_ref());
            let place = source.map(|source| format!(" ({})", place(source)));
            let cause = match step.kind {
                StepKind::Fact => "it is a fact",
                StepKind::Choice => "it was chosen",
                StepKind::Disjunction | StepKind::HeadCycle => "a disjunction needs it",
                StepKind::External => "it is an external atom that is true here",
                StepKind::IntegerConstraint => "the integer values satisfy it",
                StepKind::Rule => "a rule derives it",
            };
            format!(
                "{atom} holds, because {cause}{}.",
                place.unwrap_or_default()
            )
        }
        Account::Absent {
            near: Some(near), ..
        } => {
            format!(
                "{atom} is not in the program; did you mean {}?",
                one_line(near, PART)
            )
        }
        Account::Absent { external: true, .. } => {
            format!("{atom} is an external atom, and false here.")
        }
        Account::Absent {
            failures, possible, ..
        } => {
            let verdict = match possible {
                Some(false) => "is in no answer set",
                _ => "does not hold here",
            };
            let culprits = conflict.map_or(0, |conflict| conflict.rules.len());
            let can_apply = failures
                .iter()
                .any(|one| matches!(one.reason, Reason::NotChosen));
            let cause = match &failures[..] {
                [] => "no rule has it in its head".to_owned(),
                _ if can_apply && culprits > 0 => {
                    format!("it conflicts with {}", counted(culprits, "statement"))
                }
                _ if can_apply => "it was not chosen".to_owned(),
                [only] => of_failure(only),
                [first, ..] => format!(
                    "its {} rules all fail, and {}",
                    failures.len(),
                    of_failure(first)
                ),
            };
            format!("{atom} {verdict}, because {cause}.")
        }
    }
}

fn of_failure(failure: &Failure) -> String {
    let rule = match &failure.rule.source {
        Some(source) => format!("the rule on line {}", source.line),
        None => "a rule for it".to_owned(),
    };
    match &failure.reason {
        Reason::FalseLiteral { literal } => {
            format!("{rule} fails at {}", one_line(literal, PART / 2))
        }
        Reason::OtherDisjunct { literal } => {
            format!("{} satisfies {rule}", one_line(literal, PART / 2))
        }
        _ => format!("{rule} does not apply to it"),
    }
}
