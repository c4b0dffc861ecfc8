//! A rule whose terms are all values, as a string of numbers of one to five bytes each.
//!
//! A list is its length and then its items. A place in the source counts from the statement's start.

use std::sync::Arc;

use founded_program::memory::{self, GuardedVec};
use founded_program::{Origin, Symbol};
use founded_syntax::tree::{AggregateFunction, Comparison, Sign};
use founded_syntax::{Source, Span};

use crate::input::Written;
use crate::rule::{Atom, Element, Head, HeadKind, Literal, Nested, NestedKind, Rule};
use crate::store::RelationId;
use crate::term::Term;

const HEADS: [HeadKind; 8] = {
    use HeadKind::*;
    [
        Disjunction,
        Choice,
        External,
        Cost,
        Show,
        Project,
        Heuristic,
        Edge,
    ]
};
const SIGNS: [Sign; 3] = [Sign::Positive, Sign::Not, Sign::NotNot];
const FUNCTIONS: [AggregateFunction; 5] = {
    use AggregateFunction::*;
    [Count, Sum, SumPlus, Min, Max]
};
const COMPARISONS: [Comparison; 6] = {
    use Comparison::*;
    [Less, Equal, LessEqual, Greater, NotEqual, GreaterEqual]
};

/// The kinds of literal. An atom's is the index of its sign.
const COMPARE: u32 = 3;
const AGGREGATE: u32 = 4;
const CONDITIONAL: u32 = 5;

/// Appends the rule, unless it has a part that cannot be packed.
pub(super) fn pack(rule: &Rule, bytes: &mut Vec<u8>) -> bool {
    let length = bytes.len();
    let is_packed = rule.variables == 0 && Packer { bytes, start: 0 }.rule(rule).is_some();
    if !is_packed {
        bytes.truncate(length);
    }
    is_packed
}

pub(super) fn unpack(bytes: &[u8], source: &Arc<Source>) -> Rule {
    let mut unpacker = Unpacker {
        bytes: bytes.iter(),
        start: 0,
    };
    Rule {
        written: unpacker.written(source),
        head: Head {
            kind: unpacker.one_of(&HEADS),
            atoms: unpacker.list(Unpacker::atom),
            terms: unpacker.list(Unpacker::term),
        },
        body: unpacker.list(Unpacker::literal),
        variables: 0,
    }
}

/// Its methods give `None` for what cannot be packed.
struct Packer<'a> {
    bytes: &'a mut Vec<u8>,
    start: u32,
}

