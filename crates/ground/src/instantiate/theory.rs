//! Runs the joins of theory atoms, and adds those that the ground program comes to use.
//!
//! An atom is known by its ground elements, so it gets its program atom only once those are complete.
//! The instance around it may still be dropped, as in `p. p :- &a{}.` A free atom left behind would
//! double the answer sets, so new atoms wait until the call ends.

use std::sync::Arc;

use founded_program::memory::{GuardedVec, MakeRoom};
use founded_program::theory::{
    Occurrence, TheoryAtom, TheoryAtoms, TheoryElement, TheoryElementId, TheoryTerm, TheoryTermId,
};
use founded_program::{Atom, FormulaNode, Literal, Program};
use founded_syntax::tree::Sign;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Instantiator, Next};
use crate::marker::{end, unknown};
use crate::plan::{ElementPlan, MemoKey, NestedPlan};
use crate::rule::{Nested, NestedKind};
use crate::term::Variable;
use crate::theory::{ElementForm, Instruction, TheoryForm};
use crate::writer::Phase;

/// How long the program's lists were before the call's first theory atom.
#[derive(Default)]
struct Lengths {
    rules: usize,
    formula_nodes: usize,
    costs: usize,
    shown_terms: usize,
    heuristics: usize,
    edges: usize,
}

#[derive(Default)]
pub(super) struct NewTheoryAtoms {
    atoms: TheoryAtoms,
    before: Lengths,
    /// The hidden atoms `h :- not &a{}.` of double negations, which alone are no use of `&a{}`.
    negations: FxHashSet<Atom>,
    /// The latest head with conditions and its global variables, and its atoms by their values.
    head: Option<(Arc<TheoryForm>, Vec<Variable>)>,
    head_atoms: FxHashMap<MemoKey, Option<Atom>>,
    terms: Vec<TheoryTermId>,
    elements: Vec<TheoryElementId>,
}

impl NewTheoryAtoms {
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }

    /// By atom, whether a body or a condition written since [`Self::before`] has it.
    fn used_atoms(&self, program: &Program) -> Vec<bool> {
        let (mut is_used, before) = (Vec::new(), &self.before);
        is_used.guarded_pad(program.atom_count(), false);
        let costs = program.costs[before.costs..].iter();
        let shown = program.shown_terms[before.shown_terms..].iter();
        let heuristics = program.heuristics[before.heuristics..].iter();
        let edges = program.edges[before.edges..].iter();
        let conditions = (costs.flat_map(|cost| &cost.literal))
            .chain(shown.flat_map(|shown| &shown.condition))
            .chain(heuristics.flat_map(|heuristic| &heuristic.condition))
            .chain(edges.flat_map(|edge| &edge.condition));
        conditions.for_each(|literal| is_used[literal.atom().index()] = true);
        for node in &program.formulas.nodes()[before.formula_nodes..] {
            if let FormulaNode::Atom(atom) = node {
                is_used[atom.index()] = true;
            }
        }
        // A negation's rule comes before the rules that use it.
        for index in (before.rules..program.rules.len()).rev() {
            let rule = program.rules.get(index);
            if !matches!(rule.head, [atom] if !is_used[atom.index()] && self.negations.contains(atom))
            {
                let literals = rule.body.literals().iter();
                literals.for_each(|literal| is_used[literal.atom().index()] = true);
            }
        }
        is_used
    }

    pub fn add_to(mut self, program: &mut Program) {
        let is_in_body = |atom: &TheoryAtom| atom.occurrence == Occurrence::Body;
        let is_used = match self.atoms.iter().any(is_in_body) {
            true => self.used_atoms(program),
            false => Vec::new(),
        };
        for atom in std::mem::take(&mut self.atoms) {
            if let Some(free) = atom.atom.filter(|_| is_in_body(&atom)) {
                if !is_used[free.index()] {
                    continue;
                }
                program.externals.push_implied(free);
            }
            program.theory.add_atom(atom);
        }
    }
}

impl Instantiator<'_, '_> {
    pub(super) fn answer_theory(&mut self, plan: &mut NestedPlan, form: &TheoryForm) {
        if self.writer.phase == Phase::Discovery {
            return plan.answers.extend([unknown(), end()]);
        }
        let Some(Some(atom)) = self.theory_atom(form, &mut plan.elements) else {
            return;
        };
        let literal = match form.sign {
            Sign::Not => atom.negative(),
            Sign::NotNot if !form.is_built_in => self.writer.negate(atom.negative()),
            // A built-in atom in a body heads no rule, so it lies on no loop.
            Sign::Positive | Sign::NotNot => atom.positive(),
        };
        if literal.atom() != atom {
            self.theory.negations.insert(literal.atom());
        }
        plan.answers.extend([literal, end()]);
    }

    pub(super) fn emit_theory(&mut self, nested: &Nested, plans: &mut [ElementPlan]) -> Next {
        let NestedKind::Theory(form) = &nested.kind else {
            unreachable!("a theory head holds a theory atom");
        };
        // A rule that simplification would drop must not take the freedom from an atom of a body.
        let is_false = |&literal: &Literal| self.writer.known(literal) == Some(false);
        if !form.is_built_in && self.instance.body.iter().any(is_false) {
            return Next::All;
        }
        let has_joins = nested.elements.iter().any(|one| !one.condition.is_empty());
        let atom = match has_joins {
            true => self.remembered_head(nested, form, plans),
            false => self.theory_atom(form, plans).flatten(),
        };
        if let Some(atom) = atom {
            self.writer.program.rules.add(&[atom], &self.instance.body);
        }
        self.instance.next_unless_certain()
    }

