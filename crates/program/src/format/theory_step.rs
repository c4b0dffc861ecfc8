//! The theory atoms that a writer has not seen yet, with the elements and terms that they need.

use rustc_hash::FxHashSet;

use crate::theory::{Theory, TheoryAtom, TheoryElementId, TheoryTerm, TheoryTermId};

/// clingo forgets terms and elements at the end of a step, so each step repeats those that it uses.
#[derive(Default)]
pub struct WrittenTheory {
    atoms: usize,
    terms: FxHashSet<TheoryTermId>,
    elements: FxHashSet<TheoryElementId>,
}

pub struct TheoryStep<'a> {
    /// Each comes after its parts. The names of functions and of guards are among them.
    pub terms: Vec<TheoryTermId>,
    pub elements: Vec<TheoryElementId>,
    pub atoms: &'a [TheoryAtom],
}

impl WrittenTheory {
    pub fn advance<'a>(&mut self, theory: &'a Theory) -> TheoryStep<'a> {
        if theory.step_start() >= self.atoms {
            (self.terms, self.elements) = Default::default();
        }
        let atoms = &theory.atoms[std::mem::replace(&mut self.atoms, theory.atoms.len())..];
        let (mut terms, mut elements, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for atom in atoms {
            stack.push(atom.name);
            if let Some((operator, right)) = atom.guard {
                stack.extend([theory.terms.name_term(operator), right]);
            }
            for &element in atom.elements.iter().filter(|&&id| self.elements.insert(id)) {
                elements.push(element);
                stack.extend(theory.elements.get(element).terms);
            }
            while let Some(id) = stack.pop() {
                if self.terms.insert(id) {
                    terms.push(id);
                    let term = theory.terms.get(id);
                    stack.extend(term.arguments());
                    if let TheoryTerm::Function(name, _) = term {
                        stack.push(theory.terms.name_term(name));
                    }
                }
            }
        }
        terms.sort_unstable();
        TheoryStep {
            terms,
            elements,
            atoms,
        }
    }
}
