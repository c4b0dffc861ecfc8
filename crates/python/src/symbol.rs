//! `Symbol` and its constructors. They are native, since applications make and read millions.

use founded_session::{SymbolKind, SymbolValue};
use pyo3::basic::CompareOp;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::{on_large_stack, raised};

/// A ground term. `Function`, `Number`, `String`, `Tuple_` and `parse_term` make one.
#[pyclass(frozen, subclass, weakref, module = "founded.symbol")]
pub struct Symbol(pub SymbolValue);

pub fn value_of(symbol: &Bound<'_, PyAny>) -> PyResult<SymbolValue> {
    match symbol.cast::<Symbol>() {
        Ok(symbol) => Ok(symbol.get().0.clone()),
        Err(_) => Err(PyTypeError::new_err(format!(
            "expected a Symbol, not {}",
            symbol.repr()?
        ))),
    }
}

pub fn values_of(symbols: &Bound<'_, PyAny>) -> PyResult<Vec<SymbolValue>> {
    match symbols.cast::<PyList>() {
        Ok(list) => list.iter().map(|symbol| value_of(&symbol)).collect(),
        Err(_) => symbols
            .try_iter()?
            .map(|symbol| value_of(&symbol?))
            .collect(),
    }
}

/// What an `@` function has given. `None` means that there is no such function.
pub fn results_of(values: &Bound<'_, PyAny>) -> PyResult<Option<Vec<SymbolValue>>> {
    (!values.is_none()).then(|| values_of(values)).transpose()
}

pub fn symbols(values: Vec<SymbolValue>) -> Vec<Symbol> {
    values.into_iter().map(Symbol).collect()
}

impl Symbol {
    fn expect<T>(&self, part: Option<T>, kind: &str) -> PyResult<T> {
        part.ok_or_else(|| PyRuntimeError::new_err(format!("{} is not a {kind}", self.0)))
    }
}

#[pymethods]
impl Symbol {
    /// Takes the `_rep` of another symbol.
    #[new]
    fn new(rep: &Bound<'_, PyAny>) -> PyResult<Self> {
        match rep.cast::<PyString>() {
            // An earlier release has pickled symbols as their text.
            Ok(text) => parse_term(&text.to_cow()?),
            Err(_) => value_of(rep).map(Self),
        }
    }

    /// An opaque value from which `Symbol` makes an equal symbol.
    #[getter(_rep)]
    fn rep(this: Py<Self>) -> Py<Self> {
        this
    }

    /// Its `SymbolType`.
    #[getter]
    fn r#type(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        static TYPES: PyOnceLock<Vec<Py<PyAny>>> = PyOnceLock::new();
        let types = TYPES.get_or_try_init(py, || {
            let class = py.import("founded.symbol")?.getattr("SymbolType")?;
            let names = ["Infimum", "Number", "String", "Function", "Supremum"];
            names
                .map(|name| Ok(class.getattr(name)?.unbind()))
                .into_iter()
                .collect::<PyResult<_>>()
        })?;
        Ok(types[self.0.kind() as usize].clone_ref(py))
    }

    /// The value of a number.
    #[getter]
    fn number(&self) -> PyResult<i64> {
        self.expect(self.0.as_integer(), "number")
    }

    /// The contents of a string.
    #[getter]
    fn string(&self) -> PyResult<&str> {
        self.expect(self.0.as_string(), "string")
    }

    /// The name of a function, which is empty for a tuple.
    #[getter]
    fn name(&self) -> PyResult<&str> {
        self.expect(self.0.name(), "function")
    }

    /// The arguments of a function.
    #[getter]
    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.name()?;
        PyList::new(py, self.0.arguments().iter().cloned().map(Self))
    }

    /// Whether a function stands under classical negation.
    #[getter]
    fn negative(&self) -> PyResult<bool> {
        self.name().map(|_| self.0.is_negated())
    }

    /// Whether a function is free of classical negation.
    #[getter]
    fn positive(&self) -> PyResult<bool> {
        self.name().map(|_| !self.0.is_negated())
    }

    /// Whether it is a function with this signature.
    #[pyo3(signature = (name, arity, positive = true))]
    fn r#match(
        &self,
        name: &str,
        arity: i64,
        #[pyo3(from_py_with = truth)] positive: bool,
    ) -> bool {
        self.0.name() == Some(name)
            && self.0.arguments().len() as i64 == arity
            && self.0.is_negated() != positive
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let quoted = |text| PyString::new(py, text).repr();
        let mut out = String::new();
        let mut waiting = vec![Ok(&self.0)];
        while let Some(next) = waiting.pop() {
            match next.map(|value| (value, value.kind())) {
                Err(punctuation) => out += punctuation,
                Ok((_, SymbolKind::Infimum)) => out += "Infimum",
                Ok((_, SymbolKind::Supremum)) => out += "Supremum",
                Ok((value, SymbolKind::Integer)) => out += &format!("Number({value})"),
                Ok((value, SymbolKind::String)) => {
                    out += &format!("String({})", quoted(value.as_string().unwrap_or_default())?);
                }
                Ok((value, SymbolKind::Function)) => {
                    out += &format!("Function({}, [", quoted(value.name().unwrap_or_default())?);
                    waiting.push(Err(if value.is_negated() {
                        "], False)"
                    } else {
                        "], True)"
                    }));
                    for (place, argument) in value.arguments().iter().enumerate().rev() {
                        waiting.extend([Ok(argument), Err(if place == 0 { "" } else { ", " })]);
                    }
                }
            }
        }
        Ok(out)
    }

    fn __hash__(&self) -> u64 {
        self.0.stable_hash()
    }

    fn __richcmp__(&self, other: &Self, operation: CompareOp) -> bool {
        match operation {
            CompareOp::Eq => self.0 == other.0,
            CompareOp::Ne => self.0 != other.0,
            _ => operation.matches(self.0.cmp(&other.0)),
        }
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __deepcopy__(this: Py<Self>, _memo: Py<PyAny>) -> Py<Self> {
        this
    }

    /// As a flat list of nodes in prefix order, since pickle recurses on nested ones.
    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyList>,))> {
        let (nodes, mut waiting) = (PyList::empty(py), vec![&self.0]);
        while let Some(value) = waiting.pop() {
            match value.kind() {
                SymbolKind::Infimum => nodes.append((false,)),
                SymbolKind::Supremum => nodes.append((true,)),
                SymbolKind::Integer => nodes.append(value.as_integer()),
                SymbolKind::String => nodes.append(value.as_string()),
                SymbolKind::Function => {
                    nodes.append((value.name(), value.is_negated(), value.arguments().len()))
                }
            }?;
            waiting.extend(value.arguments().iter().rev());
        }
        let rebuild = py.import("founded._native")?.getattr("unpickle_symbol")?;
        Ok((rebuild, (nodes,)))
    }
}

