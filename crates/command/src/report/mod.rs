//! Prints answer sets and the result as clingo does, and keeps the counts behind the result.

mod assignment;
mod atoms;
mod buffer;
mod gap;
mod json;
mod progress;
mod summary;
mod text;

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_platform::Instant;
use founded_program::Program;
use founded_session::{
    CallSummary, Enumeration, Event, Model, Optimisation, RuleProfile, Settings, Tally, Weight,
};

use self::atoms::{AtomFormat, AtomPrinter};
use self::buffer::Buffer;
use self::progress::Activity;
use self::summary::{LastCall, Summary};
use crate::invocation::{Layout, Printing};
use crate::values::{Print, Quiet};
use crate::voice::Voice;
use crate::watch::Stop;
use crate::{console, current_rule, profile};

/// Reading the clock costs as much as finding an easy model, so later ones get the last tick's time.
const TIMED_MODELS: u64 = 1000;

/// The parts of a model that are to be printed.
struct Witness<'a> {
    number: u64,
    time: Duration,
    atoms: Option<&'a mut dyn FnMut(&mut Buffer)>,
    consequences: Option<(usize, usize)>,
    costs: &'a [Weight],
}

/// An answer set as text, for an application that prints the atoms in its own way.
pub struct Printout {
    pub heading: String,
    /// With the line's end.
    pub atoms: String,
    pub ending: String,
}

