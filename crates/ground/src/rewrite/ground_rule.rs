//! Statements without variables, which are kept as their text and read again for each call.

use founded_program::{Symbol, memory};
use founded_syntax::{GroundLiteral, GroundRule, Reread};

use super::Rewriter;
use crate::input::{Substitution, Written};
use crate::rule::{Atom, Head, HeadKind, Literal, Rule};
use crate::term::Term;

impl Rewriter<'_> {
    pub(super) fn add_text(&mut self, written: &Written, substitution: &mut Substitution<'_>) {
        let mut reader = std::mem::take(&mut self.reader);
        let (source, span) = (&written.source, written.span);
        match reader.reread(source, span, &mut self.program.symbols) {
            Reread::Tree(rule) => self.add_tree(&rule, written, substitution.constants),
            Reread::Ground(rule) => match self.ground_rule(rule, written, substitution) {
                Some(rule) => self.rules.push(rule),
                // The tree has the place of the undefined term, for the warning.
                None => {
                    let rule = founded_syntax::reparse(source, span, &mut self.program.symbols);
                    self.add_tree(&rule, written, substitution.constants);
                }
            },
        }
        self.reader = reader;
    }

    /// `None` if a constant in it is undefined.
    fn ground_rule(
        &mut self,
        rule: &GroundRule,
        written: &Written,
        substitution: &mut Substitution<'_>,
    ) -> Option<Rule> {
        let mut literals = rule.literals();
        memory::expect((1 + literals.len()) * memory::SMALL_BLOCK);
        let mut atoms = Vec::with_capacity(rule.head_length);
        let mut body = Vec::with_capacity(literals.len() - rule.head_length);
        for (literal, arguments) in literals.by_ref().take(rule.head_length) {
            atoms.push(self.ground_atom(literal, arguments, substitution)?);
        }
        for (literal, arguments) in literals {
            let atom = self.ground_atom(literal, arguments, substitution)?;
            body.push(Literal::Atom(literal.sign, atom));
        }
        let kind = match rule.is_choice {
            true => HeadKind::Choice,
            false => HeadKind::Disjunction,
        };
        Some(Rule {
            head: Head::new(kind, atoms),
            body,
            variables: 0,
            written: written.clone(),
        })
    }

    fn ground_atom(
        &mut self,
        literal: GroundLiteral,
        arguments: &[Symbol],
        substitution: &mut Substitution<'_>,
    ) -> Option<Atom> {
        let mut terms = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            let value = substitution.apply(argument, &mut self.program.symbols)?;
            terms.push(Term::Value(value));
        }
        let relation = self.store.named(literal.signature, self.program);
        Some(Atom::new(relation, terms, literal.span))
    }
}
