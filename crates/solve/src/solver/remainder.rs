//! What an enumeration that was stopped has left, for other solvers to go on with.

use founded_cdcl::{Answer, Variable};
use founded_program::Atom;
use rustc_hash::FxHashMap;

use super::AnswerSetSolver;
use crate::ProgramLiteral;

/// Under the query's assumptions, each model that has not been found lies in exactly one branch,
/// and no other model lies in any.
#[derive(Clone, Debug)]
pub struct Remainder<Literal = ProgramLiteral> {
    pub path: Vec<Literal>,
    /// A branch is so many literals of the path, and the negation of the next if there is one.
    pub branches: Vec<usize>,
}

impl AnswerSetSolver {
    /// By variable, whether it is an atom's. To project on these changes no model, and makes
    /// enumeration branch on atoms alone.
    pub(super) fn atom_projection(&self) -> Vec<bool> {
        let mut projected = vec![false; self.engine.solver.variable_count()];
        for literal in self.completion.atoms.iter() {
            projected[literal.variable().index()] = true;
        }
        projected
    }

    /// Ends the query. `None` if it has no model yet, is no enumeration by one native search, or
    /// has branched on something other than an atom. See [`crate::Query::branch_on_atoms`].
    pub fn remainder(&mut self) -> Option<Remainder> {
        self.stop();
        let job = self.job.as_mut().filter(|job| job.has_model)?;
        if !job.is_plain {
            return None;
        }
        let engine = &mut self.engine;
        if std::mem::take(&mut job.is_at_model) && !job.outcome.exhausted {
            // Without ticks it only steps past the model.
            engine.limit_ticks(0);
            let answer = engine.next_model(job.projected.as_deref());
            engine.limit_ticks(u64::MAX);
            job.outcome.exhausted = answer == Answer::Unsatisfiable;
        }
        let mut remainder = Remainder {
            path: Vec::new(),
            branches: Vec::new(),
        };
        if job.outcome.exhausted {
            return Some(remainder);
        }
        let atoms = self.completion.atoms.iter().enumerate();
        let atoms: FxHashMap<Variable, Atom> = atoms
            .map(|(index, literal)| (literal.variable(), Atom::from_index(index)))
            .collect();
        for (decision, is_open) in engine.solver.guiding_path() {
            let atom = *atoms.get(&decision.variable())?;
            remainder
                .branches
                .extend(is_open.then_some(remainder.path.len()));
            remainder
                .path
                .push(match self.completion.literal(atom.positive()) == decision {
                    true => atom.positive(),
                    false => atom.negative(),
                });
        }
        remainder.branches.push(remainder.path.len());
        Some(remainder)
    }
}
