//! Seeded random ground programs, rich in loops, repeated atoms and other corner cases.

use fastrand::Rng;
use founded_program::{
    Atom, Body, Cost, Edge, ExternalValue, Formula, FormulaNode, HeadKind, Literal, Program, Weight,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Normal,
    Disjunctive,
    /// Normal and choice rules.
    Choice,
    /// Normal and choice rules, with sum bodies too.
    Weights,
    /// `Weights` with an objective.
    Optimisation,
    /// Every kind of rule, with an objective, externals and edges.
    Mixed,
    /// Rules with nested expressions, as formulas.
    Nested,
    /// Any formulas, among rules of every kind.
    Formulas,
}

impl Kind {
    /// The kinds without formulas.
    pub const RULES: [Self; 6] = [
        Self::Normal,
        Self::Disjunctive,
        Self::Choice,
        Self::Weights,
        Self::Optimisation,
        Self::Mixed,
    ];
}

/// A program has from half to all of the atoms, and from a quarter to about all of the rules.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub atoms: usize,
    pub rules: usize,
}

/// The seeds to try: `usual` many, times the environment variable `FOUNDED_CASES` if it is set.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("FOUNDED_CASES").map_or(1, |text| {
        text.parse().expect("FOUNDED_CASES must be a whole number")
    });
    0..usual * factor
}

/// A program over the shown atoms `a0`, `a1` and so on.
pub fn generate(kind: Kind, size: Size, seed: u64) -> Program {
    let mut random = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ kind as u64);
    let mut program = Program::default();
    for index in 0..random.usize(size.atoms.div_ceil(2)..=size.atoms) {
        program.add_shown_atom(&format!("a{index}"));
    }
    let rules = random.usize(size.rules.div_ceil(4)..=size.rules);
    let mut generator = Generator {
        negation: random.u8(5..50),
        random,
        program,
        kind,
    };
    if !matches!(kind, Kind::Nested | Kind::Formulas) {
        generator.guesses();
    }
    for _ in 0..rules {
        match kind {
            Kind::Nested => generator.nested_rule(),
            Kind::Formulas if generator.chance(60) => generator.any_formula(),
            _ => generator.rule(),
        }
    }
    if matches!(kind, Kind::Optimisation | Kind::Mixed) {
        generator.objective();
    }
    if kind == Kind::Mixed {
        generator.externals();
        generator.edges();
    } else if kind == Kind::Formulas && generator.chance(30) {
        generator.externals();
    }
    generator.program
}

struct Generator {
    random: Rng,
    program: Program,
    kind: Kind,
    /// The percentage of literals that are negated.
    negation: u8,
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn atom(&mut self) -> Atom {
        Atom::from_index(self.random.usize(..self.program.atom_count()))
    }

    fn atoms(&mut self, least: usize, most: usize) -> Vec<Atom> {
        let count = self.random.usize(least..=most);
        (0..count).map(|_| self.atom()).collect()
    }

    fn literal(&mut self) -> Literal {
        match self.chance(self.negation) {
            true => self.atom().negative(),
            false => self.atom().positive(),
        }
    }

    fn literals(&mut self, least: usize, most: usize) -> Vec<Literal> {
        let count = self.random.usize(least..=most);
        (0..count).map(|_| self.literal()).collect()
    }

    /// Pairs of atoms that exclude each other, since random rules alone give few models.
    fn guesses(&mut self) {
        for pair in 0..self.random.usize(..=self.program.atom_count() / 3) {
            let [a, b] = [2 * pair, 2 * pair + 1].map(Atom::from_index);
            self.program.rules.add(&[a], &[b.negative()]);
            self.program.rules.add(&[b], &[a.negative()]);
        }
    }

