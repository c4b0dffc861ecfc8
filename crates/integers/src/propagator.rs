//! The integer constraints of one search.

use std::collections::BTreeMap;
use std::sync::Arc;

use founded_cdcl::{Conflict, Literal, Solver};
use founded_program::Atom;

use crate::assignment::Legend;
use crate::branch::Branching;
use crate::earliest::Earliest;
use crate::encode::{Definitions, Encoder};
use crate::store::Store;
use crate::values::Values;
use crate::view::{View, saturate};
use crate::{
    Assignment, Condition, Error, LIMIT, Link, Place, Reader, Semantics, Sum, System, overflow,
};

/// No cost may be further from 0, so that the difference of two fits an `i64`.
const COST_LIMIT: i64 = (1 << 62) - 1;

/// What is minimised at one priority.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub priority: i64,
    /// No model costs less, or more.
    pub least: i64,
    pub most: i64,
    view: View,
    constant: i64,
    place: Place,
}

#[derive(Clone)]
pub struct Integers {
    store: Store,
    definitions: Definitions,
    values: Values,
    branching: Branching,
    legend: Arc<Legend>,
    goals: Vec<Goal>,
    constraints_read: usize,
    costs_read: usize,
}

impl Integers {
    pub fn new(reader: &Reader) -> Self {
        let mut definitions = Definitions::default();
        definitions.earliest =
            (reader.semantics() == Semantics::Difference).then(Earliest::default);
        Self {
            store: Store::new(),
            definitions,
            values: Values::default(),
            branching: Branching::default(),
            legend: reader.legend(),
            goals: Vec::new(),
            constraints_read: 0,
            costs_read: 0,
        }
    }

    /// Adds what the reader has gained.
    pub fn attach(
        &mut self,
        reader: &Reader,
        solver: &mut Solver,
        literal_of: impl Fn(Atom) -> Literal,
    ) -> Result<(), Error> {
        let (system, range) = (reader.system(), reader.given_range());
        let (least, most) = (range[0].unwrap_or(-LIMIT), range[1].unwrap_or(LIMIT));
        let has_grown =
            system.constraints.len() + system.costs.len() > self.constraints_read + self.costs_read;
        if has_grown && self.definitions.earliest.is_none() {
            overflow::check(system, range, |link| match link {
                Link::Always => Some(true),
                Link::Implied(atom) | Link::Equivalent(atom) => solver.root_value(literal_of(atom)),
            })?;
        }
        let sums = (system.costs.len() > self.costs_read).then(|| objective(system));
        let sums = sums.transpose()?;
        self.legend = reader.legend();
        self.store.settle(solver);
        for _ in self.definitions.views.len()..system.names.len() {
            let view = self.store.add_variable(least, most);
            self.definitions.views.push(view);
        }
        let mut encoder = Encoder {
            solver,
            store: &mut self.store,
            definitions: &mut self.definitions,
            required: Vec::new(),
            distincts: Vec::new(),
        };
        for constraint in &system.constraints[self.constraints_read..] {
            encoder.connect(&constraint.condition);
            match (constraint.link, &constraint.condition) {
                (Link::Always, condition) => encoder.imply(Literal::TRUE, condition),
                (Link::Equivalent(atom), Condition::Compare(sum, relation)) => {
                    encoder.equate(literal_of(atom), sum, *relation);
                }
                (Link::Implied(atom) | Link::Equivalent(atom), condition) => {
                    encoder.imply(literal_of(atom), condition);
                }
            }
        }
        (self.constraints_read, self.costs_read) = (system.constraints.len(), system.costs.len());
        let mut cheap = Vec::new();
        if let Some(sums) = sums {
            self.goals.clear();
            for (priority, (sum, place)) in sums {
                let view = encoder.view_of(&sum);
                let terms = encoder.terms(&sum).into_iter().chain([(1, view)]);
                cheap.extend(terms.map(|term| term.1.signed(term.0 > 0)));
                let goal = Goal {
                    priority,
                    least: 0,
                    most: 0,
                    view,
                    constant: sum.constant,
                    place,
                };
                self.goals.push(goal);
            }
            self.goals.reverse();
        }
        encoder.finish();
        let distincts = encoder.distincts;
        self.branching.grow(&self.store);
        cheap
            .into_iter()
            .for_each(|view| self.branching.want_low(view));
        self.store.settle(solver);
        for distinct in distincts {
            self.values.add_distinct(&mut self.store, solver, &distinct);
            self.store.add_distinct(distinct);
        }
        self.store.settle(solver);
        for goal in &mut self.goals {
            let cost = |value: i64| value.saturating_add(goal.constant);
            let ends = [self.store.lower(goal.view), self.store.upper(goal.view)];
            [goal.least, goal.most] = ends.map(|end| cost(end).clamp(-COST_LIMIT, COST_LIMIT));
        }
        Ok(())
    }

