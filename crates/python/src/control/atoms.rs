//! The symbolic atoms, and the values of the external ones.

use founded_session::{AtomEntry, Atoms, ExternalValue};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::Control;
use crate::raised;
use crate::symbol::{Symbol, value_of};

/// An atom's symbol and literal, and whether it is a fact, and external.
type Entry = (Symbol, i64, bool, bool);

fn entry(atom: AtomEntry) -> Entry {
    (
        Symbol(atom.symbol),
        atom.literal,
        atom.is_fact,
        atom.is_external,
    )
}

/// From the value of a `TruthValue`.
pub fn external_value(value: usize) -> PyResult<ExternalValue> {
    use ExternalValue::{False, Free, Released, True};
    let found = [Free, True, False, Released].get(value).copied();
    found.ok_or_else(|| PyValueError::new_err("expected a TruthValue"))
}

impl Control {
    fn read_atoms<T>(&self, py: Python<'_>, read: impl FnOnce(&mut Atoms<'_>) -> T) -> PyResult<T> {
        self.grounding_atoms
            .with(read)
            .or_else(|read| Ok(read(&mut self.lock(py)?.atoms())))
    }
}

#[pymethods]
impl Control {
    /// Each predicate's name and arity, and whether it is positive.
    fn signatures(&self, py: Python<'_>) -> PyResult<Vec<(String, u32, bool)>> {
        let signatures = self.read_atoms(py, |atoms| atoms.signatures())?.into_iter();
        Ok(signatures
            .map(|one| (one.name, one.arity, !one.negated))
            .collect())
    }

    fn atom_count(&self, py: Python<'_>) -> PyResult<usize> {
        self.read_atoms(py, |atoms| atoms.count())
    }

    fn atoms(
        &self,
        py: Python<'_>,
        name: &str,
        arity: usize,
        is_positive: bool,
    ) -> PyResult<Vec<Entry>> {
        let found = self.read_atoms(py, |atoms| atoms.by_signature(name, arity, !is_positive))?;
        Ok(found.into_iter().map(entry).collect())
    }

    fn lookup(&self, symbol: &Bound<'_, PyAny>) -> PyResult<Option<Entry>> {
        let value = value_of(symbol)?;
        Ok(self
            .read_atoms(symbol.py(), |atoms| atoms.find(&value))?
            .map(entry))
    }

    fn literal_of(&self, symbol: &Bound<'_, PyAny>) -> PyResult<i64> {
        let value = value_of(symbol)?;
        Ok(self.lock(symbol.py())?.literal_of(&value))
    }

    fn assign_external(&self, py: Python<'_>, literal: i64, value: usize) -> PyResult<bool> {
        let value = external_value(value)?;
        self.lock(py)?
            .assign_external(literal, value)
            .map_err(raised)
    }
}
