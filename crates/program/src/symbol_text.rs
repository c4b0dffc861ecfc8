//! Prints ground terms, at any depth.

use crate::{Name, Symbol, SymbolView, Symbols};

impl Symbols {
    /// Appends the term in source syntax.
    pub fn write(&self, symbol: Symbol, out: &mut String) {
        if let Some(open) = self.write_start(self.view(symbol), out) {
            self.write_arguments(open, out);
        }
    }

    /// Appends a function term or an atom that need not be interned.
    pub fn write_function(
        &self,
        name: Name,
        negated: bool,
        arguments: &[Symbol],
        out: &mut String,
    ) {
        if let Some(open) = self.write_start(
            SymbolView::Function {
                name,
                negated,
                arguments,
            },
            out,
        ) {
            self.write_arguments(open, out);
        }
    }

    pub fn to_text(&self, symbol: Symbol) -> String {
        let mut text = String::new();
        self.write(symbol, &mut text);
        text
    }

    /// Writes the term up to its first argument, or whole if it has none.
    fn write_start<'a>(&self, view: SymbolView<'a>, out: &mut String) -> Option<OpenTerm<'a>> {
        match view {
            SymbolView::Infimum => out.push_str("#inf"),
            SymbolView::Supremum => out.push_str("#sup"),
            SymbolView::Integer(value) => out.push_str(itoa::Buffer::new().format(value)),
            SymbolView::String(text) => write_quoted(self.text(text), out),
            SymbolView::Function {
                name,
                negated,
                arguments,
            } => {
                if negated {
                    out.push('-');
                }
                out.push_str(self.text(name));
                if name == Name::EMPTY || !arguments.is_empty() {
                    out.push('(');
                    let closing = if name == Name::EMPTY && arguments.len() == 1 {
                        ",)"
                    } else {
                        ")"
                    };
                    return Some(OpenTerm {
                        arguments,
                        next: 0,
                        closing,
                    });
                }
            }
        }
        None
    }

    fn write_arguments<'a>(&'a self, mut open: OpenTerm<'a>, out: &mut String) {
        let mut outer = Vec::new();
        loop {
            if let Some(&argument) = open.arguments.get(open.next) {
                if open.next > 0 {
                    out.push(',');
                }
                open.next += 1;
                if let Some(inner) = self.write_start(self.view(argument), out) {
                    outer.push(std::mem::replace(&mut open, inner));
                }
            } else {
                out.push_str(open.closing);
                let Some(parent) = outer.pop() else { return };
                open = parent;
            }
        }
    }
}

struct OpenTerm<'a> {
    arguments: &'a [Symbol],
    next: usize,
    closing: &'static str,
}

/// Appends the text as a string of source.
pub fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            other => out.push(other),
        }
    }
    out.push('"');
}