    /// Highest priority first.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }

    /// Goes to the root, and gives a literal for "the goal's cost is at most this".
    pub fn cost_at_most(&mut self, solver: &mut Solver, goal: usize, cost: i64) -> Literal {
        let Goal { view, constant, .. } = self.goals[goal];
        self.store.settle(solver);
        let bound = view.at_most(saturate(i128::from(cost) - i128::from(constant)));
        self.store.threshold(solver, bound)
    }

    /// Goes to the root, and gives the least cost that propagation allows there.
    pub fn least_cost(&mut self, solver: &mut Solver, goal: usize) -> i64 {
        let Goal { view, constant, .. } = self.goals[goal];
        self.store.settle(solver);
        self.store.lower(view).saturating_add(constant)
    }

    /// Whether assignments that agree on all atoms are to be found one by one.
    pub fn set_exhaustive(&mut self, is_exhaustive: bool) {
        self.branching.is_exhaustive = is_exhaustive;
    }

    /// Under [`Semantics::Difference`], the literals that tell models apart beside the atoms.
    pub fn choices(&self) -> Option<impl Iterator<Item = Literal>> {
        self.definitions.earliest.as_ref().map(Earliest::guards)
    }

    /// The assignment of the model that the search has just found. It is an error if a cost is
    /// at the end of its range, where the optimum may be beyond it.
    pub fn assignment(&self, solver: &Solver, with_costs: bool) -> Result<Assignment, Error> {
        let goals = if with_costs { &self.goals[..] } else { &[] };
        let minimised = goals.first().map(|goal| goal.view);
        let earliest = self.definitions.earliest.as_ref();
        let witness = earliest.map(|earliest| earliest.witness(solver, &self.store, minimised));
        let value = |view: View| match &witness {
            Some(witness) => witness[view.variable()],
            None => Some(self.branching.favourite(&self.store, view)),
        };
        let cost = |goal: &Goal| {
            let unbounded = "the variable to minimise has no lower bound in some answer set";
            let value = value(goal.view).ok_or_else(|| Error::new(goal.place, unbounded))?;
            let cost = value.saturating_add(goal.constant);
            let overflow = "overflow: the cost reaches 2^62 or -2^62; a variable may lack a bound";
            (cost.unsigned_abs() < COST_LIMIT.unsigned_abs())
                .then_some(cost)
                .ok_or_else(|| Error::new(goal.place, overflow))
        };
        Ok(Assignment {
            legend: Arc::clone(&self.legend),
            values: self.definitions.views.iter().copied().map(value).collect(),
            costs: goals.iter().map(cost).collect::<Result<_, _>>()?,
        })
    }

    /// Only so much of the trail has stayed. It must hear of this even if it misses its turn.
    #[inline]
    pub fn rewind(&mut self, unchanged: usize) {
        self.store.rewind(unchanged);
    }
}

impl founded_cdcl::Propagator for Integers {
    fn propagate(&mut self, solver: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        self.store.rewind(unchanged);
        self.store.propagate(solver)
    }

    /// Differences alone need no split, since the lower bounds satisfy them.
    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self.definitions.earliest.is_none() && !self.store.is_unfinished() {
            self.branching.branch(&mut self.store, solver);
        }
        Ok(())
    }

    fn explain(&self, token: u32) -> Box<[Literal]> {
        self.store.explain(token)
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.store.for_each_literal(visit);
        self.choices().into_iter().flatten().for_each(visit);
    }

    fn allows_local_search(&self) -> bool {
        false
    }

    fn is_unfinished(&self) -> bool {
        self.store.is_unfinished()
    }
}

/// By priority, the total of the costs and the first statement among them.
fn objective(system: &System) -> Result<BTreeMap<i64, (Sum, Place)>, Error> {
    let mut sums = BTreeMap::new();
    let overflow = |place| {
        Error::new(
            place,
            "overflow: the objective's numbers add up to more than 2^62",
        )
    };
    for cost in &system.costs {
        let entry = sums.entry(cost.priority);
        let (sum, _) = entry.or_insert((Sum::default(), cost.place));
        sum.add(cost.sum.clone())
            .ok_or_else(|| overflow(cost.place))?;
    }
    for (sum, place) in sums.values_mut() {
        sum.normalise().ok_or_else(|| overflow(*place))?;
    }
    Ok(sums)
}
