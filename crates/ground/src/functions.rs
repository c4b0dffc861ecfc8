//! `@` functions, which the embedding program provides.

use std::sync::Arc;

use founded_program::{Name, Program, Symbol, Symbols};
use founded_syntax::{Diagnostic, Warning};

use crate::world::{CallScope, World};

/// The values of a call, `None` if there is no such function, or the reason why it failed.
type Values = Result<Option<Vec<Symbol>>, String>;

type Stored = dyn Fn(&mut Symbols, &str, &[Symbol]) -> Values + Send + Sync;

/// The functions for every grounding that is given none.
#[derive(Clone)]
pub struct StoredFunctions(pub Arc<Stored>);

impl std::fmt::Debug for StoredFunctions {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("StoredFunctions")
    }
}

/// Evaluates `@name(arguments)`.
pub type Calls<'f> = dyn FnMut(&mut CallScope<'_>, &str, &[Symbol]) -> Values + 'f;

/// [`Calls`] that see only the terms.
pub(crate) type Functions<'f> = dyn FnMut(&mut Symbols, &str, &[Symbol]) -> Values + 'f;

/// Runs `work` with functions that see the world's atoms.
pub(crate) fn with_atoms<T>(
    calls: Option<&mut Calls<'_>>,
    world: &mut World,
    program: &mut Program,
    work: impl FnOnce(Option<&mut Functions<'_>>, &mut Symbols) -> T,
) -> T {
    let Some(calls) = calls else {
        return match &world.functions {
            Some(stored) => work(Some(&mut &*stored.0), &mut program.symbols),
            None => work(None, &mut program.symbols),
        };
    };
    world.externals.catch_up(program);
    let predicates = &program.predicates;
    let functions: &mut Functions<'_> = &mut |symbols, name, arguments| {
        let mut scope = CallScope {
            symbols,
            predicates,
            world,
        };
        calls(&mut scope, name, arguments)
    };
    work(Some(functions), &mut program.symbols)
}

/// For an unknown function, the error is a warning.
pub(crate) fn apply(
    functions: Option<&mut Functions<'_>>,
    symbols: &mut Symbols,
    name: Name,
    arguments: &[Symbol],
) -> Result<Vec<Symbol>, Box<Diagnostic>> {
    let name = symbols.text(name).to_owned();
    let Some(functions) = functions else {
        let error = Diagnostic::error(format!(
            "external functions such as `@{name}` are not supported here"
        ));
        return Err(error
            .hint("they need a program that embeds founded and provides them")
            .into());
    };
    match functions(symbols, &name, arguments) {
        Ok(Some(values)) => Ok(values),
        Ok(None) => {
            let message = format!("operation undefined: there is no function `@{name}`");
            let wording = format!("info: operation undefined:\n  function '{name}' not found");
            let warning = Diagnostic::warning(Warning::OperationUndefined, message);
            Err(warning.in_clingo(wording).into())
        }
        Err(cause) => Err(Diagnostic::error(format!("`@{name}` failed: {cause}")).into()),
    }
}
