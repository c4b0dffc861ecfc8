//! What happens once every literal has a value. Each variable has a favourite among the values that
//! it has left. Where the favourites violate a constraint, a new threshold splits a domain.

use founded_cdcl::Solver;

use crate::store::Store;
use crate::view::View;

/// A bound beyond this is taken to come from the width of the numbers, and not from the problem.
const FAR: i64 = 1 << 48;
/// Splits aim at the favourite itself at first. After each so many on one variable they keep twice
/// as much around it, which ends in bisection.
const SPLITS_PER_DOUBLING: u32 = 8;

#[derive(Clone, Copy, Default)]
struct Habit {
    /// The view that the objective wants low, if any.
    cheap: Option<View>,
    splits: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Branching {
    /// Every assignment is a model of its own, so a variable with two values left must be split.
    pub is_exhaustive: bool,
    /// By variable.
    habits: Vec<Habit>,
    /// Where the scans go on, so that a run of splits takes one pass in all.
    next_constraint: usize,
    next_variable: usize,
}

impl Branching {
    pub fn grow(&mut self, store: &Store) {
        (self.habits).resize(store.variables().len(), Habit::default());
    }

    pub fn want_low(&mut self, view: View) {
        self.habits[view.variable()].cheap = Some(view);
    }

    /// The cheapest value, or else the nearest to 0.
    pub fn favourite(&self, store: &Store, view: View) -> i64 {
        match self.habits[view.variable()].cheap {
            Some(cheap) if store.lower(cheap) > -FAR => match cheap == view {
                true => store.lower(view),
                false => store.upper(view),
            },
            _ => 0.clamp(store.lower(view), store.upper(view)),
        }
    }

    /// Adds a variable to the solver, unless the favourites are a model.
    pub fn branch(&mut self, store: &mut Store, solver: &mut Solver) {
        let view = match self.is_exhaustive {
            true => self.open_variable(store),
            false => self.troubled_variable(store, solver),
        };
        if let Some(view) = view {
            self.split(store, solver, view);
        }
    }

    fn open_variable(&mut self, store: &Store) -> Option<View> {
        let view = |variable| View::from_index(2 * variable);
        let mut variables = (self.next_variable..self.habits.len()).chain(0..self.next_variable);
        self.next_variable = variables.find(|&variable| !store.is_fixed(view(variable)))?;
        Some(view(self.next_variable))
    }

    fn troubled_variable(&mut self, store: &Store, solver: &Solver) -> Option<View> {
        let first = self.next_constraint;
        let (number, views) =
            (first..store.constraint_count())
                .chain(0..first)
                .find_map(|number| {
                    let favourite = |view| self.favourite(store, view);
                    Some((number, store.violation(solver, number, &favourite)?))
                })?;
        self.next_constraint = number;
        views.into_iter().find(|&view| !store.is_fixed(view))
    }

    fn split(&mut self, store: &mut Store, solver: &mut Solver, view: View) {
        // Turned so that there are values above the favourite, which the split cuts off.
        let view = view.signed(self.favourite(store, view) < store.upper(view));
        let favourite = self.favourite(store, view);
        let splits = &mut self.habits[view.variable()].splits;
        let reach = (1 << (*splits / SPLITS_PER_DOUBLING).min(62)) - 1;
        *splits = splits.saturating_add(1);
        let half = (store.upper(view).abs_diff(favourite) - 1) / 2;
        let wanted = store.threshold(solver, view.at_most(favourite + half.min(reach) as i64));
        solver.prefer(wanted);
        solver.order_new_variables();
    }
}
