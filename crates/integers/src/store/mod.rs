//! The bounds of the variables, and the constraints that raise them.
//!
//! Bounds have a trail of their own, so a bound needs no literal (as in CP-SAT). Where one has a
//! literal, a threshold, the two agree after each propagation. The reason for a literal is worked
//! out only when conflict analysis asks for it, and goes back through the trail to other literals.

mod bounds;
mod cycles;
mod distinct;
mod edges;
mod explain;
mod linear;
mod naming;
mod product;
mod thresholds;
mod triggers;

use std::cell::RefCell;
use std::collections::VecDeque;

use founded_cdcl::{Conflict, Literal, Solver};

pub(crate) use distinct::Distinct;
pub(crate) use product::Product;

use crate::inequality::Inequality;
use crate::view::{Bound, View};
use bounds::{Bounds, Cause};
use cycles::Cycles;
use edges::Graph;
use explain::{Deferred, Explanation, Premises};
use linear::Linear;
use naming::Naming;
use thresholds::Thresholds;
use triggers::{Trigger, Triggers};

/// A constraint other than an edge.
#[derive(Clone)]
enum Constraint {
    Linear(Linear),
    Product(Product),
    Distinct(Distinct),
}

/// The sizes of the stacks when a propagation began.
#[derive(Clone, Copy)]
struct Mark {
    trail: usize,
    read: usize,
    changes: usize,
    deferred: usize,
    premises: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Store {
    bounds: Bounds,
    thresholds: Thresholds,
    naming: Naming,
    triggers: Triggers,
    graph: Graph,
    constraints: Vec<Constraint>,
    /// By view, the constraints that its lower bound matters to.
    watchers: Vec<Vec<u32>>,
    agenda: VecDeque<u32>,
    is_on_agenda: Vec<bool>,
    cycles: Cycles,
    deferred: Vec<Deferred>,
    premises: Premises,
    explanation: RefCell<Explanation>,
    marks: Vec<Mark>,
    /// How much of the solver's trail has been read.
    read: usize,
    /// A propagation was cancelled, and backtracking may since have dropped the rest of its work.
    was_cancelled: bool,
}

impl Store {
    pub fn new() -> Self {
        let mut store = Self::default();
        store.add_variable(0, 0);
        store
    }

    pub fn add_variable(&mut self, least: i64, most: i64) -> View {
        let view = self.bounds.add_variable(least, most);
        self.thresholds.add_variable();
        self.graph.add_variable();
        self.explanation.get_mut().visits.push(0);
        self.watchers.extend([Vec::new(), Vec::new()]);
        view
    }

    /// The positive views, with [`View::ZERO`] first.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = View> + use<> {
        (0..self.watchers.len() / 2).map(|variable| View::from_index(2 * variable))
    }

    #[inline]
    pub fn lower(&self, view: View) -> i64 {
        self.bounds.lower(view)
    }

    #[inline]
    pub fn upper(&self, view: View) -> i64 {
        -self.bounds.lower(!view)
    }

    pub fn is_fixed(&self, view: View) -> bool {
        self.lower(view) == self.upper(view)
    }

    /// At the root, adds `guard → inequality`.
    pub fn require(&mut self, solver: &mut Solver, guard: Literal, inequality: Inequality) {
        if solver.is_false(guard) {
            return;
        }
        if let Some((source, target, weight)) = inequality.as_edge() {
            self.add_edge(guard, source, target, weight);
        } else if !inequality.terms.is_empty() {
            let views = Vec::from_iter(inequality.terms.iter().map(|term| term.1));
            self.add(
                Constraint::Linear(Linear { guard, inequality }),
                guard,
                views,
            );
        } else if inequality.bound < 0 {
            solver.add_clause(&[!guard]);
        }
    }

    fn add(&mut self, constraint: Constraint, guard: Literal, views: Vec<View>) {
        let index = self.constraints.len() as u32;
        self.constraints.push(constraint);
        self.is_on_agenda.push(true);
        self.agenda.push_back(index);
        self.triggers.add(guard, Trigger::Constraint(index));
        for view in views {
            self.watchers[view.index()].push(index);
        }
    }

    #[inline]
    fn schedule(&mut self, constraint: u32) {
        if !std::mem::replace(&mut self.is_on_agenda[constraint as usize], true) {
            self.agenda.push_back(constraint);
        }
    }

