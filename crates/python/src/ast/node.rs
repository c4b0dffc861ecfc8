//! The class `AST`. Its attributes are in `attribute`.

use founded_ast::{Form, Kind, Node};
use pyo3::basic::CompareOp;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString, PyTuple};

use super::attribute::{get, node_of, set};
use super::{Fault, repr};
use crate::symbol::truth;

/// A node of a program's tree. Its attributes are the parameters of the function that makes it.
///
/// Nodes compare and hash by structure, without their locations. `str` gives their source.
#[pyclass(name = "AST", frozen, subclass, module = "founded.ast")]
pub struct Ast(pub Node);

/// Takes the number of an `ASTType`, and all its attributes in their order.
#[pyfunction]
pub fn make_ast(kind: usize, values: &Bound<'_, PyTuple>) -> PyResult<Ast> {
    let kind = Kind::ALL.get(kind);
    let kind = kind.filter(|kind| kind.keys().len() == values.len());
    let kind = kind.ok_or_else(|| PyTypeError::new_err("no kind of node has these attributes"))?;
    let mut form = Form::blank(*kind);
    for (field, value) in form.fields_mut().into_iter().zip(values) {
        set(field, &value)?;
    }
    Ok(Ast(form.into()))
}

impl Ast {
    /// The places of the attributes that can hold nodes.
    fn child_places(&self) -> Vec<usize> {
        let form = self.0.form();
        let fields = form.fields().into_iter().enumerate();
        fields
            .filter_map(|(place, field)| field.children().map(|_| place))
            .collect()
    }
}

#[pymethods]
impl Ast {
    /// Takes the `_rep` of a node, and stands for the same node.
    #[new]
    fn new(rep: &Bound<'_, PyAny>) -> PyResult<Self> {
        node_of(rep).map(Self)
    }

    /// An opaque value for `AST` to take.
    #[getter(_rep)]
    fn rep(this: Py<Self>) -> Py<Self> {
        this
    }

    /// Its `ASTType`.
    #[getter]
    fn ast_type(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        static TYPES: PyOnceLock<Vec<Py<PyAny>>> = PyOnceLock::new();
        let types = TYPES.get_or_try_init(py, || {
            let class = py.import("founded.ast")?.getattr("ASTType")?;
            let members = Kind::ALL.iter().map(|kind| class.getattr(kind.name()));
            members
                .map(|member| Ok(member?.unbind()))
                .collect::<PyResult<_>>()
        })?;
        Ok(types[self.0.kind() as usize].clone_ref(py))
    }

    /// The names of the attributes that hold a node, an optional node or a sequence of nodes.
    #[getter]
    fn child_keys(&self) -> Vec<&'static str> {
        let (keys, places) = (self.keys(), self.child_places().into_iter());
        places.map(|place| keys[place]).collect()
    }

    /// The names of its attributes.
    fn keys(&self) -> &'static [&'static str] {
        self.0.kind().keys()
    }

    /// The values of its attributes.
    fn values<'py>(this: &Bound<'py, Self>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let places = 0..this.get().keys().len();
        places.map(|place| get(this, place)).collect()
    }

    /// The name and the value of each attribute.
    fn items<'py>(this: &Bound<'py, Self>) -> PyResult<Vec<(&'static str, Bound<'py, PyAny>)>> {
        let keys = this.get().keys().iter().copied();
        Ok(keys.zip(Self::values(this)?).collect())
    }

    /// A shallow copy with these attributes, or the node itself if none are given. Names that are
    /// not its attributes are ignored.
    #[pyo3(signature = (**attributes))]
    fn update<'py>(
        this: Bound<'py, Self>,
        attributes: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, Self>> {
        let Some(attributes) = attributes.filter(|given| !given.is_empty()) else {
            return Ok(this);
        };
        let mut form = this.get().0.form().clone();
        for (key, value) in attributes {
            if let Some(place) = form.kind().place(key.cast::<PyString>()?.to_str()?) {
                set(form.fields_mut().swap_remove(place), &value)?;
            }
        }
        Bound::new(this.py(), Self(form.into()))
    }

    /// The nodes without pools that it stands for.
    ///
    /// Of a conditional literal, `other` unpools the literal and `condition` the condition. Any
    /// other node is unpooled throughout if `other` is true.
    #[pyo3(signature = (other = true, condition = true))]
    fn unpool(
        &self,
        #[pyo3(from_py_with = truth)] other: bool,
        #[pyo3(from_py_with = truth)] condition: bool,
    ) -> Result<Vec<Self>, Fault> {
        let nodes = self.0.unpool(other, condition)?;
        Ok(nodes.into_iter().map(Self).collect())
    }

    fn __copy__(&self) -> Self {
        Self(self.0.form().clone().into())
    }

    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Result<Self, Fault> {
        Ok(Self(self.0.deep_copy()?))
    }

    fn __str__(&self) -> Result<String, Fault> {
        Ok(self.0.to_text()?)
    }

    fn __repr__(&self, py: Python<'_>) -> Result<String, Fault> {
        repr::of(py, &self.0)
    }

    fn __hash__(&self) -> Result<u64, Fault> {
        Ok(self.0.stable_hash()?)
    }

    fn __richcmp__(&self, other: &Self, operation: CompareOp) -> Result<bool, Fault> {
        Ok(operation.matches(self.0.compare(&other.0)?))
    }
}
