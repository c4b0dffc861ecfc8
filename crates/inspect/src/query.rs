//! `founded query`: the three entailments of Linke, Tompits and Woltran.

use founded_program::{AtomName, Cancel, Literal};
use rustc_hash::FxHashSet;

use crate::Output;
use crate::analysis::findings::{Datum, FindingsWriter};
use crate::answer_sets::{answer_set, solver};
use founded_session::{Error, Files};
use founded_session::{parse_set, require_atom};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entailment {
    /// Some answer set has all of the atoms.
    Brave,
    /// Every answer set has all of them.
    Skeptical,
    /// Every answer set has one of them.
    Some,
}

pub fn run(
    files: &Files,
    entailment: Entailment,
    text: &str,
    cancel: &Cancel,
    (out, is_json): Output<'_>,
) -> Result<(), Error> {
    let kind = match entailment {
        Entailment::Brave => "brave",
        Entailment::Skeptical => "skeptical",
        Entailment::Some => "some",
    };
    let mut loader = files.ground(cancel)?;
    let table = &mut loader.program.symbols;
    let symbols = parse_set(table, &format!("--{kind}"), text)?;
    symbols
        .iter()
        .try_for_each(|&symbol| require_atom(table, symbol))?;
    let names = Vec::from_iter(symbols.iter().map(|&symbol| table.to_text(symbol)));
    let literals = symbols.iter().zip(&names).map(|(&symbol, name)| {
        let literal = loader
            .literal(symbol)
            .or_else(|| loader.shown_literal(symbol));
        literal.unwrap_or_else(|| {
            files.remark(&format!("note: no rule can derive `{name}`"));
            loader.never()
        })
    });
    let literals: Vec<Literal> = literals.collect();
    let program = &mut loader.program;
    let goal = program.add_atom(AtomName::Hidden);
    let conjunctions = if entailment == Entailment::Some {
        literals.chunks(1).collect()
    } else {
        vec![&literals[..]]
    };
    conjunctions
        .into_iter()
        .for_each(|body| program.rules.add(&[goal], body));

    let mut solver = solver(program, cancel)?;
    let is_brave = entailment == Entailment::Brave;
    let assumptions = vec![if is_brave {
        goal.positive()
    } else {
        goal.negative()
    }];
    let found = answer_set(&mut solver, program, assumptions)?;
    let holds = found.is_some() == is_brave;
    // Without a decisive answer set, any one illustrates the verdict, and none makes it vacuous.
    let (model, role) = match found {
        Some(model) => (
            Some(model),
            if is_brave {
                "witness"
            } else {
                "counterexample"
            },
        ),
        None => (answer_set(&mut solver, program, Vec::new())?, "for example"),
    };
    let answer = model.map(|model| {
        let shown = founded_session::shown(program, |literal| model.holds(literal)).into_iter();
        let asked = names
            .iter()
            .zip(&literals)
            .filter(|pair| model.holds(*pair.1))
            .map(|pair| pair.0.clone());
        let mut seen = FxHashSet::default();
        Vec::from_iter(shown.chain(asked).filter(|text| seen.insert(text.clone())))
    });

    let mut report = FindingsWriter::new(program, out, is_json);
    report.field("query", Datum::of(kind))?;
    report.line(&format!(
        "{kind} {{{}}}: {}",
        names.join(", "),
        if holds { "yes" } else { "no" }
    ))?;
    report.field("atoms", Datum::of(names))?;
    report.field("holds", Datum::of(holds))?;
    report.line(&match &answer {
        Some(atoms) => format!("{role}: {{{}}}", atoms.join(", ")),
        None => "the program has no answer set".to_owned(),
    })?;
    report.field("answer_set", Datum::of(answer))?;
    report.finish()
}
