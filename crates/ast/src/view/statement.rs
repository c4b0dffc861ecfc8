//! Statements.

use founded_program::{Name, Signature};
use founded_session::SymbolValue;
use founded_syntax::tree::{
    BodyLiteral, Head, Rule, Statement, StatementKind, Term, TermKind, UnaryOperator,
};
use founded_syntax::{Diagnostic, Span};

use super::View;
use super::theory::number;
use crate::{Form, Node, Text};

/// A statement's nodes, each with the offset before which comments precede it.
type Nodes = Vec<(u32, Node)>;

impl View<'_> {
    /// `#minimize` has a node for each element, `#edge` one for each pair, and `#include` none.
    pub fn statement(&mut self, statement: &Statement) -> Result<Nodes, Box<Diagnostic>> {
        let span = statement.span;
        let location = self.location(span);
        let form = match &statement.kind {
            StatementKind::Include(_) | StatementKind::IncludeIncremental => return Ok(Vec::new()),
            StatementKind::Rule(rule) => return self.rule(rule, span),
            StatementKind::Optimize(rules) => return Ok(self.optimize(rules, span)),
            StatementKind::ShowSignature(signature) => {
                let (name, arity, positive) = self.signature(signature.unwrap_or(Signature {
                    name: Name::EMPTY,
                    arity: 0,
                    negated: false,
                }));
                Form::ShowSignature {
                    location,
                    name,
                    arity,
                    positive,
                }
            }
            StatementKind::ProjectSignature(signature) => {
                let (name, arity, positive) = self.signature(*signature);
                Form::ProjectSignature {
                    location,
                    name,
                    arity,
                    positive,
                }
            }
            StatementKind::Defined(signature) => {
                let (name, arity, positive) = self.signature(*signature);
                Form::Defined {
                    location,
                    name,
                    arity,
                    positive,
                }
            }
            StatementKind::Constant(definition) => {
                self.in_definition = true;
                Form::Definition {
                    location,
                    name: self.text(definition.name),
                    value: self.term(&definition.value),
                    is_default: definition.is_default.into(),
                }
            }
            StatementKind::Theory(theory) => self.theory_definition(theory, span),
            StatementKind::Program(name, parameters) => Form::Program {
                location,
                name: self.text(*name),
                parameters: self.parameters(parameters, span),
            },
            StatementKind::Script(language, code) => {
                let source = &self.layout.source;
                Form::Script {
                    location,
                    name: source.slice(*language).into(),
                    code: source.slice(*code).trim_matches([' ', '\t', '\r']).into(),
                }
            }
        };
        Ok(vec![(span.end, form.into())])
    }

    fn signature(&mut self, signature: Signature) -> (Text, i32, i32) {
        let Signature {
            name,
            arity,
            negated,
        } = signature;
        (self.text(name), number(arity), i32::from(!negated))
    }

    fn parameters(&mut self, names: &[Name], statement: Span) -> Vec<Node> {
        // They follow `#program name(`, with commas between them.
        let tokens = self.layout.tokens_from(statement.start).iter().copied();
        let places = Vec::from_iter(names.iter().zip(tokens.skip(3).step_by(2)));
        self.each(&places, |this, &(&name, span)| {
            let (location, name) = (this.location(span), this.text(name));
            Form::Id { location, name }.into()
        })
    }

    fn rule(&mut self, rule: &Rule, span: Span) -> Result<Nodes, Box<Diagnostic>> {
        let (location, body) = (self.location(span), self.body(&rule.body));
        let form = match &rule.head {
            Head::Disjunction(elements) => {
                let head = self.disjunction(elements, span);
                Form::Rule {
                    location,
                    head,
                    body,
                }
            }
            Head::Aggregate(aggregate) => {
                let head = self.head_aggregate(aggregate);
                Form::Rule {
                    location,
                    head,
                    body,
                }
            }
            Head::Theory(atom) => {
                let head = self.theory_atom(atom);
                Form::Rule {
                    location,
                    head,
                    body,
                }
            }
            Head::Formula(_) => {
                let error = Diagnostic::error("clingo's AST has no node for a `#formula`")
                    .hint("add it as text, with `Control.add` or `Control.load`");
                return Err(error.at(&self.layout.source, span).into());
            }
            Head::Cost(terms) => {
                let weight = self.term(&terms[0]);
                self.minimize(weight, terms, body, span)
            }
            Head::Show(term) => {
                let term = self.term(term);
                Form::ShowTerm {
                    location,
                    term,
                    body,
                }
            }
            Head::Project(atom) => {
                let atom = self.atom(atom);
                Form::ProjectAtom {
                    location,
                    atom,
                    body,
                }
            }
            Head::External(atom, value) => Form::External {
                location,
                atom: self.atom(atom),
                body,
                external_type: match value {
                    Some(value) => self.term(value),
                    None => self.symbolic(SymbolValue::constant("false"), span),
                },
            },
            Head::Heuristic(atom, terms) => Form::Heuristic {
                location,
                atom: self.atom(atom),
                body,
                bias: self.term(&terms[0]),
                priority: self.priority(terms, span),
                modifier: self.term(&terms[2]),
            },
            Head::Edge(pairs) => {
                return Ok(self.each(pairs, |this, pair| {
                    let edge = Form::Edge {
                        location: location.clone(),
                        node_u: this.term(&pair[0]),
                        node_v: this.term(&pair[1]),
                        body: this.body(&rule.body),
                    };
                    (span.end, edge.into())
                }));
            }
        };
        Ok(vec![(span.end, form.into())])
    }

    /// The second of the terms. One that was not written has the span of the first.
    fn priority(&mut self, terms: &[Term], if_unwritten: Span) -> Node {
        match terms[0].span == terms[1].span {
            true => self.symbolic(SymbolValue::integer(0), if_unwritten),
            false => self.term(&terms[1]),
        }
    }

    fn minimize(&mut self, weight: Node, terms: &[Term], body: Vec<Node>, span: Span) -> Form {
        Form::Minimize {
            location: self.location(span),
            weight,
            priority: self.priority(terms, terms[0].span),
            terms: self.terms(&terms[2..]),
            body,
        }
    }

    /// The location of an element starts with the first element.
    fn optimize(&mut self, rules: &[Rule], statement: Span) -> Nodes {
        let mut first = None;
        let is_negated = self.layout.starts_with(statement, "#max");
        self.each(rules, |this, rule| {
            let Head::Cost(terms) = &rule.head else {
                unreachable!("the parser makes weak constraints");
            };
            let weight = match &terms[0].kind {
                TermKind::Unary(_, written) if is_negated => {
                    let (written, span) = (this.term(written), terms[0].span.to(terms[1].span));
                    this.unary(UnaryOperator::Minus, written, span)
                }
                _ => this.term(&terms[0]),
            };
            let last = match rule.body.last() {
                Some(BodyLiteral::Plain(literal)) => literal.span,
                _ => this.layout.extended(terms[terms.len() - 1].span, ":"),
            };
            let (span, body) = (
                first.get_or_insert(terms[0].span).to(last),
                this.body(&rule.body),
            );
            let form = this.minimize(weight, terms, body, span);
            (this.layout.after(span).start, form.into())
        })
    }
}
