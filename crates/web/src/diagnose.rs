//! The errors and warnings that show without grounding, for an editor.

use founded_session::{Cancel, Diagnostic, Error, Files, Session};
use serde_json::{Value, json};

pub fn faults(files: &Files, cancel: &Cancel) -> Result<Value, Error> {
    let mut session = Session::new(files.settings().clone(), cancel.clone())?;
    let errors = match check(&mut session, files) {
        Ok(()) => Vec::new(),
        Err(error) if error.diagnostics().is_empty() => return Err(error),
        Err(error) => error.diagnostics().to_vec(),
    };
    let warnings = session.take_warnings();
    Ok(errors.iter().chain(&warnings).map(describe).collect())
}

fn check(session: &mut Session, files: &Files) -> Result<(), Error> {
    for path in files.paths() {
        session.load_first_step(path.clone())?;
    }
    match session.is_ground_input() {
        true => Ok(()),
        // Every call checks the safety of all rules, even one that grounds no part.
        false => session.ground(Vec::new(), None),
    }
}

fn describe(diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.place().map(|(file, line, column, length)| {
        json!({ "file": file, "line": line, "column": column, "length": length })
    });
    json!({
        "severity": if diagnostic.warning.is_some() { "warning" } else { "error" },
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "place": place,
    })
}
