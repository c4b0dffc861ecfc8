//! Grounds no more than a candidate needs. One that leaves out what `#show` hides needs it all.

use std::time::Duration;

use founded_program::Cancel;

use super::classify::{GROUNDING_BUDGET, budget};
use super::findings;
use super::given::Given;
use super::subject::{Load, Subject};
use founded_session::Error;

pub struct Request<'a> {
    pub load: &'a Load<'a>,
    /// The candidate's atoms, and a name for messages about them.
    pub name: &'a str,
    pub atoms: String,
    pub exact: bool,
    pub limit: usize,
    pub note: &'a dyn Fn(&str),
}

pub fn prepare(request: Request<'_>, cancel: &Cancel) -> Result<(Subject, Given), Error> {
    let mut subject = Subject::new(request.load, cancel)?;
    let grounder = &subject.loader.grounder;
    let has_variables = grounder.has_variables();
    let exact =
        request.exact || !(grounder.has_show_directives() || subject.loader.is_ground_input());
    let contingent = subject.contingent_external()?;
    let may_be_relative = has_variables && contingent.is_none();
    if exact && may_be_relative {
        return relative(subject, request);
    }
    let time = budget(&subject.growing_rules()?, GROUNDING_BUDGET);
    // Where terms are shown, what is listed need not be an atom.
    let hidden = match may_be_relative && !subject.loader.grounder.shows_terms() {
        true => Some(subject.hidden_predicates()?),
        false => None,
    };
    if hidden.as_ref().is_some_and(|hidden| hidden.is_empty()) {
        return relative(subject, request);
    }
    let symbols = subject.terms(request.name, &request.atoms)?;
    if hidden.is_some_and(|hidden| subject.has_atom_of(&symbols, &hidden)) {
        return relative(subject, request);
    }
    if subject.ground_within(time)? {
        let given = Given::new(&mut subject, &symbols, exact)?;
        if !may_be_relative || !given.is_exact && given.strangers.is_empty() {
            return Ok((subject, given));
        }
        if !given.is_exact {
            return with_strangers((subject, given), request, time);
        }
    } else if let Some(origin) = contingent {
        let directive = findings::source(subject.program(), origin).1;
        return Err(Error::message(format!(
            "the grounding may be infinite, but only all of it tells which atoms {directive} makes external; write a choice rule instead"
        )));
    } else {
        (request.note)(
            "note: the grounding may be infinite, so the atoms that #show hides must be listed too",
        );
    }
    drop(subject);
    relative(Subject::again(request.load, cancel)?, request)
}

fn relative(mut subject: Subject, request: Request<'_>) -> Result<(Subject, Given), Error> {
    let atoms = subject.ground_relative(request.name, request.atoms)?;
    subject.loader.grounder.release_indexes();
    let given = Given::first_atoms(subject.program(), atoms);
    Ok((subject, given))
}

/// Grounds again, with the instances that only the candidate's underivable atoms have. Those cannot
/// make it stable, but they decide whether it is a model, and why it is not stable.
fn with_strangers(
    first: (Subject, Given),
    request: Request<'_>,
    time: Duration,
) -> Result<(Subject, Given), Error> {
    let table = &first.0.program().symbols;
    let names = first.1.strangers.iter().map(|&atom| table.to_text(atom));
    let mut subject = Subject::again(request.load, &first.0.cancel)?;
    for atom in subject.terms(request.name, &Vec::from_iter(names).join(" "))? {
        let loader = &mut subject.loader;
        loader.grounder.add_atom(&mut loader.program, atom);
    }
    let symbols = subject.terms(request.name, &request.atoms)?;
    if !subject.ground_within(time)? {
        return Ok(first);
    }
    let given = Given::new(&mut subject, &symbols, false)?;
    Ok((subject, given))
}
