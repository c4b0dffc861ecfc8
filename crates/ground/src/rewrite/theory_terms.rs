//! Theory terms, with their constants replaced and their operators grouped.

use founded_program::Name;
use founded_syntax::tree::{self, TheoryTermKind};
use founded_syntax::{Diagnostic, Span};

use super::Statement;
use crate::input::Substitution;
use crate::theory::{Instruction, Operators, Pending};

impl Statement<'_, '_> {
    /// `None` after an error, or if the term holds a constant that is undefined.
    pub(super) fn theory_term(
        &mut self,
        term: &tree::TheoryTerm,
        operators: &Operators,
        out: &mut Vec<Instruction>,
    ) -> Option<()> {
        let (last, arguments) = match &term.kind {
            TheoryTermKind::Value(value) => {
                let symbols = &mut self.shared.program.symbols;
                let value = Substitution::new(self.constants).apply(*value, symbols)?;
                (Instruction::Value(value), &[][..])
            }
            TheoryTermKind::Variable(name) => {
                let variable = self.named_variable(*name, term.span);
                (Instruction::Variable(variable), &[][..])
            }
            TheoryTermKind::Function(name, terms) => {
                (Instruction::Function(*name, terms.len()), &terms[..])
            }
            TheoryTermKind::Sequence(kind, terms) => {
                (Instruction::Sequence(*kind, terms.len()), &terms[..])
            }
            TheoryTermKind::Unparsed(parts) => return self.group(parts, term.span, operators, out),
        };
        for argument in arguments {
            self.theory_term(argument, operators, out)?;
        }
        out.push(last);
        Some(())
    }

    fn group(
        &mut self,
        parts: &[(Vec<Name>, tree::TheoryTerm)],
        span: Span,
        operators: &Operators,
        out: &mut Vec<Instruction>,
    ) -> Option<()> {
        // The parser makes no other shape, but a caller that builds the tree can.
        if parts.is_empty() || parts[1..].iter().any(|part| part.0.is_empty()) {
            let error = Diagnostic::error("this theory term lacks an operator or an operand");
            self.error(span, error);
            return None;
        }
        let mut pending = Pending::default();
        for (index, (names, operand)) in parts.iter().enumerate() {
            for (place, &name) in names.iter().enumerate() {
                let is_unary = index == 0 || place > 0;
                let Some(operator) = operators.get(name, is_unary) else {
                    self.error(span, unknown_operator(self.text(name), is_unary));
                    return None;
                };
                pending.push(operator, out);
            }
            self.theory_term(operand, operators, out)?;
        }
        pending.finish(out);
        Some(())
    }
}

fn unknown_operator(name: &str, is_unary: bool) -> Diagnostic {
    let kind = if is_unary { "unary" } else { "binary" };
    let error = Diagnostic::error(format!(
        "the theory has no {kind} operator `{name:.40}` here"
    ));
    match name.len() > 1 && name != "not" {
        true => error.hint("adjacent signs make one operator, so separate two by a blank"),
        false => error,
    }
}
