//! `@` functions, which the embedding program provides.

use founded_program::{Name, Symbol, Symbols};
use founded_syntax::Diagnostic;

/// Gives the values of `@name(arguments)`, or the reason why it cannot.
pub type Functions<'f> =
    dyn FnMut(&mut Symbols, &str, &[Symbol]) -> Result<Vec<Symbol>, String> + 'f;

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
