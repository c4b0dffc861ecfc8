//! The main command: it loads a session, lets it or a script run, and prints what it reports.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use founded_session::{
    Error, Event, Listener, Script, ScriptRunner, Session, SymbolValue, display_name,
};

use crate::invocation::{Invocation, Layout, Mode, or_standard_input};
use crate::report::{Report, lock};
use crate::watch::{Stop, Watch};
use crate::write::Writer;
use crate::{Application, CLOSED_OUTPUT, FAILURE, Output, console, current_rule};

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
    /// For the subcommands. It refuses a script that has a `main`.
    fn runner(&self) -> ScriptRunner;
    fn has_main(&mut self) -> bool;
    /// Takes over the grounding and solving. Only an application's has the files still to load.
    fn main(
        &mut self,
        session: Arc<Mutex<Session>>,
        files: &[PathBuf],
        output: Output,
    ) -> Result<(), String>;
}

pub fn run(
    invocation: &Invocation,
    interpreter: Option<&mut dyn Interpreter>,
    application: Option<&Application>,
) -> Result<u8, Error> {
    if !invocation.ignored.is_empty() {
        console::say(&invocation.printing.voice.remark(&format!(
            "note: these flags tune clingo and have no effect here: --{}",
            invocation.ignored.join(" --")
        )));
    }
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
    let mut last = None;
    let result = Session::new(invocation.settings.clone(), cancel.clone()).and_then(|session| {
        current_rule::follow(&session.progress());
        let shared = Arc::new(Mutex::new(session));
        let run = Run {
            invocation,
            session: &shared,
            report: &report,
            watch: &watch,
        };
        let result = match (interpreter, application.filter(|one| one.has_main)) {
            (Some(interpreter), Some(application)) => run.leave_to(application, interpreter),
            (interpreter, _) => run.execute(interpreter),
        };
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
        last = Some(shared);
        result
    });
    let stop = watch
        .stop()
        .filter(|_| result.as_ref().is_err_and(Error::is_cancelled));
    let error = result.err().filter(|_| stop.is_none());
    let code = conclude(&mut lock(&report), stop, error);
    match application {
        Some(_) => watch.end(),
        // The process is about to end, and freeing a large program would only delay that.
        None => std::mem::forget(last),
    }
    code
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

#[derive(Clone, Copy)]
struct Run<'a> {
    invocation: &'a Invocation,
    session: &'a Arc<Mutex<Session>>,
    report: &'a Arc<Mutex<Report>>,
    watch: &'a Watch,
}

impl<'a> Run<'a> {
    fn session(self) -> MutexGuard<'a, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn attach_printers(self, has_main: bool) {
        let mut session = self.session();
        let has_steps = has_main || session.is_incremental();
        let printers = Printers {
            writer: Writer::new(self.invocation, has_steps),
            is_prompt: has_main,
            profiles_at_once: self.invocation.profiles && !has_steps,
        };
        session.listen(listener(self.report, printers));
    }

    fn execute(self, interpreter: Option<&mut dyn Interpreter>) -> Result<(), Error> {
        self.session()
            .listen(listener(self.report, Printers::default()));
        if interpreter.is_some() {
            self.session().accept_scripts();
        }
        load(self.invocation, &mut self.session())?;
        let Some(interpreter) = interpreter else {
            self.attach_printers(false);
            self.session().run(None)?;
            return self.session().finish();
        };
        for script in self.session().take_scripts() {
            interpreter.run(&script).map_err(Error::message)?;
        }
        if interpreter.has_main() {
            return self.call_main(interpreter, &[], "a script's `main`");
        }
        self.attach_printers(false);
        let mut session = self.session();
        session.run(Some(&mut |_, name, terms| interpreter.call(name, terms)))?;
        session.finish()
    }

    fn leave_to(self, application: &Application, main: &mut dyn Interpreter) -> Result<(), Error> {
        let is_text = self.invocation.printing.layout != Layout::Json;
        lock(self.report).defers_models = application.prints_models && is_text;
        if application.takes_warnings {
            self.session().keep_warnings();
        }
        show_predicates(self.invocation, &mut self.session())?;
        self.call_main(main, &self.invocation.files, "an application's `main`")
    }

    fn call_main(
        self,
        main: &mut dyn Interpreter,
        files: &[PathBuf],
        caller: &str,
    ) -> Result<(), Error> {
        self.invocation.refuse_for_caller(caller)?;
        self.attach_printers(true);
        let output = Output(Arc::clone(self.report));
        let result = main.main(Arc::clone(self.session), files, output);
        if self.watch.stop().is_some() {
            return Err(Error::cancelled());
        }
        result.map_err(Error::message)?;
        self.session().finish()
    }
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
    show_predicates(invocation, session)
}

fn show_predicates(invocation: &Invocation, session: &mut Session) -> Result<(), Error> {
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
    if error.as_ref().is_some_and(Error::is_closed_output) {
        return Ok(CLOSED_OUTPUT);
    }
    let failed = error.is_some() || stop == Some(Stop::MemoryLimit);
    if let Some(stop) = stop {
        let level = if failed { "error" } else { "note" };
        report.say(&report.voice.remark(&format!("{level}: {}", stop.cause())));
    }
    if let Some(error) = &error {
        report.say(&report.voice.error(error, report.is_grounding()));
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
