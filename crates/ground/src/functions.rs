//! `@` functions, which the embedding program provides.

use founded_program::{Name, Program, Symbol, Symbols};
use founded_syntax::Diagnostic;

use crate::world::{CallScope, World};

/// Gives the values of `@name(arguments)`, or the reason why it cannot.
pub type Calls<'f> =
    dyn FnMut(&mut CallScope<'_>, &str, &[Symbol]) -> Result<Vec<Symbol>, String> + 'f;

/// [`Calls`] that see only the terms.
pub(crate) type Functions<'f> =
    dyn FnMut(&mut Symbols, &str, &[Symbol]) -> Result<Vec<Symbol>, String> + 'f;

/// Runs `work` with functions that see the world's atoms.
pub(crate) fn with_atoms<T>(
    calls: Option<&mut Calls<'_>>,
    world: &mut World,
    program: &mut Program,
    work: impl FnOnce(Option<&mut Functions<'_>>, &mut Symbols) -> T,
) -> T {
    let Some(calls) = calls else {
        return work(None, &mut program.symbols);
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
    let values = functions(symbols, &name, arguments);
    values.map_err(|cause| Diagnostic::error(format!("`@{name}` failed: {cause}")).into())
}