impl Packer<'_> {
    fn number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.bytes.guarded_push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.guarded_push(number as u8);
    }

    fn one_of<T: PartialEq>(&mut self, all: &[T], item: T) -> Option<()> {
        self.number(all.iter().position(|one| *one == item)? as u32);
        Some(())
    }

    fn list<T>(&mut self, items: &[T], pack: impl Fn(&mut Self, &T) -> Option<()>) -> Option<()> {
        self.number(items.len().try_into().ok()?);
        items.iter().try_for_each(|item| pack(self, item))
    }

    fn span(&mut self, span: Span) {
        self.number(span.start.wrapping_sub(self.start));
        self.number(span.end.wrapping_sub(span.start));
    }

    fn term(&mut self, term: &Term) -> Option<()> {
        self.number(term.value()?.bits());
        Some(())
    }

    fn atom(&mut self, atom: &Atom) -> Option<()> {
        self.number(atom.relation.0);
        self.list(&atom.arguments, Self::term)?;
        self.span(atom.span);
        Some(())
    }

    fn guard(&mut self, comparison: Comparison, term: &Term) -> Option<()> {
        self.one_of(&COMPARISONS, comparison)?;
        self.term(term)
    }

    fn literal(&mut self, literal: &Literal) -> Option<()> {
        match literal {
            Literal::Atom(sign, atom) => {
                self.one_of(&SIGNS, *sign)?;
                self.atom(atom)
            }
            Literal::Compare(comparison, left, right) => {
                self.number(COMPARE);
                self.guard(*comparison, left)?;
                self.term(right)
            }
            Literal::Nested(nested) => self.nested(nested),
            Literal::Member(..) | Literal::Occupants(_) | Literal::Unknown => None,
        }
    }

    fn nested(&mut self, nested: &Nested) -> Option<()> {
        match nested.kind {
            NestedKind::Aggregate(sign, function) => {
                self.number(AGGREGATE);
                self.one_of(&SIGNS, sign)?;
                self.one_of(&FUNCTIONS, function)?;
            }
            NestedKind::Conditional => self.number(CONDITIONAL),
            NestedKind::Theory(_) => return None,
        }
        self.list(&nested.elements, Self::element)?;
        self.list(&nested.guards, |this, guard| this.guard(guard.0, &guard.1))?;
        self.span(nested.span);
        Some(())
    }

    /// An element of a body has no atoms, and only variables need its start.
    fn element(&mut self, element: &Element) -> Option<()> {
        self.list(&element.tuple, Self::term)?;
        self.list(&element.condition, Self::literal)?;
        self.list(&element.consequents, |this, literals| {
            this.list(literals, Self::literal)
        })
    }

    fn written(&mut self, written: &Written) {
        self.span(written.span);
        self.start = written.span.start;
        let flags = u32::from(written.has_variables) | u32::from(written.is_plain) << 1;
        for number in [flags, written.origin.0, written.line, written.column] {
            self.number(number);
        }
    }

    fn rule(&mut self, rule: &Rule) -> Option<()> {
        use std::mem::discriminant;
        self.written(&rule.written);
        let kinds = HEADS.each_ref().map(discriminant);
        self.one_of(&kinds, discriminant(&rule.head.kind))?;
        self.list(&rule.head.atoms, Self::atom)?;
        self.list(&rule.head.terms, Self::term)?;
        self.list(&rule.body, Self::literal)
    }
}

struct Unpacker<'a> {
    bytes: std::slice::Iter<'a, u8>,
    start: u32,
}

impl Unpacker<'_> {
    fn number(&mut self) -> u32 {
        let (mut number, mut shift) = (0, 0);
        for &byte in &mut self.bytes {
            number |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
            shift += 7;
        }
        number
    }

    fn one_of<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.number() as usize].clone()
    }

    fn list<T>(&mut self, unpack: impl Fn(&mut Self) -> T) -> Vec<T> {
        let length = self.number() as usize;
        memory::expect(length * size_of::<T>());
        (0..length).map(|_| unpack(self)).collect()
    }

    fn span(&mut self) -> Span {
        let start = self.number().wrapping_add(self.start);
        let end = self.number().wrapping_add(start);
        Span { start, end }
    }

    fn written(&mut self, source: &Arc<Source>) -> Written {
        let (span, flags) = (self.span(), self.number());
        self.start = span.start;
        Written {
            source: source.clone(),
            span,
            has_variables: flags & 1 != 0,
            is_plain: flags & 2 != 0,
            origin: Origin(self.number()),
            line: self.number(),
            column: self.number(),
        }
    }

    fn term(&mut self) -> Term {
        Term::Value(Symbol::from_bits(self.number()))
    }

    fn atom(&mut self) -> Atom {
        Atom::new(
            RelationId(self.number()),
            self.list(Self::term),
            self.span(),
        )
    }

    fn guard(&mut self) -> (Comparison, Term) {
        (self.one_of(&COMPARISONS), self.term())
    }

    fn literal(&mut self) -> Literal {
        let kind = match self.number() {
            AGGREGATE => NestedKind::Aggregate(self.one_of(&SIGNS), self.one_of(&FUNCTIONS)),
            CONDITIONAL => NestedKind::Conditional,
            COMPARE => {
                let (comparison, left) = self.guard();
                return Literal::Compare(comparison, left, self.term());
            }
            sign => return Literal::Atom(SIGNS[sign as usize], self.atom()),
        };
        Literal::Nested(Box::new(Nested {
            kind,
            elements: self.list(Self::element),
            guards: self.list(Self::guard),
            globals: Vec::new(),
            span: self.span(),
        }))
    }

    fn element(&mut self) -> Element {
        Element {
            tuple: self.list(Self::term),
            condition: self.list(Self::literal),
            consequents: self.list(|this| this.list(Self::literal)),
            ..Element::default()
        }
    }
}
