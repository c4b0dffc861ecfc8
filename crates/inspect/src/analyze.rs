//! `founded analyze`: the program's class, and what its dependency graph says of it.

use std::path::Path;
use std::time::Duration;

use founded_loops::Dependencies;
use founded_program::Cancel;
use founded_session::whole_file::replace;
use founded_session::{Error, Files};

use crate::analysis::classification::{report_unfinished, write};
use crate::analysis::classify::{GROUNDING_BUDGET, HEF_BUDGET, budget, decide_hef};
use crate::analysis::findings::{self, SHOWN};
use crate::analysis::given::Given;
use crate::analysis::subject::Subject;
use crate::picture::{self, Marks};
use crate::{Candidate, Output};

#[derive(Default)]
pub struct Request<'a> {
    /// Write the dependency graph for Graphviz, in place of the findings.
    pub dot: bool,
    /// Write the page with the graph, in place of the findings.
    pub page: bool,
    /// Also draw the graph on a page in this file.
    pub html: Option<&'a Path>,
    /// To be marked in the graph.
    pub candidate: Option<Candidate>,
    pub hef_budget: Option<Duration>,
    pub grounding_budget: Option<Duration>,
}

pub fn run(
    files: &Files,
    request: &Request<'_>,
    cancel: &Cancel,
    output: Output<'_>,
) -> Result<(), Error> {
    let mut subject = Subject::read(files, cancel)?;
    let candidate = request.candidate.as_ref();
    let symbols = candidate
        .map(|candidate| subject.terms(&candidate.name, &candidate.atoms))
        .transpose()?;
    let exact = candidate.is_some_and(|candidate| candidate.exact);
    let growing = subject.growing_rules()?;
    let wants_picture = request.dot || request.page || request.html.is_some();
    if !subject.ground_within(budget(
        &growing,
        request.grounding_budget.unwrap_or(GROUNDING_BUDGET),
    ))? {
        if wants_picture {
            let rule = findings::source(subject.program(), growing[0]).1;
            return Err(Error::message(format!(
                "there is no graph to draw: grounding outran --grounding-budget or the integers, and {rule} can grow terms without end"
            )));
        }
        return report_unfinished(subject.program(), &growing, &mut [output]);
    }
    let given = symbols
        .map(|symbols| Given::new(&mut subject, &symbols, exact))
        .transpose()?;
    let (program, implications) = (subject.program(), subject.implications());
    let graph = Dependencies::new(&implications);
    let components = graph.components();
    if wants_picture {
        let outcome = given
            .map(|given| given.check(&subject, &implications, SHOWN))
            .transpose()?;
        let marks = Marks::new(program, &graph, &components, outcome.as_ref());
        if let Some(path) = request.html {
            let page = picture::page(&marks, files.paths(), cancel)?;
            replace(path, page.as_bytes()).map_err(|error| {
                Error::message(format!("cannot write {}: {error}", path.display()))
            })?;
        }
        if request.page {
            let page = picture::page(&marks, files.paths(), cancel)?;
            return Ok(output.0.write_all(page.as_bytes())?);
        }
        if request.dot {
            return picture::write_dot(&marks, output.0, cancel);
        }
    }
    let hef = decide_hef(
        &implications,
        &components,
        request.hef_budget.unwrap_or(HEF_BUDGET),
        cancel,
    )?;
    write(program, &graph, &components, &hef, &growing, &mut [output])
}
