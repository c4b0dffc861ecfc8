//! Lower bounds on the cost, one priority at a time.
//!
//! A priority's guard stands for "the cost is at most the last bound". Each earlier bound is weaker,
//! so all that was derived from it stays true. Refuting the guard proves the cost above the bound.

use std::collections::BTreeMap;

use founded_program::{Cost, Program};

use crate::database::{Literal, TRUE, Term, normalise};
use crate::definitions::Definitions;
use crate::{Fault, require};

/// Under the guard at least one of the literals is true. Each true one costs `weight`.
struct Core {
    literals: Vec<Literal>,
    weight: i128,
    /// How many true literals `lower` and `residue` account for.
    counted: i128,
}

/// The priority being bounded. Under the guard, its cost is at least `lower` plus the weights in
/// `residue` of the true literals.
pub(crate) struct Level {
    pub guard: Literal,
    cost: Vec<Term>,
    /// The last bound, and the constraint that states it.
    bound: Option<(i128, usize)>,
    lower: i128,
    residue: BTreeMap<Literal, i128>,
    residue_constraint: Option<usize>,
    cores: Vec<Core>,
}

/// The terms of each priority, highest first.
pub(crate) fn priorities(program: &Program) -> Vec<Vec<Cost>> {
    let mut priorities: BTreeMap<i64, Vec<Cost>> = BTreeMap::new();
    program
        .costs
        .iter()
        .for_each(|&cost| priorities.entry(cost.priority).or_default().push(cost));
    priorities.into_values().rev().collect()
}

fn add_at_most(
    definitions: &mut Definitions,
    condition: Literal,
    terms: impl IntoIterator<Item = Term>,
    bound: i128,
) -> usize {
    definitions.add_at_least(
        condition,
        terms
            .into_iter()
            .map(|(literal, weight)| (literal, -weight))
            .collect(),
        -bound,
    )
}

impl Level {
    pub fn new(definitions: &mut Definitions, costs: &[Cost]) -> Self {
        let term = |cost: &Cost| {
            (
                cost.literal
                    .map_or(TRUE, |literal| definitions.literal(literal)),
                cost.weight.into(),
            )
        };
        let cost: Vec<Term> = costs.iter().map(term).collect();
        let (residue, lower) = normalise(cost.clone());
        let guard = definitions.database.add_variable();
        Self {
            guard,
            cost,
            bound: None,
            lower,
            residue: residue.into_iter().collect(),
            residue_constraint: None,
            cores: Vec::new(),
        }
    }

    pub fn set_bound(&mut self, definitions: &mut Definitions, bound: i128) -> Result<(), Fault> {
        let constraint = match self.bound {
            None => add_at_most(definitions, self.guard, self.cost.clone(), bound),
            Some((old, constraint)) => {
                require(bound <= old, "a bound may only fall")?;
                definitions.database.raise_bound(constraint, old - bound);
                constraint
            }
        };
        self.bound = Some((bound, constraint));
        Ok(())
    }

    pub fn add_core(
        &mut self,
        definitions: &mut Definitions,
        weight: i128,
        literals: Vec<Literal>,
    ) -> Result<(), Fault> {
        require(weight > 0, "the weight is not positive")?;
        require(
            definitions
                .database
                .implies(&[&literals[..], &[!self.guard]].concat()),
            "all its literals may be false",
        )?;
        for &literal in &literals {
            let rest = self.residue.entry(literal).or_default();
            *rest -= weight;
            require(*rest >= 0, "a literal has less weight left")?;
        }
        self.lower += weight;
        self.cores.push(Core {
            literals,
            weight,
            counted: 1,
        });
        Ok(())
    }

    pub fn core_count(&self) -> usize {
        self.cores.len()
    }

    /// Charges for one more true literal of a core, and returns the literal that says there is one.
    pub fn count(&mut self, definitions: &mut Definitions, core: usize) -> Literal {
        let core = &mut self.cores[core];
        core.counted += 1;
        let reached = definitions.sum(
            core.literals.iter().map(|&literal| (literal, 1)).collect(),
            core.counted,
        );
        *self.residue.entry(reached).or_default() += core.weight;
        reached
    }

    pub fn bound_residue(&mut self, definitions: &mut Definitions) -> Result<(), Fault> {
        let (bound, _) = self.bound.ok_or("there is no bound yet")?;
        let constraint = add_at_most(
            definitions,
            self.guard,
            self.residue.clone(),
            bound - self.lower,
        );
        if let Some(old) = self.residue_constraint.replace(constraint) {
            definitions.database.delete_constraint(old);
        }
        Ok(())
    }

    /// No answer set costs less than `optimum`. From here on, only those that cost no more count.
    pub fn close(self, definitions: &mut Definitions, optimum: i128) -> Result<(), Fault> {
        require(
            self.bound.is_some_and(|(bound, _)| optimum <= bound + 1),
            "the last bound is too low to show this",
        )?;
        require(
            definitions.database.implies(&[!self.guard]),
            "a lower cost has not been refuted",
        )?;
        add_at_most(definitions, TRUE, self.cost, optimum);
        Ok(())
    }
}
