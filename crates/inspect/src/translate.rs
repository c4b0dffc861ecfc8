//! `founded translate`: the program for other solvers.

use std::io::{BufWriter, Write};

use founded_loops::{Cancelled, Dependencies, Implications};
use founded_program::format::{AspifWriter, write_text};
use founded_program::{Cancel, Program};
use founded_translate::{
    self as translate, Clauses, Propositional, Refusal, SET_LIMIT, SIZE_LIMIT,
};

use crate::analysis::findings::{self, set_text};
use crate::analysis::subject::{Subject, write_atom};
use crate::loops::{NO_ELEMENTARY_LOOPS, Style};
use founded_session::{Error, Files};
pub use founded_translate::Sets;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Completion,
    LoopFormulas,
    Ranking,
    Qbf,
    Normal,
    Disjunctive,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Dimacs,
    Aspif,
}

pub struct Request {
    pub to: Kind,
    pub format: Format,
    /// The sets that get a loop formula, by default the loops.
    pub sets: Option<Sets>,
    /// By default disjunctive.
    pub formulas: Option<Style>,
}

pub fn run(
    files: &Files,
    request: &Request,
    cancel: &Cancel,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let is_program = matches!(request.to, Kind::Normal | Kind::Disjunctive);
    if request.to != Kind::LoopFormulas && (request.sets.is_some() || request.formulas.is_some()) {
        return Err(Error::message(
            "--sets and --formulas go with --to=loop-formulas",
        ));
    } else if is_program && request.format == Format::Dimacs {
        return Err(Error::message(
            "a program has no DIMACS form; use --format=aspif, or --to=ranking for clauses",
        ));
    } else if request.to == Kind::Qbf && request.format == Format::Aspif {
        return Err(Error::message(
            "a quantified formula has no aspif form; it is written in QDIMACS",
        ));
    }
    let mut subject = Subject::ground(files, cancel)?;
    match is_program {
        true => to_program(&mut subject, request, out),
        false => to_formula(&mut subject, files, request, out),
    }
}

fn to_program(subject: &mut Subject, request: &Request, out: &mut dyn Write) -> Result<(), Error> {
    if request.to == Kind::Normal {
        let implications = subject.implications();
        let accepted =
            translate::require_shiftable(&Dependencies::new(&implications), &subject.cancel);
        accepted.map_err(|refusal| refuse(subject.program(), &implications, refusal))?;
        translate::shifted(&mut subject.loader.program, &subject.cancel)?;
    } else {
        translate::disjunctive(&mut subject.loader.program, &subject.cancel)?;
    }
    Ok(match request.format {
        Format::Aspif => AspifWriter::new(out, false).write_step(subject.program()),
        _ => {
            subject.loader.quote_foreign_names();
            write_text(subject.program(), out)
        }
    }?)
}

fn to_formula(
    subject: &mut Subject,
    files: &Files,
    request: &Request,
    out: &mut dyn Write,
) -> Result<(), Error> {
    if request.format != Format::Aspif {
        prepare_directives(&mut subject.loader.program, files)?;
    }
    let (program, implications, cancel) =
        (subject.program(), subject.implications(), &subject.cancel);
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let formula = match request.to {
        Kind::Qbf => {
            Clauses::quantified(&implications).write(program, &mut out)?;
            return Ok(out.flush()?);
        }
        Kind::Ranking => Propositional::ranking(&Dependencies::new(&implications), cancel),
        Kind::LoopFormulas => Propositional::loop_formulas(
            &implications,
            request.sets.unwrap_or(Sets::Loops),
            request.formulas.unwrap_or(Style::Disjunctive),
            cancel,
        ),
        _ => Propositional::completion(&implications, cancel),
    };
    let formula = formula.map_err(|refusal| refuse(program, &implications, refusal))?;
    if let Some(cycle) = (request.to == Kind::Completion)
        .then(|| Dependencies::new(&implications).cycle())
        .flatten()
    {
        files.remark(&format!(
            "warning: the program is not tight, as {} is a loop, so the completion may have models that are not stable",
            set_text(program, &cycle)
        ));
    }
    match request.format {
        Format::Text => write_formulas(program, &formula, &mut out, cancel)?,
        Format::Dimacs => Clauses::new(formula).write(program, &mut out)?,
        Format::Aspif => {
            Clauses::new(formula).replace_rules(&mut subject.loader.program);
            AspifWriter::new(&mut out, false).write_step(subject.program())?;
        }
    }
    Ok(out.flush()?)
}

/// A classical formula has atoms for its facts, and no place for directives.
fn prepare_directives(program: &mut Program, files: &Files) -> Result<(), Error> {
    if !program.edges.is_empty() {
        return Err(Error::message(
            "#edge has no counterpart in a classical formula; --format=aspif keeps it",
        ));
    }
    if !program.costs.is_empty() {
        files.remark("warning: the objective is left out, so the models need not be optimal");
    }
    for literal in std::mem::take(&mut program.assumptions) {
        program.rules.add(&[], &[!literal]);
    }
    translate::open_facts(program, |_| true);
    Ok(())
}

fn write_formulas(
    program: &Program,
    formula: &Propositional,
    out: &mut impl Write,
    cancel: &Cancel,
) -> Result<(), Error> {
    let name = |node, text: &mut String| match formula.circuit.atom(node) {
        Some(atom) => write_atom(program, atom, text),
        None => {
            let (_, atom, digit) = formula.digits[formula
                .digits
                .partition_point(|digit| digit.0.node() < node)];
            text.push_str(&format!("__rank({},{digit})", program.atom_text(atom)));
        }
    };
    let mut line = String::new();
    for assertion in &formula.assertions {
        Cancelled::check(cancel)?;
        line.clear();
        let arrow = if assertion.both_ways { " <-> " } else { " -> " };
        translate::write_implication(
            &formula.circuit,
            [assertion.left, assertion.right],
            arrow,
            &name,
            &mut line,
        )?;
        writeln!(out, "{line}.")?;
    }
    Ok(())
}

fn refuse(program: &Program, implications: &Implications, refusal: Refusal) -> Error {
    const OTHERS: &str = "--to=loop-formulas, --to=qbf and --to=disjunctive take any program";
    const SMALLER: &str = "--to=ranking and --to=qbf are polynomial";
    let unsound = |statement, kind, set| {
        let witness = findings::head_witness(program, implications, statement, kind, set);
        format!("this translation would be unsound: {}; {OTHERS}", witness.1)
    };
    Error::message(match &refusal {
        Refusal::Cancelled => return Error::cancelled(),
        Refusal::Formula { statement } => {
            let text = findings::statement(program, implications, *statement).1;
            format!(
                "this translation is for nested programs, and {text} has an implication inside a head or a body; {OTHERS}"
            )
        }
        Refusal::HeadCycle { cycle, atoms } => unsound(cycle.statement, "loop", atoms),
        Refusal::ElementaryLoop(witness) => {
            unsound(witness.statement, "elementary loop", &witness.atoms)
        }
        Refusal::NotCanonical => NO_ELEMENTARY_LOOPS.to_owned(),
        Refusal::TooManySets => format!(
            "more than {SET_LIMIT} sets would have to be considered, which is the limit; {SMALLER}"
        ),
        Refusal::TooLarge => format!(
            "the loop formulas would have more than {SIZE_LIMIT} symbols, which is the limit; {SMALLER}"
        ),
    })
}
