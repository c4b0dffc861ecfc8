//! The WebAssembly half of the npm package.
//!
//! An instance of the module is like a process. It does one job, writes the result to standard
//! output and its messages to standard error, and ends with an exit code. So no job is affected by
//! the memory that another took, or by the way that another ended.

mod diagnose;
#[cfg(target_family = "wasm")]
mod entry;

use std::ffi::OsString;
use std::io::Write;

use founded_command::embedded::{inspect, solve};
use founded_inspect::{Explanation, Question, analyze};
use founded_platform::stdout;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Job {
    /// Flags and files, as for the main command.
    arguments: Vec<String>,
    task: Task,
}

/// `web/src/protocol.ts` has the same type.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Task {
    Solve,
    Explain {
        atom: Option<String>,
        model: Option<String>,
    },
    Analyze,
    Picture,
    Diagnose,
}

impl Job {
    /// Returns the exit code.
    pub fn run(self) -> u8 {
        let arguments = self.arguments.into_iter().map(OsString::from).collect();
        match self.task {
            Task::Solve => solve(arguments),
            Task::Explain { atom, model } => inspect(arguments, |files, cancel, on_ground| {
                let question = Question {
                    atom: atom.as_deref(),
                    model: model.as_deref(),
                    budget: None,
                };
                let explanation = Explanation::of_files(files, question, cancel, on_ground)?;
                Ok(stdout().write_all(explanation.to_json().as_bytes())?)
            }),
            Task::Analyze | Task::Picture => inspect(arguments, |files, cancel, _| {
                let request = analyze::Request {
                    page: matches!(self.task, Task::Picture),
                    ..analyze::Request::default()
                };
                analyze::run(files, &request, cancel, (&mut stdout(), true))
            }),
            Task::Diagnose => inspect(arguments, |files, cancel, _| {
                let faults = diagnose::faults(files, cancel)?;
                Ok(stdout().write_all(faults.to_string().as_bytes())?)
            }),
        }
    }
}
