//! Ground rules in flat arrays: nine bytes for a rule and four for each atom or literal in it.

use crate::memory::MakeRoom;
use crate::{Atom, Literal, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HeadKind {
    /// With one atom a normal rule, with none a constraint.
    Disjunction,
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Body<'a> {
    Conjunction(&'a [Literal]),
    /// Holds if the weights of the true literals add up to at least `bound`. Weights are not
    /// negative and their total fits a [`Weight`]; a literal may repeat.
    Sum {
        bound: Weight,
        literals: &'a [Literal],
        weights: &'a [Weight],
    },
}

impl<'a> Body<'a> {
    #[inline]
    pub fn literals(&self) -> &'a [Literal] {
        match *self {
            Self::Conjunction(literals) | Self::Sum { literals, .. } => literals,
        }
    }

    pub fn positive_atoms(&self) -> impl Iterator<Item = Atom> + use<'a> {
        let literals = self.literals().iter();
        literals
            .filter(|literal| literal.is_positive())
            .map(|literal| literal.atom())
    }

    /// The body as a bound that is not negative, and weighted literals.
    #[inline]
    pub fn threshold(
        self,
    ) -> (
        Weight,
        impl Iterator<Item = (Literal, Weight)> + Clone + use<'a>,
    ) {
        let (bound, weights) = match self {
            Self::Conjunction(literals) => (literals.len() as Weight, &[][..]),
            Self::Sum { bound, weights, .. } => (bound.max(0), weights),
        };
        let weights = weights.iter().copied().chain(std::iter::repeat(1));
        (bound, self.literals().iter().copied().zip(weights))
    }

    /// Whether the body holds when exactly the literals that `is_true` accepts do.
    pub fn holds(&self, mut is_true: impl FnMut(Literal) -> bool) -> bool {
        match *self {
            Self::Conjunction(literals) => literals.iter().all(|&literal| is_true(literal)),
            Self::Sum {
                bound,
                literals,
                weights,
            } => {
                let terms = literals.iter().zip(weights);
                let reached = terms.filter(|&(&literal, _)| is_true(literal));
                reached.map(|(_, weight)| weight).sum::<Weight>() >= bound
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule<'a> {
    pub kind: HeadKind,
    pub head: &'a [Atom],
    pub body: Body<'a>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Ends {
    head: u32,
    body: u32,
}

#[derive(Clone, Copy, Debug)]
struct Sum {
    first_weight: u32,
    bound: Weight,
}

const CHOICE: u8 = 1;
const SUM: u8 = 2;

#[derive(Clone, Debug, Default)]
pub struct Rules {
    ends: Vec<Ends>,
    flags: Vec<u8>,
    heads: Vec<Atom>,
    /// The literals of a sum come after a word that holds its index in `sums`.
    bodies: Vec<Literal>,
    sums: Vec<Sum>,
    weights: Vec<Weight>,
}

impl Rules {
    /// The most rules, head atoms or body literals. It leaves room for the rule that crosses it.
    pub const LIMIT: usize = 1 << 31;

    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The literals in all bodies, and one more for each sum.
    pub fn body_size(&self) -> usize {
        self.bodies.len()
    }

    /// Producers poll this and stop with an error that names the source.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.len().max(self.heads.len()).max(self.bodies.len()) >= Self::LIMIT
    }

    #[inline]
    pub fn push(&mut self, kind: HeadKind, head: &[Atom], body: Body<'_>) {
        let narrow = |size: usize| u32::try_from(size).expect("the rule limit was not checked");
        // A lack of memory must not leave half a rule behind.
        self.ends.make_room(1);
        self.flags.make_room(1);
        self.heads.make_room(head.len());
        self.bodies.make_room(body.literals().len() + 1);
        let mut flags = if kind == HeadKind::Choice { CHOICE } else { 0 };
        if let Body::Sum {
            bound,
            literals,
            weights,
        } = body
        {
            debug_assert!(literals.len() == weights.len() && weights.iter().all(|&w| w >= 0));
            self.sums.make_room(1);
            self.weights.make_room(weights.len());
            flags |= SUM;
            self.bodies.push(Literal(narrow(self.sums.len())));
            self.sums.push(Sum {
                first_weight: narrow(self.weights.len()),
                bound,
            });
            self.weights.extend_from_slice(weights);
        }
        self.heads.extend_from_slice(head);
        self.bodies.extend_from_slice(body.literals());
        self.flags.push(flags);
        self.ends.push(Ends {
            head: narrow(self.heads.len()),
            body: narrow(self.bodies.len()),
        });
    }

    /// Adds `head :- body`: a constraint, a normal rule or a disjunctive one.
    #[inline]
    pub fn add(&mut self, head: &[Atom], body: &[Literal]) {
        self.push(HeadKind::Disjunction, head, Body::Conjunction(body));
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Rule<'_> {
        let start = index
            .checked_sub(1)
            .map_or(Ends::default(), |previous| self.ends[previous]);
        let (end, flags) = (self.ends[index], self.flags[index]);
        let literals = &self.bodies[start.body as usize..end.body as usize];
        Rule {
            kind: if flags & CHOICE == 0 {
                HeadKind::Disjunction
            } else {
                HeadKind::Choice
            },
            head: &self.heads[start.head as usize..end.head as usize],
            body: if flags & SUM == 0 {
                Body::Conjunction(literals)
            } else {
                self.sum(literals)
            },
        }
    }

    fn sum<'a>(&'a self, words: &'a [Literal]) -> Body<'a> {
        let (sum, literals) = (self.sums[words[0].index()], &words[1..]);
        let weights = &self.weights[sum.first_weight as usize..][..literals.len()];
        Body::Sum {
            bound: sum.bound,
            literals,
            weights,
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }
}
