//! The way in for an interpreter that runs `#script` blocks, and terms as text on the way to it.

use std::cmp::Ordering;

use founded_ground::{Script, parse_term, parse_terms};
use founded_program::{Symbol, Symbols};

use super::Control;
use crate::Error;

/// Gives the values of `@name(arguments)`, or the reason why it cannot.
pub type Calls<'a> = dyn FnMut(&str, Vec<String>) -> Result<Vec<String>, String> + 'a;

pub trait Interpreter {
    fn run(&mut self, script: &Script) -> Result<(), String>;

    fn call(&mut self, name: &str, arguments: Vec<String>) -> Result<Vec<String>, String>;

    fn has_main(&mut self) -> bool;

    fn main(&mut self, control: Control) -> Result<(), String>;
}

/// One term as founded prints it, at any depth.
pub(super) fn read_term(symbols: &mut Symbols, text: &str) -> Result<Symbol, Error> {
    match parse_terms(symbols, "<term>", text)?[..] {
        [term] => Ok(term),
        _ => Err(Error::message(format!("`{text}` is not one term"))),
    }
}

pub(super) fn functions<'a>(
    calls: &'a mut Calls<'_>,
) -> impl FnMut(&mut Symbols, &str, &[Symbol]) -> Result<Vec<Symbol>, String> + 'a {
    move |symbols, name, arguments| {
        let texts = arguments.iter().map(|&term| symbols.to_text(term));
        let values = calls(name, texts.collect())?;
        let terms = values
            .iter()
            .map(|text| read_term(symbols, text).map_err(|_| format!("`{text}` is not a term")));
        terms.collect()
    }
}

/// Evaluates a term without variables.
pub fn evaluate(text: &str) -> Result<String, Error> {
    let mut symbols = Symbols::default();
    let term = read_term(&mut symbols, text).or_else(|_| parse_term(&mut symbols, text))?;
    Ok(symbols.to_text(term))
}

pub fn compare(left: &str, right: &str) -> Result<Ordering, Error> {
    let mut symbols = Symbols::default();
    let (left, right) = (
        read_term(&mut symbols, left)?,
        read_term(&mut symbols, right)?,
    );
    Ok(symbols.compare(left, right))
}

/// The texts of a term's arguments.
pub fn arguments(term: String) -> Vec<String> {
    crate::Symbol(term)
        .arguments()
        .into_iter()
        .map(|argument| argument.0)
        .collect()
}
