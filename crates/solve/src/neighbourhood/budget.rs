//! The bound on the costs within one neighbourhood. It knows only the terms that are open there,
//! so it costs nothing for the size of the objective.

use founded_cdcl::{Conflict, Literal, Propagator, Solver};
use founded_program::Weight;

use crate::propagators::Propagators;

const NONE: u32 = u32::MAX;

/// They are kept by rising level, and then by falling weight.
#[derive(Clone, Copy)]
pub(super) struct CostTerm {
    pub literal: Literal,
    pub level: u32,
    pub weight: Weight,
}

/// Keeps the costs lexicographically at or below a limit.
#[derive(Default)]
pub(super) struct Budget {
    terms: Vec<CostTerm>,
    /// By literal its first term, and by term the next one with the same literal.
    first: Vec<u32>,
    next: Vec<u32>,
    /// By level, the limit less what is paid.
    slack: Vec<Weight>,
    /// The true terms, each with its place on the trail.
    paid: Vec<(usize, u32)>,
    read: usize,
    is_due: bool,
    /// How much of the trail has stayed since the other propagators last had their turn.
    unchanged_for_others: usize,
    reason: Vec<Literal>,
}

impl Budget {
    /// The terms must be open, and the trail as it is must stay until [`Self::close`].
    pub fn open(&mut self, solver: &Solver, terms: &[CostTerm]) {
        self.first.resize(2 * solver.variable_count(), NONE);
        self.terms.extend_from_slice(terms);
        for (index, term) in (0..).zip(terms) {
            let first = &mut self.first[term.literal.index()];
            self.next.push(std::mem::replace(first, index));
        }
        self.read = solver.trail().len();
    }

    /// Sets what the open terms may cost at the first levels. The later ones are free.
    pub fn limit(&mut self, limit: impl Iterator<Item = Weight>) {
        self.slack.clear();
        self.slack.extend(limit);
        for &(_, index) in &self.paid {
            Self::charge(&mut self.slack, self.terms[index as usize], 1);
        }
        self.is_due = true;
    }

    pub fn close(&mut self) {
        for term in self.terms.drain(..) {
            self.first[term.literal.index()] = NONE;
        }
        self.next.clear();
        self.slack.clear();
        self.paid.clear();
    }

    fn charge(slack: &mut [Weight], term: CostTerm, times: Weight) {
        if let Some(slack) = slack.get_mut(term.level as usize) {
            *slack -= times * term.weight;
        }
    }

    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        if self.slack.is_empty() {
            return Ok(());
        }
        while let Some((_, index)) = self.paid.pop_if(|paid| paid.0 >= unchanged) {
            Self::charge(&mut self.slack, self.terms[index as usize], -1);
        }
        let trail = solver.trail();
        for (position, literal) in trail.iter().enumerate().skip(self.read.min(unchanged)) {
            let mut index = self.first.get(literal.index()).map_or(NONE, |&first| first);
            while index != NONE {
                Self::charge(&mut self.slack, self.terms[index as usize], 1);
                self.paid.push((position, index));
                self.is_due = true;
                index = self.next[index as usize];
            }
        }
        self.read = trail.len();
        match std::mem::take(&mut self.is_due) {
            true => self.enforce(solver),
            false => Ok(()),
        }
    }

    /// A level binds only if all before it have no slack.
    fn enforce(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        let last = self.slack.iter().position(|&slack| slack != 0);
        let last = last.unwrap_or(self.slack.len() - 1);
        let (last, slack) = (last as u32, self.slack[last]);
        let excluded = self.terms.partition_point(|term| {
            term.level < last || (term.level == last && term.weight > slack)
        });
        let excluded = self.terms[..excluded].iter().map(|term| !term.literal);
        let open = Vec::from_iter(excluded.filter(|&literal| solver.value(literal).is_none()));
        solver.add_ticks(1 + (self.terms.len() + self.slack.len()) as u64 / 32);
        if slack >= 0 && open.is_empty() {
            return Ok(());
        }
        let paid = self.paid.iter().map(|paid| self.terms[paid.1 as usize]);
        self.reason.clear();
        self.reason.extend(
            paid.filter(|term| term.level <= last)
                .map(|term| !term.literal),
        );
        self.reason.dedup();
        if slack < 0 {
            return Err(solver.reject(&self.reason, false));
        }
        solver.imply(&open, &self.reason);
        Ok(())
    }
}

/// The budget, ahead of the program's propagators.
pub(super) struct Bounded<'a>(pub &'a mut Budget, pub &'a mut Propagators);

impl Propagator for Bounded<'_> {
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        let Self(budget, others) = self;
        budget.unchanged_for_others = budget.unchanged_for_others.min(unchanged);
        let size = solver.trail().len();
        budget.propagate(solver, unchanged)?;
        if solver.trail().len() > size {
            return Ok(());
        }
        others.propagate(
            solver,
            std::mem::replace(&mut budget.unchanged_for_others, size),
        )
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        self.1.check(solver)
    }

    fn explain(&self, token: u32) -> Box<[Literal]> {
        self.1.explain(token)
    }
}
