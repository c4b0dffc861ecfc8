//! Models, supported models and stable models, straight from their definitions.

use std::collections::{BTreeMap, BTreeSet};

use founded_program::{
    Atom, Body, ExternalValue, Formula, FormulaNode, HeadKind, Literal, Program, Weight,
};

pub type Model = BTreeSet<Atom>;

/// A set of atoms as bits.
#[derive(Clone, Copy, PartialEq)]
struct Set(u64);

impl Set {
    fn of(model: &Model) -> Self {
        assert!(model.iter().all(|atom| atom.index() < 64), "too many atoms");
        Self(model.iter().map(|atom| 1 << atom.index()).sum())
    }

    fn has(self, atom: Atom) -> bool {
        self.0 >> atom.index() & 1 == 1
    }

    fn satisfies(self, literal: Literal) -> bool {
        self.has(literal.atom()) == literal.is_positive()
    }

    fn proper_subsets(self) -> impl Iterator<Item = Self> {
        let next = move |set: &Self| Some(Self(set.0.checked_sub(1)? & self.0));
        std::iter::successors(next(&self), next)
    }
}

/// Whether `y` satisfies Ferraris's reduct of the formula relative to `x`, for `y` within `x`.
fn formula_holds(program: &Program, formula: Formula, y: Set, x: Set) -> bool {
    let holds = |operand, set| formula_holds(program, operand, set, x);
    match program.formulas.node(formula) {
        FormulaNode::False => false,
        FormulaNode::True => true,
        FormulaNode::Atom(atom) => y.has(atom),
        FormulaNode::And(f, g) => holds(f, y) && holds(g, y),
        FormulaNode::Or(f, g) => holds(f, y) || holds(g, y),
        FormulaNode::Implies(f, g) => {
            (!holds(f, y) || holds(g, y)) && (y == x || !holds(f, x) || holds(g, x))
        }
    }
}

/// Not `Body::holds`, which the solver uses.
fn body_holds(body: Body<'_>, is_true: impl Fn(Literal) -> bool) -> bool {
    match body {
        Body::Conjunction(literals) => literals.iter().all(|&literal| is_true(literal)),
        Body::Sum {
            bound,
            literals,
            weights,
        } => {
            let reached = (0..literals.len()).filter(|&at| is_true(literals[at]));
            reached.map(|at| i128::from(weights[at])).sum::<i128>() >= i128::from(bound)
        }
    }
}

/// The classical value in `x` when the strictly positive occurrences of `atom` are false.
fn holds_without(program: &Program, formula: Formula, atom: Atom, x: Set) -> bool {
    let holds = |operand| holds_without(program, operand, atom, x);
    match program.formulas.node(formula) {
        FormulaNode::Atom(other) if other == atom => false,
        FormulaNode::And(f, g) => holds(f) && holds(g),
        FormulaNode::Or(f, g) => holds(f) || holds(g),
        FormulaNode::Implies(f, g) => !formula_holds(program, f, x, x) || holds(g),
        _ => formula_holds(program, formula, x, x),
    }
}

fn is_strictly_positive_in(program: &Program, formula: Formula, atom: Atom) -> bool {
    let occurs = |operand| is_strictly_positive_in(program, operand, atom);
    match program.formulas.node(formula) {
        FormulaNode::False | FormulaNode::True => false,
        FormulaNode::Atom(other) => other == atom,
        FormulaNode::And(f, g) | FormulaNode::Or(f, g) => occurs(f) || occurs(g),
        FormulaNode::Implies(_, g) => occurs(g),
    }
}

/// A program with its externals read as facts and choices.
struct Implications<'a> {
    program: &'a Program,
    facts: Set,
    choices: Set,
}

impl<'a> Implications<'a> {
    fn new(program: &'a Program) -> Self {
        let mut last: BTreeMap<_, _> = program.externals.iter().copied().collect();
        last.retain(|&atom, _| {
            let mut formulas = program.formulas.asserted.iter();
            !program.rules.iter().any(|rule| rule.head.contains(&atom))
                && !formulas.any(|&formula| is_strictly_positive_in(program, formula, atom))
        });
        let with = |wanted| {
            let atoms = last.keys().copied();
            Set::of(&atoms.filter(|atom| last[atom] == wanted).collect())
        };
        Self {
            program,
            facts: with(ExternalValue::True),
            choices: with(ExternalValue::Free),
        }
    }

