//! Prints theory terms as clingo does, at any depth. Every operation has parentheses.

use super::{SequenceKind, TheoryTerm, TheoryTermId, TheoryTerms};
use crate::Symbols;

/// Whether theory operators may hold this character.
pub fn is_operator_byte(byte: u8) -> bool {
    b"/!<=>+-*\\?&@|:;~^.".contains(&byte)
}

/// Whether a function of this name is written before or between its arguments.
pub fn is_operator(name: &str) -> bool {
    name == "not" || name.bytes().next().is_some_and(is_operator_byte)
}

struct OpenTerm<'a> {
    arguments: &'a [TheoryTermId],
    next: usize,
    separator: &'a str,
    closing: &'static str,
}

impl TheoryTerms {
    pub fn write(&self, id: TheoryTermId, symbols: &Symbols, out: &mut String) {
        let mut stack = Vec::from_iter(self.write_start(id, symbols, out));
        while let Some(open) = stack.last_mut() {
            let Some(&argument) = open.arguments.get(open.next) else {
                out.push_str(open.closing);
                stack.pop();
                continue;
            };
            if open.next > 0 {
                out.push_str(open.separator);
            }
            open.next += 1;
            stack.extend(self.write_start(argument, symbols, out));
        }
    }

    pub fn to_text(&self, id: TheoryTermId, symbols: &Symbols) -> String {
        let mut text = String::new();
        self.write(id, symbols, &mut text);
        text
    }

    /// Writes the term up to its first argument, or whole if it can have none.
    fn write_start<'a>(
        &'a self,
        id: TheoryTermId,
        symbols: &'a Symbols,
        out: &mut String,
    ) -> Option<OpenTerm<'a>> {
        let (term, mut buffer) = (self.get(id), itoa::Buffer::new());
        let (opening, separator, closing) = match term {
            TheoryTerm::Number(value) if value < 0 => (["(", buffer.format(value)], "", ")"),
            TheoryTerm::Number(value) => {
                out.push_str(buffer.format(value));
                return None;
            }
            TheoryTerm::Symbol(name) => {
                out.push_str(symbols.text(name));
                return None;
            }
            TheoryTerm::Function(name, arguments) => match (symbols.text(name), arguments.len()) {
                ("not", 1) => (["(", "not "], "", ")"),
                ("not", 2) => (["(", ""], " not ", ")"),
                (name, 0 | 1) if is_operator(name) => (["(", name], "", ")"),
                (name, 2) if is_operator(name) => (["(", ""], name, ")"),
                (name, _) => ([name, "("], ",", ")"),
            },
            TheoryTerm::Sequence(SequenceKind::Tuple, [_]) => (["(", ""], ",", ",)"),
            TheoryTerm::Sequence(SequenceKind::Tuple, _) => (["(", ""], ",", ")"),
            TheoryTerm::Sequence(SequenceKind::Set, _) => (["{", ""], ",", "}"),
            TheoryTerm::Sequence(SequenceKind::List, _) => (["[", ""], ",", "]"),
        };
        out.extend(opening);
        Some(OpenTerm {
            arguments: term.arguments(),
            next: 0,
            separator,
            closing,
        })
    }
}
