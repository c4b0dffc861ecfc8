//! The choices that make up a model, and their values in the one that the search stands at.
//!
//! Fixing the true choices usually settles the false ones, and leaves a freed one all its
//! alternatives. A true choice that another implies, such as a lecture's period beside its period
//! and room, is not fixed either: it is free as soon as the other is.

use founded_cdcl::{Literal, Solver, Variable};
use founded_program::graph::Lists;

use super::budget::{Bounded, Budget};
use super::guesses::{Argument, Evidence, Guesses};
use crate::engine::Engine;

const NONE: u32 = u32::MAX;
/// Implications are followed through a body, but not through a variable that implies many others.
const FEW_IMPLICATIONS: usize = 16;

pub(super) struct Choices {
    literals: Vec<Literal>,
    arguments: Lists<Argument>,
    /// By variable.
    numbers: Vec<u32>,
    /// The earlier choices that each one implies.
    parents: Lists<u32>,
    true_children: Vec<u32>,
    /// By literal, for all variables.
    values: Vec<bool>,
    /// Whether fixing the true choices alone leaves much of the model open.
    pub needs_false_ones: bool,
}

impl Choices {
    /// `values` are a model's, by literal.
    pub fn new(
        guesses: &Guesses,
        values: &[bool],
        engine: &mut Engine,
        budget: &mut Budget,
    ) -> Self {
        let solver = &mut engine.solver;
        let mut choices = Self {
            literals: Vec::new(),
            arguments: Lists::default(),
            numbers: vec![NONE; solver.variable_count()],
            parents: Lists::default(),
            true_children: Vec::new(),
            values: values.to_vec(),
            needs_false_ones: false,
        };
        let mut propagator = Bounded(budget, &mut engine.propagators);
        let mut unsettled = 0;
        // A negated atom is a choice only if the plain choices do not settle it.
        for evidence in [Evidence::Chosen, Evidence::Negated] {
            let first = choices.len();
            for (guess, arguments) in guesses.literals.iter().zip(guesses.arguments.iter()) {
                let number = &mut choices.numbers[guess.0.variable().index()];
                if guess.1 == evidence && *number == NONE && solver.value(guess.0).is_none() {
                    *number = choices.literals.len() as u32;
                    choices.literals.push(guess.0);
                    choices.arguments.push(arguments.iter().copied());
                }
            }
            let added = choices.literals[first..].iter().copied();
            let (chosen, others): (Vec<_>, Vec<_>) = added.partition(|one| values[one.index()]);
            if !solver.fix(&chosen, &mut propagator) {
                break;
            }
            let open = others
                .into_iter()
                .filter(|&one| solver.value(one).is_none());
            let open = Vec::from_iter(open.map(|literal| !literal));
            unsettled += open.len();
            if !solver.fix(&open, &mut propagator) {
                break;
            }
        }
        solver.unfix(0);
        // The integers may have added variables while they propagated.
        choices.numbers.resize(solver.variable_count(), NONE);
        choices.find_parents(solver);
        choices.adopt(values);
        choices.needs_false_ones = 2 * unsettled > choices.fixable(false).count();
        choices
    }

    fn find_parents(&mut self, solver: &Solver) {
        let mut parents = Vec::new();
        for (child, &literal) in (0..).zip(&self.literals) {
            let implied = solver.implied_by(literal).iter().flat_map(|next| {
                let further = Some(solver.implied_by(*next));
                let further = further.filter(|further| further.len() <= FEW_IMPLICATIONS);
                [next].into_iter().chain(further.unwrap_or_default())
            });
            parents.extend(implied.filter_map(|&implied| {
                let parent = self.number(implied.variable())?;
                (parent < child && self.literals[parent as usize] == implied).then_some(parent)
            }));
            parents.sort_unstable();
            parents.dedup();
            self.parents.push(parents.drain(..));
        }
    }

    /// Moves to a model that another search has found.
    pub fn adopt(&mut self, values: &[bool]) {
        self.values.clear();
        self.values.extend_from_slice(values);
        self.values.resize(2 * self.numbers.len(), false);
        self.true_children = vec![0; self.len()];
        for (literal, parents) in self.literals.iter().zip(self.parents.iter()) {
            for &parent in parents.iter().filter(|_| values[literal.index()]) {
                self.true_children[parent as usize] += 1;
            }
        }
    }

    /// Takes the values of these variables from the solver's model.
    pub fn read(&mut self, solver: &Solver, variables: &[Variable]) {
        for &variable in variables {
            let literal = variable.literal(solver.is_true(variable.positive()));
            if std::mem::replace(&mut self.values[literal.index()], true) {
                continue;
            }
            self.values[(!literal).index()] = false;
            if let Some(choice) = self.number(variable) {
                let change = if self.is_true(choice) { 1 } else { -1 };
                for &parent in &self.parents[choice as usize] {
                    let count = &mut self.true_children[parent as usize];
                    *count = count.wrapping_add_signed(change);
                }
            }
        }
    }

    pub fn len(&self) -> usize {
        self.literals.len()
    }

    pub fn fixable(&self, fixes_false: bool) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(move |&choice| self.is_fixable(choice, fixes_false))
    }

    #[inline]
    pub fn number(&self, variable: Variable) -> Option<u32> {
        Some(self.numbers[variable.index()]).filter(|&number| number != NONE)
    }

    pub fn literal(&self, choice: u32) -> Literal {
        self.literals[choice as usize]
    }

    pub fn arguments(&self, choice: u32) -> &[Argument] {
        &self.arguments[choice as usize]
    }

    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.values[literal.index()]
    }

    #[inline]
    fn is_true(&self, choice: u32) -> bool {
        self.holds(self.literals[choice as usize])
    }

    /// The variable's literal that is true.
    #[inline]
    pub fn value(&self, variable: Variable) -> Literal {
        variable.literal(self.holds(variable.positive()))
    }

    /// Whether the choice keeps its value unless a neighbourhood frees it.
    #[inline]
    pub fn is_fixable(&self, choice: u32, fixes_false: bool) -> bool {
        match self.is_true(choice) {
            true => self.true_children[choice as usize] == 0,
            false => fixes_false,
        }
    }
}

#[cfg(test)]
mod tests {
    use founded_cdcl::{Conflict, Propagator};

    use super::*;
    use crate::settings::EngineSettings;
    use crate::{AddedPropagator, ProgramLiteral};

    /// It adds a variable at the root, as the integers do after many conflicts.
    struct Growing;

    impl Propagator for Growing {
        fn propagate(&mut self, solver: &mut Solver, _: usize) -> Result<(), Conflict> {
            if solver.level() == 0 {
                solver.add_variable();
            }
            Ok(())
        }

        fn check(&mut self, _: &mut Solver) -> Result<(), Conflict> {
            Ok(())
        }
    }

    impl AddedPropagator for Growing {
        fn attach(&mut self, _: &mut Solver, _: &dyn Fn(ProgramLiteral) -> Literal, _: bool) {}

        fn fork(&self, _: usize) -> Box<dyn AddedPropagator> {
            Box::new(Self)
        }
    }

    #[test]
    fn a_variable_that_appears_while_they_are_found_is_no_choice() {
        let mut engine = Engine::new(EngineSettings::default());
        engine.propagators.add(Box::new(Growing));
        let budget = &mut Budget::default();
        let choices = Choices::new(&Guesses::default(), &[true, false], &mut engine, budget);
        let added = Variable::from_index(1);
        assert_eq!(engine.solver.variable_count(), 2);
        assert_eq!(choices.number(added), None);
        assert_eq!(choices.value(added), added.negative());
    }
}