    /// With `y` equal to `x`, this is classical satisfaction.
    fn reduct_holds(&self, y: Set, x: Set) -> bool {
        let program = self.program;
        let in_reduct = |literal: Literal| match literal.is_positive() {
            true => y.satisfies(literal),
            false => x.satisfies(literal),
        };
        let rules_hold = program.rules.iter().all(|rule| {
            let mut head = rule.head.iter();
            !body_holds(rule.body, in_reduct)
                || match rule.kind {
                    HeadKind::Disjunction => head.any(|&atom| y.has(atom)),
                    HeadKind::Choice => head.all(|&atom| y.has(atom) || !x.has(atom)),
                }
        });
        let mut formulas = program.formulas.asserted.iter();
        rules_hold
            && (self.facts.0 | self.choices.0 & x.0) & !y.0 == 0
            && formulas.all(|&formula| formula_holds(program, formula, y, x))
    }

    fn is_stable(&self, x: Set) -> bool {
        self.reduct_holds(x, x) && !x.proper_subsets().any(|y| self.reduct_holds(y, x))
    }

    fn is_supported(&self, x: Set) -> bool {
        let program = self.program;
        let has_support = |atom: Atom| {
            let by_rule = program.rules.iter().any(|rule| {
                let alone = rule.head.iter().all(|&h| h == atom || !x.has(h));
                rule.head.contains(&atom)
                    && (alone || rule.kind == HeadKind::Choice)
                    && body_holds(rule.body, |literal| x.satisfies(literal))
            });
            let mut formulas = program.formulas.asserted.iter();
            by_rule
                || self.facts.has(atom)
                || self.choices.has(atom)
                || formulas.any(|&formula| !holds_without(program, formula, atom, x))
        };
        self.reduct_holds(x, x) && program.atoms().filter(|&a| x.has(a)).all(has_support)
    }

    /// Removes edges that leave a node without incoming ones, until none or a cycle is left.
    fn edges_are_acyclic(&self, x: Set) -> bool {
        let mut edges: Vec<_> = self.program.edges.iter().collect();
        edges.retain(|edge| edge.condition.iter().all(|&literal| x.satisfies(literal)));
        while let Some(source) =
            (0..edges.len()).find(|&i| edges.iter().all(|other| other.to != edges[i].from))
        {
            edges.remove(source);
        }
        edges.is_empty()
    }

    fn models(&self, accept: impl Fn(&Self, Set) -> bool) -> Vec<Model> {
        let program = self.program;
        assert!(program.atom_count() <= 28, "too many atoms to try");
        let mut models: Vec<Model> = (0..1u64 << program.atom_count())
            .map(Set)
            .filter(|&x| program.assumptions.iter().all(|&l| x.satisfies(l)))
            .filter(|&x| accept(self, x) && self.edges_are_acyclic(x))
            .map(|x| program.atoms().filter(|&atom| x.has(atom)).collect())
            .collect();
        models.sort();
        models
    }
}

/// The stable models that respect the assumptions and the edges, sorted.
pub fn stable_models(program: &Program) -> Vec<Model> {
    Implications::new(program).models(Implications::is_stable)
}

/// The supported models that respect the assumptions and the edges, sorted.
pub fn supported_models(program: &Program) -> Vec<Model> {
    Implications::new(program).models(Implications::is_supported)
}

/// Classical satisfaction. Like the next three, it ignores assumptions and edges.
pub fn is_model(program: &Program, model: &Model) -> bool {
    satisfies_reduct(program, model, model)
}

pub fn is_stable(program: &Program, model: &Model) -> bool {
    Implications::new(program).is_stable(Set::of(model))
}

pub fn is_supported(program: &Program, model: &Model) -> bool {
    Implications::new(program).is_supported(Set::of(model))
}

/// Whether `subset` satisfies the reduct relative to `model`, which must be a model.
pub fn satisfies_reduct(program: &Program, subset: &Model, model: &Model) -> bool {
    Implications::new(program).reduct_holds(Set::of(subset), Set::of(model))
}

/// One cost for each priority that the program mentions, the highest first.
pub fn costs(program: &Program, model: &Model) -> Vec<Weight> {
    let mut sums = BTreeMap::new();
    for cost in &program.costs {
        let holds = |literal: Literal| model.contains(&literal.atom()) == literal.is_positive();
        let paid = cost.literal.is_none_or(holds);
        *sums.entry(cost.priority).or_insert(0) += if paid { cost.weight } else { 0 };
    }
    sums.into_values().rev().collect()
}

/// The stable models of least cost, sorted.
pub fn optimal_models(program: &Program) -> Vec<Model> {
    let mut models = stable_models(program);
    let least = models.iter().map(|model| costs(program, model)).min();
    models.retain(|model| Some(costs(program, model)) == least);
    models
}

/// Every subset, the empty one first.
pub fn subsets(atoms: impl IntoIterator<Item = Atom>) -> Vec<Model> {
    let mut all = vec![Model::new()];
    for atom in atoms {
        for index in 0..all.len() {
            let mut larger = all[index].clone();
            larger.insert(atom);
            all.push(larger);
        }
    }
    all
}
