//! Writes the instances of directives.

use founded_program::memory::{GuardedVec, MakeRoom};
use founded_program::{
    Cost, Edge, ExternalValue, Heuristic, Literal, Modifier, RowState, ShownTerm, Symbol,
    SymbolView,
};

use super::{Instantiator, Next};
use crate::arithmetic;
use crate::marker::end;
use crate::rule::{Head, HeadKind};
use crate::world::Reported;

impl Instantiator<'_, '_> {
    /// `None` if the instance is dropped.
    pub(super) fn emit_directive(&mut self, head: &Head) -> Option<Next> {
        self.set_arguments(&head.terms).then_some(())?;
        match head.kind {
            HeadKind::Cost => self.emit_cost()?,
            HeadKind::Show => drop(
                self.tables
                    .world
                    .shown_terms
                    .add(&self.instance.arguments, &self.instance.body),
            ),
            HeadKind::Edge => {
                let [from, to] =
                    [0, 1].map(|side| self.tables.world.node(self.instance.arguments[side]));
                let condition = self.instance.copy_body();
                self.writer.program.edges.guarded_push(Edge {
                    from,
                    to,
                    condition,
                });
            }
            HeadKind::Heuristic => self.emit_heuristic(head)?,
            HeadKind::Project => {
                let state = self.head_state(head)?;
                let program = &mut self.writer.program;
                let atoms = program.projection.get_or_insert_default();
                match state {
                    RowState::Fact => program.projected_facts += 1,
                    RowState::Open(atom) => atoms.guarded_push(atom),
                }
                return Some(Next::OtherResults);
            }
            _ => return self.emit_external(head).map(|()| Next::OtherResults),
        }
        Some(self.instance.next_unless_certain())
    }

    fn head_state(&mut self, head: &Head) -> Option<RowState> {
        self.set_arguments(&head.atoms[0].arguments).then_some(())?;
        self.state(head.atoms[0].relation)
    }

    fn open_head_atom(&mut self, head: &Head) -> Option<founded_program::Atom> {
        match self.head_state(head)? {
            RowState::Fact => None,
            RowState::Open(atom) => Some(atom),
        }
    }

    fn integer_argument(&mut self, index: usize, what: &str) -> Option<i64> {
        let value = self.instance.arguments[index];
        let integer = arithmetic::integer(value, &self.writer.program.symbols);
        integer
            .map_err(|_| {
                self.meter.ignore(
                    None,
                    what,
                    value,
                    "an integer",
                    &self.writer.program.symbols,
                )
            })
            .ok()
    }

    fn keyword<T: Copy>(
        &mut self,
        value: Symbol,
        what: &str,
        all: &[T],
        spell: fn(T) -> &'static str,
    ) -> Option<T> {
        if let SymbolView::Function {
            name,
            negated: false,
            arguments: [],
        } = self.writer.program.symbols.view(value)
            && let Some(&found) = all
                .iter()
                .find(|&&one| spell(one) == self.writer.program.symbols.text(name))
        {
            return Some(found);
        }
        let words: Vec<_> = all.iter().map(|&one| spell(one)).collect();
        let expected = format!("one of {}", words.join(", "));
        let symbols = &self.writer.program.symbols;
        self.meter.ignore(None, what, value, &expected, symbols);
        None
    }

    fn emit_cost(&mut self) -> Option<()> {
        let weight = self.integer_argument(0, "tuple")?;
        let priority = self.integer_argument(1, "tuple")?;
        if self
            .tables
            .world
            .costs
            .add(&self.instance.arguments, &self.instance.body)
        {
            self.tables.world.costs.totals.make_room(1);
            let total = self.tables.world.costs.totals.entry(priority).or_default();
            match weight
                .checked_abs()
                .and_then(|size| total.checked_add(size))
            {
                Some(sum) => *total = sum,
                None => self.meter.overflow(&self.writer.program.symbols),
            }
        }
        Some(())
    }

