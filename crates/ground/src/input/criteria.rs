//! `--rewrite-minimize`: the objective as atoms, for meta-encodings that compare them.

use founded_program::{Name, Signature, Symbols};
use founded_syntax::Span;
use founded_syntax::tree::{Atom, Conditional, Head, Literal, LiteralKind, Sign, Term, TermKind};

pub(crate) fn signature(symbols: &mut Symbols) -> Signature {
    Signature {
        name: symbols.name("_criteria"),
        arity: 3,
        negated: false,
    }
}

/// Turns the head of a weak constraint into `_criteria(priority, weight, tuple)`.
pub(super) fn rewrite(head: &mut Head, symbols: &mut Symbols, span: Span) {
    let Head::Cost(terms) = head else {
        return;
    };
    let kind = TermKind::Function(Name::EMPTY, vec![terms.split_off(2)]);
    terms.swap(0, 1);
    terms.push(Term { kind, span });
    let atom = Atom {
        name: signature(symbols).name,
        negated: false,
        arguments: vec![std::mem::take(terms)],
        span,
    };
    *head = Head::Disjunction(vec![Conditional {
        literal: Literal {
            sign: Sign::Positive,
            kind: LiteralKind::Atom(atom),
            span,
        },
        condition: Vec::new(),
    }]);
}
