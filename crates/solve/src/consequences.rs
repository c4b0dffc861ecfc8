//! Brave and cautious consequences. Each model must change the estimate, so there are at most as
//! many as candidates: the shown conditions, or the projected atoms.

use founded_cdcl::{Answer, Literal};

use crate::Model;
use crate::engine::Engine;

/// Each model's clause implies the one before. Long ones slow propagation down, so they are dropped
/// once there are so many.
const LONG_CLAUSE: usize = 100;
const OUTDATED_CLAUSES: u32 = 8;

#[derive(Clone)]
pub(crate) struct Consequences {
    is_brave: bool,
    /// The candidates that no model has yet made true (if brave) or false (if cautious).
    open: Vec<Literal>,
    /// The other candidates.
    decided: Vec<Literal>,
    /// How many candidates are facts, and so have no literal.
    certain: usize,
    guard: Option<Literal>,
    long_clauses: u32,
}

impl Consequences {
    pub fn new(is_brave: bool, candidates: Vec<Literal>, certain: usize) -> Self {
        Self {
            is_brave,
            open: candidates,
            decided: Vec::new(),
            certain,
            guard: None,
            long_clauses: 0,
        }
    }

    pub fn search(&mut self, engine: &mut Engine, assumptions: &mut Vec<Literal>) -> Answer {
        let wanted: Vec<Literal> = self
            .open
            .iter()
            .map(|literal| literal.signed(self.is_brave))
            .collect();
        let Some(guard) = self.guard else {
            self.guard = Some(engine.add_guard());
            assumptions.extend(self.guard);
            return engine.solve(assumptions);
        };
        self.long_clauses += u32::from(wanted.len() >= LONG_CLAUSE);
        if self.long_clauses > OUTDATED_CLAUSES {
            engine.solver.drop_clauses_with(!guard);
            self.long_clauses = 1;
        }
        engine.solver.add_clause(&[&wanted[..], &[!guard]].concat());
        // The more a model changes, the fewer are needed.
        engine.solve_aiming_at(assumptions, &wanted)
    }

    /// Takes in the model, and replaces its values by the estimate.
    pub fn update(&mut self, engine: &Engine, model: &mut Model) {
        let is_changed = |literal: &mut Literal| model.values[literal.index()] == self.is_brave;
        self.decided.extend(self.open.extract_if(.., is_changed));
        let estimate = if self.is_brave {
            &self.decided
        } else {
            &self.open
        };
        model.assignment = None;
        model.values.fill(false);
        model.values[Literal::TRUE.index()] = self.certain > 0;
        for literal in estimate {
            model.values[literal.index()] = true;
        }
        model.undecided.clear();
        model.undecided.resize(model.values.len(), false);
        let mut fixed = 0;
        for &literal in &self.open {
            let is_fixed = engine.solver.root_value(literal).is_some();
            model.undecided[literal.index()] = !is_fixed;
            fixed += usize::from(is_fixed);
        }
        model.consequences = Some(if self.is_brave {
            let known = self.certain + self.decided.len();
            (known, known + self.open.len() - fixed)
        } else {
            (self.certain + fixed, self.certain + self.open.len())
        });
    }

    /// No model changes the estimate any more.
    pub fn conclude(&self, model: &mut Model) {
        model.undecided.clear();
        if let Some((known, possible)) = &mut model.consequences {
            let count = if self.is_brave { *known } else { *possible };
            (*known, *possible) = (count, count);
        }
    }
}
