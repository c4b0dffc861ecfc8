//! Makes up a `#theory` under which the text of ground theory atoms reads back as those atoms.
//!
//! Every operation is written in parentheses, so priorities do not matter.

use std::collections::{BTreeMap, BTreeSet};

use crate::Program;
use crate::format::theory_step::TheoryStep;
use crate::theory::{TheoryTerm, TheoryTermId, is_operator, is_operator_byte};

const UNSPELLABLE: &str = "a theory term that has no spelling in source";

fn is_identifier(text: &str) -> bool {
    let is_inner = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    let word = text.trim_start_matches(['_', '\'']);
    word.starts_with(|first: char| first.is_ascii_lowercase())
        && word.bytes().all(is_inner)
        && text != "not"
}

fn is_string(text: &str) -> bool {
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.is_some_and(|inner| {
        let unescaped = inner.replace("\\\\", " ").replace("\\\"", " ");
        !unescaped.replace("\\n", " ").contains(['"', '\\', '\n'])
    })
}

fn is_source_operator(text: &str) -> bool {
    text == "not"
        || text.bytes().all(is_operator_byte) && !matches!(text, "" | "." | ":" | ";" | ":-")
}

fn require(condition: bool, what: &'static str) -> Result<(), &'static str> {
    condition.then_some(()).ok_or(what)
}

/// Empty if all atoms are built in. The error names what source cannot express.
pub(super) fn definition(program: &Program, step: &TheoryStep<'_>) -> Result<String, &'static str> {
    let (theory, text) = (&program.theory, |name| program.symbols.text(name));
    let is_operand = |&id: &TheoryTermId| match theory.terms.get(id) {
        TheoryTerm::Symbol(name) => {
            let text = text(name);
            is_identifier(text) || is_string(text) || matches!(text, "#inf" | "#sup")
        }
        _ => true,
    };
    let mut operators = BTreeSet::new();
    for term in step.terms.iter().map(|&id| theory.terms.get(id)) {
        require(term.arguments().iter().all(is_operand), UNSPELLABLE)?;
        match term {
            TheoryTerm::Number(value) if value < 0 => drop(operators.insert(("-", "unary"))),
            TheoryTerm::Function(name, operands) if is_operator(text(name)) => {
                let is_spelt = is_source_operator(text(name)) && matches!(operands.len(), 1 | 2);
                require(is_spelt, UNSPELLABLE)?;
                operators.insert((text(name), ["unary", "binary,left"][operands.len() - 1]));
            }
            TheoryTerm::Function(name, _) => require(is_identifier(text(name)), UNSPELLABLE)?,
            _ => {}
        }
    }
    let elements = step.elements.iter().map(|&id| theory.elements.get(id));
    let mut terms = elements.flat_map(|element| element.terms);
    require(terms.all(is_operand), UNSPELLABLE)?;
    let mut signatures = BTreeMap::new();
    for atom in step.atoms.iter().filter(|atom| !atom.is_built_in) {
        let (name, arity) = match theory.terms.get(atom.name) {
            TheoryTerm::Symbol(name) => (text(name), 0),
            TheoryTerm::Function(name, arguments) => (text(name), arguments.len()),
            _ => return Err(UNSPELLABLE),
        };
        require(is_identifier(name), UNSPELLABLE)?;
        let kind = if atom.atom.is_some() {
            "any"
        } else {
            "directive"
        };
        let entry = signatures.entry((name, arity));
        let (first_kind, guards) = entry.or_insert((kind, BTreeSet::new()));
        let what = "a theory atom and a directive of the same name";
        require(*first_kind == kind, what)?;
        if let Some((operator, right)) = atom.guard {
            let is_spelt = is_source_operator(text(operator)) && is_operand(&right);
            require(is_spelt, UNSPELLABLE)?;
            guards.insert(text(operator));
        }
    }
    if signatures.is_empty() {
        return Ok(String::new());
    }
    let operators = operators
        .iter()
        .map(|(name, kind)| format!("{name} :0,{kind}"));
    let mut out = format!(
        "#theory ground{{term{{{}}}",
        Vec::from_iter(operators).join("; ")
    );
    for ((name, arity), (kind, guards)) in signatures {
        let guard = match guards.is_empty() {
            true => String::new(),
            false => format!("{{{}}},term,", Vec::from_iter(guards).join(",")),
        };
        out += &format!("; &{name}/{arity}:term,{guard}{kind}");
    }
    Ok(out + "}.\n")
}
