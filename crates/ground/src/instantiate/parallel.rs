//! Spreads one long join over threads, by slices of the rows that its outermost loop runs through.
//!
//! Each worker matches on its own copy of the tables that the body reads. The caller's thread takes
//! the slices in order and writes their instances, so the program is the same in every run.

use std::ops::Range;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use founded_program::memory;
use founded_program::{Literal, Program, Symbol};
use founded_syntax::tree::Sign;

use super::{Instantiator, Next};
use crate::input::parse_terms;
use crate::monitor::Monitor;
use crate::plan::{Action, ElementPlan, Plan};
use crate::rule::{Head, Status};
use crate::store::RelationId;
use crate::term::{Term, Variable};
use crate::world::World;
use crate::writer::Phase;
use crate::{Error, Mode};

const SLICES: u32 = 1024;
/// Workers start if the steps still to come are this many, and outnumber the rows and terms to copy.
const LEAST_STEPS: u64 = 200_000;
/// With fewer steps for each match, passing it back costs more than finding it.
const STEPS_FOR_A_MATCH: u64 = 4;
/// Matches in one message, and the messages by which a worker may run ahead.
const BATCH: usize = 8192;
const LEAD: usize = 32;
/// The address space of a thread: its stack, and what glibc maps to give it a heap.
const THREAD_BYTES: usize = crate::STACK_SIZE + (128 << 20);

#[derive(Default)]
struct Matches {
    /// For each match, the values of the head's variables.
    values: Vec<Symbol>,
    /// Places in `values` whose terms only the worker's table has, with their text.
    new_terms: Vec<(usize, String)>,
    literals: Vec<Literal>,
    /// Where each match's literals end.
    ends: Vec<u32>,
    ends_slice: bool,
}

struct Worker {
    program: Program,
    world: World,
    monitor: Monitor,
    plan: Plan,
}

/// The relations that the plan reads, if it only reads: no step may need a new atom or a callback.
fn relations(plan: &Plan, phase: Phase) -> Option<Vec<RelationId>> {
    let mut relations = Vec::new();
    for step in &plan.steps {
        match &step.action {
            Action::Scan(scan) => relations.push(scan.relation),
            Action::Lookup(Sign::Positive, atom) => relations.push(atom.relation),
            Action::Lookup(Sign::Not, atom)
                if atom.status == Status::Complete || phase == Phase::Final =>
            {
                relations.push(atom.relation)
            }
            // Passing new terms back would cost more than finding them.
            Action::Assign(_, Term::Function(_)) => return None,
            Action::Compare(..) | Action::Assign(..) | Action::Range(..) | Action::InRange(..) => {}
            _ => return None,
        }
    }
    relations.sort_unstable();
    relations.dedup();
    Some(relations)
}

impl Instantiator<'_, '_> {
    /// The outermost loop and its rows, if the join can be split there.
    pub(super) fn outer_loop(&self, plan: &Plan) -> Option<(usize, Range<u32>)> {
        if self.meter.monitor.threads < 2
            || self.writer.is_verbatim
            || self.writer.phase == Phase::Discovery
        {
            return None;
        }
        let mut steps = plan.steps.iter().enumerate();
        let (place, step) =
            steps.find(|step| matches!(step.1.action, Action::Scan(_) | Action::Range(..)))?;
        let Action::Scan(scan) = &step.action else {
            return None;
        };
        let rows = self.tables[scan.relation].table.clip(&step.window);
        (place < plan.resume && rows.len() > 2).then_some((place, rows))
    }

    /// Joins the first slices alone, which shows whether the others are worth starting threads for.
    pub(super) fn join_in_slices(
        &mut self,
        head: &Head,
        plan: &mut Plan,
        elements: &mut [ElementPlan],
        (place, rows): (usize, Range<u32>),
    ) {
        // Which detours are taken depends on the earlier ones, so workers would differ in order.
        let read = relations(plan, self.writer.phase).filter(|_| !self.may_take_detour(plan));
        let Some(read) = read else {
            return self.join(plan, |this| this.emit(head, elements));
        };
        let sizes = read.iter().map(|&id| self.tables[id].table.len());
        let copied = sizes.map(u64::from).sum::<u64>() + self.writer.program.symbols.count() as u64;
        let (window, start) = (plan.steps[place].window.clone(), self.meter.steps());
        let instances = self.meter.instances;
        let width = (rows.end - rows.start).div_ceil(SLICES);
        let starts = rows.clone().step_by(width as usize);
        let slices: Vec<_> = starts.map(|at| at..rows.end.min(at + width)).collect();
        for (done, slice) in slices.iter().enumerate() {
            let steps = self.meter.steps() - start;
            let to_come = steps * (slices.len() - done) as u64 / done.max(1) as u64;
            if to_come >= LEAST_STEPS.max(copied)
                && steps >= STEPS_FOR_A_MATCH * (self.meter.instances - instances)
                && self.join_with_workers(head, plan, elements, place, &slices[done..], &read)
            {
                break;
            }
            plan.steps[place].window = slice.clone();
            let (has_one_result, mut is_over) = (plan.settled <= place, false);
            self.join(plan, |this| {
                let next = this.emit(head, elements);
                is_over |= has_one_result && next != Next::All;
                next
            });
            if is_over {
                break;
            }
        }
        plan.steps[place].window = window;
    }

