//! The solver's state, its variables and its levels.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::analyse::Analysis;
use crate::assignment::{Assignment, Level, Reason};
use crate::clauses::Clauses;
use crate::decide::Order;
use crate::exchange::Connection;
use crate::fixing::Fixing;
use crate::named_sums::NamedSums;
use crate::phases::Phases;
use crate::proof::Proof;
use crate::reduce::Reductions;
use crate::restart::Restarts;
use crate::search::SearchState;
use crate::simplify::Simplification;
use crate::steering::Steering;
use crate::walk::Walks;
use crate::watches::{Head, Watches};
use crate::weights::Weights;
use crate::{Journal, Literal, ProofSink, Variable};

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub decisions: u64,
    pub conflicts: u64,
    pub restarts: u64,
    /// A measure of propagation work that, unlike time, is the same in every run.
    pub ticks: u64,
    /// Clauses given to the solver.
    pub clauses: u64,
}

#[derive(Clone)]
pub struct Solver {
    pub(crate) assignment: Assignment,
    pub(crate) clauses: Clauses,
    pub(crate) watches: Watches,
    pub(crate) weights: Weights,
    pub(crate) order: Order,
    pub(crate) phases: Phases,
    pub(crate) steering: Steering,
    pub(crate) analysis: Analysis,
    pub(crate) restarts: Restarts,
    pub(crate) reductions: Reductions,
    pub(crate) search: SearchState,
    pub(crate) simplification: Simplification,
    pub(crate) walks: Walks,
    pub(crate) named_sums: NamedSums,
    pub(crate) fixing: Fixing,
    pub(crate) proof: Proof,
    pub(crate) connection: Connection,
    pub(crate) journal: Option<Journal>,
    pub(crate) statistics: Statistics,
    /// The false literals of the last conflict.
    pub(crate) conflict: Vec<Literal>,
    pub(crate) refuted: bool,
    /// Short clauses wait here, so that their lists can be laid out at their final size.
    pub(crate) waiting_binaries: Vec<[Literal; 2]>,
    pub(crate) waiting_ternaries: Vec<[Literal; 3]>,
    pub(crate) scratch: Vec<Literal>,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    pub fn new() -> Self {
        let mut solver = Self {
            assignment: Assignment::default(),
            clauses: Clauses::default(),
            watches: Watches::default(),
            weights: Weights::default(),
            order: Order::default(),
            phases: Phases::default(),
            steering: Steering::default(),
            analysis: Analysis::default(),
            restarts: Restarts::default(),
            reductions: Reductions::default(),
            search: SearchState::default(),
            simplification: Simplification::default(),
            walks: Walks::default(),
            named_sums: NamedSums::default(),
            fixing: Fixing::default(),
            proof: Proof::default(),
            connection: Connection::default(),
            journal: None,
            statistics: Statistics::default(),
            conflict: Vec::new(),
            refuted: false,
            waiting_binaries: Vec::new(),
            waiting_ternaries: Vec::new(),
            scratch: Vec::new(),
        };
        solver.add_variable();
        solver.assignment.assign(Literal::TRUE, Reason::None);
        solver
    }

    /// Search answers `Unknown` soon after the flag is raised.
    pub fn set_cancel(&mut self, flag: Arc<AtomicBool>) {
        self.search.cancel = flag;
    }

    /// A second flag with the same effect, for other threads that have news.
    pub fn set_interrupt(&mut self, flag: Arc<AtomicBool>) {
        self.search.interrupt = flag;
    }

    pub fn set_proof(&mut self, sink: Box<dyn ProofSink>) {
        self.proof = Proof(Some(sink));
    }

    pub fn take_proof(&mut self) -> Option<Box<dyn ProofSink>> {
        self.proof.0.take()
    }

    /// The sink, so that its owner can add steps of its own.
    #[inline]
    pub fn proof<Sink: ProofSink>(&mut self) -> Option<&mut Sink> {
        (self.proof.0.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// Including the variable of [`Literal::TRUE`].
    pub fn variable_count(&self) -> usize {
        self.assignment.assigned.len()
    }

    pub fn weight_constraint_count(&self) -> usize {
        self.weights.len()
    }

    /// Whether the constraints are known to have no model.
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    pub fn add_variable(&mut self) -> Variable {
        assert!(
            self.variable_count() < i32::MAX as usize,
            "too many variables"
        );
        let variable = Variable::from_index(self.variable_count());
        self.assignment.add_variable();
        self.watches.heads.extend([Head::default(); 2]);
        self.phases.add_variable();
        variable
    }

    /// After a `Satisfiable` answer, and until the solver is changed, the value in the model.
    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        let value = self.assignment.value(literal);
        (value != 0).then_some(value > 0)
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.assignment.value(literal) > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.assignment.value(literal) < 0
    }

    /// The value, if it is known to be the same in every model.
    #[inline]
    pub fn root_value(&self, literal: Literal) -> Option<bool> {
        self.value(literal)
            .filter(|_| self.assignment.level_of(literal) == 0)
    }

    /// Copies the model, by literal index.
    pub fn copy_model(&self, model: &mut Vec<bool>) {
        model.clear();
        model.extend(self.assignment.values.iter().map(|&value| value > 0));
        self.simplification.extension.apply(model);
    }

    pub(crate) fn refute(&mut self) {
        if !self.refuted {
            self.proof.derive(&[]);
            self.refuted = true;
        }
    }

    pub(crate) fn open_level(&mut self) {
        self.assignment.levels.push(Level {
            trail: self.assignment.trail.len() as u32,
            weight_log: self.weights.log_size(),
            explanations: self.assignment.explanations.len() as u32,
            flipped: false,
        });
    }

    /// Undoes the levels above `level`, and remembers their values as phases.
    pub(crate) fn backtrack(&mut self, level: u32) {
        if let Some(first) = self.assignment.levels.get(level as usize) {
            self.phases
                .save(&self.assignment.trail[first.trail as usize..]);
            self.retract(level);
        }
    }

    /// Undoes the levels above `level`.
    pub(crate) fn retract(&mut self, level: u32) {
        let Some(&first) = self.assignment.levels.get(level as usize) else {
            return;
        };
        let assignment = &mut self.assignment;
        let kept = first.trail as usize;
        self.order.release(&assignment.trail[kept..]);
        for literal in assignment.trail.drain(kept..) {
            assignment.values[literal.index() & !1..][..2].fill(0);
        }
        assignment.propagated = assignment.propagated.min(kept);
        assignment.levels.truncate(level as usize);
        let deferred = &mut assignment.deferred;
        deferred.truncate(deferred.partition_point(|one| (one.position as usize) < kept));
        self.weights.undo(first.weight_log);
        assignment
            .explanations
            .truncate(first.explanations as usize);
        self.search.unchanged = self.search.unchanged.min(kept);
        if level == 0 {
            self.search.assumed = 0;
            self.search.standing.starts.clear();
        }
    }
}
