//! The errors and warnings that show within a moment, for an editor.

use founded_session::{Cancel, Diagnostic, Error, Files, Session, SymbolValue};
use serde_json::{Value, json};

/// Grounding finds unsafe variables and undefined predicates before its first instance. It goes on
/// for so many heartbeats, in which a small program also shows its undefined operations.
const HEARTBEATS: u32 = 50;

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
    if session.is_ground_input() {
        return Ok(());
    }
    let (cancel, mut beats) = (session.cancel().clone(), 0);
    session.set_heartbeat(Some(Box::new(move || {
        beats += 1;
        if beats == HEARTBEATS {
            cancel.raise();
        }
    })));
    match session.ground(vec![SymbolValue::constant("base")], None) {
        Err(error) if error.is_cancelled() => Ok(()),
        result => result,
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
