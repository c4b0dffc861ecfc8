//! The flags of clingo-dl and clingcon.

use founded_integers::Semantics;

use super::values::{Parsed, assign, boolean, keyword, number};
use super::{Effect, Flag, Settings, refuse};
use crate::Error;

type Row = Flag<Settings>;

#[derive(Clone, Debug, Default)]
pub struct IntegerSettings {
    /// By default the program's atoms choose.
    pub semantics: Option<Semantics>,
    pub least: Option<i64>,
    pub most: Option<i64>,
    /// A term, perhaps with a comma and the most that it may be.
    pub minimised: Option<String>,
    pub shifts_constraints: bool,
    /// An application prints the values, so the command does not.
    pub hides_assignments: bool,
}

/// Those in the first list take a value, and the others are switches.
const TUNING: [&str; 2] = [
    "propagate=MODE propagate-root=N propagate-budget=N add-mutexes=N sort-edges=ORDER \
     dl-heuristic=NAME minimize-factor=F translate-clauses=N translate-pb=R translate-distinct=N \
     translate-opt=N order-heuristic=NAME sign-value=SIGN refine-reasons=FLAG \
     refine-introduce=FLAG propagate-chain=FLAG split-all=FLAG",
    "compute-components sort-constraints literals-only add-order-clauses check-solution check-state",
];

fn semantics(text: &str) -> Parsed<Option<Semantics>> {
    let names = [
        ("auto", None),
        ("difference", Some(Semantics::Difference)),
        ("linear", Some(Semantics::Linear)),
    ];
    keyword(text, &names)
}

pub(super) fn flags() -> Vec<Row> {
    let mut rows = vec![
        Row::sets("integers=KIND", |to, text| assign(&mut to.integers.semantics, semantics(text)))
            .help("difference: one earliest assignment for each answer set, as clingo-dl; linear: all assignments, as clingcon"),
        Row::sets("minimize-variable=VARIABLE[,BOUND]", |to, text| {
            assign(&mut to.integers.minimised, Ok(Some(text.into())))
        })
        .help("Minimise this integer variable, starting at the bound"),
        Row::sets("min-int=N", |to, text| assign(&mut to.integers.least, number(text).map(Some)))
            .help("The least value of every integer variable"),
        Row::sets("max-int=N", |to, text| assign(&mut to.integers.most, number(text).map(Some)))
            .help("The greatest value of every integer variable"),
        Row::sets("shift-constraints", |to, text| {
            assign(&mut to.integers.shifts_constraints, boolean(text))
        })
        .negatable()
        .help("Read `:- C, B.` as the opposite of the integer constraint C with the body B"),
        Row::new("rdl", Effect::Refused).negatable(),
    ];
    let tuning = TUNING.iter().flat_map(|list| list.split_whitespace());
    rows.extend(tuning.map(|usage| Row::new(usage, Effect::Tunes)));
    rows.into_iter().map(Row::own).collect()
}

impl IntegerSettings {
    pub(super) fn check(&self) -> Result<(), Error> {
        if self
            .least
            .zip(self.most)
            .is_some_and(|range| range.0 > range.1)
        {
            return Err(Error::message("`--min-int` is above `--max-int`"));
        }
        let has_range = self.least.or(self.most).is_some();
        refuse(
            (
                self.semantics == Some(Semantics::Difference),
                "`--integers=difference`",
            ),
            &[(has_range, "`--min-int` or `--max-int`")],
        )
    }
}
