//! `--self-check`: each model is put to the definition by code that the search does not use.

use founded_loops::{Candidate, Hidden, Implications};
use founded_program::{Atom, Cancel, Literal, Program, Weight};
use founded_solve::Model;

use crate::Error;

pub struct SelfCheck {
    implications: Implications,
    supported_only: bool,
}

impl SelfCheck {
    pub fn new(program: &Program, supported_only: bool) -> Self {
        Self {
            implications: Implications::new(program, Hidden::Atoms),
            supported_only,
        }
    }

    pub fn confirm(&self, program: &Program, model: &Model, cancel: &Cancel) -> Result<(), Error> {
        match self.fault(
            program,
            |literal| model.holds(literal),
            model.costs(),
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
            let place = origin.map(|origin| &program.sources[origin.0 as usize]);
            let place = place.map_or_else(String::new, |source| {
                format!(" of {}:{}", source.file, source.line)
            });
            return Ok(Some(format!("the model violates a rule{place}")));
        }
        if !program.assumptions.iter().all(|&literal| holds(literal)) {
            return Ok(Some("the model violates an assumption".into()));
        }
        if !candidate.cyclic_edges(&program.edges).is_empty() {
            return Ok(Some("the model's edges have a cycle".into()));
        }
        if !costs.is_empty() && costs != Self::costs(program, &holds) {
            return Ok(Some(format!(
                "the model costs {:?}, not {costs:?}",
                Self::costs(program, &holds)
            )));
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

    fn costs(program: &Program, holds: impl Fn(Literal) -> bool) -> Vec<Weight> {
        let mut levels = std::collections::BTreeMap::<_, Weight>::new();
        for cost in &program.costs {
            *levels.entry(cost.priority).or_default() +=
                cost.weight * Weight::from(cost.literal.is_none_or(&holds));
        }
        levels.into_values().rev().collect()
    }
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
                        .fault(&program, holds, costs, &Cancel::default())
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
