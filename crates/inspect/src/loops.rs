//! `founded loops`: the loops and their formulas, or what the papers ask of one set.

use founded_loops::elementary::{Subgraph, is_elementary};
pub use founded_loops::support::Style;
use founded_loops::support::{antecedent, loop_formula};
use founded_loops::{Circuit, Dependencies, Implications, Loops};
use founded_program::{Atom, Cancel, Program, RowState};
use founded_translate::{TooLong, open_facts};

use crate::Output;
use crate::analysis::findings::{
    Datum, FindingsWriter, SHOWN, Witness, in_order, listing, set_text,
};
use crate::analysis::subject::{Subject, implication_text};
use founded_session::{Error, Files};

pub struct Request<'a> {
    /// Keep only the elementary loops.
    pub elementary: bool,
    /// Leave out the single atoms that do not depend on themselves.
    pub nontrivial: bool,
    pub formulas: Option<Style>,
    /// The most loops to list.
    pub limit: usize,
    /// Ask about this set of atoms alone.
    pub set: Option<&'a str>,
}

pub(crate) const NO_ELEMENTARY_LOOPS: &str = "elementary loops are not defined for a program with nested heads, \
    implications or positive disjunctions in bodies; `founded translate --to=disjunctive` gives one for which they are";

pub fn run(
    files: &Files,
    request: &Request<'_>,
    cancel: &Cancel,
    output: Output<'_>,
) -> Result<(), Error> {
    let mut subject = Subject::ground(files, cancel)?;
    open_facts(&mut subject.loader.program, |_| true);
    let Some(text) = request.set else {
        return list(&subject, request, output);
    };
    let symbols = subject.terms("--set", text)?;
    let atoms = symbols
        .iter()
        .zip(subject.find(&symbols))
        .map(|(&symbol, state)| match state {
            Some(RowState::Open(atom)) => Ok(atom),
            _ => {
                let name = subject.program().symbols.to_text(symbol);
                Err(Error::message(format!(
                    "--set: `{name}` is not an atom of the ground program"
                )))
            }
        });
    let mut set = atoms.collect::<Result<Vec<Atom>, Error>>()?;
    set.sort_unstable();
    set.dedup();
    if set.is_empty() {
        return Err(Error::message("--set needs at least one atom"));
    }
    describe(&subject, &set, request, output)
}

fn formula_text(
    program: &Program,
    implications: &Implications,
    circuit: &mut Circuit,
    set: &[Atom],
    style: Style,
) -> Result<String, TooLong> {
    let [_, support] = loop_formula(implications, set, style, circuit);
    let sides = [antecedent(&in_order(program, set), style, circuit), support];
    let text = implication_text(program, circuit, sides);
    circuit.truncate(implications.circuit().node_count());
    text
}

fn list(subject: &Subject, request: &Request<'_>, (out, is_json): Output<'_>) -> Result<(), Error> {
    let (program, implications) = (subject.program(), subject.implications());
    if request.elementary && !implications.is_canonical() {
        return Err(Error::message(NO_ELEMENTARY_LOOPS));
    }
    let graph = Dependencies::new(&implications);
    let mut formulas = request
        .formulas
        .map(|style| (style, implications.circuit().clone(), Vec::new()));

    let mut report = FindingsWriter::new(program, out, is_json);
    if report.is_json {
        report.key("loops")?;
        report.raw("[")?;
    }
    let (mut count, mut limit_reached) = (0, false);
    let mut stream = || -> Result<(), Error> {
        for set in Loops::new(&graph, &subject.cancel) {
            let set = set?;
            if (request.nontrivial && graph.is_trivial(&set))
                || (request.elementary && !is_elementary(&implications, &set, &subject.cancel)?)
            {
                continue;
            }
            limit_reached = count == request.limit;
            if limit_reached {
                break;
            }
            let formula = formulas.as_mut().map(|(style, circuit, _)| {
                formula_text(program, &implications, circuit, &set, *style)
            });
            let formula = formula.transpose()?;
            if report.is_json {
                report.raw(if count == 0 { "\n    " } else { ",\n    " })?;
                report.datum(Datum::Set(&set))?;
                formulas
                    .iter_mut()
                    .for_each(|(.., texts)| texts.extend(formula.clone()));
            } else {
                let names: Vec<String> = in_order(program, &set)
                    .iter()
                    .map(|&atom| program.atom_text(atom))
                    .collect();
                let formula = formula
                    .map(|formula| format!(": {formula}"))
                    .unwrap_or_default();
                report.line(&format!("{{{}}}{formula}", names.join(", ")))?;
            }
            count += 1;
            // The next larger loop may take a while.
            if set.len() > 1 {
                report.flush()?;
            }
        }
        Ok(())
    };
    // The JSON is closed even after an error, so that what was listed can be read.
    let streamed = stream();
    report.raw(if report.is_json { "\n  ]" } else { "" })?;
    if let Some((.., texts)) = formulas {
        report.field("formulas", Datum::of(texts))?;
    }
    report.field(
        "limit_reached",
        Datum::of(limit_reached || streamed.is_err()),
    )?;
    if limit_reached {
        report.line(&format!(
            "limit reached: there are more than {count}; --limit=0 lists all"
        ))?;
    }
    report.finish()?;
    streamed
}

fn describe(
    subject: &Subject,
    set: &[Atom],
    request: &Request<'_>,
    (out, is_json): Output<'_>,
) -> Result<(), Error> {
    let (program, implications) = (subject.program(), subject.implications());
    let style = request.formulas.unwrap_or(Style::Conjunctive);
    let formula = formula_text(
        program,
        &implications,
        &mut implications.circuit().clone(),
        set,
        style,
    );
    let subgraph = implications
        .is_canonical()
        .then(|| Subgraph::new(&implications, set, &subject.cancel))
        .transpose()?;
    let inbound = subgraph
        .as_ref()
        .map(|subgraph| subgraph.non_outbound_subset(&subject.cancel))
        .transpose()?
        .flatten();
    let witness = |subset, fault: &str| {
        Witness(
            vec![("subset", Datum::Set(subset))],
            format!("{} {fault}", set_text(program, subset)),
        )
    };
    let closed = Dependencies::closed_subset(&implications, set);

    let mut report = FindingsWriter::new(program, out, is_json);
    report.entry("set", Datum::Set(set), &set_text(program, set))?;
    report.verdict(
        "loop",
        closed
            .as_deref()
            .map(|subset| witness(subset, "has no edge to the rest")),
    )?;
    report.verdict_if(subgraph.is_some(), "elementary", || {
        inbound
            .as_deref()
            .map(|subset| witness(subset, "is not outbound"))
    })?;
    if let Some(edges) = subgraph.map(|subgraph| subgraph.edges()) {
        let texts = edges
            .iter()
            .take(SHOWN)
            .map(|edge| edge.map(|end| program.atom_text(end)).join(" => "));
        let text = if edges.is_empty() {
            "no edges".to_owned()
        } else {
            listing(texts, edges.len(), ", ")
        };
        report.entry(
            "elementary_subgraph",
            Datum::List(edges.into_iter().map(Datum::Edge).collect()),
            &text,
        )?;
    } else {
        report.undefined("elementary_subgraph")?;
    }
    match formula {
        Ok(formula) => report.entry("formula", Datum::of(&*formula), &formula)?,
        Err(TooLong) => report.entry("formula", Datum::of(()), "too long to write out")?,
    }
    report.finish()
}
