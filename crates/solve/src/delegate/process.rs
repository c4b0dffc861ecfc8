//! Any SAT solver that reads a DIMACS file and answers in the SAT Competition's format. It is run
//! directly, once for each question, with the file as its last argument.

use std::fmt::Write as _;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use founded_cdcl::Answer;
use founded_program::Cancel;

use super::group::Group;
use super::{Backend, Follower};
use crate::Error;

pub(super) struct Process {
    command: Vec<String>,
    cancel: Cancel,
    /// Each clause ends with 0.
    literals: Vec<i32>,
    model: Vec<bool>,
}

impl Process {
    pub fn new(command: Vec<String>, cancel: Cancel) -> Self {
        Self {
            command,
            cancel,
            literals: Vec::new(),
            model: Vec::new(),
        }
    }

    fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split_inclusive(|&literal| literal == 0)
    }

    /// The exit status and the output, or `None` if cancelled.
    fn run(&self, variables: usize) -> io::Result<Option<(ExitStatus, String)>> {
        let mut text = format!("p cnf {variables} {}\n", self.clauses().count());
        for &literal in &self.literals {
            write!(text, "{literal}{}", if literal == 0 { '\n' } else { ' ' })
                .expect("a string takes any text");
        }
        let mut input = tempfile::Builder::new().suffix(".cnf").tempfile()?;
        input.write_all(text.as_bytes())?;
        let mut output = tempfile::tempfile()?;
        let mut command = Command::new(&self.command[0]);
        let _group = Group::around(&mut command);
        let mut child = command
            .args(&self.command[1..])
            .arg(input.path())
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .spawn()?;
        let start = Instant::now();
        let status = loop {
            let status = child.try_wait()?;
            // Without a group, Ctrl-C reaches the child too, which is then no crash.
            if self.cancel.is_raised() {
                child.kill()?;
                return child.wait().map(|_| None);
            }
            match status {
                Some(status) => break status,
                None => std::thread::sleep((start.elapsed() / 8).min(Duration::from_millis(10))),
            }
        };
        let mut reply = Vec::new();
        output.rewind()?;
        output.read_to_end(&mut reply)?;
        Ok(Some((status, String::from_utf8_lossy(&reply).into_owned())))
    }

    fn read_reply(
        &mut self,
        status: ExitStatus,
        reply: &str,
        variables: usize,
    ) -> Result<Answer, String> {
        let verdicts: Vec<&str> = reply
            .lines()
            .filter_map(|line| line.strip_prefix("s "))
            .map(str::trim)
            .collect();
        match (&verdicts[..], status.code()) {
            (["UNSATISFIABLE"], Some(0 | 20)) => return Ok(Answer::Unsatisfiable),
            (["SATISFIABLE"], Some(0 | 10)) => {}
            ([], _) => {
                return Err(format!(
                    "it ended ({status}) without a line `s SATISFIABLE` or `s UNSATISFIABLE`"
                ));
            }
            _ => {
                return Err(format!(
                    "it ended ({status}) with the verdict `{}`",
                    verdicts.join("`, `")
                ));
            }
        }
        self.model = vec![false; variables + 1];
        for word in reply
            .lines()
            .filter_map(|line| line.strip_prefix("v "))
            .flat_map(str::split_whitespace)
        {
            let literal = word
                .parse::<i32>()
                .ok()
                .filter(|literal| literal.unsigned_abs() as usize <= variables);
            let literal = literal.ok_or_else(|| {
                format!("its model has `{word}`, which is not a literal of the formula")
            })?;
            self.model[literal.unsigned_abs() as usize] = literal > 0;
        }
        let holds = |&literal: &i32| literal != 0 && self.is_true(literal.abs()) == (literal > 0);
        if self.clauses().all(|clause| clause.iter().any(holds)) {
            Ok(Answer::Satisfiable)
        } else {
            Err("its model does not satisfy the formula".to_owned())
        }
    }
}

impl Backend for Process {
    fn add_clause(&mut self, clause: &[i32]) {
        self.literals.extend(clause.iter().chain(&[0]));
    }

    fn reserve(&mut self, _: i32) {}

    fn observe(&mut self, _: i32) {}

    fn solve(
        &mut self,
        assumptions: &[i32],
        _: u64,
        _: &mut u64,
        _: &mut Follower<'_>,
    ) -> Result<Answer, Error> {
        let kept = self.literals.len();
        assumptions
            .iter()
            .for_each(|&assumption| self.add_clause(&[assumption]));
        let variables = self
            .literals
            .iter()
            .map(|literal| literal.unsigned_abs() as usize)
            .max()
            .unwrap_or(0);
        let answer = match self.run(variables) {
            Ok(Some((status, reply))) => self.read_reply(status, &reply, variables),
            Ok(None) => Ok(Answer::Unknown),
            Err(error) => Err(error.to_string()),
        };
        self.literals.truncate(kept);
        answer.map_err(|cause| Error::SatSolver {
            command: self.command.join(" "),
            cause,
        })
    }

    fn is_true(&self, variable: i32) -> bool {
        self.model.get(variable as usize) == Some(&true)
    }

    fn has_failed(&self, _: i32) -> bool {
        true
    }
}
