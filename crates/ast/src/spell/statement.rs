//! Statements.

use super::literal::is_false;
use super::{Speller, Spelt};
use crate::print::when;
use crate::{Form, Kind, Node};

impl Speller {
    pub(super) fn statement(&mut self, statement: &Node) -> Spelt {
        self.visit(statement, |this, form| match form {
            Form::Rule { head, body, .. } if is_false(head) => {
                this.enclosed(":- ", ".", |this| this.body(body))
            }
            Form::Rule { head, body, .. } => {
                this.head(head)?;
                this.ending(" :- ", body)
            }
            Form::Minimize {
                weight,
                priority,
                terms,
                body,
                ..
            } => {
                this.enclosed(":~ ", ".", |this| this.body(body))?;
                this.weighted(weight, priority, terms)
            }
            Form::Definition {
                name,
                value,
                is_default,
                ..
            } => {
                this.enclosed("#const ", " = ", |this| this.name(name))?;
                this.term(value)?;
                this.put(if *is_default == 0 {
                    ". [override]"
                } else {
                    "."
                })
            }
            Form::ShowSignature { name, .. } if name.is_empty() => this.put("#show."),
            Form::ShowSignature {
                name,
                arity,
                positive,
                ..
            } => this.signature("#show ", name, *arity, *positive),
            Form::ProjectSignature {
                name,
                arity,
                positive,
                ..
            } => this.signature("#project ", name, *arity, *positive),
            Form::Defined {
                name,
                arity,
                positive,
                ..
            } => this.signature("#defined ", name, *arity, *positive),
            Form::ShowTerm { term, body, .. } => {
                this.enclosed("#show ", "", |this| this.term(term))?;
                // Without a colon, the term `n/2` would name a predicate.
                let may_divide = matches!(term.kind(), Kind::BinaryOperation | Kind::Pool);
                this.put(when(may_divide && body.is_empty(), " : "))?;
                this.ending(" : ", body)
            }
            Form::ProjectAtom { atom, body, .. } => this.directive("#project ", atom, body),
            Form::External {
                atom,
                body,
                external_type,
                ..
            } => {
                this.directive("#external ", atom, body)?;
                match &*external_type.form() {
                    Form::SymbolicTerm { symbol, .. } if symbol.is_spelt("false") => Ok(()),
                    _ => this.enclosed(" [", "]", |this| this.term(external_type)),
                }
            }
            Form::Heuristic {
                atom,
                body,
                bias,
                priority,
                modifier,
                ..
            } => {
                this.directive("#heuristic ", atom, body)?;
                this.weighted(bias, priority, std::slice::from_ref(modifier))
            }
            Form::Edge {
                node_u,
                node_v,
                body,
                ..
            } => {
                this.enclosed("#edge (", ",", |this| this.term(node_u))?;
                this.enclosed("", ")", |this| this.term(node_v))?;
                this.ending(" : ", body)
            }
            Form::Program {
                name, parameters, ..
            } => {
                this.enclosed("#program ", "", |this| this.name(name))?;
                if !parameters.is_empty() {
                    this.enclosed("(", ")", |this| this.list(parameters, ",", Self::parameter))?;
                }
                this.put(".")
            }
            Form::Script { name, code, .. } => {
                this.enclosed("#script (", ")", |this| this.name(name))?;
                this.enclosed("", "#end.", |this| this.put(code))
            }
            Form::TheoryDefinition {
                name, terms, atoms, ..
            } => this.theory_definition(name, terms, atoms),
            _ => this.unexpected("a statement", form),
        })
    }

    /// The body, if there is one, and the full stop.
    fn ending(&mut self, neck: &str, body: &[Node]) -> Spelt {
        self.enclosed(when(!body.is_empty(), neck), ".", |this| this.body(body))
    }

    fn directive(&mut self, keyword: &str, atom: &Node, body: &[Node]) -> Spelt {
        self.put(keyword)?;
        self.symbolic_atom(atom)?;
        self.ending(" : ", body)
    }

    fn weighted(&mut self, weight: &Node, priority: &Node, terms: &[Node]) -> Spelt {
        self.enclosed(" [", "@", |this| this.term(weight))?;
        self.term(priority)?;
        self.enclosed(when(!terms.is_empty(), ","), "]", |this| this.terms(terms))
    }

    fn signature(&mut self, keyword: &str, name: &str, arity: i32, positive: i32) -> Spelt {
        self.put(keyword)?;
        self.enclosed(when(positive == 0, "-"), "/", |this| this.name(name))?;
        self.natural(arity, "arity")?;
        self.put(".")
    }

    fn parameter(&mut self, parameter: &Node) -> Spelt {
        self.visit(parameter, |this, form| match form {
            Form::Id { name, .. } => this.name(name),
            _ => this.unexpected("an Id", form),
        })
    }
}
