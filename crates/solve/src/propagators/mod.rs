//! All that the completion leaves out, as a list of propagators: `#heuristic`, loop formulas,
//! `#edge`, the records of an enumeration, integers, those that the caller has added, and the user's.
//!
//! A propagator runs only when unit propagation and all before it have nothing left to assign. The
//! built-in ones are fields, so that the search pays no dynamic call for one that a program lacks.

mod acyclicity;
mod aims;
mod domain;
mod loops;
mod records;
pub(crate) mod user;

use founded_cdcl::{Conflict, Literal, Propagator, Solver};
use founded_integers::Integers;

pub(crate) use aims::Aims;
pub(crate) use loops::{Component, ComponentRule, Condition, LoopPropagator};
pub(crate) use records::Records;

use crate::ProgramLiteral;
use crate::delegate::{Followed, Implication};
use crate::settings::EngineSettings;
use acyclicity::Acyclicity;
use domain::Domain;
use user::UserSearch;

/// A propagator that is no part of this crate. See [`crate::AnswerSetSolver::add_propagator`].
pub trait AddedPropagator: Propagator + Send {
    /// Called at the end of each update, at the root. It may add variables and constraints, and
    /// `literal_of` gives the search's literal for any of the program. If `is_fresh`, this is not
    /// the solver of the last call, so all earlier literals and constraints are gone.
    fn attach(
        &mut self,
        solver: &mut Solver,
        literal_of: &dyn Fn(ProgramLiteral) -> Literal,
        is_fresh: bool,
    );

    /// A copy for a further thread, counted from 1, whose solver is a copy too.
    fn fork(&self, thread: usize) -> Box<dyn AddedPropagator>;
}

pub(crate) struct Added {
    pub propagator: Box<dyn AddedPropagator>,
    is_attached: bool,
    /// How much of the trail has stayed since it last had its turn.
    unchanged: usize,
}

pub(crate) struct Propagators {
    pub domain: Domain,
    pub loops: LoopPropagator,
    pub acyclicity: Acyclicity,
    /// How much of the trail has stayed since `acyclicity` last had its turn.
    unchanged_for_edges: usize,
    pub records: Records,
    pub aims: Aims,
    pub integers: Option<Box<Integers>>,
    pub added: Vec<Added>,
    /// The calls of [`AddedPropagator::attach`].
    attachments: usize,
    /// Present only during a query.
    pub user: Option<Box<UserSearch>>,
}

impl Propagators {
    pub fn new(settings: &EngineSettings) -> Self {
        Self {
            domain: Domain::default(),
            loops: LoopPropagator::new(settings),
            acyclicity: Acyclicity::default(),
            unchanged_for_edges: 0,
            records: Records::default(),
            aims: Aims::default(),
            integers: None,
            added: Vec::new(),
            attachments: 0,
            user: None,
        }
    }

    pub fn add(&mut self, propagator: Box<dyn AddedPropagator>) {
        self.added.push(Added {
            propagator,
            is_attached: false,
            unchanged: 0,
        });
    }

    pub fn attach(&mut self, solver: &mut Solver, literal_of: &dyn Fn(ProgramLiteral) -> Literal) {
        for added in &mut self.added {
            solver.propagate_root();
            let is_fresh = !std::mem::replace(&mut added.is_attached, true);
            added.propagator.attach(solver, literal_of, is_fresh);
            // It may now care about literals that it has passed over.
            added.unchanged = 0;
            self.attachments += 1;
        }
    }

    pub fn fork(&self, thread: usize) -> Self {
        let added = self.added.iter().map(|added| Added {
            propagator: added.propagator.fork(thread),
            ..*added
        });
        Self {
            domain: self.domain.clone(),
            loops: self.loops.clone(),
            acyclicity: self.acyclicity.clone(),
            records: self.records.clone(),
            aims: self.aims.clone(),
            integers: self.integers.clone(),
            added: added.collect(),
            user: self.user.as_ref().map(|user| Box::new(user.fork(thread))),
            ..*self
        }
    }

    /// Whether a limit on ticks also limits the time that they take.
    pub fn count_their_work(&self) -> bool {
        self.loops.stability.component_count() == 0
            && self.added.is_empty()
            && self.integers.is_none()
            && self.user.is_none()
    }

    fn all(&self) -> impl Iterator<Item = &dyn Propagator> {
        let built_in: [&dyn Propagator; 3] = [&self.domain, &self.loops, &self.acyclicity];
        let added = self.added.iter();
        built_in
            .into_iter()
            .chain(self.integers.as_deref().map(|one| one as &dyn Propagator))
            .chain(added.map(|added| &*added.propagator as &dyn Propagator))
    }
}

