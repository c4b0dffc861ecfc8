//! Writes the instance whose body has just matched.

use founded_program::memory::MakeRoom;
use founded_program::{self as ground, RowState};

use super::{Instantiator, Next};
use crate::plan::ElementPlan;
use crate::rule::{Atom, Head, HeadKind};

/// A longer disjunction is written once, however many instances have it.
const WIDE_HEAD: usize = 16;

impl Instantiator<'_, '_> {
    #[inline(always)]
    pub(super) fn emit(&mut self, head: &Head, elements: &mut [ElementPlan]) -> Next {
        self.meter.instances += 1;
        match (&head.kind, &head.atoms[..]) {
            (HeadKind::Disjunction, []) => {
                self.writer.program.rules.add(&[], &self.instance.body);
                self.instance.next_unless_certain()
            }
            (HeadKind::Disjunction, [atom]) => self.emit_normal(atom),
            _ => self.emit_other(head, elements),
        }
    }

    #[inline(always)]
    fn emit_normal(&mut self, atom: &Atom) -> Next {
        if !self.set_arguments(&atom.arguments) {
            return Next::OtherResults;
        }
        if self.instance.body.is_empty() && !self.writer.is_verbatim {
            self.queue_fact(atom.relation);
            return Next::OtherResults;
        }
        let Some(head) = self.derive(atom.relation) else {
            return Next::OtherResults;
        };
        if self.writer.founded.is_tracked() {
            return self.emit_relative(head);
        }
        self.writer.program.rules.add(&[head], &self.instance.body);
        Next::All
    }

    fn emit_relative(&mut self, head: ground::Atom) -> Next {
        let is_redundant =
            |this: &Self| this.writer.founded.may_skip && this.writer.founded.contains(head);
        if !is_redundant(self) {
            self.writer.program.rules.add(&[head], &self.instance.body);
            self.writer.note_founded(head, &self.instance.body);
        }
        if is_redundant(self) {
            Next::OtherResults
        } else {
            Next::All
        }
    }

    fn emit_other(&mut self, head: &Head, elements: &mut [ElementPlan]) -> Next {
        match &head.kind {
            HeadKind::Disjunction | HeadKind::Conditional(_) => {
                self.emit_disjunction(&head.atoms, elements)
            }
            HeadKind::Theory(nested) => self.emit_theory(nested, elements),
            HeadKind::Choice => self.emit_choice(&head.atoms),
            HeadKind::Formula(formula) => self.emit_formula(&formula.0, &formula.1, &head.atoms),
            HeadKind::Projection { is_complete } => {
                self.emit_projection(&head.atoms[0], *is_complete)
            }
            HeadKind::Possible { is_definite } => {
                for atom in &head.atoms {
                    match self.set_arguments(&atom.arguments) {
                        true if *is_definite && self.instance.body.is_empty() => {
                            self.derive_fact(atom.relation)
                        }
                        true => drop(self.derive(atom.relation)),
                        false => {}
                    }
                }
                if *is_definite {
                    self.instance.next_unless_certain()
                } else {
                    Next::OtherResults
                }
            }
            HeadKind::Occupancy => {
                self.set_arguments(&head.atoms[0].arguments);
                self.queue_fact(head.atoms[0].relation);
                Next::OtherResults
            }
            HeadKind::Touch => {
                self.set_arguments(&head.atoms[0].arguments);
                let table = &self.tables[head.atoms[0].relation].table;
                self.touched.make_room(1);
                self.touched.extend(table.find(&self.instance.arguments));
                Next::OtherResults
            }
            _ => self.emit_directive(head).unwrap_or(Next::OtherResults),
        }
    }

    fn emit_disjunction(&mut self, atoms: &[Atom], elements: &mut [ElementPlan]) -> Next {
        for atom in atoms {
            if !self.set_arguments(&atom.arguments)
                || self.state(atom.relation) == Some(RowState::Fact)
            {
                return Next::OtherResults;
            }
        }
        let mut head = std::mem::take(&mut self.scratch.head);
        head.clear();
        for atom in atoms {
            self.set_arguments(&atom.arguments);
            head.extend(self.derive(atom.relation));
        }
        if elements
            .iter_mut()
            .all(|element| self.add_disjuncts(element, &mut head))
        {
            if !self.writer.is_verbatim {
                head.sort_unstable();
                head.dedup();
            }
            if head.len() > WIDE_HEAD && !self.writer.is_verbatim && !self.instance.body.is_empty()
            {
                let trigger = self.writer.trigger(&head);
                self.writer
                    .program
                    .rules
                    .add(&[trigger], &self.instance.body);
            } else {
                self.writer.program.rules.add(&head, &self.instance.body);
            }
        }
        self.scratch.head = head;
        Next::All
    }

    fn emit_choice(&mut self, atoms: &[Atom]) -> Next {
        self.writer.begin_choices(&self.instance.body);
        for atom in atoms {
            if self.set_arguments(&atom.arguments)
                && let Some(head) = self.derive(atom.relation)
            {
                self.writer.add_choice(head);
                self.writer.note_founded(head, &self.instance.body);
            }
        }
        self.instance.next_unless_certain()
    }

    /// Atoms can be shared only if no rule can have read the row yet.
    fn emit_projection(&mut self, atom: &Atom, is_complete: bool) -> Next {
        let id = atom.relation;
        if !is_complete || self.tables[id].pending.is_some() {
            return self.emit_normal(atom);
        }
        self.set_arguments(&atom.arguments);
        let (arguments, source) = (&self.instance.arguments, self.instance.body.first());
        self.tables
            .project(id, arguments, source.copied(), &mut self.writer);
        self.instance.next_unless_certain()
    }
}
