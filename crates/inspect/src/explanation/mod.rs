//! Why a program has no answer set, and why an atom is or is not in one.

mod case;
mod conflict;
mod data;
mod matcher;
mod near_miss;
mod outline;
mod suspects;
mod text;

use std::collections::VecDeque;

use founded_explain::{Absence, Derivation, Index};
use founded_ground::{Mode, Options, Warning};
use founded_program::{Atom, Cancel, ExternalValue, Literal, RowState};
use rustc_hash::FxHashSet;

use self::case::{Case, instance, names, sorted_names};
use self::conflict::conflict;
use self::data::{Account, AtomFindings, Conflict, Failure, Findings, Reason, Step, StepKind};
use self::matcher::Truth;
use self::near_miss::add_near_misses;
use crate::answer_sets;
use founded_session::parse_set;
use founded_session::{Error, Files, Session};
use founded_session::{Loader, shown};

/// Reads and grounds the program from its start.
type Ground<'a> = dyn FnMut(Options) -> Result<Loader, Error> + 'a;

/// What `founded explain` prints. `Display` gives the text.
#[derive(Debug)]
pub struct Explanation(Findings);

impl Explanation {
    /// The object that `founded explain --json` prints.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("the findings are plain data")
    }

    /// Explains the atom in the session's first answer set, or else why there is none.
    pub fn of_session(session: &Session, atom: Option<&str>) -> Result<Self, Error> {
        let history = session.history()?;
        Self::new(
            &mut |options| history.replay(options),
            atom,
            None,
            session.cancel(),
        )
    }

    /// `founded explain`. It calls `on_ground` once a stop would still leave a conflict to print.
    pub fn of_files(
        files: &Files,
        atom: Option<&str>,
        model: Option<&str>,
        cancel: &Cancel,
        on_ground: impl Fn(),
    ) -> Result<Self, Error> {
        let mut ground = |mut options: Options| {
            let is_verbatim = options.mode == Mode::Verbatim;
            if is_verbatim || options.edit.is_some() {
                options.silenced = Warning::ALL.to_vec();
            }
            let mut loader = files.ground_with(options)?;
            loader.complete_step();
            if is_verbatim || loader.is_ground_input() {
                on_ground();
            }
            Ok(loader)
        };
        Self::new(&mut ground, atom, model, cancel)
    }

    /// Explains the `atom` in the answer set that shows `model`, by default the first. Without an
    /// atom, or without an answer set, it explains the conflict.
    fn new(
        ground: &mut Ground<'_>,
        atom: Option<&str>,
        model: Option<&str>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let mut case = Case::new(ground, cancel)?;
        let mut findings = Findings {
            satisfiable: case.first.is_some(),
            ..Findings::default()
        };
        let atom = atom.map(|atom| case.loader.lookup(atom)).transpose()?;
        let Some(mut answer_set) = case.first.take() else {
            findings.conflict = conflict(&mut case.loader, &[], cancel)?;
            if let Some(conflict) = &mut findings.conflict {
                conflict.suspects = suspects::suspects(ground, &mut case, conflict, cancel);
            }
            return Ok(Self(findings));
        };
        let Some((atom, state)) = atom else {
            return Ok(Self(findings));
        };
        if let Some(model) = model {
            let symbols = &mut case.loader.program.symbols;
            let terms = parse_set(symbols, "--model", model)?;
            answer_set = terms
                .into_iter()
                .map(|term| symbols.to_text(term))
                .collect();
        }
        let model = case.answer_set(&answer_set, cancel)?;
        let model = model
            .ok_or_else(|| Error::message("no answer set shows exactly the atoms of `--model`"))?;
        let mut account = match state {
            Some(RowState::Fact) => {
                let step = Step {
                    atom: atom.clone(),
                    kind: StepKind::Fact,
                    rule: None,
                    premises: Vec::new(),
                    negations: Vec::new(),
                };
                Account::Present {
                    derivation: vec![step],
                }
            }
            Some(RowState::Open(atom)) if model[atom.index()] => Account::Present {
                derivation: derivation(&Index::new(&case.loader.program), &model, atom),
            },
            Some(RowState::Open(atom)) => {
                absence(&mut case, &model, atom, &mut findings.conflict, cancel)?
            }
            None => Account::Absent {
                external: false,
                failures: Vec::new(),
                unfounded_set: Vec::new(),
                possible: Some(false),
                witness: None,
            },
        };
        if let Account::Absent { failures, .. } = &mut account {
            let truth = Truth {
                possible: &model,
                certain: &model,
            };
            add_near_misses(&mut case.loader, truth, &atom, failures)?;
        }
        let holds = matches!(account, Account::Present { .. });
        findings.atom = Some(AtomFindings {
            atom,
            answer_set,
            holds,
            account,
        });
        Ok(Self(findings))
    }
}

