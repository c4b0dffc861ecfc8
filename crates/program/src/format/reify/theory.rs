//! The facts for theory atoms.

use std::io::{self, Write};

use super::{ReifyWriter, Tuple};
use crate::format::numbers::Numbers;
use crate::format::theory_step::TheoryStep;
use crate::theory::{SequenceKind, TheoryTerm, TheoryTermId};
use crate::{Program, write_quoted};

impl<W: Write> ReifyWriter<W> {
    pub(super) fn theory(
        &mut self,
        program: &Program,
        step: &TheoryStep<'_>,
        numbers: Numbers,
    ) -> io::Result<()> {
        let theory = &program.theory;
        for &id in &step.terms {
            self.theory_term(program, id)?;
        }
        for &id in &step.elements {
            let element = theory.elements.get(id);
            let terms = self.theory_tuple(element.terms)?;
            let condition = self.literals(element.condition, numbers)?;
            self.fact("theory_element", &[id.0.into(), terms, condition])?;
        }
        for atom in step.atoms {
            let elements = atom.elements.iter().map(|id| id.0.into());
            let elements = self.tuple(Tuple::TheoryElements, elements.collect())?;
            let number = atom.atom.map_or(0, |atom| numbers.atom(atom));
            let mut arguments = vec![number, atom.name.0.into(), elements];
            if let Some((operator, right)) = atom.guard {
                arguments.extend([theory.terms.name_term(operator).0, right.0].map(i64::from));
            }
            self.fact("theory_atom", &arguments)?;
        }
        Ok(())
    }

    fn theory_tuple(&mut self, terms: &[TheoryTermId]) -> io::Result<i64> {
        let places = (0..)
            .zip(terms)
            .flat_map(|(place, id)| [place, id.0.into()]);
        self.tuple(Tuple::TheoryTerms, places.collect())
    }

    fn theory_term(&mut self, program: &Program, id: TheoryTermId) -> io::Result<()> {
        let (terms, number) = (&program.theory.terms, id.0.into());
        match terms.get(id) {
            TheoryTerm::Number(value) => self.fact("theory_number", &[number, value]),
            TheoryTerm::Symbol(name) => {
                let mut quoted = String::new();
                write_quoted(program.symbols.text(name), &mut quoted);
                let sink = self.open("theory_string", &[number]);
                sink.text(",").text(&quoted);
                self.close()
            }
            TheoryTerm::Function(name, arguments) => {
                let (name, arguments) = (terms.name_term(name), self.theory_tuple(arguments)?);
                self.fact("theory_function", &[number, name.0.into(), arguments])
            }
            TheoryTerm::Sequence(kind, arguments) => {
                let arguments = self.theory_tuple(arguments)?;
                let kind = match kind {
                    SequenceKind::Tuple => ",tuple,",
                    SequenceKind::Set => ",set,",
                    SequenceKind::List => ",list,",
                };
                let sink = self.open("theory_sequence", &[number]);
                sink.text(kind).number(arguments);
                self.close()
            }
        }
    }
}
