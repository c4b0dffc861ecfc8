//! What the papers ask of one candidate, as a report.

use std::io;

use founded_loops::{Class, Implications};
use founded_program::{Atom, Cancel, Program};

use super::findings::{self, Datum, FindingsWriter, SHOWN, Witness, listing, set_text};
use super::given::Outcome;
use super::prepare::{Request, prepare};
use super::subject::{Load, Subject};
use super::{Candidate, Output};
use founded_session::{Error, Files};

/// The most unfounded sets, by default.
pub const LIMIT: usize = 100;

/// With the command's default flags.
pub fn of_atoms(
    load: &Load<'_>,
    atoms: &str,
    cancel: &Cancel,
    outputs: &mut [Output<'_>],
) -> Result<(), Error> {
    let request = Request {
        load,
        name: "<candidate>",
        atoms: atoms.to_owned(),
        exact: false,
        limit: LIMIT,
        note: &|_| {},
    };
    answer(request, cancel, outputs).map(drop)
}

/// `founded check`. It lists at most `limit` unfounded sets. The result holds the ground program,
/// which a process that is about to end need not free.
pub fn check(
    files: &Files,
    candidate: Candidate,
    limit: usize,
    cancel: &Cancel,
    output: Output<'_>,
) -> Result<impl Sized + use<>, Error> {
    let request = Request {
        load: &|options| files.read(options),
        name: &candidate.name,
        atoms: candidate.atoms,
        exact: candidate.exact,
        limit,
        note: &|text| files.remark(text),
    };
    answer(request, cancel, &mut [output])
}

fn answer(
    request: Request<'_>,
    cancel: &Cancel,
    outputs: &mut [Output<'_>],
) -> Result<Subject, Error> {
    let limit = request.limit;
    let (subject, given) = prepare(request, cancel)?;
    let (program, implications) = (subject.program(), subject.implications());
    let outcome = given.check(&subject, &implications, limit)?;
    let remainder = &outcome.derivation.remainder;
    let bounding = implications
        .is_canonical()
        .then(|| outcome.candidate.bounding_loops(remainder, cancel))
        .transpose()?;
    for (out, is_json) in outputs {
        write(
            FindingsWriter::new(program, out, *is_json),
            program,
            &implications,
            &outcome,
            bounding.as_deref(),
        )?;
    }
    Ok(subject)
}

fn write(
    mut report: FindingsWriter<'_>,
    program: &Program,
    implications: &Implications,
    outcome: &Outcome<'_>,
    bounding: Option<&[Vec<Atom>]>,
) -> Result<(), Error> {
    let remainder = &outcome.derivation.remainder;
    report.field("completed", Datum::Set(&outcome.completed))?;
    if !outcome.completed.is_empty() {
        report.line(&format!(
            "completed with atoms that #show hides: {}",
            set_text(program, &outcome.completed)
        ))?;
    }
    report_verdicts(&mut report, program, implications, outcome)?;
    report_levels(&mut report, program, implications, outcome)?;
    if let Some(loops) = bounding {
        report.entry(
            "r_remainder",
            Datum::Set(remainder),
            &set_text(program, remainder),
        )?;
        report.sets("bounding_loops", loops)?;
    } else {
        report.undefined("r_remainder")?;
        report.undefined("bounding_loops")?;
    }
    match &outcome.unfounded {
        Some(sets) => report.sets("minimal_unfounded", sets)?,
        None => report.entry(
            "minimal_unfounded",
            Datum::of(()),
            "for formulas, defined only in a model",
        )?,
    }
    report.field("limit_reached", Datum::of(outcome.limit_reached))?;
    if outcome.limit_reached {
        report.line("limit reached: there are more unfounded sets; --limit=0 finds all")?;
    }
    report.finish()
}

fn report_verdicts(
    report: &mut FindingsWriter<'_>,
    program: &Program,
    implications: &Implications,
    outcome: &Outcome<'_>,
) -> io::Result<()> {
    let candidate = &outcome.candidate;
    let violation = || {
        let (datum, text) = findings::statement(program, implications, outcome.violated?);
        Some(Witness(
            vec![("rule", datum)],
            format!("it violates {text}"),
        ))
    };
    report.verdict("model", violation())?;
    let has_rules = implications.class() != Class::Formula;
    // What R derives is supported.
    let unsupported = if outcome.derivation.remainder.is_empty() {
        Vec::new()
    } else {
        candidate.unsupported()
    };
    report.verdict_if(has_rules, "supported", || {
        let sentence = format!("no rule supports {}", set_text(program, &unsupported));
        (!unsupported.is_empty())
            .then(|| Witness(vec![("atoms", Datum::Set(&unsupported))], sentence))
    })?;
    let unfounded = outcome.unfounded.iter().flatten().next().map(|set| {
        Witness(
            vec![("unfounded", Datum::Set(set))],
            format!("{} is unfounded", set_text(program, set)),
        )
    });
    let wrong = &outcome.wrong_terms;
    let wrong_terms = (!wrong.is_empty()).then(|| {
        let texts = listing(wrong.iter().take(SHOWN).cloned(), wrong.len(), ", ");
        Witness(
            vec![("shown", Datum::of(wrong.clone()))],
            format!("it disagrees with #show about {texts}"),
        )
    });
    let edge_cycle = outcome.has_edge_cycle.then(|| {
        Witness(
            vec![("edge_cycle", Datum::of(true))],
            "its #edge directives form a cycle".to_owned(),
        )
    });
    report.verdict(
        "stable",
        violation().or(unfounded).or(wrong_terms).or(edge_cycle),
    )?;
    let cycle = has_rules.then(|| candidate.cycle()).flatten();
    report.verdict_if(has_rules, "tight_on", || {
        cycle
            .as_deref()
            .map(|cycle| findings::cycle_witness(program, cycle))
    })
}

fn report_levels(
    report: &mut FindingsWriter<'_>,
    program: &Program,
    implications: &Implications,
    outcome: &Outcome<'_>,
) -> io::Result<()> {
    let (atoms, levels, remainder) = (
        outcome.candidate.atoms(),
        &outcome.derivation.levels,
        &outcome.derivation.remainder,
    );
    report.verdict_if(implications.has_plain_heads(), "inherently_tight", || {
        let sentence = format!(
            "no order of the rules derives {}",
            set_text(program, remainder)
        );
        (!remainder.is_empty()).then(|| Witness(vec![("atoms", Datum::Set(remainder))], sentence))
    })?;
    if !implications.has_plain_heads() || !remainder.is_empty() {
        return report.field("levels", Datum::of(()));
    }
    report.field("levels", Datum::Levels(atoms, levels))?;
    let count = levels
        .iter()
        .flatten()
        .max()
        .map_or(0, |&last| last as usize + 1);
    let mut by_level: Vec<Vec<Atom>> = vec![Vec::new(); count.min(SHOWN / 2)];
    for (&atom, level) in atoms.iter().zip(levels.iter().flatten()) {
        by_level
            .get_mut(*level as usize)
            .into_iter()
            .for_each(|set| set.push(atom));
    }
    let lines = by_level
        .iter()
        .enumerate()
        .map(|(level, set)| format!("level {level}: {}", set_text(program, set)));
    if count > 0 {
        report.line(&format!("  {}", listing(lines, count, "\n  ")))?;
    }
    Ok(())
}
