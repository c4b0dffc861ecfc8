//! Sorts variables into global and local ones, and checks that each is given its values.

use founded_program::memory;

use founded_syntax::{Diagnostic, Warning};

use super::bounds::add_ranges;
use super::spelling::as_constant;
use super::symmetry::break_symmetries;
use super::{Statement, VariableKind};
use crate::Mode;
use crate::binding::bind_all;
use crate::rule::{Element, Head, HeadKind, Literal, Nested, Rule, visit_all};
use crate::term::Variable;

fn note_globals(nested: &mut Nested, is_global: &[bool]) {
    for element in &nested.elements {
        element.visit_variables(&mut |variable| nested.globals.push(variable));
    }
    nested.globals.retain(|&variable| is_global[variable]);
    nested.globals.sort_unstable();
    nested.globals.dedup();
}

impl Statement<'_, '_> {
    /// Checks the rule and adds it to the result.
    pub(super) fn finish(&mut self, mut head: Head, mut body: Vec<Literal>) {
        if self.is_cancelled() {
            return;
        }
        memory::expect((1 + body.len()) * memory::SMALL_BLOCK);
        if !self.variables.is_empty() {
            self.check(&mut head, &mut body);
            self.project_singletons(&head, &mut body);
            if self.shared.mode == Mode::Simplify {
                break_symmetries(&head, &mut body, self.variables.len());
                self.ask_for_elements(&mut body);
            }
        }
        self.shared.rules.push(Rule {
            head,
            body,
            variables: self.variables.len(),
            written: self.written.clone(),
        });
    }

    fn check(&mut self, head: &mut Head, body: &mut Vec<Literal>) {
        let mut is_global = vec![false; self.variables.len()];
        head.visit_variables(&mut |variable| is_global[variable] = true);
        body.iter().for_each(|literal| literal.bind(&mut is_global));
        self.warn_of_global_tuples(&is_global);
        if let HeadKind::Conditional(elements) = &mut head.kind {
            for element in elements {
                self.separate_locals(element, &is_global);
            }
            is_global.resize(self.variables.len(), false);
        }
        if let HeadKind::Theory(nested) = &mut head.kind {
            note_globals(nested, &is_global);
        }
        for literal in body.iter_mut() {
            if let Literal::Nested(nested) = literal {
                note_globals(nested, &is_global);
            }
        }
        let mut needed = Vec::new();
        head.visit_variables(&mut |variable| needed.push(variable));
        let mut bound = vec![false; self.variables.len()];
        self.check_scope(body, needed, &[], &mut bound, None);
        let is_plain =
            |literal: &&Literal| matches!(literal, Literal::Compare(..) | Literal::Member(..));
        let outer: Vec<Literal> = body.iter().filter(is_plain).cloned().collect();
        let in_body = body.iter_mut().flat_map(|literal| match literal {
            Literal::Nested(nested) => &mut nested.elements[..],
            _ => &mut [],
        });
        for element in in_body.chain(head.elements_mut()) {
            self.check_element(element, &outer, is_global.clone());
        }
    }

    fn check_element(&mut self, element: &mut Element, outer: &[Literal], mut bound: Vec<bool>) {
        let start = Some(element.start);
        let mut needed = Vec::new();
        visit_all(&element.tuple, &mut |variable| needed.push(variable));
        self.check_scope(&mut element.condition, needed, outer, &mut bound, start);
        if element.consequents.is_empty() {
            return;
        }
        let outer = [outer, &element.condition].concat();
        for (index, consequent) in element.consequents.iter_mut().enumerate() {
            let mut needed = Vec::new();
            if let Some(atom) = element.atoms.get(index) {
                visit_all(&atom.arguments, &mut |variable| needed.push(variable));
            }
            self.check_scope(consequent, needed, &outer, &mut bound.clone(), start);
        }
    }

    /// The literals must bind their own variables and the `needed` ones. A local scope has a start.
    fn check_scope(
        &mut self,
        literals: &mut Vec<Literal>,
        mut needed: Vec<Variable>,
        outer: &[Literal],
        bound: &mut [bool],
        start: Option<u32>,
    ) {
        let symbols = &mut self.shared.program.symbols;
        for literal in literals.iter() {
            literal.visit_variables(&mut |variable| needed.push(variable));
        }
        bind_all(literals, bound, symbols);
        needed.retain(|&variable| !bound[variable]);
        if needed.is_empty() {
            return;
        }
        needed.sort_unstable();
        needed.dedup();
        add_ranges(literals, outer, &needed, self.written.span, symbols);
        bind_all(literals, bound, symbols);
        for variable in needed {
            if !std::mem::replace(&mut bound[variable], true) {
                self.report_unsafe(variable, literals, start);
            }
        }
    }

    fn report_unsafe(&mut self, variable: Variable, literals: &[Literal], start: Option<u32>) {
        let (name, span) = match self.variables[variable] {
            // It only lacks a value because a variable of the user's does.
            VariableKind::Invented => return,
            VariableKind::Anonymous(span) => ("_", span),
            VariableKind::Named(name) => {
                let spans = self
                    .occurrences
                    .iter()
                    .filter(|found| found.0 == name)
                    .map(|found| found.1);
                let first = spans.min_by_key(|span| (span.start < start.unwrap_or(0), span.start));
                (
                    self.shared.program.symbols.text(name),
                    first.unwrap_or(self.written.span),
                )
            }
        };
        let is_in_aggregate = literals.iter().any(|literal| {
            matches!(literal, Literal::Nested(nested) if nested.globals.contains(&variable))
        });
        let text = self.written.source.slice(self.written.span);
        let is_lone = text.matches(name).count() == 1;
        let place = if start.is_some() {
            "the condition"
        } else {
            "the body"
        };
        let hint = if is_in_aggregate {
            format!("`{name}` is global, so an aggregate or a condition cannot give it values")
        } else if let Some(hint) =
            as_constant(name, literals.is_empty() && start.is_none(), is_lone)
        {
            hint
        } else {
            format!("give `{name}` its values by a positive atom in {place}, or by `{name} = ...`")
        };
        let rule = self.written.source.slice(self.written.span);
        let rule = Vec::from_iter(rule.split_whitespace().take(200)).join(" ");
        let error = Diagnostic::error(format!("variable `{name}` is unsafe"))
            .hint(hint)
            .in_clingo(format!(
                "error: unsafe variables in:\n  {rule}\nnote: '{name}' is unsafe"
            ));
        self.error(span, error);
    }

    fn warn_of_global_tuples(&mut self, is_global: &[bool]) {
        let source = &self.written.source;
        for &(_, span) in self.in_tuples.iter().filter(|found| is_global[found.0]) {
            self.shared
                .monitor
                .warn(Warning::GlobalVariable, source, span, || {
                    let message = format!("global variable `{}` in a tuple", source.slice(span));
                    Diagnostic::warning(Warning::GlobalVariable, message).hint(
                        "it has one value for the whole aggregate; rename it to range over many",
                    )
                });
        }
    }
}
