//! Body literals. Each becomes a list of alternatives, and each alternative is a conjunction.

use founded_program::{Symbol, memory};
use founded_syntax::tree::{self, BodyLiteral, Comparison, LiteralKind, Sign};

use super::{Statement, flatten};
use crate::rule::{Atom, Literal, visit_all};
use crate::term::Term;

pub(super) type Alternatives = Vec<Vec<Literal>>;

/// One way to take the pools of a literal.
#[derive(Clone)]
pub(super) struct Unpooled {
    /// What a set counts it as.
    pub tuple: Vec<Term>,
    /// The literals that range over its intervals.
    pub ranges: Vec<Literal>,
    pub literals: Vec<Literal>,
    /// What it derives in a head.
    pub atom: Option<Atom>,
    /// Which way it is. The alternatives of one negated chain have the same number.
    pub way: usize,
}

impl Unpooled {
    pub fn conjunction(mut self) -> Vec<Literal> {
        self.literals.splice(..0, self.ranges);
        self.literals
    }
}

/// Why a literal is rewritten. Only a counted one gets a tuple and an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Tested,
    /// Moved out of a head, and negated on the way.
    Shifted,
    Counted,
}

impl Statement<'_, '_> {
    pub(super) fn body(&mut self, body: &[BodyLiteral]) -> Alternatives {
        let bodies = self.product(body, |this, literal| match literal {
            BodyLiteral::Plain(literal) => this.literal(literal.sign, &literal.kind),
            BodyLiteral::Conditional(conditional) => {
                vec![this.conditional(conditional.literal.sign, conditional)]
            }
            BodyLiteral::Aggregate(sign, aggregate) => this.aggregate(*sign, aggregate),
            BodyLiteral::Theory(sign, atom) => this.theory_literal(*sign, atom),
        });
        bodies.into_iter().map(flatten).collect()
    }

    pub(super) fn condition(&mut self, literals: &[tree::Literal]) -> Alternatives {
        let lists = self.product(literals, |this, literal| {
            this.literal(literal.sign, &literal.kind)
        });
        lists.into_iter().map(flatten).collect()
    }

    pub(super) fn literal(&mut self, sign: Sign, kind: &LiteralKind) -> Alternatives {
        let alternatives = self.unpool(sign, kind, Use::Tested).into_iter();
        alternatives.map(Unpooled::conjunction).collect()
    }

    /// What a head literal without a condition asks of the body.
    pub(super) fn shifted(&mut self, literal: &tree::Literal) -> Alternatives {
        let alternatives = self.unpool(literal.sign.negated(), &literal.kind, Use::Shifted);
        alternatives
            .into_iter()
            .map(Unpooled::conjunction)
            .collect()
    }

    pub(super) fn unpool(&mut self, sign: Sign, kind: &LiteralKind, usage: Use) -> Vec<Unpooled> {
        match kind {
            LiteralKind::Atom(atom) => {
                let atoms = self.atom(atom).into_iter();
                atoms
                    .enumerate()
                    .map(|(way, (atom, ranges))| Unpooled {
                        way,
                        ..self.atom_literal(sign, atom, ranges, usage)
                    })
                    .collect()
            }
            LiteralKind::Boolean(value) => {
                let inf = Term::Value(Symbol::INFIMUM);
                let falsity = Literal::Compare(Comparison::NotEqual, inf.clone(), inf);
                vec![Unpooled {
                    tuple: Vec::new(),
                    ranges: Vec::new(),
                    literals: Vec::from_iter((*value == (sign == Sign::Not)).then_some(falsity)),
                    atom: None,
                    way: 0,
                }]
            }
            LiteralKind::Chain(first, links) => {
                let terms = [first].into_iter().chain(links.iter().map(|link| &link.1));
                let lists = self.product(terms, Self::term).into_iter();
                lists
                    .enumerate()
                    .flat_map(|(way, terms)| self.chain(sign, terms, links, usage, way))
                    .collect()
            }
        }
    }

    fn atom_literal(
        &mut self,
        sign: Sign,
        mut atom: Atom,
        ranges: Vec<Literal>,
        usage: Use,
    ) -> Unpooled {
        memory::expect(memory::SMALL_BLOCK);
        let derived = (usage == Use::Counted && sign == Sign::Positive).then(|| atom.clone());
        let mut literals = Vec::with_capacity(1);
        match sign {
            Sign::Positive => self.extract_arithmetic(&mut atom.arguments, &mut literals),
            Sign::Not | Sign::NotNot => self.project_anonymous(&mut atom),
        }
        let mut tuple = Vec::new();
        if usage == Use::Counted {
            let tag = i64::from(atom.relation.0) * 3 + sign as i64;
            tuple.push(Term::Value(self.shared.program.symbols.integer(tag)));
            tuple.extend_from_slice(&atom.arguments);
        }
        literals.push(Literal::Atom(sign, atom));
        Unpooled {
            tuple,
            ranges,
            literals,
            atom: derived,
            way: 0,
        }
    }

    /// A chain is a conjunction, so its negation has one alternative for each link.
    fn chain(
        &mut self,
        sign: Sign,
        mut terms: Vec<Term>,
        links: &[(Comparison, tree::Term)],
        usage: Use,
        way: usize,
    ) -> Vec<Unpooled> {
        memory::expect(memory::SMALL_BLOCK);
        // As in clingo, a term that is never defined takes a head's whole chain with it.
        let symbols = &self.shared.program.symbols;
        if self.is_cancelled()
            || usage == Use::Shifted && terms.iter().any(|term| term.is_never_defined(symbols))
        {
            return Vec::new();
        }
        let mut ranges = Vec::new();
        self.hoist(&mut terms, &mut ranges);
        // A set counts a comparison once for each value of its variables.
        let mut tuple = Vec::new();
        if usage == Use::Counted {
            visit_all(&terms, &mut |variable| tuple.push(Term::Variable(variable)));
        }
        let links = links.iter().zip(terms.windows(2)).map(|(link, sides)| {
            let comparison = if sign == Sign::Not {
                link.0.negated()
            } else {
                link.0
            };
            let [mut left, mut right] = [sides[0].clone(), sides[1].clone()];
            let mut literals = Vec::new();
            for side in [&mut left, &mut right] {
                if let (Comparison::Equal, Term::Function(function)) = (comparison, side) {
                    self.extract_arithmetic(&mut function.arguments, &mut literals);
                }
            }
            literals.push(Literal::Compare(comparison, left, right));
            literals
        });
        let links: Alternatives = links.collect();
        let alternatives = if sign == Sign::Not {
            links
        } else {
            vec![flatten(links)]
        };
        let unpooled = alternatives.into_iter().map(|literals| Unpooled {
            tuple: tuple.clone(),
            ranges: ranges.clone(),
            literals,
            atom: None,
            way,
        });
        unpooled.collect()
    }
}
