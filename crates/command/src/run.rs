//! The main command: it loads a session, lets it or a script run, and prints what it reports.

use std::sync::{Arc, Mutex, PoisonError};

use founded_session::{Error, Event, Listener, Script, Session, SymbolValue, display_name};

use crate::invocation::{Invocation, Mode, or_standard_input};
use crate::report::{Report, lock};
use crate::watch::{Stop, Watch};
use crate::write::Writer;
use crate::{FAILURE, console, current_rule};

const PROFILE_ROWS: usize = 30;
/// Rows of the profile that a stopped grounding prints unasked.
const CULPRIT_ROWS: usize = 5;

/// What runs `#script` blocks. An error is the text to print.
pub trait Interpreter {
    fn run(&mut self, script: &Script) -> Result<(), String>;
    /// `None` if no script has the function.
    fn call(
        &mut self,
        name: &str,
        arguments: Vec<SymbolValue>,
    ) -> Result<Option<Vec<SymbolValue>>, String>;
    fn has_main(&mut self) -> bool;
    /// Takes over the grounding and solving.
    fn main(&mut self, session: Arc<Mutex<Session>>) -> Result<(), String>;
}

pub fn run(
    invocation: &Invocation,
    interpreter: Option<&mut dyn Interpreter>,
) -> Result<u8, Error> {
    let paths = or_standard_input(&invocation.files);
    let names = Vec::from_iter(paths.iter().map(|path| display_name(path)));
    let report = Report::start(&invocation.printing, invocation.format.is_some(), &names);
    let report = Arc::new(Mutex::new(report));
    let watch = Watch::start(
        &invocation.limits,
        attend(Arc::clone(&report), invocation.profiles),
    )?;
    // A script may cancel one search and go on.
    let cancel = match interpreter {
        Some(_) => watch.follower(),
        None => watch.cancel(),
    };
    let result = Session::new(invocation.settings.clone(), cancel.clone()).and_then(|session| {
        current_rule::follow(&session.progress());
        let shared = Arc::new(Mutex::new(session));
        let result = execute(invocation, &shared, &report, &watch, interpreter);
        if let Ok(session) = shared.try_lock() {
            let is_stopped = watch.stop().is_some() && lock(&report).name_current_rule();
            let rows = if invocation.profiles {
                PROFILE_ROWS
            } else {
                CULPRIT_ROWS
            };
            if invocation.profiles || is_stopped {
                lock(&report).say_profile(session.program(), session.profile(), rows);
            }
        }
        // The process is about to end, and freeing a large program would only delay that.
        std::mem::forget(shared);
        result
    });
    let stop = watch
        .stop()
        .filter(|_| result.as_ref().is_err_and(Error::is_cancelled));
    conclude(
        &mut lock(&report),
        stop,
        result.err().filter(|_| stop.is_none()),
    )
}

/// Until it is known how the program will be run, the default will do.
#[derive(Default)]
struct Printers {
    writer: Option<Writer>,
    /// Pass each model on at once, so that what a script prints keeps its place.
    is_prompt: bool,
    /// Print the profile after the one grounding, and not only when the run ends.
    profiles_at_once: bool,
}

fn listener(report: &Arc<Mutex<Report>>, mut printers: Printers) -> Listener {
    let report = Arc::clone(report);
    Box::new(move |event: Event<'_>| {
        if let Some(writer) = &mut printers.writer {
            writer.listen(&event)?;
        }
        let mut report = lock(&report);
        if let (Event::Ground(program, profile), true) = (&event, printers.profiles_at_once) {
            report.say_profile(program, profile(), PROFILE_ROWS);
        }
        report.listen(event)?;
        if printers.is_prompt {
            report.tick()?;
        }
        Ok(())
    })
}

fn execute(
    invocation: &Invocation,
    shared: &Arc<Mutex<Session>>,
    report: &Arc<Mutex<Report>>,
    watch: &Watch,
    mut interpreter: Option<&mut dyn Interpreter>,
) -> Result<(), Error> {
    let hold = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let mut session = hold();
    session.listen(listener(report, Printers::default()));
    if interpreter.is_some() {
        session.accept_scripts();
    }
    load(invocation, &mut session)?;
    let mut has_main = false;
    if let Some(interpreter) = &mut interpreter {
        for script in session.take_scripts() {
            interpreter.run(&script).map_err(Error::message)?;
        }
        has_main = interpreter.has_main();
    }
    let has_steps = has_main || session.is_incremental();
    let printers = Printers {
        writer: Writer::new(invocation, has_steps),
        is_prompt: has_main,
        profiles_at_once: invocation.profiles && !has_steps,
    };
    session.listen(listener(report, printers));
    match interpreter {
        None => session.run(None)?,
        Some(interpreter) if has_main => {
            invocation.refuse_for_caller("a script's `main`")?;

            drop(session);
            let result = interpreter.main(Arc::clone(shared));
            if watch.stop().is_some() {
                return Err(Error::cancelled());
            }
            result.map_err(Error::message)?;
            session = hold();
        }
        Some(interpreter) => {
            session.run(Some(&mut |_, name, arguments| {
                interpreter.call(name, arguments)
            }))?;
        }
    }
    session.finish()
}

fn load(invocation: &Invocation, session: &mut Session) -> Result<(), Error> {
    for path in or_standard_input(&invocation.files) {
        session.load_first_step(path)?;
    }
    if invocation.mode == Mode::Clasp && !session.is_ground_input() {
        return Err(Error::message(
            "`--mode=clasp` reads aspif or the smodels format, and the input is neither",
        ));
    }
    let signatures = invocation.shown_predicates.iter();
    let shows = String::from_iter(signatures.map(|signature| format!("#show {signature}.\n")));
    match shows.is_empty() {
        true => Ok(()),
        false if session.is_ground_input() => Err(Error::message(
            "`--show-preds` needs source, not a ground program",
        )),
        false => session.add("--show-preds", shows),
    }
}

/// What the watch's thread does on each tick. It flushes the output, so that no answer waits for
/// the next. It ends the process if the output is closed, or if the main thread has not obeyed a
/// stop in time, as when it waits for input.
fn attend(report: Arc<Mutex<Report>>, profiling: bool) -> impl FnMut(Option<Stop>) + Send {
    move |overdue| {
        let Ok(mut report) = report.try_lock() else {
            return;
        };
        let error = report.tick().err().map(Error::from);
        // Only the main thread can print a model or the profile.
        let may_stop = |_: &Stop| !(report.holds_model() || profiling && report.is_grounding());
        let overdue = overdue.filter(may_stop);
        if !report.is_finished() && (error.is_some() || overdue.is_some()) {
            if overdue.is_some() {
                report.name_current_rule();
            }
            let code = conclude(&mut report, overdue, error).unwrap_or(FAILURE);
            founded_platform::exit(code.into());
        }
    }
}

fn conclude(report: &mut Report, stop: Option<Stop>, error: Option<Error>) -> Result<u8, Error> {
    let failed = error.is_some() || stop == Some(Stop::MemoryLimit);
    if let Some(stop) = stop {
        report.say(&format!(
            "{}: {}",
            if failed { "error" } else { "note" },
            stop.cause()
        ));
    }
    if let Some(error) = &error {
        report.say(&error.render(console::colour()));
    }
    match report.finish(stop, failed || stop.is_some()) {
        Err(_) if error.is_some() => Ok(FAILURE),
        code => Ok(if failed {
            code.and(Ok(FAILURE))?
        } else {
            code?
        }),
    }
}
