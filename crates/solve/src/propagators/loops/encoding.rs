//! The tester's clauses, whose models are the unfounded sets of a component with a true atom.

use founded_cdcl::{Literal, Solver};
use rustc_hash::FxHashMap;

use super::{Component, ComponentRule};

/// The tester's literals for one atom.
#[derive(Clone, Copy)]
pub(super) struct AtomLiterals {
    pub is_true: Literal,
    pub is_false: Literal,
    /// False or in the set, so no body can rely on it.
    pub gone: Literal,
    /// True and not in the set, so it satisfies a disjunction.
    kept: Literal,
    /// True and in the set.
    unfounded: Literal,
}

#[derive(Default)]
pub(super) struct Encoding {
    pub atoms: Vec<AtomLiterals>,
    /// A literal of the search that rules depend on, and the tester's literal for "it is not false".
    pub inputs: Vec<(Literal, Literal)>,
}

impl Encoding {
    /// Adds the clauses to `solver`. What the search has settled at its root is constant in them.
    pub fn new(component: &Component, outer: &Solver, solver: &mut Solver) -> Self {
        let mut builder = Builder {
            outer,
            solver,
            encoding: Self::default(),
            inputs: FxHashMap::default(),
        };
        (component.atoms.iter()).for_each(|atom| builder.add_atom(atom.1));
        (component.rules.iter()).for_each(|rule| builder.add_rule(rule));
        let atoms = builder.encoding.atoms.iter();
        let some_unfounded = Vec::from_iter(atoms.map(|atom| atom.unfounded));
        builder.solver.add_clause(&some_unfounded);
        builder.encoding
    }
}

struct Builder<'a> {
    outer: &'a Solver,
    solver: &'a mut Solver,
    encoding: Encoding,
    inputs: FxHashMap<Literal, Literal>,
}

impl Builder<'_> {
    fn fresh(&mut self) -> Literal {
        self.solver.add_variable().positive()
    }

    fn add_atom(&mut self, literal: Literal) {
        let (yes, no) = (Literal::TRUE, Literal::FALSE);
        let atom = match self.outer.root_value(literal) {
            Some(false) => AtomLiterals {
                is_true: no,
                is_false: yes,
                gone: yes,
                kept: no,
                unfounded: no,
            },
            Some(true) => {
                let gone = self.fresh();
                AtomLiterals {
                    is_true: yes,
                    is_false: no,
                    gone,
                    kept: !gone,
                    unfounded: gone,
                }
            }
            None => {
                let [gone, is_true, is_false, kept, unfounded] =
                    std::array::from_fn(|_| self.fresh());
                let solver = &mut *self.solver;
                for clause in [
                    [!is_false, gone],
                    [!kept, is_true],
                    [!kept, !gone],
                    [!unfounded, is_true],
                    [!unfounded, gone],
                ] {
                    solver.add_clause(&clause);
                }
                solver.add_clause(&[!is_true, kept, unfounded]);
                solver.prefer(kept);
                AtomLiterals {
                    is_true,
                    is_false,
                    gone,
                    kept,
                    unfounded,
                }
            }
        };
        self.encoding.atoms.push(atom);
    }

    fn input(&mut self, literal: Literal) -> Literal {
        if let Some(value) = self.outer.root_value(literal) {
            return Literal::TRUE.signed(value);
        }
        *self.inputs.entry(literal).or_insert_with(|| {
            let input = self.solver.add_variable().positive();
            self.encoding.inputs.push((literal, input));
            input
        })
    }

    /// The rule has no head atom in the set, or else it does not support the set from outside.
    fn add_rule(&mut self, rule: &ComponentRule) {
        let mut terms = Vec::new();
        for condition in &rule.conditions {
            let may_hold = match condition.internal {
                Some(atom) => !self.encoding.atoms[atom as usize].gone,
                None => self.input(condition.literal),
            };
            terms.push((may_hold, -condition.weight));
        }
        let mut clause: Vec<Literal> = rule
            .outside
            .iter()
            .map(|&literal| !self.input(!literal))
            .collect();
        if let Some(bound) = rule.bound {
            let falls_short = self.fresh();
            self.solver
                .add_at_least_if(falls_short, &terms, 1 - bound.max(0));
            clause.push(falls_short);
        } else {
            clause.extend(terms.iter().map(|term| !term.0));
        }
        let head: Vec<AtomLiterals> = rule
            .head
            .iter()
            .map(|&atom| self.encoding.atoms[atom as usize])
            .collect();
        if let [only] = head[..] {
            clause.extend([!only.gone, only.is_false]);
            return self.solver.add_clause(&clause);
        }
        // A disjunction with a true atom needs a kept one either way, and saying so propagates more.
        let is_certain = !rule.is_choice && head.iter().any(|atom| atom.is_true == Literal::TRUE);
        let concerned = if is_certain {
            Literal::TRUE
        } else {
            self.fresh()
        };
        for atom in head {
            self.solver
                .add_clause(&[!atom.gone, atom.is_false, concerned]);
            if !rule.is_choice {
                self.solver.add_clause(&[!atom.is_true, concerned]);
                clause.push(atom.kept);
            }
        }
        clause.push(!concerned);
        self.solver.add_clause(&clause);
    }
}
