//! Finishes a join another way where a scan meets a heavy key. See [`crate::plan::Detours`].

use super::{Instantiator, Next};
use crate::plan::{Action, Detours, Fork, Plan, Rival, Step};

/// The rows of heavy keys that a join goes through before it looks at rivals.
const LEAST_CREDIT: usize = 2048;
/// How many times cheaper a detour must promise to be.
const GAIN: f64 = 2.0;

pub(super) enum Detour {
    /// The scan is still the best way on.
    Refused,
    /// It has found all matches that the scan would have, and passes on the answer to the last.
    Taken(Option<Next>),
}

impl Instantiator<'_, '_> {
    /// Whether some key of a scan is heavy.
    pub(super) fn may_take_detour(&mut self, plan: &Plan) -> bool {
        let mut steps = plan.steps.iter().filter(|step| step.heavy < usize::MAX);
        steps.any(|step| {
            let Action::Scan(scan) = &step.action else {
                return false;
            };
            let (relation, symbols) = (
                &mut self.tables[scan.relation],
                &self.writer.program.symbols,
            );
            let rows = &relation.table.rows;
            let most = scan
                .index
                .map(|index| relation.indexes[index].most_rows(rows, symbols));
            most.unwrap_or(rows.rows() as usize) >= step.heavy
        })
    }

    /// For the scan at this place, which has just found its first row.
    #[inline(never)]
    pub(super) fn take_detour(
        &mut self,
        detours: &mut Detours,
        steps: &[Step],
        place: usize,
        found: &mut dyn FnMut(&mut Self) -> Next,
    ) -> Detour {
        detours.credit += steps[place].cursor.len();
        if detours.credit < LEAST_CREDIT {
            return Detour::Refused;
        }
        let mut fork = detours.forks[place]
            .take()
            .unwrap_or_else(|| self.planner(detours.variables).fork(detours, steps, place));
        let detour = match self.best_rival(&fork, steps, detours.credit) {
            None => Detour::Refused,
            Some((_, 0)) => Detour::Taken(None),
            Some((index, rows)) => {
                let first = fork.rivals[index].literal;
                let mut plan = fork.rivals[index].plan.take().unwrap_or_else(|| {
                    self.planner(detours.variables)
                        .detour(detours, &fork, first)
                });
                for step in &mut plan.steps {
                    if let Some(&place) = fork.places.get(step.literal) {
                        step.window = steps[place].window.clone();
                    }
                }
                self.instance.body.truncate(steps[place].mark);
                let rival = &mut fork.rivals[index];
                rival.rows += rows as u64;
                let next = self.follow(&mut plan, rival, found);
                rival.plan = Some(plan);
                Detour::Taken(next)
            }
        };
        detours.forks[place] = Some(fork);
        detour
    }

    /// Runs the rival's plan, and notes the steps that it wastes.
    fn follow(
        &mut self,
        plan: &mut Plan,
        rival: &mut Rival,
        found: &mut dyn FnMut(&mut Self) -> Next,
    ) -> Option<Next> {
        let (start, length) = (self.meter.steps(), plan.steps.len() as u64);
        let (mut last, mut useful) = (None, 0);
        self.join(plan, |this| {
            let before = this.meter.steps();
            let next = *last.insert(found(this));
            useful += length + this.meter.steps() - before;
            next
        });
        rival.wasted += (self.meter.steps() - start).saturating_sub(useful);
        last
    }

    /// The index and the rows of the rival that promises the least work, if that is worth it.
    fn best_rival(&mut self, fork: &Fork, steps: &[Step], credit: usize) -> Option<(usize, usize)> {
        let own_rows = steps[fork.places[0]].cursor.len();
        let (mut best, mut least) = (None, own_rows as f64 * fork.row_cost / GAIN);
        for (index, rival) in fork.rivals.iter().enumerate() {
            if let Some(rows) = self.rows_of(rival, &steps[fork.places[rival.literal]], credit)
                && let cost = rows as f64 * rival.row_cost()
                && rows < own_rows
                && cost < least
            {
                (best, least) = (Some((index, rows)), cost);
            }
        }
        best
    }

    /// The rows that the rival has for the current values. `None` while its index is too costly.
    fn rows_of(&mut self, rival: &Rival, step: &Step, credit: usize) -> Option<usize> {
        let relation = &mut self.tables[rival.relation];
        let window = relation.table.clip(&step.window);
        if rival.parts.is_empty() {
            return Some(window.len());
        }
        let index = relation.find_index(&rival.parts).or_else(|| {
            (credit >= relation.table.len() as usize).then(|| relation.index(rival.parts.clone()))
        })?;
        Some(
            self.find_rows(rival.relation, index, &rival.key, window)
                .len(),
        )
    }
}
