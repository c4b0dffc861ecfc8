//! `--self-check`: each model is put to the definition by code that the search does not use.

use founded_integers::System;
use founded_loops::{Candidate, Hidden, Implications};
use founded_program::{Atom, Cancel, Literal, Origin, Program, Weight};
use founded_solve::Model;

use crate::Error;

pub struct SelfCheck {
    implications: Implications,
    supported_only: bool,
    integers: System,
}

impl SelfCheck {
    pub fn new(program: &Program, supported_only: bool) -> Self {
        Self {
            implications: Implications::new(program, Hidden::Atoms),
            supported_only,
            integers: System::default(),
        }
    }

    pub fn with_integers(self, system: Option<&System>) -> Self {
        let integers = system.cloned().unwrap_or_default();
        Self { integers, ..self }
    }

    /// The costs are checked unless they are empty.
    pub fn confirm(
        &self,
        program: &Program,
        model: &Model,
        costs: &[Weight],
        cancel: &Cancel,
    ) -> Result<(), Error> {
        match self.fault(
            program,
            |literal| model.holds(literal),
            model
                .assignment()
                .map_or(&[], |assignment| assignment.values()),
            costs,
            cancel,
        )? {
            None => Ok(()),
            Some(fault) => Err(Error::message(format!(
                "the self-check failed, which is a bug in founded: {fault}"
            ))),
        }
    }

    fn fault(
        &self,
        program: &Program,
        holds: impl Fn(Literal) -> bool,
        values: &[Option<i64>],
        costs: &[Weight],
        cancel: &Cancel,
    ) -> Result<Option<String>, Error> {
        let candidate = Candidate::new(
            &self.implications,
            program.atoms().filter(|atom| holds(atom.positive())),
        );
        if let Some(statement) = candidate.violated().next() {
            let origin = self.implications.statements()[statement]
                .source
                .origin(program);
            return Ok(Some(format!(
                "the model violates a rule{}",
                of_line(program, origin)
            )));
        }
        if let Some(constraint) = self
            .integers
            .violated(|atom| holds(atom.positive()), values)
        {
            let origin = (constraint.place).and_then(|place| program.theory.atoms[place].origin);
            return Ok(Some(format!(
                "the assignment violates a constraint{}",
                of_line(program, origin)
            )));
        }
        if !program.assumptions.iter().all(|&literal| holds(literal)) {
            return Ok(Some("the model violates an assumption".into()));
        }
        if !candidate.cyclic_edges(&program.edges).is_empty() {
            return Ok(Some("the model's edges have a cycle".into()));
        }
        let actual = self.costs(program, &holds, values);
        if !costs.is_empty()
            && !costs
                .iter()
                .map(|&cost| i128::from(cost))
                .eq(actual.iter().copied())
        {
            return Ok(Some(format!("the model costs {actual:?}, not {costs:?}")));
        }
        let unfounded: Vec<Atom> = if self.supported_only {
            candidate.unsupported()
        } else {
            let sets = candidate.minimal_unfounded(&candidate.derive().remainder, 1, cancel);
            sets.map_err(|_| Error::cancelled())?.concat()
        };
        Ok(unfounded
            .first()
            .map(|&atom| format!("{} is unfounded", program.atom_text(atom))))
    }

    fn costs(
        &self,
        program: &Program,
        holds: impl Fn(Literal) -> bool,
        values: &[Option<i64>],
    ) -> Vec<i128> {
        let mut levels = std::collections::BTreeMap::<_, i128>::new();
        for cost in &program.costs {
            *levels.entry((cost.priority, true)).or_default() +=
                i128::from(cost.weight) * i128::from(cost.literal.is_none_or(&holds));
        }
        for cost in &self.integers.costs {
            *levels.entry((cost.priority, false)).or_default() +=
                cost.sum.value(values).unwrap_or_default();
        }
        levels.into_values().rev().collect()
    }
}

fn of_line(program: &Program, origin: Option<Origin>) -> String {
    let source = origin.map(|origin| &program.sources[origin.0 as usize]);
    source.map_or_else(String::new, |source| {
        format!(" of {}:{}", source.file, source.line)
    })
}

#[cfg(test)]
mod tests {
    use founded_reference::{Kind, Size, cases, costs, generate, stable_models, text};

    use super::*;

    #[test]
    fn only_answer_sets_with_their_true_costs_pass() {
        for seed in cases(300) {
            let program = generate(
                Kind::RULES[seed as usize % Kind::RULES.len()],
                Size { atoms: 5, rules: 7 },
                seed,
            );
            let (check, stable) = (SelfCheck::new(&program, false), stable_models(&program));
            for bits in 0..1u32 << program.atom_count() {
                let model = program
                    .atoms()
                    .filter(|atom| bits >> atom.index() & 1 == 1)
                    .collect();
                let passes = |costs: &[Weight]| {
                    let holds = |literal: Literal| {
                        (bits >> literal.atom().index() & 1 == 1) == literal.is_positive()
                    };
                    check
                        .fault(&program, holds, &[], costs, &Cancel::default())
                        .unwrap()
                        .is_none()
                };
                assert_eq!(
                    passes(&costs(&program, &model)),
                    stable.contains(&model),
                    "{}",
                    text(&program)
                );
                assert!(!passes(&[Weight::MAX]));
            }
        }
    }
}