    fn rule(&mut self) {
        use Kind::*;
        let disjunctions = matches!(self.kind, Disjunctive | Mixed | Formulas);
        let choices = !matches!(self.kind, Normal | Disjunctive);
        let sums = choices && self.kind != Choice;
        if self.chance(12) {
            // Two atoms that exclude or support each other.
            let (a, b) = (self.atom(), self.atom());
            let sign = match self.chance(50) {
                true => Atom::negative,
                false => Atom::positive,
            };
            self.program.rules.add(&[a], &[sign(b)]);
            self.program.rules.add(&[b], &[sign(a)]);
            return;
        }
        let (kind, head) = if self.chance(5) {
            (HeadKind::Disjunction, Vec::new())
        } else if choices && self.chance(25) {
            (HeadKind::Choice, self.atoms(1, 3))
        } else if disjunctions && self.chance(40) {
            (HeadKind::Disjunction, self.atoms(2, 3))
        } else {
            (HeadKind::Disjunction, self.atoms(1, 1))
        };
        if sums && self.chance(35) {
            let literals = self.literals(1, 5);
            let heaviest = if self.chance(40) { 1 } else { 4 };
            let lightest = Weight::from(self.chance(90));
            let weight = |_| self.random.i64(lightest..=heaviest);
            let weights: Vec<Weight> = literals.iter().map(weight).collect();
            let total: Weight = weights.iter().sum();
            let bound = match self.chance(10) {
                true => self.random.i64(-1..=total + 1),
                false => self.random.i64(1..=total.max(1)),
            };
            let body = Body::Sum {
                bound,
                literals: &literals,
                weights: &weights,
            };
            self.program.rules.push(kind, &head, body);
        } else {
            let guesses = head.len() > 1 || kind == HeadKind::Choice;
            let body = match self.chance(if guesses { 35 } else { 5 }) && !head.is_empty() {
                true => Vec::new(),
                false if head.is_empty() => self.literals(2, 3),
                false if self.chance(40) => self.literals(1, 1),
                false => self.literals(1, 3),
            };
            let body = Body::Conjunction(&body);
            self.program.rules.push(kind, &head, body);
        }
    }

    fn formula(&mut self, depth: usize, implications: bool) -> Formula {
        if depth == 0 || self.chance(25) {
            let node = match self.random.u8(..30) {
                0 => FormulaNode::False,
                1 => FormulaNode::True,
                _ => FormulaNode::Atom(self.atom()),
            };
            return self.program.formulas.add(node);
        }
        let f = self.formula(depth - 1, implications);
        if self.chance(self.negation) {
            let negated = self.program.formulas.negate(f);
            return match self.chance(30) {
                true => self.program.formulas.negate(negated),
                false => negated,
            };
        }
        let g = self.formula(depth - 1, implications);
        let choice = self.random.u8(..if implications { 11 } else { 6 });
        let formulas = &mut self.program.formulas;
        let node = match choice {
            0..3 => FormulaNode::And(f, g),
            3..6 => FormulaNode::Or(f, g),
            6..10 => FormulaNode::Implies(f, g),
            _ => FormulaNode::And(
                formulas.add(FormulaNode::Implies(f, g)),
                formulas.add(FormulaNode::Implies(g, f)),
            ),
        };
        formulas.add(node)
    }

    fn nested_rule(&mut self) {
        let depth = self.random.usize(0..=2);
        let mut rule = self.formula(depth, false);
        if self.chance(80) {
            let body = self.formula(2, false);
            rule = self.program.formulas.add(FormulaNode::Implies(body, rule));
        }
        self.program.formulas.asserted.push(rule);
    }

    fn any_formula(&mut self) {
        let depth = self.random.usize(1..=3);
        let formula = self.formula(depth, true);
        self.program.formulas.asserted.push(formula);
    }

    fn objective(&mut self) {
        let levels = self.random.i64(1..=3);
        for _ in 0..self.random.usize(1..=2 * self.program.atom_count()) {
            let cost = Cost {
                priority: self.random.i64(0..levels) - 1,
                weight: self.random.i64(-3..=6),
                literal: self.chance(95).then(|| self.literal()),
            };
            self.program.costs.push(cost);
        }
    }

    fn externals(&mut self) {
        use ExternalValue::*;
        if self.chance(40) {
            for atom in self.atoms(1, 4) {
                let value = [Free, Free, True, False][self.random.usize(..4)];
                self.program.externals.push((atom, value));
            }
        }
    }

    fn edges(&mut self) {
        if self.chance(20) {
            for _ in 0..self.random.usize(2..=5) {
                let edge = Edge {
                    from: self.random.u32(..3),
                    to: self.random.u32(..3),
                    condition: self.literals(1, 2),
                };
                self.program.edges.push(edge);
            }
        }
    }
}
