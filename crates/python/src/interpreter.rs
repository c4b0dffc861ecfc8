//! Passes the command's scripts to the Python object that runs them.

use founded::command::scripts::Interpreter;
use founded::command::{self, Script};
use pyo3::prelude::*;

use crate::control::Control;

pub struct Scripts(pub Py<PyAny>);

impl Scripts {
    /// An exception becomes the text that Python would print for it.
    fn with<T>(&self, work: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Result<T, String> {
        Python::attach(|py| {
            let scripts = self.0.bind(py);
            work(scripts).map_err(|error| {
                let plain = error.to_string();
                let text = scripts.call_method1("describe", (error.into_value(py),));
                text.and_then(|text| text.extract()).unwrap_or(plain)
            })
        })
    }
}

impl Interpreter for Scripts {
    fn run(&mut self, script: &Script) -> Result<(), String> {
        let arguments = (&*script.file, script.line, &script.code);
        self.with(|scripts| scripts.call_method1("run", arguments).map(drop))
    }

    fn call(&mut self, name: &str, arguments: Vec<String>) -> Result<Vec<String>, String> {
        self.with(|scripts| scripts.call_method1("call", (name, arguments))?.extract())
    }

    fn has_main(&mut self) -> bool {
        self.with(|scripts| scripts.call_method0("has_main")?.extract()) == Ok(true)
    }

    fn main(&mut self, control: command::Control) -> Result<(), String> {
        self.with(|scripts| {
            scripts
                .call_method1("main", (Control::from(control),))
                .map(drop)
        })
    }
}
