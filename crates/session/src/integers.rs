//! Integer constraints in a session: the solver's options, located errors, and values.

use founded_ground::{Diagnostic, parse_terms};
use founded_integers::{Options, Reader, Semantics};
use founded_program::{Symbol, SymbolView};

use crate::{Error, Loader, Session, Snapshot, SymbolValue};

impl Loader {
    /// Points an error in an integer constraint at its source.
    pub fn locate_error(&self, error: founded_solve::Error) -> Error {
        let founded_solve::Error::Integers(founded_integers::Error {
            place: Some(place),
            message,
        }) = error
        else {
            return error.into();
        };
        let atom = &self.program.theory.atoms[place];
        let located = self.grounder.locate(atom, Diagnostic::error(message));
        founded_ground::Error::from(located).into()
    }
}

impl Session {
    pub(crate) fn integer_options(&mut self) -> Result<Options, Error> {
        let settings = self.settings.integers.clone();
        let minimised = settings
            .minimised
            .map(|text| self.minimised_variable(&text));
        Ok(Options {
            semantics: settings.semantics,
            least: settings.least,
            most: settings.most,
            minimised: minimised.transpose()?,
        })
    }

    fn minimised_variable(&mut self, text: &str) -> Result<(Symbol, Option<i64>), Error> {
        let symbols = &mut self.loader.program.symbols;
        let terms = parse_terms(symbols, "--minimize-variable", text).unwrap_or_default();
        let views = Vec::from_iter(terms.iter().map(|&term| symbols.view(term)));
        match views[..] {
            [SymbolView::Integer(_), ..] => None,
            [_] => Some((terms[0], None)),
            [_, SymbolView::Integer(most)] => Some((terms[0], Some(most))),
            _ => None,
        }
        .ok_or_else(|| {
            Error::message(format!(
                "invalid value '{text}' for `--minimize-variable`: expected a variable, and perhaps a comma and a number"
            ))
        })
    }

    /// The names of the integer variables in what has been ground.
    pub fn integer_variables(&mut self) -> Result<Vec<SymbolValue>, Error> {
        let Some(mut reader) = Reader::new(self.integer_options()?, &self.loader.program) else {
            return Ok(Vec::new());
        };
        let read = reader.read(&mut self.loader.program);
        read.map_err(|error| self.loader.locate_error(error.into()))?;
        let (names, symbols) = (reader.system().names.iter(), &self.loader.program.symbols);
        Ok(Vec::from_iter(
            names.map(|&name| self.exporter.symbol(symbols, name)),
        ))
    }

    /// The model's integer variables that have values, in the order of their names.
    pub fn assignment(&mut self, snapshot: &Snapshot, only_shown: bool) -> Vec<(SymbolValue, i64)> {
        let Some(assignment) = snapshot.model.assignment() else {
            return Vec::new();
        };
        let symbols = &self.loader.program.symbols;
        let export = |(name, value)| (self.exporter.symbol(symbols, name), value);
        match only_shown {
            true => assignment.shown().map(export).collect(),
            false => assignment.all().map(export).collect(),
        }
    }
}

/// The name of the atoms that give values in the JSON of clingo-dl or clingcon.
pub fn value_predicate(semantics: Semantics) -> &'static str {
    match semantics {
        Semantics::Difference => "dl",
        Semantics::Linear => "__csp",
    }
}
