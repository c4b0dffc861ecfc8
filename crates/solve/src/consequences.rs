//! Brave and cautious consequences. Each model must change the estimate, so there are at most as
//! many as candidates: the shown conditions, or the projected atoms.
//!
//! A search first asks for any change, and aims at all. If that is hard, it asks for one candidate
//! at a time, and each refutation shortens the later ones (Janota, Lynce and Marques-Silva 2015).

use founded_cdcl::{Answer, Literal};

use crate::Model;
use crate::engine::Engine;

/// Each model's clause implies the one before. Long ones slow propagation down, so they are dropped
/// once there are so many.
const LONG_CLAUSE: usize = 100;
const OUTDATED_CLAUSES: u32 = 8;
/// A search for any change gives up after so many conflicts, and one more for each aim.
const JOINT_CONFLICTS: u64 = 200;

#[derive(Clone)]
pub(crate) struct Consequences {
    is_brave: bool,
    /// The candidates that no model has yet made true (if brave) or false (if cautious).
    open: Vec<Literal>,
    /// Those that a model has, and those that no model can.
    decided: Vec<Literal>,
    refuted: Vec<Literal>,
    /// How many candidates are facts, and so have no literal.
    certain: usize,
    guard: Option<Literal>,
    /// There has been a model since the last clause was added.
    has_news: bool,
    has_model: bool,
    /// How many candidates a search decides before all else. Too many can leave a hard problem.
    aims: usize,
    long_clauses: u32,
}

impl Consequences {
    pub fn new(is_brave: bool, candidates: Vec<Literal>, certain: usize) -> Self {
        Self {
            is_brave,
            open: candidates,
            decided: Vec::new(),
            refuted: Vec::new(),
            certain,
            guard: None,
            has_news: false,
            has_model: false,
            aims: usize::MAX,
            long_clauses: 0,
        }
    }

    /// After `Unknown` it may be called again.
    pub fn search(&mut self, engine: &mut Engine, assumptions: &[Literal]) -> Answer {
        if !self.has_model {
            return engine.solve(assumptions);
        }
        if std::mem::take(&mut self.has_news) {
            match self.search_jointly(engine, assumptions) {
                Answer::Unknown if !engine.must_stop() => {}
                answer => return answer,
            }
        }
        while let Some(&candidate) = self.open.last() {
            let wanted = candidate.signed(self.is_brave);
            let answer = engine.solve(&[assumptions, &[wanted]].concat());
            if answer != Answer::Unsatisfiable || !engine.core().contains(&wanted) {
                return answer;
            }
            let clause = Vec::from_iter(engine.core().iter().map(|&literal| !literal));
            engine.solver.add_clause(&clause);
            self.refuted.extend(self.open.pop());
        }
        Answer::Unsatisfiable
    }

    fn search_jointly(&mut self, engine: &mut Engine, assumptions: &[Literal]) -> Answer {
        let wanted = Vec::from_iter(self.open.iter().map(|one| one.signed(self.is_brave)));
        let guard = *self.guard.get_or_insert_with(|| engine.add_guard());
        self.long_clauses += u32::from(wanted.len() >= LONG_CLAUSE);
        if self.long_clauses > OUTDATED_CLAUSES {
            engine.solver.drop_clauses_with(!guard);
            self.long_clauses = 1;
        }
        engine.solver.add_clause(&[&wanted[..], &[!guard]].concat());
        let assumptions = [assumptions, &[guard]].concat();
        loop {
            // The more a model changes, the fewer are needed.
            let (aims, before) = (self.aims.min(wanted.len()), engine.conflicts());
            engine.aim_at(&wanted, aims);
            let answer = engine.solve_within(&assumptions, u64::MAX, JOINT_CONFLICTS + aims as u64);
            if answer != Answer::Unknown || engine.must_stop() {
                if engine.conflicts() - before <= aims as u64 {
                    self.aims = 2 * aims + 1;
                }
                return answer;
            }
            self.aims = aims / 8;
            if aims == 0 {
                return answer;
            }
        }
    }

    /// Takes in the model, and replaces its values by the estimate.
    pub fn update(&mut self, engine: &Engine, model: &mut Model) {
        let is_changed = |literal: &mut Literal| model.values[literal.index()] == self.is_brave;
        self.decided.extend(self.open.extract_if(.., is_changed));
        let is_fixed = |literal: &mut Literal| engine.solver.root_value(*literal).is_some();
        self.refuted.extend(self.open.extract_if(.., is_fixed));
        (self.has_model, self.has_news) = (true, true);
        let known = match self.is_brave {
            true => &self.decided,
            false => &self.refuted,
        };
        model.assignment = None;
        model.values.fill(false);
        model.values[Literal::TRUE.index()] = self.certain > 0;
        for literal in known {
            model.values[literal.index()] = true;
        }
        model.undecided.clear();
        model.undecided.resize(model.values.len(), false);
        for literal in &self.open {
            model.undecided[literal.index()] = true;
            model.values[literal.index()] = !self.is_brave;
        }
        let known = self.certain + known.len();
        model.consequences = Some((known, known + self.open.len()));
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
