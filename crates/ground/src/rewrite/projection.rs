//! Hides arguments that nothing else uses: `q(X,_)` becomes `h(X)`, with `h(X) :- q(X,_).`
//!
//! Under negation this gives `_` its meaning. Elsewhere it keeps instances from multiplying.

use founded_syntax::tree::Sign;

use super::{Statement, VariableKind};

use crate::Mode;
use crate::rule::{Atom, Head, HeadKind, Literal, Rule};
use crate::store::Projected;
use crate::term::{Term, Variable};

#[derive(Default)]
struct Split {
    /// The parts of the atom that stay, and the variables that stand for them in the pattern.
    kept: Vec<Term>,
    columns: Vec<Term>,
    variables: usize,
}

impl Split {
    fn generalize(&mut self, terms: &mut [Term], is_hidden: &impl Fn(Variable) -> bool) {
        for term in terms {
            match term {
                Term::Value(_) => {}
                Term::Function(function) => self.generalize(&mut function.arguments, is_hidden),
                _ => {
                    let part = std::mem::replace(term, Term::Variable(self.variables));
                    self.variables += 1;
                    if !matches!(part, Term::Variable(variable) if is_hidden(variable)) {
                        self.kept.push(part);
                        self.columns.push(term.clone());
                    }
                }
            }
        }
    }
}

/// Whether a hidden variable stands outside all arithmetic.
fn has_hidden(terms: &[Term], is_hidden: &impl Fn(Variable) -> bool) -> bool {
    terms.iter().any(|term| match term {
        Term::Variable(variable) => is_hidden(*variable),
        Term::Function(function) => has_hidden(&function.arguments, is_hidden),
        _ => false,
    })
}

impl Statement<'_, '_> {
    pub(super) fn project_anonymous(&mut self, atom: &mut Atom) {
        let kinds = std::mem::take(&mut self.variables);
        self.project(atom, &|variable| {
            matches!(kinds[variable], VariableKind::Anonymous(_))
        });
        self.variables = kinds;
    }

    /// Projects the variables that occur once, in a body of two literals or more.
    pub(super) fn project_singletons(&mut self, head: &Head, body: &mut [Literal]) {
        if !self.shared.projects || body.len() < 2 {
            return;
        }
        let mut counts = vec![0usize; self.variables.len()];
        let mut count = |variable: Variable| counts[variable] += 1;
        head.variables().into_iter().for_each(&mut count);
        body.iter()
            .for_each(|literal| literal.visit_variables(&mut count));
        for literal in body {
            if let Literal::Atom(Sign::Positive, atom) = literal {
                self.project(atom, &|variable| counts[variable] == 1);
            }
        }
    }

    fn project(&mut self, atom: &mut Atom, is_hidden: &impl Fn(Variable) -> bool) {
        if !has_hidden(&atom.arguments, is_hidden) {
            return;
        }
        let mut split = Split::default();
        split.generalize(&mut atom.arguments, is_hidden);
        let shared = &mut *self.shared;
        let key = (
            atom.relation,
            [&atom.arguments[..], &split.columns].concat(),
        );
        let relation = *shared.projections.entry(key).or_insert_with(|| {
            let relation = shared.store.hidden(split.columns.len());
            if shared.mode == Mode::Verbatim
                && let Some(signature) = shared.store[atom.relation].signature
            {
                shared.store[relation].projected = Some(Box::new(Projected {
                    signature,
                    arguments: atom.arguments.clone(),
                    columns: split.columns.clone(),
                }));
            }
            let head = Atom::new(relation, split.columns, atom.span);
            shared.rules.push(Rule {
                head: Head::new(HeadKind::Projection { is_complete: true }, vec![head]),
                body: vec![Literal::Atom(Sign::Positive, atom.clone())],
                variables: split.variables,
                written: self.written.clone(),
            });
            relation
        });
        *atom = Atom::new(relation, split.kept, atom.span);
    }
}