impl Propagator for Propagators {
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        // These may miss this turn, and must still learn of the backtracking.
        self.unchanged_for_edges = self.unchanged_for_edges.min(unchanged);
        self.records.rewind(unchanged);
        if let Some(integers) = &mut self.integers {
            integers.rewind(unchanged);
        }
        for added in &mut self.added {
            added.unchanged = added.unchanged.min(unchanged);
        }
        if let Some(user) = &mut self.user {
            user.rewind(unchanged);
        }
        let size = solver.trail().len();
        // `domain` assigns nothing, so `loops` never misses a turn.
        self.domain.propagate(solver, unchanged)?;
        self.loops.propagate(solver, unchanged)?;
        if solver.trail().len() == size {
            let unchanged = std::mem::replace(&mut self.unchanged_for_edges, size);
            self.acyclicity.propagate(solver, unchanged)?;
        }
        if self.records.is_active() && solver.trail().len() == size {
            self.records.propagate(solver)?;
        }
        if let Some(integers) = &mut self.integers
            && solver.trail().len() == size
        {
            integers.propagate(solver, size)?;
        }
        for added in &mut self.added {
            if solver.trail().len() == size {
                let unchanged = std::mem::replace(&mut added.unchanged, size);
                added.propagator.propagate(solver, unchanged)?;
            }
        }
        match &mut self.user {
            Some(user) if solver.trail().len() == size => user.propagate(solver),
            _ => Ok(()),
        }
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        // After a new variable, the assignment is no longer total and propagated.
        let variables = solver.variable_count();
        if let Some(integers) = &mut self.integers {
            integers.check(solver)?;
        }
        if solver.variable_count() == variables {
            self.loops.check(solver)?;
        }
        for added in &mut self.added {
            if solver.variable_count() == variables {
                added.propagator.check(solver)?;
            }
        }
        let is_candidate = self.user.is_some()
            && solver.variable_count() == variables
            && !self.all().any(Propagator::is_unfinished);
        match &mut self.user {
            Some(user) if is_candidate => user.check(solver),
            _ => Ok(()),
        }
    }

    fn makes_decisions(&self) -> bool {
        self.aims.is_active()
            || self.all().any(Propagator::makes_decisions)
            || self
                .user
                .as_ref()
                .is_some_and(|user| user.makes_decisions())
    }

    fn decide(
        &mut self,
        solver: &mut Solver,
        fallback: Literal,
    ) -> Result<Option<Literal>, Conflict> {
        let user = self.user.as_mut();
        if let Some(chosen) = user.and_then(|user| user.decide(solver, fallback)) {
            return Ok(Some(chosen));
        }
        if let Some(aim) = self.aims.next(solver) {
            return Ok(Some(aim));
        }
        let size = solver.trail().len();
        for added in &mut self.added {
            let chosen = added.propagator.decide(solver, fallback)?;
            if chosen.is_some() || solver.trail().len() > size {
                return Ok(chosen);
            }
        }
        Ok(None)
    }

    fn explain(&self, token: u32) -> Box<[Literal]> {
        let integers = self.integers.as_ref();
        integers.expect("no other implies lazily").explain(token)
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        // A delegate observes the literals in this order, which its search depends on.
        self.all()
            .skip(1)
            .for_each(|one| one.for_each_literal(visit));
        self.domain.for_each_literal(visit);
        self.records.literals().for_each(visit);
    }

    fn allows_local_search(&self) -> bool {
        self.all().all(Propagator::allows_local_search)
    }

    fn allows_simplification(&self) -> bool {
        self.all().all(Propagator::allows_simplification)
    }

    fn is_unfinished(&self) -> bool {
        let mut added = self.added.iter();
        self.loops.is_unfinished()
            || self.acyclicity.is_unfinished()
            || self
                .integers
                .as_ref()
                .is_some_and(|one| one.is_unfinished())
            || added.any(|added| added.propagator.is_unfinished())
            || self.user.as_ref().is_some_and(|user| user.is_unfinished())
    }
}

impl Followed for Propagators {
    fn size(&self) -> usize {
        self.loops.components as usize
            + self.acyclicity.edge_count()
            + self.attachments
            + usize::from(self.integers.is_some())
    }

    fn record_implications(&mut self) {
        self.loops.used_formulas = Some(Vec::new());
    }

    fn take_implications(&mut self) -> Vec<Implication> {
        self.loops.used_formulas.take().unwrap_or_default()
    }
}
