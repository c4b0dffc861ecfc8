//! Gives each atom its literal. An atom with a single normal rule takes that of the rule's body.

use founded_cdcl::Literal;
use founded_program::{Atom, Body, HeadKind};

use super::Refusal;
use super::step::{Step, Truth, unmapped};
use super::window::Window;
use crate::ProgramLiteral;
use crate::proof::{record, tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    NoRule,
    Variable,
    /// The atom's only rule.
    Body(u32),
    /// Its body's atoms are being given their literals.
    Waiting,
    /// Equivalent to a literal of an atom that is not itself an alias.
    Alias(ProgramLiteral),
}

impl Step<'_> {
    pub fn choose_literals(&mut self) -> Result<(), Refusal> {
        let mut plans = self.plans();
        self.find_aliases(&mut plans);
        let mut stack = Vec::new();
        for atom in self.atoms() {
            self.poll()?;
            self.visit(atom, &mut plans, &mut stack);
            while let Some(&mut (head, rule, ref mut next)) = stack.last_mut() {
                let body = self.program.rules.get(rule as usize).body;
                let Some(literal) = body.literals().get(*next) else {
                    self.define(head, body);
                    stack.pop();
                    continue;
                };
                *next += usize::from(self.literals[literal.atom().index()] != unmapped());
                self.visit(literal.atom(), &mut plans, &mut stack);
            }
            self.visit(atom, &mut plans, &mut stack);
        }
        Ok(())
    }

    fn plans(&mut self) -> Window<Plan> {
        let mut plans = self.states.with_value(Plan::NoRule);
        for &index in &self.live {
            let rule = self.program.rules.get(index as usize);
            let is_normal = rule.kind == HeadKind::Disjunction && rule.head.len() == 1;
            for atom in rule.head {
                let rules = &mut self.states[atom.index()].rules;
                *rules = rules.saturating_add(1);
                let plan = &mut plans[atom.index()];
                *plan = if is_normal && *plan == Plan::NoRule {
                    Plan::Body(index)
                } else {
                    Plan::Variable
                };
            }
        }
        let literals = &mut self.literals[self.states.first..];
        for ((plan, state), literal) in plans.items.iter_mut().zip(&self.states.items).zip(literals)
        {
            if state.truth != Truth::Open {
                let constant = Literal::TRUE.signed(state.truth != Truth::False);
                if *literal != unmapped() {
                    self.solver
                        .add_clause(&[literal.signed(constant == Literal::TRUE)]);
                }
                *literal = constant;
            }
            if state.distinct || *literal != unmapped() {
                *plan = Plan::Variable;
            }
        }
        plans
    }

    /// The only open literal in the body of the atom's only rule.
    fn sole_condition(&self, plan: Plan) -> Option<ProgramLiteral> {
        let Plan::Body(rule) = plan else { return None };
        let Body::Conjunction(literals) = self.program.rules.get(rule as usize).body else {
            return None;
        };
        let mut open = literals
            .iter()
            .filter(|&&literal| self.value(literal).is_none());
        open.next().copied().filter(|_| open.next().is_none())
    }

    /// Follows chains such as `a :- not b. b :- c.` to their end, or to where they close a cycle.
    fn find_aliases(&mut self, plans: &mut Window<Plan>) {
        let mut chain = Vec::new();
        for mut atom in self.atoms() {
            while let Some(condition) = self.sole_condition(plans[atom.index()]) {
                plans[atom.index()] = Plan::Variable;
                chain.push((atom, condition));
                atom = condition.atom();
            }
            for (alias, condition) in chain.drain(..).rev().filter(|link| link.0 != atom) {
                let target = match plans[condition.atom().index()] {
                    Plan::Alias(target) if condition.is_positive() => target,
                    Plan::Alias(target) => !target,
                    _ => condition,
                };
                plans[alias.index()] = Plan::Alias(target);
                self.mark_defined(alias);
            }
        }
    }

    /// Gives the atom its literal, or else stacks the rule that must be looked at first.
    fn visit(&mut self, atom: Atom, plans: &mut Window<Plan>, stack: &mut Vec<(Atom, u32, usize)>) {
        let target = match plans[atom.index()] {
            _ if self.literals[atom.index()] != unmapped() => return,
            Plan::Alias(target) => target,
            _ => atom.positive(),
        };
        let index = target.atom().index();
        if self.literals[index] == unmapped() {
            if let Plan::Body(rule) = plans[index] {
                plans[index] = Plan::Waiting;
                return stack.push((target.atom(), rule, 0));
            }
            self.literals[index] = self.solver.add_variable().positive();
            record(self.solver, |proof| proof.step(tag::ATOM).number(index));
        }
        self.literals[atom.index()] = self.literal(target);
    }

    fn define(&mut self, atom: Atom, body: Body<'_>) {
        let known = self.literals[atom.index()];
        if known == unmapped() {
            self.literals[atom.index()] = self.body(body, None);
            self.mark_defined(atom);
        } else {
            // The atom is on a cycle, and was needed before its body was known.
            self.body(body, Some(known));
        }
    }

    fn mark_defined(&mut self, atom: Atom) {
        self.states[atom.index()].defined = true;
        record(self.solver, |proof| {
            proof.step(tag::DEFINE).number(atom.index())
        });
    }
}
