//! Reads a rule of atoms without variables or operators straight into symbols, with no tree. Files
//! that a grounder or a script has written are mostly such rules.

use founded_program::memory::GuardedVec;
use founded_program::{Signature, Symbol, Symbols};

use crate::ground_term::Scanner;
use crate::lexer::skip_blanks;
use crate::tree::Sign;
use crate::{NESTING_LIMIT, Span};

#[derive(Clone, Copy, Debug)]
pub struct GroundLiteral {
    /// Never [`Sign::NotNot`].
    pub sign: Sign,
    pub signature: Signature,
    /// Of the atom.
    pub span: Span,
}

/// A disjunction or a choice without bounds, on a conjunction of literals.
#[derive(Debug, Default)]
pub struct GroundRule {
    pub is_choice: bool,
    /// So many of the literals are the head.
    pub head_length: usize,
    literals: Vec<GroundLiteral>,
    arguments: Vec<Symbol>,
}

impl GroundRule {
    /// The head and then the body, each literal with its arguments.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = (GroundLiteral, &[Symbol])> {
        let mut rest = &self.arguments[..];
        self.literals.iter().map(move |&literal| {
            let arguments;
            (arguments, rest) = rest.split_at(literal.signature.arity as usize);
            (literal, arguments)
        })
    }

    /// Becomes the rule at `at`, and returns where that ends. `None` leaves it to the parser.
    pub(crate) fn read(
        &mut self,
        scanner: &mut Scanner,
        text: &str,
        mut at: usize,
        symbols: &mut Symbols,
    ) -> Option<usize> {
        let bytes = text.as_bytes();
        self.literals.clear();
        self.arguments.clear();
        self.is_choice = bytes[at] == b'{';
        if self.is_choice {
            at = self.read_list(scanner, text, at + 1, b";", symbols)?;
            (bytes.get(at) == Some(&b'}')).then_some(())?;
            at = skip_blanks(text, at + 1);
        } else if !bytes[at..].starts_with(b":-") {
            at = self.read_list(scanner, text, at, b";|,", symbols)?;
        }
        self.head_length = self.literals.len();
        if self.literals.iter().any(|atom| atom.sign == Sign::Not) {
            return None;
        }
        if bytes[at..].starts_with(b":-") {
            at = self.read_list(scanner, text, at + 2, b",;", symbols)?;
        }
        (bytes.get(at) == Some(&b'.') && bytes.get(at + 1) != Some(&b'.')).then_some(at + 1)
    }

    /// Reads one literal or more, and returns where the next token starts.
    fn read_list(
        &mut self,
        scanner: &mut Scanner,
        text: &str,
        mut at: usize,
        separators: &[u8],
        symbols: &mut Symbols,
    ) -> Option<usize> {
        loop {
            let (mut start, mut sign) = (skip_blanks(text, at), Sign::Positive);
            if text.as_bytes()[start..].starts_with(b"not ") {
                (start, sign) = (skip_blanks(text, start + 4), Sign::Not);
            }
            let (signature, end) = scanner.bare_atom(text, start, symbols)?;
            // Only the parser knows the height of a term, which is less than its length.
            if end - start >= NESTING_LIMIT as usize {
                return None;
            }
            self.literals.guarded_push(GroundLiteral {
                sign,
                signature,
                span: Span::new(start, end),
            });
            self.arguments.guarded_extend(&scanner.arguments);
            at = skip_blanks(text, end);
            if !separators.contains(text.as_bytes().get(at)?) {
                return Some(at);
            }
            at += 1;
        }
    }
}
