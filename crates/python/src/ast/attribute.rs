//! Reading and setting a node's attributes.
//!
//! Python code may run whenever a value is converted, and may edit the node. So no node is locked
//! meanwhile.

use founded_ast::{Field, FieldMut, Kind, Node, Text};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyAttributeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyString, PyType};

use super::{Ast, location};
use crate::symbol::{Symbol, value_of};

/// A descriptor for the attributes of one name. With `__getattr__`, every read would first raise
/// and catch an exception.
#[pyclass(frozen, module = "founded._native")]
struct Attribute(&'static str);

pub fn install(py: Python<'_>) -> PyResult<()> {
    let class = py.get_type::<Ast>();
    let mut keys = Kind::ALL.iter().flat_map(|kind| kind.keys());
    keys.try_for_each(|&key| class.setattr(key, Attribute(key)))
}

impl Attribute {
    fn place(&self, node: &Node) -> PyResult<usize> {
        let missing = || PyAttributeError::new_err(format!("no attribute: {}", self.0));
        node.kind().place(self.0).ok_or_else(missing)
    }
}

#[pymethods]
impl Attribute {
    fn __get__<'py>(
        this: Bound<'py, Self>,
        owner: &Bound<'py, PyAny>,
        _class: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        match owner.cast::<Ast>() {
            Ok(ast) => get(ast, this.get().place(&ast.get().0)?),
            Err(_) => Ok(this.into_any()),
        }
    }

    fn __set__(&self, ast: &Bound<'_, Ast>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let node = &ast.get().0;
        let mut form = node.form().clone();
        set(form.fields_mut().swap_remove(self.place(node)?), value)?;
        *node.form_mut() = form;
        Ok(())
    }
}

pub fn get<'py>(ast: &Bound<'py, Ast>, place: usize) -> PyResult<Bound<'py, PyAny>> {
    static NODES: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static TEXTS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (py, form) = (ast.py(), ast.get().0.form());
    macro_rules! unlocked {
        ($value:expr) => {{
            let value = $value;
            drop(form);
            value
        }};
    }
    let field = form.fields()[place];
    match field {
        Field::Location(it) => location::to_python(py, &unlocked!(it.clone())),
        Field::Number(number) => unlocked!(*number).into_bound_py_any(py),
        Field::Symbol(symbol) => unlocked!(Symbol(symbol.clone())).into_bound_py_any(py),
        Field::Text(text) => unlocked!(text.clone()).into_bound_py_any(py),
        Field::Node(node) => unlocked!(Ast(node.clone())).into_bound_py_any(py),
        Field::MaybeNode(node) => unlocked!(node.clone().map(Ast)).into_bound_py_any(py),
        Field::Nodes(_) => {
            let class = unlocked!(&NODES).import(py, "founded.ast", "ASTSequence")?;
            class.call1((ast, place))
        }
        Field::Texts(_) => {
            let class = unlocked!(&TEXTS).import(py, "founded.ast", "StrSequence")?;
            class.call1((ast, place))
        }
    }
}

/// The field must be that of a form outside any node.
pub fn set(field: FieldMut<'_>, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match field {
        FieldMut::Location(it) => *it = location::from_python(value)?,
        FieldMut::Number(number) => *number = value.extract()?,
        FieldMut::Symbol(symbol) => *symbol = value_of(value)?,
        FieldMut::Text(text) => *text = text_of(value)?,
        FieldMut::Node(node) => *node = node_of(value)?,
        FieldMut::MaybeNode(node) if value.is_none() => *node = None,
        FieldMut::MaybeNode(node) => *node = Some(node_of(value)?),
        FieldMut::Nodes(nodes) => *nodes = list_of(value, node_of)?,
        FieldMut::Texts(texts) => *texts = list_of(value, text_of)?,
    }
    Ok(())
}

pub fn node_of(value: &Bound<'_, PyAny>) -> PyResult<Node> {
    match value.cast::<Ast>() {
        Ok(ast) => Ok(ast.get().0.clone()),
        Err(_) => Err(PyTypeError::new_err(format!(
            "expected an AST, not {}",
            value.get_type().name()?
        ))),
    }
}

pub fn text_of(value: &Bound<'_, PyAny>) -> PyResult<Text> {
    Ok(value.cast::<PyString>()?.to_str()?.into())
}

fn list_of<T>(
    values: &Bound<'_, PyAny>,
    convert: fn(&Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    match values.cast::<PyList>() {
        Ok(list) => list.iter().map(|value| convert(&value)).collect(),
        Err(_) => values.try_iter()?.map(|value| convert(&value?)).collect(),
    }
}
