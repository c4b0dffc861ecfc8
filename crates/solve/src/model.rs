//! What a query gives back.

use std::sync::{Arc, OnceLock};

use founded_cdcl::Literal;
use founded_integers::Assignment;
use founded_program::{Program, Weight};

use crate::engine::Engine;
use crate::optimise::Level;
use crate::solver::asked_atoms;
use crate::{ProgramLiteral, Project};

/// What all models of one query have in common.
#[derive(Debug, Default)]
pub(crate) struct Legend {
    pub priorities: Vec<i64>,
    pub project: Project,
    /// By atom, whether the query asks about it: it is projected, or else it is shown. Few callers
    /// want to know, and a query that fails at once must not pay for every atom.
    pub is_asked: OnceLock<Vec<bool>>,
}

/// An answer set, or an estimate of the brave or cautious consequences.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The search's literal for each atom.
    pub(crate) atoms: Arc<Vec<Literal>>,
    pub(crate) legend: Arc<Legend>,
    /// By the index of the search's literal.
    pub(crate) values: Vec<bool>,
    /// Likewise, whether a later estimate may differ on it. Empty if none can.
    pub(crate) undecided: Vec<bool>,
    pub(crate) costs: Vec<Weight>,
    pub(crate) assignment: Option<Assignment>,
    pub(crate) optimality_proven: bool,
    pub(crate) consequences: Option<(usize, usize)>,
    pub(crate) thread: usize,
}

impl Model {
    /// In an estimate, only the literals that the query asks about can hold, and with them those
    /// that the completion has made the same literal. So neither `a` nor `not a` need hold.
    #[inline]
    pub fn holds(&self, literal: ProgramLiteral) -> bool {
        self.values[self.literal(literal).index()]
    }

    /// Whether the output has an item with this condition. Unlike [`Self::holds`], it accepts a
    /// condition that is always true even in an estimate that leaves out the facts.
    #[inline]
    pub fn shows(&self, condition: Option<ProgramLiteral>) -> bool {
        condition.is_none_or(|condition| {
            let literal = self.literal(condition);
            self.values[literal.index()] || literal == Literal::TRUE
        })
    }

    /// What [`Self::holds`] would say of a fact. As in clingo, an estimate has the facts only if
    /// the query asks about one of them.
    pub fn holds_facts(&self) -> bool {
        self.values[Literal::TRUE.index()]
    }

    /// `None` if a later estimate may still decide either way. An answer set has its true atoms as
    /// consequences. As in clingo, it is false for a negative literal, and for an atom that the
    /// query does not ask about: one outside `#project` if that applies, or else a hidden one.
    pub fn is_consequence(&self, program: &Program, literal: ProgramLiteral) -> Option<bool> {
        let Legend {
            is_asked, project, ..
        } = &*self.legend;
        let is_asked = is_asked.get_or_init(|| asked_atoms(program, *project));
        if !literal.is_positive() || !is_asked[literal.atom().index()] {
            return Some(false);
        }
        let index = self.literal(literal).index();
        (self.undecided.get(index) != Some(&true)).then(|| self.values[index])
    }

    #[inline]
    fn literal(&self, literal: ProgramLiteral) -> Literal {
        self.atoms[literal.atom().index()].signed(literal.is_positive())
    }

    /// Takes the model that the engine has just found. False if that fails, which the engine records.
    pub(crate) fn read(&mut self, engine: &Engine, levels: &[Level]) -> bool {
        if let Some(integers) = &engine.propagators.integers {
            match integers.assignment(&engine.solver, !levels.is_empty()) {
                Ok(assignment) => self.assignment = Some(assignment),
                Err(error) => {
                    _ = engine.settings().failure.set(error.into());
                    return false;
                }
            }
        }
        engine.solver.copy_model(&mut self.values);
        self.read_costs(levels);
        self.thread = engine.thread;
        true
    }

    pub(crate) fn read_costs(&mut self, levels: &[Level]) {
        self.costs.clear();
        let cost = |level: &Level| match (level.goal, &self.assignment) {
            (Some((goal, _)), Some(assignment)) => assignment.costs()[goal],
            _ => level.cost(|literal| self.values[literal.index()]),
        };
        self.costs.extend(levels.iter().map(cost));
    }

    /// The values of the integer variables. A program without any has none, nor has an estimate.
    pub fn assignment(&self) -> Option<&Assignment> {
        self.assignment.as_ref()
    }

    /// Highest priority first.
    pub fn costs(&self) -> &[Weight] {
        &self.costs
    }

    /// The priority of each cost.
    pub fn priorities(&self) -> &[i64] {
        &self.legend.priorities
    }

    /// The thread that found it, with 0 for the caller's.
    pub fn thread(&self) -> usize {
        self.thread
    }

    pub fn optimality_proven(&self) -> bool {
        self.optimality_proven
    }

    /// How many shown items, or projected atoms, are known to be consequences, and how many may be.
    pub fn consequences(&self) -> Option<(usize, usize)> {
        self.consequences
    }
}

/// How far the last query got.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// There is no further model.
    pub exhausted: bool,
    pub optimum_proven: bool,
    /// Cancelled, as opposed to stopped by a limit of the query.
    pub interrupted: bool,
    /// Why the search could not go on.
    pub failure: Option<crate::Error>,
    /// If there is no model, assumptions that cannot all hold.
    pub core: Vec<ProgramLiteral>,
    /// As [`crate::AnswerSetSolver::lower_bound`].
    pub lower: Vec<Weight>,
    /// The thread that ended the search, or else found the last model.
    pub winner: usize,
}