fn derivation(index: &Index<'_>, model: &[bool], root: Atom) -> Vec<Step> {
    use founded_explain::Reason::{Choice, Disjunct, External, HeadCycle, Rule};
    let derivation = Derivation::new(index, model);
    let (mut waiting, mut seen) = (VecDeque::from([root]), FxHashSet::from_iter([root]));
    let mut steps = Vec::new();
    while let Some(atom) = waiting.pop_front() {
        let step = derivation
            .step(atom)
            .expect("every atom of an answer set has a derivation");
        let (positive, negative): (Vec<Literal>, _) = step
            .premises
            .iter()
            .partition(|literal| literal.is_positive());
        let premises: Vec<_> = positive.into_iter().map(Literal::atom).collect();
        waiting.extend(premises.iter().filter(|&&premise| seen.insert(premise)));
        steps.push(Step {
            atom: index.program.atom_text(atom),
            kind: match step.reason {
                External => StepKind::External,
                Rule(rule) if index.rule(rule).body.literals().is_empty() => StepKind::Fact,
                Rule(_) => StepKind::Rule,
                Choice(_) => StepKind::Choice,
                Disjunct(_) => StepKind::Disjunction,
                HeadCycle(_) => StepKind::HeadCycle,
            },
            rule: step.reason.rule().map(|rule| instance(index, rule)),
            premises: names(index.program, &premises),
            negations: negative
                .into_iter()
                .map(|literal| index.literal_text(literal))
                .collect(),
        });
    }
    steps
}

/// Sets `obstacle` to the conflict that keeps the atom out of every answer set, if there is one.
fn absence(
    case: &mut Case,
    model: &[bool],
    atom: Atom,
    obstacle: &mut Option<Conflict>,
    cancel: &Cancel,
) -> Result<Account, Error> {
    use founded_explain::Failure::{Literal, NotChosen, OtherDisjunct, Sum};
    let program = &mut case.loader.program;
    let (possible, witness) =
        match answer_sets::any_answer_set(program, vec![atom.positive()], cancel) {
            Ok(found) => (
                Some(found.is_some()),
                found.map(|found| shown(program, |literal| found.holds(literal))),
            ),
            Err(error) if error.is_cancelled() => (None, None),
            Err(error) => return Err(error),
        };
    if possible == Some(false) {
        *obstacle = conflict(&mut case.loader, &[atom.positive()], cancel)?;
    }
    let program = &case.loader.program;
    let index = Index::new(program);
    let absence = Absence::new(&index, model, atom);
    let failures = absence.failures.iter().map(|&(rule, failure)| Failure {
        rule: instance(&index, rule),
        reason: match failure {
            Literal(literal) => Reason::FalseLiteral {
                literal: index.literal_text(literal),
            },
            Sum => Reason::FalseLiteral {
                literal: index.body_text(index.rule(rule).body),
            },
            NotChosen => Reason::NotChosen,
            OtherDisjunct(other) => Reason::OtherDisjunct {
                literal: program.atom_text(other),
            },
        },
    });
    let declared = program
        .externals
        .iter()
        .rfind(|external| external.0 == atom);
    Ok(Account::Absent {
        external: absence.failures.is_empty()
            && declared.is_some_and(|external| external.1 != ExternalValue::Released),
        failures: failures.collect(),
        unfounded_set: sorted_names(program, &absence.unfounded),
        possible,
        witness,
    })
}