trait Style: Send {
    fn start(&mut self, solver: &str, inputs: &[String], out: &mut Buffer);
    fn begin_call(&mut self, start: Duration, out: &mut Buffer);
    fn witness(&mut self, witness: Witness<'_>, out: &mut Buffer);
    fn end_call(&mut self, stop: Duration, out: &mut Buffer);
    fn finish(&mut self, summary: &Summary, out: &mut Buffer);
}

pub struct Report {
    pub voice: Voice,
    /// Answer sets wait as a printout, and are not written.
    pub defers_models: bool,
    printout: Option<Printout>,
    /// `None` prints nothing: by request, or because the report is finished.
    style: Option<Box<dyn Style>>,
    out: Buffer,
    atoms: AtomPrinter,
    quiet: Quiet,
    /// With `--opt-mode=optN`, every proven optimum counts as a last model.
    all_optimal: bool,
    clock: Instant,
    wants_statistics: bool,
    /// The latest model's.
    number: u64,
    in_call: bool,
    finished: bool,
    profiled: bool,
    last_stop: Duration,
    last_tick: Duration,
    /// The model to print if no other follows.
    held: Option<Model>,
    activity: Activity,
    next_progress: Option<Duration>,
    summary: Summary,
}

pub fn lock(report: &Mutex<Report>) -> MutexGuard<'_, Report> {
    report.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Report {
    /// A run that only grounds `is_silent`.
    pub fn start(printing: &Printing, is_silent: bool, inputs: &[String]) -> Self {
        let competition = printing.layout == Layout::Competition;
        let json = printing.layout == Layout::Json;
        let separator = if json {
            ", ".into()
        } else {
            printing.separator.clone()
        };
        let (before, after) = match &printing.atom_format {
            _ if json => ("\"".into(), "\"".into()),
            Some(format) => format.clone(),
            None => (String::new(), if competition { "." } else { "" }.into()),
        };
        let mut style: Option<Box<dyn Style>> = match printing.layout {
            _ if is_silent => None,
            Layout::Nothing => None,
            Layout::Json => Some(Box::new(json::Json::default())),
            Layout::Text | Layout::Competition => Some(Box::new(text::Text {
                competition,
                verbose: printing.verbose > 0,
                separator: separator.clone(),
            })),
        };
        let mut out = Buffer::default();
        if let Some(style) = &mut style {
            style.start(&printing.voice.solver, inputs, &mut out);
        }
        out.flush();
        let usual = if competition { Print::Last } else { Print::All };
        Self {
            voice: printing.voice.clone(),
            defers_models: false,
            printout: None,
            style,
            out,
            atoms: AtomPrinter::new(AtomFormat {
                before,
                after,
                separator,
                json,
                competition,
                hides_auxiliary: printing.hides_auxiliary,
            }),
            quiet: printing.quiet.unwrap_or(Quiet {
                models: usual,
                costs: usual,
            }),
            all_optimal: false,
            wants_statistics: false,
            number: 0,
            clock: Instant::now(),
            in_call: false,
            finished: false,
            profiled: false,
            last_stop: Duration::ZERO,
            last_tick: Duration::ZERO,
            held: None,
            activity: Activity::Silent,
            next_progress: console::is_interactive().then_some(progress::DELAY),
            summary: Summary::default(),
        }
    }

    /// Prints what the session reports. Steps that are only ground are not its business.
    pub fn listen(&mut self, event: Event<'_>) -> io::Result<()> {
        match event {
            Event::Model(program, model, extension, tally) => {
                self.atoms.extend_with(extension);
                return self.model(program, model, tally);
            }
            Event::Solved(program, call) => return self.end_call(program, call),
            Event::Solving(settings) => self.begin_call(settings),
            Event::Optimising(lower) => self.summary.call.lower = lower.clone(),
            Event::Warning(warning) => self.say(&self.voice.warning(warning)),
            Event::Remark(text) => self.say(&self.voice.remark(text)),
            Event::Grounding(_) => self.set_activity(Activity::Grounding),
            Event::Ground(..) => self.set_activity(Activity::Silent),
            Event::Growing(_) | Event::Step(_) | Event::LastStep(_) => {}
        }
        Ok(())
    }

    fn begin_call(&mut self, settings: &Settings) {
        if self.in_call {
            self.close_call();
        }
        self.all_optimal = settings.lists_optima();
        self.wants_statistics = settings.statistics > 0;
        self.summary.minimising = settings.optimisation != Optimisation::Enumerate;
        self.summary.brave = settings.enumeration == Enumeration::Brave;
        self.summary.calls += 1;
        self.summary.call = LastCall {
            start: self.clock.elapsed(),
            threads: settings.threads,
            ..LastCall::default()
        };
        self.in_call = true;
        self.activity = Activity::Solving;
        self.atoms.reset();
        self.atoms.hides_assignments = settings.integers.hides_assignments;
        if let Some(style) = &mut self.style {
            style.begin_call(self.last_stop, &mut self.out);
        }
    }

    fn model(&mut self, program: &Program, model: &Model, tally: &Tally) -> io::Result<()> {
        let call = &mut self.summary.call;
        call.last_model = if call.models < TIMED_MODELS {
            self.clock.elapsed()
        } else {
            call.last_model.max(self.last_tick)
        };
        if call.models == 0 {
            self.summary.to_first_model += call.last_model - call.start;
        }
        self.summary.models += 1;
        (call.models, call.optimal, self.number) = (tally.models, tally.optimal, tally.number);
        call.costs.clear();
        call.costs.extend(model.costs());
        call.consequences = model.consequences();
        let optimal = model.optimality_proven() && !call.costs.is_empty();

        if optimal && self.all_optimal {
            self.held = None;
            self.print(program, model, |print| print != Print::Never);
        } else {
            self.print(program, model, |print| print == Print::All);
            let has_costs = !model.costs().is_empty();
            if self.quiet.models == Print::Last || (self.quiet.costs == Print::Last && has_costs) {
                match &mut self.held {
                    Some(held) => held.clone_from(model),
                    None => self.held = Some(model.clone()),
                }
            }
        }
        self.out.status()
    }

    /// Prints those of the latest model's atoms and costs whose quiet level is `wanted`.
    fn print(&mut self, program: &Program, model: &Model, wanted: impl Fn(Print) -> bool) {
        let with_atoms = wanted(self.quiet.models);
        let costs = if wanted(self.quiet.costs) {
            model.costs()
        } else {
            &[]
        };
        let Some(style) = self
            .style
            .as_mut()
            .filter(|_| with_atoms || !costs.is_empty())
        else {
            return;
        };
        let call = &self.summary.call;
        let (is_deferred, mut parts) = (self.defers_models && with_atoms, None);
        let mut atoms = |out: &mut Buffer| {
            let heading = is_deferred.then(|| out.take_text());
            self.atoms.print(program, model, out);
            parts = heading.map(|heading| (heading, out.take_text() + "\n"));
        };
        let witness = Witness {
            number: self.number,
            time: call.last_model,
            atoms: with_atoms.then_some(&mut atoms),
            consequences: call.consequences.filter(|_| with_atoms),
            costs,
        };
        if !is_deferred {
            return style.witness(witness, &mut self.out);
        }
        let mut draft = Buffer::draft();
        style.witness(witness, &mut draft);
        self.printout = parts.map(|(heading, atoms)| Printout {
            heading,
            atoms,
            ending: draft.take_text().replacen('\n', "", 1),
        });
    }

    pub fn take_printout(&mut self) -> Option<Printout> {
        self.out.flush();
        self.printout.take()
    }

    /// An interrupted call is left for the next one or for [`Report::finish`] to close.
    fn end_call(&mut self, program: &Program, ended: &CallSummary) -> io::Result<()> {
        let (outcome, call) = (&ended.outcome, &mut self.summary.call);
        (call.exhausted, call.optimum_proven) = (outcome.exhausted, outcome.optimum_proven);
        call.winner = outcome.winner;
        if self.wants_statistics {
            self.summary.statistics = summary::statistics(ended);
        }
        self.summary.call.consequences = self.summary.consequences().map(|(_, bounds)| bounds);
        if let Some(model) = self.held.take() {
            self.print(program, &model, |print| print != Print::Never);
        }
        if !outcome.interrupted {
            self.close_call();
        }
        self.out.status()
    }

    fn close_call(&mut self) {
        let summary = &mut self.summary;
        self.in_call = false;
        self.last_stop = self.clock.elapsed();
        summary.solving += self.last_stop - summary.call.start;
        if summary.call.exhausted {
            summary.after_last_model +=
                self.last_stop - summary.call.last_model.max(summary.call.start);
        }
        if let Some(style) = &mut self.style {
            style.end_call(self.last_stop, &mut self.out);
        }
    }

    /// Whether finishing now would lose a model that is still to be printed.
    pub fn holds_model(&self) -> bool {
        self.held.is_some()
    }

    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Passes on what is buffered, so that no answer waits for the next, and shows progress.
    pub fn tick(&mut self) -> io::Result<()> {
        self.out.flush();
        let now = self.clock.elapsed();
        self.last_tick = now;
        if self.next_progress.is_some_and(|due| due <= now)
            && let Some(line) = self.activity.line(now, &self.summary.call)
        {
            self.out.show_progress(&line);
            self.next_progress = Some(now + progress::INTERVAL);
        }
        self.out.status()
    }

    /// Names the rule at which grounding stands. False if there is none, or it has been named.
    pub fn name_current_rule(&mut self) -> bool {
        let rule = current_rule::get().filter(|_| self.is_grounding());
        if let Some(rule) = &rule {
            self.say(&current_rule::note(rule));
            self.set_activity(Activity::Silent);
        }
        rule.is_some()
    }

    /// Prints the profile, unless that has been done.
    pub fn say_profile(&mut self, program: &Program, rules: Vec<RuleProfile>, rows: usize) {
        if !std::mem::replace(&mut self.profiled, true) {
            self.say(&profile::table(program, rules, rows));
        }
    }

    pub fn is_grounding(&self) -> bool {
        self.activity == Activity::Grounding
    }

    fn set_activity(&mut self, activity: Activity) {
        self.out.clear_progress();
        self.activity = activity;
    }

    /// Prints on standard error, in order with the rest.
    pub fn say(&mut self, message: &str) {
        self.out.flush();
        self.out.clear_progress();
        console::say(message);
    }

    /// Prints the result once, and returns the exit code. A run that is `unfinished` between
    /// calls does not have the result of the call before.
    pub fn finish(&mut self, stop: Option<Stop>, unfinished: bool) -> io::Result<u8> {
        if self.in_call {
            self.close_call();
        } else if unfinished {
            self.summary.call = LastCall::default();
        }
        self.finished = true;
        self.summary.stop = stop;
        self.summary.total = self.clock.elapsed();
        self.summary.processor = founded_platform::processor_time().unwrap_or_default();
        if let Some(mut style) = self.style.take() {
            style.finish(&self.summary, &mut self.out);
        }
        self.set_activity(Activity::Silent);
        self.tick().map(|()| self.summary.exit_code())
    }
}
