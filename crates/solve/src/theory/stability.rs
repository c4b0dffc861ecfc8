//! The stability check for components with a head cycle, where source pointers miss some
//! unfounded sets: those in which two atoms of one disjunction hold each other up.

use founded_cdcl::{Answer, Literal, Solver};
use founded_program::Cancel;

use super::tester::Tester;
use super::{Component, LoopFormula};

#[derive(Clone, Default)]
pub(crate) struct Stability {
    components: Vec<(Component, Option<Box<Tester>>)>,
    is_member: Vec<bool>,
    marks: Vec<bool>,
    /// The last check was cancelled, so its candidate must not be taken for an answer set.
    pub is_unfinished: bool,
    pub checks: u64,
    pub sat_checks: u64,
}

impl Stability {
    pub fn extend(&mut self, components: impl Iterator<Item = Component>) {
        for mut component in components {
            component.index();
            self.components.push((component, None));
        }
    }

    pub fn component_count(&self) -> usize {
        self.components.len()
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.components.iter().flat_map(|entry| entry.0.literals())
    }

    /// The assignment must be total.
    pub fn find_unfounded(
        &mut self,
        solver: &mut Solver,
        cancel: &Cancel,
        formula: &mut LoopFormula,
    ) -> bool {
        self.is_unfinished = false;
        for (component, tester) in &mut self.components {
            self.checks += 1;
            self.sat_checks += 1;
            let tester =
                tester.get_or_insert_with(|| Box::new(Tester::new(component, solver, cancel)));
            match tester.search(component, solver, &mut self.is_member) {
                Answer::Unsatisfiable => {}
                Answer::Satisfiable => {
                    component.explain(solver, &self.is_member, &mut self.marks, formula);
                    return true;
                }
                Answer::Unknown => {
                    self.is_unfinished = true;
                    break;
                }
            }
        }
        false
    }
}