    fn emit_external(&mut self, head: &Head) -> Option<()> {
        use ExternalValue::*;
        let value = match self.instance.arguments.first() {
            Some(&value) => self.keyword(
                value,
                "#external",
                &[True, False, Free, Released],
                ExternalValue::keyword,
            )?,
            None => False,
        };
        let relation = head.atoms[0].relation;
        self.set_arguments(&head.atoms[0].arguments).then_some(())?;
        let (atom, is_new) = match self.writer.is_verbatim {
            true => (self.reference(relation)?, true),
            false => self.open_row(relation)?,
        };
        if self.tables.world.flags.note_external(atom, is_new) {
            self.writer.program.externals.push((atom, value));
        }
        Some(())
    }

    fn emit_heuristic(&mut self, head: &Head) -> Option<()> {
        use Modifier::*;
        let bias = self.integer_argument(0, "#heuristic")?;
        let priority = u64::try_from(self.integer_argument(1, "#heuristic")?);
        let priority = priority.map_err(|_| {
            self.meter.ignore(
                None,
                "#heuristic",
                self.instance.arguments[1],
                "0 or more",
                &self.writer.program.symbols,
            )
        });
        let modifiers = [Level, Sign, Factor, Init, True, False];
        let modifier = self.keyword(
            self.instance.arguments[2],
            "#heuristic",
            &modifiers,
            Modifier::keyword,
        )?;
        let atom = self.open_head_atom(head)?;
        let mut condition = self.instance.copy_body();
        // Rewriting put the atom into the body, to bind its variables.
        if let Some(place) = condition
            .iter()
            .position(|&literal| literal == atom.positive())
        {
            condition.remove(place);
        }
        self.writer.program.heuristics.guarded_push(Heuristic {
            atom,
            modifier,
            bias,
            priority: priority.ok()?,
            condition,
        });
        Some(())
    }

    /// Adds the costs and shown terms, now that all their conditions are known.
    pub(super) fn report_directives(&mut self) {
        self.writer.is_cyclic = false;
        let mut costs = std::mem::take(&mut self.tables.world.costs);
        self.report_tuples(&mut costs, |program, terms, literal| {
            let integer = |index| arithmetic::integer(terms[index], &program.symbols).unwrap_or(0);
            program.costs.guarded_push(Cost {
                weight: integer(0),
                priority: integer(1),
                literal,
            });
        });
        self.tables.world.costs = costs;
        let mut shown = std::mem::take(&mut self.tables.world.shown_terms);
        self.report_tuples(&mut shown, |program, terms, condition| {
            let term = terms[0];
            program
                .shown_terms
                .guarded_push(ShownTerm { term, condition });
        });
        self.tables.world.shown_terms = shown;
    }

    /// An old tuple is reported again for the cases that its old condition does not cover.
    fn report_tuples(
        &mut self,
        reported: &mut Reported,
        mut report: impl FnMut(&mut founded_program::Program, &[Symbol], Option<Literal>),
    ) {
        let Reported {
            tuples,
            conditions,
            changed,
            ..
        } = reported;
        let mut alternatives = Vec::new();
        for tuple in changed.drain(..).chain(conditions.len()..tuples.len()) {
            let old = conditions.get(tuple).copied();
            if old == Some(None) || !self.tick() {
                continue;
            }
            alternatives.clear();
            tuples.write_conditions(tuple, &mut alternatives);
            let new = (!tuples.is_fact(tuple)).then(|| self.writer.any_of(&alternatives));
            let Some(Some(old)) = old else {
                conditions.guarded_push(new);
                report(self.writer.program, tuples.terms(tuple), new);
                continue;
            };
            let added = new.map_or(!old, |new| self.writer.all_of(&[new, !old]));
            report(self.writer.program, tuples.terms(tuple), Some(added));
            conditions[tuple] = new.map(|new| self.writer.any_of(&[new, end(), old, end()]));
        }
        tuples.forget_conditions();
    }
}
