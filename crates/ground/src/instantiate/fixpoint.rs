//! Grounds the rules of one call, component by component.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use founded_platform::Instant;
use founded_program::memory::{self, GuardedVec};

use super::Instantiator;
use super::query::Query;
use super::stage::{Stages, needs_stages};
use crate::dependency::Schedule;
use crate::input::Written;
use crate::rule::{HeadKind, Rule, Status};
use crate::writer::Phase;

/// About what ordering the rules takes for each rule, or each atom of a longer head.
const SCHEDULE_BYTES: usize = 256;

enum Work {
    Direct(Query),
    Staged(Stages),
}

struct Task {
    work: Work,
    written: Arc<Written>,
    is_queued: bool,
    has_backlog: bool,
}

impl Instantiator<'_, '_> {
    pub fn ground(&mut self, mut rules: Vec<Rule>) {
        if memory::is_guarded() {
            let heads = rules
                .iter()
                .map(|rule| rule.head.derived_atoms().count().max(1));
            memory::expect(heads.sum::<usize>() * SCHEDULE_BYTES);
        }
        let schedule = Schedule::new(&mut rules, &self.writer.program.symbols);
        if self.writer.is_verbatim {
            return self.ground_verbatim(rules, &schedule);
        }
        let mut rules: Vec<Option<Rule>> = rules.into_iter().map(Some).collect();
        let mut postponed = Vec::new();
        for stratum in &schedule.strata {
            for component in &stratum.components {
                let members = schedule.order[component.clone()].iter();
                let members = members.filter_map(|&index| rules[index as usize].take());
                memory::expect(component.len() * 2 * size_of::<Task>());
                let mut derives = false;
                let tasks = members.map(|rule| {
                    derives |= rule.head.derived_atoms().next().is_some();
                    self.task(rule, &mut postponed)
                });
                let tasks = tasks.collect();
                // A later step can close a cycle through an external atom.
                self.writer.is_cyclic = stratum.is_cyclic
                    || derives && !self.writer.program.externals.is_empty()
                    || self.tables.world.theory_may_close_loops;
                self.saturate(tasks, component.clone(), &schedule);
            }
            postponed.drain(..).for_each(|rule| self.run_final(rule));
            self.tables.settle_pending(&mut self.writer);
            if !self.tick() {
                return;
            }
        }
    }

    /// The tables hold every atom that bodies may match, so each rule runs once, as written.
    fn ground_verbatim(&mut self, mut rules: Vec<Rule>, schedule: &Schedule) {
        if self.writer.founded.is_tracked() {
            let mut placed: Vec<_> = schedule.places.iter().zip(rules.drain(..)).collect();
            placed.sort_by_key(|entry| entry.0);
            rules.extend(placed.into_iter().map(|entry| entry.1));
        }
        rules.sort_by_key(|rule| !matches!(rule.head.kind, HeadKind::Projection { .. }));
        self.writer.is_cyclic = true;
        for rule in rules {
            self.writer.is_kept = !rule.written.has_variables;
            self.writer.founded.skips_false =
                self.writer.founded.is_tracked() && !self.writer.is_kept;
            self.writer.founded.may_skip = !self.writer.is_kept;
            for literal in &rule.body {
                literal.visit_atoms(&mut |atom, _| {
                    self.writer.founded.may_skip &= atom.status != Status::Recursive
                });
            }
            // Atoms are numbered in the order in which they are written, so a head before its body.
            for atom in rule.head.derived_atoms() {
                let is_ground = atom.arguments.iter().all(|term| term.value().is_some());
                if self.writer.is_kept && is_ground && self.set_arguments(&atom.arguments) {
                    self.reference(atom.relation);
                }
            }
            self.run_final(rule);
        }
        self.writer.is_kept = false;
    }

    fn task(&mut self, rule: Rule, postponed: &mut Vec<Rule>) -> Task {
        memory::expect(memory::SMALL_BLOCK);
        let written = rule.written.clone();
        let work = if needs_stages(&rule) {
            let stages = self.stage(&rule);
            postponed.guarded_push(rule);
            Work::Staged(stages)
        } else {
            Work::Direct(Query::new(rule.head, rule.body, rule.variables))
        };
        Task {
            work,
            written,
            is_queued: true,
            has_backlog: false,
        }
    }

    /// Runs the tasks until none derives a new atom.
    fn saturate(&mut self, mut tasks: Vec<Task>, places: Range<usize>, schedule: &Schedule) {
        let mut queue: VecDeque<usize> = (0..tasks.len()).collect();
        let mut backlogs = VecDeque::new();
        while self.tick() {
            let is_idle = queue.is_empty();
            let Some(index) = queue.pop_front().or_else(|| backlogs.pop_front()) else {
                break;
            };
            let Task {
                work,
                written,
                is_queued,
                has_backlog,
            } = &mut tasks[index];
            *is_queued = false;
            *has_backlog &= !is_idle;
            let rows = self.tables.rows;
            match work {
                Work::Direct(query) => self.measure(written, query.phase(), |this| this.run(query)),
                Work::Staged(stages) => {
                    self.measure(written, Phase::Discovery, |this| {
                        this.discover(stages, is_idle)
                    });
                    if stages.has_backlog() && !std::mem::replace(has_backlog, true) {
                        backlogs.push_back(index);
                    }
                }
            }
            if self.tables.rows > rows {
                schedule.visit_dependents(schedule.order[places.start + index], &mut |place| {
                    if !std::mem::replace(&mut tasks[place - places.start].is_queued, true) {
                        queue.push_back(place - places.start);
                    }
                });
            }
        }
    }

    fn run_final(&mut self, rule: Rule) {
        if self.tick() {
            let mut query = Query::once(rule.head, rule.body, rule.variables);
            self.measure(&rule.written, Phase::Final, |this| this.run(&mut query));
        }
    }

    fn measure(&mut self, written: &Arc<Written>, phase: Phase, work: impl FnOnce(&mut Self)) {
        let (start, before) = (Instant::now(), self.meter.instances);
        self.enter(Some(written));
        self.writer.phase = phase;
        work(self);
        self.writer.phase = Phase::Direct;
        let entry = self.meter.monitor.entry(written.origin);
        entry.instances += self.meter.instances - before;
        entry.time += start.elapsed();
    }
}
