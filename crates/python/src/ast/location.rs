//! Between a node's location and the named tuples `Location` and `Position`.

use std::cell::RefCell;
use std::sync::Arc;

use founded_ast::{Location, Position, Text};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple, PyType};

thread_local! {
    /// Nodes that are made one after the other nearly always name the same file.
    static LAST_FILES: RefCell<Arc<[Text; 2]>> = RefCell::default();
}

pub fn to_python<'py>(py: Python<'py>, location: &Location) -> PyResult<Bound<'py, PyAny>> {
    static LOCATION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static POSITION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    // This skips the named tuples' own constructors, which are written in Python.
    let new = py.get_type::<PyTuple>().getattr(intern!(py, "__new__"))?;
    let position = |file: &str, at: Position| {
        let class = POSITION.import(py, "founded.ast", "Position")?;
        new.call1((class, (file, at.line, at.column)))
    };
    let begin = position(&location.files[0], location.begin)?;
    let end = position(&location.files[1], location.end)?;
    new.call1((
        LOCATION.import(py, "founded.ast", "Location")?,
        (begin, end),
    ))
}

pub fn from_python(location: &Bound<'_, PyAny>) -> PyResult<Location> {
    let py = location.py();
    let (first, begin) = position(&location.getattr(intern!(py, "begin"))?)?;
    let (second, end) = position(&location.getattr(intern!(py, "end"))?)?;
    let names = [first.to_str()?, second.to_str()?];
    let files = LAST_FILES.with_borrow_mut(|files| {
        if [&*files[0], &*files[1]] != names {
            *files = Arc::new(names.map(Text::from));
        }
        files.clone()
    });
    Ok(Location { files, begin, end })
}

fn position<'py>(position: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyString>, Position)> {
    let py = position.py();
    let file = position.getattr(intern!(py, "filename"))?.cast_into()?;
    let line = position.getattr(intern!(py, "line"))?.extract()?;
    let column = position.getattr(intern!(py, "column"))?.extract()?;
    Ok((file, Position { line, column }))
}
