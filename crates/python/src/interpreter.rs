//! Passes the command's scripts to the Python object that runs them.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use founded_command::{Interpreter, Output};
use founded_session::{Script, ScriptRunner, Session, SymbolValue};
use pyo3::prelude::*;

use crate::control::Control;
use crate::symbol::{results_of, symbols};

pub struct Scripts(pub Py<PyAny>);

impl Scripts {
    fn share(&self) -> Self {
        Self(Python::attach(|py| self.0.clone_ref(py)))
    }

    /// An exception becomes the text that Python would print for it.
    pub fn with<T>(
        &self,
        work: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>,
    ) -> Result<T, String> {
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
        let arguments = (&script.language, &*script.file, script.line, &script.code);
        self.with(|scripts| scripts.call_method1("run", arguments).map(drop))
    }

    fn call(
        &mut self,
        name: &str,
        arguments: Vec<SymbolValue>,
    ) -> Result<Option<Vec<SymbolValue>>, String> {
        self.with(|scripts| results_of(&scripts.call_method1("call", (name, symbols(arguments)))?))
    }

    fn runner(&self) -> ScriptRunner {
        let (running, calling) = (self.share(), self.share());
        ScriptRunner {
            run: Arc::new(move |script| {
                let mut scripts = running.share();
                scripts.run(script)?;
                match scripts.has_main() {
                    true => Err("this command takes one program, not a script's `main`".into()),
                    false => Ok(()),
                }
            }),
            call: Arc::new(move |name, arguments| calling.share().call(name, arguments)),
        }
    }

    fn has_main(&mut self) -> bool {
        self.with(|scripts| scripts.call_method0("has_main")?.extract()) == Ok(true)
    }

    fn main(
        &mut self,
        session: Arc<Mutex<Session>>,
        files: &[PathBuf],
        output: Output,
    ) -> Result<(), String> {
        self.with(|scripts| {
            let control = Control::share(session, Some(output))?;
            let files = Vec::from_iter(files.iter().map(|file| file.as_os_str()));
            scripts.call_method1("main", (control, files)).map(drop)
        })
    }
}
