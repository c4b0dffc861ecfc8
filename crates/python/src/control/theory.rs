//! Theory terms, elements and atoms, by id.

use founded_session::{SequenceKind, TheoryTermEntry};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::Control;
use crate::raised;
use crate::symbol::value_of;

/// The value of its `TheoryTermType`, and its name, number and arguments.
type Term = (u8, Option<String>, Option<i64>, Vec<u32>);
/// Its name's term, its elements, its guard and its literal.
type Atom = (u32, Vec<u32>, Option<(String, u32)>, i64);

#[pymethods]
impl Control {
    /// The first id of the step, and the one after its last.
    fn theory_atoms(&self, py: Python<'_>) -> PyResult<(usize, usize)> {
        let ids = self.lock(py)?.theory_atoms();
        Ok((ids.start, ids.end))
    }

    fn theory_term(&self, py: Python<'_>, id: u32) -> PyResult<Term> {
        Ok(match self.lock(py)?.theory_term(id).map_err(raised)? {
            TheoryTermEntry::Sequence(SequenceKind::Tuple, terms) => (0, None, None, terms),
            TheoryTermEntry::Sequence(SequenceKind::List, terms) => (1, None, None, terms),
            TheoryTermEntry::Sequence(SequenceKind::Set, terms) => (2, None, None, terms),
            TheoryTermEntry::Function(name, terms) => (3, Some(name.into()), None, terms),
            TheoryTermEntry::Number(value) => (4, None, Some(value), Vec::new()),
            TheoryTermEntry::Symbol(name) => (5, Some(name.into()), None, Vec::new()),
        })
    }

    fn theory_element(&self, py: Python<'_>, id: u32) -> PyResult<(Vec<u32>, Vec<i64>)> {
        self.lock(py)?.theory_element(id).map_err(raised)
    }

    fn theory_condition(&self, py: Python<'_>, element: u32) -> PyResult<i64> {
        self.lock(py)?.theory_condition(element).map_err(raised)
    }

    fn theory_atom(&self, py: Python<'_>, id: u32) -> PyResult<Atom> {
        let atom = self.lock(py)?.theory_atom(id).map_err(raised)?;
        Ok((atom.name, atom.elements, atom.guard, atom.literal))
    }

    fn theory_term_text(&self, py: Python<'_>, id: u32) -> PyResult<String> {
        self.lock(py)?.theory_term_text(id).map_err(raised)
    }

    fn theory_element_text(&self, py: Python<'_>, id: u32) -> PyResult<String> {
        self.lock(py)?.theory_element_text(id).map_err(raised)
    }

    fn theory_atom_text(&self, py: Python<'_>, id: u32) -> PyResult<String> {
        self.lock(py)?.theory_atom_text(id).map_err(raised)
    }

    fn add_theory_number(&self, py: Python<'_>, value: i64) -> PyResult<u32> {
        self.lock(py)?.add_theory_number(value).map_err(raised)
    }

    fn add_theory_name(&self, py: Python<'_>, text: &str) -> PyResult<u32> {
        self.lock(py)?.add_theory_name(text).map_err(raised)
    }

    fn add_theory_symbol(&self, symbol: &Bound<'_, PyAny>) -> PyResult<u32> {
        let value = value_of(symbol)?;
        let mut session = self.lock(symbol.py())?;
        session.add_theory_symbol(&value).map_err(raised)
    }

    fn add_theory_function(&self, py: Python<'_>, name: &str, terms: Vec<u32>) -> PyResult<u32> {
        let mut session = self.lock(py)?;
        session.add_theory_function(name, &terms).map_err(raised)
    }

    /// `kind` is the value of a `TheorySequenceType`.
    fn add_theory_sequence(&self, py: Python<'_>, kind: usize, terms: Vec<u32>) -> PyResult<u32> {
        let kind = SequenceKind::ALL.get(kind);
        let &kind = kind.ok_or_else(|| PyValueError::new_err("expected a TheorySequenceType"))?;
        let mut session = self.lock(py)?;
        session.add_theory_sequence(kind, &terms).map_err(raised)
    }

    fn add_theory_element(
        &self,
        py: Python<'_>,
        terms: Vec<u32>,
        condition: Vec<i64>,
    ) -> PyResult<u32> {
        let mut session = self.lock(py)?;
        session
            .add_theory_element(&terms, &condition)
            .map_err(raised)
    }

    fn add_theory_atom(
        &self,
        py: Python<'_>,
        name: u32,
        elements: Vec<u32>,
        guard: Option<(String, u32)>,
        atom: Option<i64>,
    ) -> PyResult<i64> {
        let guard = guard
            .as_ref()
            .map(|(operator, right)| (&**operator, *right));
        let mut session = self.lock(py)?;
        session
            .add_theory_atom(name, &elements, guard, atom)
            .map_err(raised)
    }
}
