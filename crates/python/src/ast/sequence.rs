//! The base of `ASTSequence` and `StrSequence`: a view of a node's attribute that is a list.

use founded_ast::{Field, FieldMut, Node, Text};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PySlice};

use super::Ast;
use super::attribute::{node_of, text_of};

#[pyclass(frozen, subclass, sequence, module = "founded._native")]
pub struct AstList {
    node: Node,
    place: usize,
}

/// A copy of some entries, which can be converted while the node is not locked.
enum Entries {
    Nodes(Vec<Node>),
    Texts(Vec<Text>),
}

impl AstList {
    fn with_field<T>(&self, read: impl FnOnce(Field<'_>) -> T) -> T {
        read(self.node.form().fields()[self.place])
    }

    fn entries<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        end: usize,
    ) -> PyResult<Bound<'py, PyList>> {
        let entries = self.with_field(|field| match field {
            Field::Texts(texts) => Entries::Texts(texts[start..end].to_vec()),
            _ => Entries::Nodes(field.children().unwrap_or_default()[start..end].to_vec()),
        });
        match entries {
            Entries::Nodes(nodes) => PyList::new(py, nodes.into_iter().map(Ast)),
            Entries::Texts(texts) => PyList::new(py, texts.iter().map(|text| &**text)),
        }
    }

    /// Counts a negative index from the end.
    fn index(&self, index: &Bound<'_, PyAny>) -> PyResult<usize> {
        let (index, length) = (index.extract::<isize>()?, self.__len__());
        let index = if index < 0 {
            length.checked_add_signed(index)
        } else {
            Some(index as usize)
        };
        let index = index.filter(|&index| index < length);
        index.ok_or_else(|| PyIndexError::new_err("invalid index"))
    }

    /// Replaces the entries between the indexes by the value, or by nothing.
    fn splice(&self, start: usize, end: usize, value: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let holds_texts = self.with_field(|field| field.children().is_none());
        let text = value.filter(|_| holds_texts).map(text_of).transpose()?;
        let node = value.filter(|_| !holds_texts).map(node_of).transpose()?;
        match self.node.form_mut().fields_mut().swap_remove(self.place) {
            FieldMut::Nodes(nodes) => drop(nodes.splice(start..end, node)),
            FieldMut::Texts(texts) => drop(texts.splice(start..end, text)),
            _ => unreachable!("the constructor has checked that it is a list"),
        }
        Ok(())
    }
}

#[pymethods]
impl AstList {
    #[new]
    fn new(ast: &Ast, place: usize) -> PyResult<Self> {
        let node = ast.0.clone();
        let form = ast.0.form();
        match form.fields().get(place) {
            Some(Field::Nodes(_) | Field::Texts(_)) => Ok(Self { node, place }),
            _ => Err(PyTypeError::new_err("the attribute is not a sequence")),
        }
    }

    fn __len__(&self) -> usize {
        self.with_field(|field| match field {
            Field::Texts(texts) => texts.len(),
            _ => field.children().map_or(0, <[_]>::len),
        })
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.entries(py, 0, self.__len__())?.try_iter()
    }

    fn __getitem__<'py>(
        this: &Bound<'py, Self>,
        index: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = this.py();
        if index.is_instance_of::<PySlice>() {
            return this.call_method1(intern!(py, "_slice"), (index,));
        }
        let index = this.get().index(index)?;
        this.get().entries(py, index, index + 1)?.get_item(0)
    }

    fn __setitem__(&self, index: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let index = self.index(index)?;
        self.splice(index, index + 1, Some(value))
    }

    fn __delitem__(&self, index: &Bound<'_, PyAny>) -> PyResult<()> {
        let index = self.index(index)?;
        self.splice(index, index + 1, None)
    }

    /// Puts the value before the entry with this index, as a list does.
    fn insert(&self, index: isize, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let length = self.__len__();
        let index = match index < 0 {
            true => length.saturating_add_signed(index),
            false => length.min(index as usize),
        };
        self.splice(index, index, Some(value))
    }

    /// Removes all entries.
    fn clear(&self) -> PyResult<()> {
        self.splice(0, self.__len__(), None)
    }
}