    pub fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.triggers.literals().for_each(visit);
    }

    /// Only so much of the solver's trail has stayed.
    #[inline]
    pub fn rewind(&mut self, unchanged: usize) {
        let mut first = None;
        while let Some(mark) = self.marks.pop_if(|mark| mark.trail > unchanged) {
            first = Some(mark);
        }
        if let Some(mark) = first {
            self.restore(mark);
        }
    }

    fn restore(&mut self, mark: Mark) {
        self.read = mark.read;
        self.bounds.undo(mark.changes);
        self.deferred.truncate(mark.deferred);
        self.premises.truncate(mark.premises);
        self.graph.clear_queue();
        for constraint in self.agenda.drain(..) {
            self.is_on_agenda[constraint as usize] = false;
        }
        self.cycles.begin_round(mark.changes);
    }

    pub fn is_unfinished(&self) -> bool {
        !self.graph.is_settled() || !self.agenda.is_empty()
    }

    /// Goes to the root, and propagates there until nothing is left. A conflict refutes the solver.
    pub fn settle(&mut self, solver: &mut Solver) {
        loop {
            solver.propagate_root();
            self.rewind(0);
            let size = solver.trail().len();
            if solver.is_refuted() {
                return;
            }
            if self.propagate(solver).is_err() {
                return solver.add_clause(&[]);
            }
            if solver.trail().len() == size {
                return;
            }
        }
    }

    /// Ends early once it has assigned a literal, since unit propagation is cheaper.
    pub fn propagate(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        let size = solver.trail().len();
        if solver.level() > 0 {
            self.marks.push(Mark {
                trail: size,
                read: self.read,
                changes: self.bounds.change_count(),
                deferred: self.deferred.len(),
                premises: self.premises.count(),
            });
        } else {
            self.rewind(0);
            if std::mem::take(&mut self.was_cancelled) {
                (0..self.constraints.len() as u32).for_each(|index| self.schedule(index));
                self.graph.queue_all();
            }
        }
        self.read_trail(solver)?;
        while self.is_unfinished() {
            if solver.is_cancelled() {
                self.was_cancelled = true;
                return Ok(());
            }
            if solver.level() == 0 && self.bounds.is_long() {
                self.commit();
            }
            if !self.graph.is_settled() {
                self.scan_queue(solver)?;
            } else if solver.trail().len() > size {
                return Ok(());
            } else if let Some(index) = self.agenda.pop_front() {
                self.is_on_agenda[index as usize] = false;
                match self.constraints[index as usize] {
                    Constraint::Linear(_) => self.propagate_linear(solver, index)?,
                    Constraint::Product(product) => self.propagate_product(solver, product)?,
                    Constraint::Distinct(_) => self.propagate_distinct(solver, index)?,
                }
                self.examine_suspect(solver)?;
            }
        }
        if solver.level() == 0 {
            self.commit();
            self.name_busy_domains(solver);
        }
        self.cycles.begin_round(self.bounds.change_count());
        Ok(())
    }

    /// At the root no reason is asked for, so its changes need no trail.
    fn commit(&mut self) {
        self.bounds.commit();
        self.premises.truncate(0);
        self.cycles.begin_round(self.bounds.change_count());
    }

    fn read_trail(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        while let Some(&literal) = solver.trail().get(self.read) {
            self.read += 1;
            let mut next = self.triggers.first(literal);
            while let Some(trigger) = self.triggers.advance(&mut next) {
                match trigger {
                    Trigger::Bound(bound) => self.raise(solver, bound, Cause::Literal(literal))?,
                    Trigger::Edge(source, target, weight) => {
                        self.relax(solver, literal, source, target, weight)?;
                        self.relax(solver, literal, !target, !source, weight)?;
                    }
                    Trigger::Constraint(index) => self.schedule(index),
                }
            }
        }
        Ok(())
    }

    /// Makes the bound hold, with its thresholds, and wakes the constraints that it matters to.
    #[inline]
    fn raise(&mut self, solver: &mut Solver, bound: Bound, cause: Cause) -> Result<(), Conflict> {
        if bound.value <= self.lower(bound.view) {
            return Ok(());
        }
        self.raise_strictly(solver, bound, cause)
    }

    fn raise_strictly(
        &mut self,
        solver: &mut Solver,
        bound: Bound,
        cause: Cause,
    ) -> Result<(), Conflict> {
        let view = bound.view;
        if bound.value > self.upper(view) {
            return Err(self.reject_crossing(solver, view, cause));
        }
        let old = self.lower(view);
        self.cycles.note(self.bounds.latest(view), view);
        self.bounds.push(bound, cause);
        self.graph.queue(view);
        for place in 0..self.watchers[view.index()].len() {
            self.schedule(self.watchers[view.index()][place]);
        }
        self.assign_thresholds(solver, bound, old, cause)
    }

    /// The views of the constraint with this number, if the values do not satisfy it. The edges
    /// from each view count as one constraint.
    pub fn violation(
        &self,
        solver: &Solver,
        number: usize,
        value: &impl Fn(View) -> i64,
    ) -> Option<Vec<View>> {
        match self.constraints.get(number) {
            Some(Constraint::Linear(linear)) => linear.violation(solver, value),
            Some(Constraint::Product(product)) => product.violation(value),
            Some(Constraint::Distinct(distinct)) => distinct.violation(solver, value),
            None => {
                let source = View::from_index(number - self.constraints.len());
                self.graph.violation(solver, source, value)
            }
        }
    }

    /// The numbers that [`Self::violation`] takes are below this.
    pub fn constraint_count(&self) -> usize {
        self.constraints.len() + self.watchers.len()
    }
}
