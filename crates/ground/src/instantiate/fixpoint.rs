//! Grounds the rules of one call, component by component.

use std::collections::VecDeque;
use std::ops::Range;

use founded_platform::Instant;
use founded_program::memory::{self, GuardedVec};

use super::Instantiator;
use super::flat::is_flat;
use super::query::Query;
use super::stage::{Stages, needs_stages};
use crate::dependency::Schedule;
use crate::input::Written;
use crate::rule::{HeadKind, Rule, Status};
use crate::rule_list::RuleList;
use crate::writer::Phase;

/// About what ordering the rules takes for each rule, or each atom of a longer head.
const SCHEDULE_BYTES: usize = 256;

enum Work {
    /// The rule has not run yet.
    Fresh,
    /// It is unpacked for each run.
    Flat,
    Direct(Box<(Query, Written)>),
    Staged(Box<(Stages, Written)>),
    Done,
}

struct Task {
    work: Work,
    is_queued: bool,
    has_backlog: bool,
}

/// The rules of a call, with their order.
struct Agenda {
    rules: RuleList,
    schedule: Schedule,
    /// Staged rules, which are written at the end of their stratum. A packed one stays in the list.
    postponed: Vec<(usize, Option<Box<Rule>>)>,
}

impl Instantiator<'_, '_> {
    pub fn ground(&mut self, mut rules: RuleList) {
        memory::expect(rules.head_size * SCHEDULE_BYTES);
        let schedule = Schedule::new(&mut rules, &self.writer.program.symbols);
        if self.writer.is_verbatim {
            return self.ground_verbatim(rules, schedule);
        }
        let mut agenda = Agenda {
            rules,
            schedule,
            postponed: Vec::new(),
        };
        let mut start = 0;
        for component in std::mem::take(&mut agenda.schedule.components) {
            let places = start..component.end as usize;
            start = places.end;
            self.saturate(&mut agenda, places, component.is_cyclic);
            if component.ends_stratum {
                for (index, rule) in agenda.postponed.drain(..) {
                    self.run_final(rule.map_or_else(|| agenda.rules.take(index), |rule| *rule));
                }
                self.tables.settle_pending(&mut self.writer);
                if !self.tick() {
                    return;
                }
            }
        }
    }

    /// The tables hold every atom that bodies may match, so each rule runs once, as written.
    fn ground_verbatim(&mut self, mut rules: RuleList, schedule: Schedule) {
        let mut order = schedule.order;
        if !self.writer.founded.is_tracked() {
            order.sort_unstable();
        }
        order.sort_by_key(|&index| {
            let kind = rules.whole(index as usize).map(|rule| &rule.head.kind);
            !matches!(kind, Some(HeadKind::Projection { .. }))
        });
        self.writer.is_cyclic = true;
        for index in order {
            let rule = rules.take(index as usize);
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
            if rules.is_packed(index as usize) && is_flat(&rule) && self.tick() {
                self.planner(0).note_plan(&rule.body);
                self.measure(&rule.written, Phase::Final, |this| this.run_flat(&rule));
            } else {
                self.run_final(rule);
            }
        }
        self.writer.is_kept = false;
    }

    /// The work for a rule's first run. A flat rule has had that when this returns.
    fn begin(&mut self, agenda: &mut Agenda, index: usize, is_cyclic: bool) -> Work {
        memory::expect(2 * memory::SMALL_BLOCK);
        let (rule, is_packed) = (agenda.rules.take(index), agenda.rules.is_packed(index));
        let (written, derives) = (&rule.written, rule.head.derived_atoms().next().is_some());
        // A later step can close a cycle through an external atom.
        self.writer.is_cyclic = is_cyclic
            || derives && !self.writer.program.externals.is_empty()
            || self.tables.world.theory_may_close_loops;
        if is_packed && is_flat(&rule) {
            self.planner(0).note_plan(&rule.body);
            self.try_flat(&rule)
        } else if needs_stages(&rule) {
            let work = Work::Staged(Box::new((self.stage(&rule), written.clone())));
            let whole = (!is_packed).then(|| Box::new(rule));
            agenda.postponed.guarded_push((index, whole));
            work
        } else {
            let query = Query::new(rule.head, rule.body, rule.variables);
            Work::Direct(Box::new((query, rule.written)))
        }
    }

    /// Returns what is left to do for the rule.
    fn try_flat(&mut self, rule: &Rule) -> Work {
        match self.measure(&rule.written, Phase::Direct, |this| this.run_flat(rule)) {
            true => Work::Done,
            false => Work::Flat,
        }
    }

    /// Runs the rules at these places of the order until none derives a new atom.
    fn saturate(&mut self, agenda: &mut Agenda, places: Range<usize>, is_cyclic: bool) {
        memory::expect(places.len() * 2 * size_of::<Task>());
        let mut tasks = Vec::from_iter(places.clone().map(|_| Task {
            work: Work::Fresh,
            is_queued: true,
            has_backlog: false,
        }));
        let mut queue: VecDeque<usize> = (0..tasks.len()).collect();
        let mut backlogs = VecDeque::new();
        while self.tick() {
            let is_idle = queue.is_empty();
            let Some(index) = queue.pop_front().or_else(|| backlogs.pop_front()) else {
                break;
            };
            let Task {
                work,
                is_queued,
                has_backlog,
            } = &mut tasks[index];
            *is_queued = false;
            *has_backlog &= !is_idle;
            let (rows, rule) = (
                self.tables.rows,
                agenda.schedule.order[places.start + index],
            );
            match work {
                Work::Fresh => *work = self.begin(agenda, rule as usize, is_cyclic),
                Work::Flat => *work = self.try_flat(&agenda.rules.take(rule as usize)),
                _ => {}
            }
            match work {
                Work::Direct(direct) => {
                    let (query, written) = &mut **direct;
                    self.measure(written, query.phase(), |this| this.run(query));
                    if query.is_done() {
                        *work = Work::Done;
                    }
                }
                Work::Staged(staged) => {
                    let (stages, written) = &mut **staged;
                    self.measure(written, Phase::Discovery, |this| {
                        this.discover(stages, is_idle)
                    });
                    if stages.has_backlog() && !std::mem::replace(has_backlog, true) {
                        backlogs.push_back(index);
                    }
                }
                _ => {}
            }
            if self.tables.rows > rows {
                agenda.schedule.visit_dependents(rule, &mut |place| {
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

    fn measure<T>(
        &mut self,
        written: &Written,
        phase: Phase,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (start, before) = (Instant::now(), self.meter.instances);
        self.enter(Some(written));
        self.writer.phase = phase;
        let result = work(self);
        self.writer.phase = Phase::Direct;
        let entry = self.meter.monitor.entry(written.origin);
        entry.instances += self.meter.instances - before;
        entry.time += start.elapsed();
        result
    }
}