    /// False, with nothing done, if the system has no threads or no memory to give.
    fn join_with_workers(
        &mut self,
        head: &Head,
        plan: &Plan,
        elements: &mut [ElementPlan],
        place: usize,
        slices: &[Range<u32>],
        read: &[RelationId],
    ) -> bool {
        let (threads, phase, variables) = (
            self.meter.monitor.threads,
            self.writer.phase,
            self.instance.values.len(),
        );
        let tables = read.iter().map(|&id| self.tables[id].size_in_bytes());
        let copy = tables.sum::<usize>() + self.writer.program.symbols.size_in_bytes();
        if !memory::has_room(threads.saturating_mul(copy + THREAD_BYTES)) {
            return false;
        }
        let is_guarded = memory::is_guarded();
        let mut results = head.variables();
        results.sort_unstable();
        results.dedup();
        let (results, written) = (&results, &self.meter.written.clone());
        thread::scope(|scope| {
            let (mut inboxes, mut handles) = (Vec::new(), Vec::new());
            for number in 0..threads {
                let (outbox, inbox) = sync_channel(LEAD);
                let mut worker = self.worker(plan, read);
                let work = move || {
                    let (program, monitor) = (&mut worker.program, &mut worker.monitor);
                    let mut this =
                        Instantiator::open(program, worker.world, monitor, None, Mode::Simplify);
                    (this.writer.phase, this.meter.written) = (phase, written.clone());
                    this.instance.values.resize(variables, Symbol::INFIMUM);
                    let known_terms = this.writer.program.symbols.count();
                    this.catch_lack_of_memory(|this| {
                        slices.iter().skip(number).step_by(threads).all(|slice| {
                            worker.plan.steps[place].window = slice.clone();
                            this.send_matches(&mut worker.plan, results, known_terms, &outbox)
                        });
                    });
                    (this.meter.into_result().err(), worker.monitor)
                };
                let guarded = move || memory::guarded(is_guarded, work);
                let builder = thread::Builder::new().stack_size(crate::STACK_SIZE);
                let Ok(handle) = builder.spawn_scoped(scope, guarded) else {
                    return false;
                };
                inboxes.push(inbox);
                handles.push(handle);
            }
            let mut turns = inboxes.iter().cycle().take(slices.len());
            turns.all(|inbox| {
                self.emit_slice(head, elements, results, plan.settled <= place, inbox)
            });
            drop(inboxes);
            for handle in handles {
                let outcome = handle.join();
                let outcome = outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                let (failure, monitor) =
                    outcome.unwrap_or_else(|cause| (Some(Error::from(cause)), Monitor::default()));
                self.meter.monitor.take_warnings_of(monitor);
                failure.into_iter().for_each(|error| self.meter.stop(error));
            }
            true
        })
    }

    fn worker(&self, plan: &Plan, read: &[RelationId]) -> Worker {
        let (mut program, mut world) = (Program::default(), World::default());
        program.symbols.clone_from(&self.writer.program.symbols);
        world.store = self.tables.world.store.copy_of(read);
        Worker {
            program,
            world,
            monitor: self.meter.monitor.for_worker(),
            plan: Plan {
                steps: plan.steps.clone(),
                nested: Vec::new(),
                detours: None,
                ..*plan
            },
        }
    }

    /// False if the work has failed, or nobody waits for it any more.
    fn send_matches(
        &mut self,
        plan: &mut Plan,
        results: &[Variable],
        known_terms: usize,
        outbox: &SyncSender<Matches>,
    ) -> bool {
        let mut matches = Matches::default();
        self.join(plan, |this| {
            for value in results
                .iter()
                .map(|&variable| this.instance.values[variable])
            {
                if !value.is_among_first(known_terms) {
                    let text = this.writer.program.symbols.to_text(value);
                    matches.new_terms.push((matches.values.len(), text));
                }
                matches.values.push(value);
            }
            matches.literals.extend(&this.instance.body);
            matches.ends.push(matches.literals.len() as u32);
            if matches.ends.len() >= BATCH && outbox.send(std::mem::take(&mut matches)).is_err() {
                return Next::None;
            }
            this.instance.next_unless_certain()
        });
        matches.ends_slice = true;
        !self.meter.has_failed() && outbox.send(matches).is_ok()
    }

    /// False if the worker has given up, grounding must stop, or the one result is certain.
    fn emit_slice(
        &mut self,
        head: &Head,
        elements: &mut [ElementPlan],
        results: &[Variable],
        has_one_result: bool,
        inbox: &Receiver<Matches>,
    ) -> bool {
        for mut matches in inbox {
            if !self.poll() {
                return false;
            }
            for (place, text) in &matches.new_terms {
                let terms = parse_terms(&mut self.writer.program.symbols, "", text);
                matches.values[*place] = terms.expect("a term's text can be read")[0];
            }
            let (mut values, mut start) = (matches.values.iter(), 0);
            for &end in &matches.ends {
                if !self.tick() {
                    return false;
                }
                for (&variable, &value) in results.iter().zip(&mut values) {
                    self.instance.values[variable] = value;
                }
                self.instance
                    .body
                    .extend(&matches.literals[start..end as usize]);
                let next = self.emit(head, elements);
                self.instance.body.clear();
                if has_one_result && next != Next::All {
                    return false;
                }
                start = end as usize;
            }
            if matches.ends_slice {
                return true;
            }
        }
        false
    }
}
