//! Replaces literals that imply each other through binary clauses by one of them.

use founded_graph::{Components, Lists};

use super::formula::Formula;
use crate::Literal;
use crate::clauses::Status;

impl Formula<'_> {
    /// Also takes what the root has assigned out of every clause.
    pub fn substitute_equivalences(&mut self) {
        let Some(representatives) = self.representatives() else {
            return;
        };
        let replaced = (0..)
            .step_by(2)
            .map(Literal::from_index)
            .zip(representatives.iter().copied().step_by(2));
        let replaced: Vec<(Literal, Literal)> = replaced.filter(|pair| pair.0 != pair.1).collect();
        let links = |&(literal, representative): &(Literal, Literal)| {
            [[!literal, representative], [literal, !representative]]
        };
        replaced
            .iter()
            .flat_map(links)
            .for_each(|link| self.solver.proof.derive(&link));

        let mut new = Vec::new();
        for clause in self.clauses.all().collect::<Vec<_>>() {
            let old = self.clauses.literals(clause);
            if old.iter().all(|&literal| {
                representatives[literal.index()] == literal && self.solver.value(literal).is_none()
            }) {
                continue;
            }
            new.clear();
            new.extend(old.iter().map(|literal| representatives[literal.index()]));
            if self.solver.reduce_at_root(&mut new) {
                self.derive(&new, self.clauses.status(clause));
            }
            self.delete(clause);
        }
        for pair in replaced {
            let is_removed = self.may_eliminate(pair.0.variable());
            for link in links(&pair) {
                if is_removed {
                    self.solver.simplification.extension.push(&link, link[0]);
                    self.solver.proof.delete(&link);
                } else {
                    self.clauses.add(&link, Status::default());
                }
            }
            if is_removed {
                self.retire(pair.0.variable());
            }
        }
    }

    /// By literal. `None` if a literal is equivalent to its complement.
    fn representatives(&mut self) -> Option<Vec<Literal>> {
        let binaries = self
            .clauses
            .all()
            .filter_map(|clause| <[Literal; 2]>::try_from(self.clauses.literals(clause)).ok());
        let open = binaries.filter(|clause| {
            clause
                .iter()
                .all(|&literal| self.solver.value(literal).is_none())
        });
        let implications = open.flat_map(|[first, second]| {
            [((!first).index(), second.0), ((!second).index(), first.0)]
        });
        let components = Components::new(&Lists::group(self.marks.len(), implications));
        let component = |literal: Literal| components.of[literal.index()] as usize;

        let literals = (0..self.marks.len()).map(Literal::from_index);
        if let Some(literal) = literals
            .clone()
            .find(|&literal| component(literal) == component(!literal))
        {
            self.solver.proof.derive(&[literal]);
            self.solver.refute();
            return None;
        }
        // A variable that has to stay anyway is the better choice.
        let (removable, staying): (Vec<_>, Vec<_>) = literals
            .clone()
            .partition(|literal| self.may_eliminate(literal.variable()));
        let mut chosen = vec![None; components.sizes.len()];
        staying
            .into_iter()
            .chain(removable)
            .for_each(|literal| _ = chosen[component(literal)].get_or_insert(literal));
        literals.map(|literal| chosen[component(literal)]).collect()
    }
}