#[pyfunction]
fn unpickle_symbol(nodes: Vec<Bound<'_, PyAny>>) -> PyResult<Symbol> {
    let malformed = || PyValueError::new_err("this is not a pickled symbol");
    let mut values = Vec::new();
    for node in nodes.iter().rev() {
        let value = if let Ok(text) = node.cast::<PyString>() {
            SymbolValue::string(&text.to_cow()?)
        } else if !node.is_instance_of::<PyTuple>() {
            SymbolValue::integer(node.extract()?)
        } else if let Ok((is_supremum,)) = node.extract() {
            if is_supremum {
                SymbolValue::SUPREMUM
            } else {
                SymbolValue::INFIMUM
            }
        } else {
            let (name, negated, arity): (String, bool, usize) = node.extract()?;
            let start = values.len().checked_sub(arity).ok_or_else(malformed)?;
            SymbolValue::function(name, negated, values.drain(start..).rev())
        };
        values.push(value);
    }
    values.pop().map(Symbol).ok_or_else(malformed)
}

pub fn truth(value: &Bound<'_, PyAny>) -> PyResult<bool> {
    value.is_truthy()
}

/// A constant or a function with any name. `positive=False` negates it classically.
#[pyfunction(name = "Function")]
#[pyo3(signature = (name, arguments = None, positive = true))]
fn function(
    name: &str,
    arguments: Option<&Bound<'_, PyAny>>,
    #[pyo3(from_py_with = truth)] positive: bool,
) -> PyResult<Symbol> {
    let arguments = arguments.map_or(Ok(Vec::new()), values_of)?;
    Ok(Symbol(SymbolValue::function(name, !positive, arguments)))
}

/// A tuple, which is a function with an empty name.
#[pyfunction(name = "Tuple_")]
fn tuple(arguments: &Bound<'_, PyAny>) -> PyResult<Symbol> {
    function("", Some(arguments), true)
}

/// An integer of up to 64 bits.
#[pyfunction(name = "Number")]
fn number(number: &Bound<'_, PyAny>) -> PyResult<Symbol> {
    // Applications match clingo's wording.
    let reworded = |error: PyErr| match error.is_instance_of::<PyTypeError>(number.py()) {
        true => PyTypeError::new_err("an integer is required"),
        false => error,
    };
    Ok(Symbol(SymbolValue::integer(
        number.extract().map_err(reworded)?,
    )))
}

/// A string with these contents.
#[pyfunction(name = "String")]
fn string(string: &str) -> Symbol {
    Symbol(SymbolValue::string(string))
}

#[pyfunction]
fn parse_term(text: &str) -> PyResult<Symbol> {
    on_large_stack(|| text.parse()).map(Symbol).map_err(raised)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Symbol>()?;
    module.add("Infimum", Symbol(SymbolValue::INFIMUM))?;
    module.add("Supremum", Symbol(SymbolValue::SUPREMUM))?;
    module.add_function(wrap_pyfunction!(function, module)?)?;
    module.add_function(wrap_pyfunction!(tuple, module)?)?;
    module.add_function(wrap_pyfunction!(number, module)?)?;
    module.add_function(wrap_pyfunction!(string, module)?)?;
    module.add_function(wrap_pyfunction!(parse_term, module)?)?;
    module.add_function(wrap_pyfunction!(unpickle_symbol, module)?)
}