    /// Many instances of a body may lead to one atom, whose elements are then joined once.
    fn remembered_head(
        &mut self,
        nested: &Nested,
        form: &Arc<TheoryForm>,
        plans: &mut [ElementPlan],
    ) -> Option<Atom> {
        // A pool in the body makes rules with one head, and with other variables global in each.
        let latest = self.theory.head.as_ref();
        if !latest.is_some_and(|head| Arc::ptr_eq(&head.0, form) && head.1 == nested.globals) {
            self.theory.head = Some((form.clone(), nested.globals.clone()));
            self.theory.head_atoms = FxHashMap::default();
        }
        let key = self.instance.key(&nested.globals);
        if let Some(&atom) = self.theory.head_atoms.get(&key) {
            return atom;
        }
        let atom = self.theory_atom(form, plans).flatten();
        self.theory.head_atoms.make_room(1);
        self.theory.head_atoms.insert(key, atom);
        atom
    }

    /// The current instance's program atom, which a directive lacks. `None` if its name is undefined.
    fn theory_atom(
        &mut self,
        form: &TheoryForm,
        plans: &mut [ElementPlan],
    ) -> Option<Option<Atom>> {
        let name = self.evaluate(&form.name)?;
        let name = self.theory_terms(&[Instruction::Value(name)])[0];
        self.theory.elements.clear();
        // `not not p` stays apart from `p`, as elements are told apart by their conditions.
        let modes = (self.writer.is_cyclic, self.writer.is_kept);
        (self.writer.is_cyclic, self.writer.is_kept) = (true, false);
        for (element, plan) in form.elements.iter().zip(plans) {
            let start = self.instance.body.len();
            self.join(&mut plan.condition, |this| {
                let end = this.instance.body.len();
                this.add_theory_element(element, start);
                this.instance.body.truncate(end);
                Next::All
            });
        }
        (self.writer.is_cyclic, self.writer.is_kept) = modes;
        let guard = form.guard.as_ref();
        let guard = guard.map(|(operator, right)| (*operator, self.theory_terms(right)[0]));
        Some(self.intern_theory_atom(TheoryAtom {
            occurrence: form.occurrence,
            is_built_in: form.is_built_in,
            origin: self.meter.written.as_ref().map(|written| written.origin),
            span: form.span.start..form.span.end,
            ..TheoryAtom::new(name, &self.theory.elements, guard)
        }))
    }

    /// The condition's literals are those of the instance's body from `start` on. It may add more.
    fn add_theory_element(&mut self, element: &ElementForm, mut start: usize) {
        let end = self.instance.body.len();
        if end - start > 1 {
            start = end;
            for (sign, atom) in &element.atoms {
                self.set_arguments(&atom.arguments);
                self.look_up(*sign, atom, &(0..u32::MAX));
            }
        }
        // Facts decide which elements an atom has, even where they stay in bodies.
        if self.writer.is_verbatim {
            for index in std::mem::replace(&mut start, self.instance.body.len())..start {
                let literal = self.instance.body[index];
                match self.writer.known(literal) {
                    Some(false) => return,
                    Some(true) => {}
                    None => self.instance.body.push(literal),
                }
            }
        }
        self.theory_terms(&element.tuple);
        let element = self.writer.program.theory.elements.intern(TheoryElement {
            terms: &self.theory.terms,
            condition: &self.instance.body[start..],
        });
        self.theory.elements.guarded_push(element);
    }

    fn theory_terms(&mut self, instructions: &[Instruction]) -> &[TheoryTermId] {
        let (stack, program) = (&mut self.theory.terms, &mut *self.writer.program);
        let (table, symbols) = (&mut program.theory.terms, &mut program.symbols);
        stack.clear();
        for &instruction in instructions {
            let last = |count: usize| &stack[stack.len() - count..];
            let (term, taken) = match instruction {
                Instruction::Value(value) => (table.import(value, symbols), 0),
                Instruction::Variable(variable) => {
                    (table.import(self.instance.values[variable], symbols), 0)
                }
                Instruction::Function(name, count) => {
                    (table.intern(TheoryTerm::Function(name, last(count))), count)
                }
                Instruction::Sequence(kind, count) => {
                    (table.intern(TheoryTerm::Sequence(kind, last(count))), count)
                }
            };
            stack.truncate(stack.len() - taken);
            stack.push(term);
        }
        stack
    }

    fn intern_theory_atom(&mut self, mut atom: TheoryAtom) -> Option<Atom> {
        let program = &mut *self.writer.program;
        for atoms in [&mut program.theory.atoms, &mut self.theory.atoms] {
            // The backend can add a directive that equals an atom of a rule.
            if let Some(place) = atoms.find(&atom)
                && (atoms[place].atom.is_some() || atom.occurrence == Occurrence::Directive)
            {
                if atom.occurrence == Occurrence::Head {
                    atoms.note_head(place);
                }
                return atoms[place]
                    .atom
                    .filter(|_| atom.occurrence != Occurrence::Directive);
            }
        }
        if self.theory.atoms.is_empty() {
            self.theory.before = Lengths {
                rules: program.rules.len(),
                formula_nodes: program.formulas.nodes().len(),
                costs: program.costs.len(),
                shown_terms: program.shown_terms.len(),
                heuristics: program.heuristics.len(),
                edges: program.edges.len(),
            };
        }
        atom.atom = (atom.occurrence != Occurrence::Directive).then(|| self.writer.hidden_atom());
        let place = self.theory.atoms.push(atom);
        self.theory.atoms[place].atom
    }
}
