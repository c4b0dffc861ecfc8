//! The loop that runs a plan, with backjumping.

use std::ops::Range;

use founded_program::memory::GuardedVec;
use founded_program::{RowState, Symbol, SymbolView};
use founded_syntax::tree::Sign;

use super::detour::Detour;
use super::{Instantiator, Next};
use crate::functions::{apply, with_atoms};
use crate::marker::{end, unknown};
use crate::plan::{Action, NestedPlan, Plan, Scan, Step};
use crate::rule::{Atom, Status};
use crate::store::RelationId;
use crate::term::{Operation, Operator, Term};
use crate::writer::Phase;

impl Instantiator<'_, '_> {
    /// Calls `found` for each match, with its ground literals added to the instance's body.
    pub(super) fn join(&mut self, plan: &mut Plan, mut found: impl FnMut(&mut Self) -> Next) {
        let base = self.instance.body.len();
        let Plan { steps, nested, .. } = plan;
        let target = |next| match next {
            Next::All => plan.resume,
            Next::OtherResults => plan.settled,
            Next::None => 0,
        };
        // How many steps have matched.
        let mut depth = 0;
        'forward: while self.tick() {
            depth = match steps.get_mut(depth) {
                Some(step) => {
                    step.mark = self.instance.body.len();
                    if !self.first_match(step, nested) {
                        step.cause
                    } else if step.cursor.len() >= step.heavy
                        && let Some(detours) = &mut plan.detours
                        && let Detour::Taken(next) =
                            self.take_detour(detours, steps, depth, &mut found)
                    {
                        steps[depth].previous.min(next.map_or(depth, target))
                    } else {
                        depth += 1;
                        continue;
                    }
                }
                None => target(found(self)),
            };
            while let Some(step) = steps.get_mut(depth.wrapping_sub(1)) {
                self.instance.body.truncate(step.mark);
                if self.next_match(step, nested) {
                    continue 'forward;
                }
                depth = step.previous;
            }
            break;
        }
        self.instance.body.truncate(base);
    }

    #[inline(always)]
    fn first_match(&mut self, step: &mut Step, nested: &mut [NestedPlan]) -> bool {
        match &step.action {
            Action::Scan(scan) => {
                step.cursor = self.open_scan(scan, &step.window);
                self.scan(scan, &mut step.cursor)
            }
            Action::Lookup(sign, atom) => {
                self.set_arguments(&atom.arguments) && self.look_up(*sign, atom, &step.window)
            }
            Action::Compare(comparison, left, right) => {
                let Some(left) = self.evaluate(left) else {
                    return false;
                };
                let Some(right) = self.evaluate(right) else {
                    return false;
                };
                comparison.accepts(self.writer.program.symbols.compare(left, right))
                    || self.keep_failed()
            }
            Action::Assign(pattern, term) => self
                .evaluate(term)
                .is_some_and(|value| self.matches(pattern, value)),
            _ => self.first_rare_match(step, nested),
        }
    }

    fn first_rare_match(&mut self, step: &mut Step, nested: &mut [NestedPlan]) -> bool {
        match &mut step.action {
            Action::InRange(variable, interval) => {
                let range = self.interval(interval).unwrap_or_default();
                let value = self
                    .writer
                    .program
                    .symbols
                    .view(self.instance.values[*variable]);
                return matches!(value, SymbolView::Integer(value) if range.contains(&value.into()));
            }
            Action::Range(_, interval, rest) => *rest = self.interval(interval).unwrap_or_default(),
            Action::Call(_, call, values) => {
                *values = self.call(call).unwrap_or_default();
                step.cursor = 0..values.len();
            }
            Action::Values(index, _) => step.cursor = self.possible_values(&mut nested[*index]).0,
            Action::Occupants(index, _) => step.cursor = self.occupants(&mut nested[*index]),
            Action::Nested(index) => {
                step.cursor = self.answers(&mut nested[*index]);
                return self.next_rare_match(step, nested) || self.keep_failed();
            }
            _ => {
                self.instance.body.push(unknown());
                return true;
            }
        }
        self.next_rare_match(step, nested)
    }

    #[inline(always)]
    fn next_match(&mut self, step: &mut Step, nested: &[NestedPlan]) -> bool {
        match &step.action {
            Action::Scan(scan) => self.scan(scan, &mut step.cursor),
            _ => self.next_rare_match(step, nested),
        }
    }

    fn next_rare_match(&mut self, step: &mut Step, nested: &[NestedPlan]) -> bool {
        match &mut step.action {
            Action::Range(variable, _, rest) => rest.next().is_some_and(|value| {
                self.instance.values[*variable] = self.writer.program.symbols.integer(value as i64);
                true
            }),
            Action::Call(pattern, _, values) => {
                step.cursor.any(|at| self.matches(pattern, values[at]))
            }
            Action::Values(index, pattern) => step
                .cursor
                .any(|at| self.matches(pattern, nested[*index].values[at])),
            Action::Occupants(index, variables) => step.cursor.next().is_some_and(|at| {
                let values = nested[*index].summary.tuples.terms(at);
                for (&variable, &value) in variables.iter().zip(values) {
                    self.instance.values[variable] = value;
                }
                true
            }),
            Action::Nested(index) => step.cursor.any(|at| {
                let literal = nested[*index].answers[at];
                if literal != end() {
                    self.instance.body.guarded_push(literal);
                }
                literal == end()
            }),
            _ => false,
        }
    }

    fn call(&mut self, call: &Operation) -> Option<Vec<Symbol>> {
        let Operator::Call(name) = call.operator else {
            unreachable!("an interval is not planned as a call");
        };
        self.set_arguments(&call.operands).then_some(())?;
        let calls = self.calls.as_deref_mut();
        let values = with_atoms(
            calls,
            &mut self.tables.world,
            self.writer.program,
            |functions, symbols| apply(functions, symbols, name, &self.instance.arguments),
        );
        values
            .map_err(|fault| match fault.warning {
                Some(_) => self.meter.warn(Some(call.span), || *fault),
                None => self.meter.fail(Some(call.span), *fault),
            })
            .ok()
    }

    /// In a rule that is kept as written, a literal that fails becomes an atom without rules.
    #[inline(always)]
    fn keep_failed(&mut self) -> bool {
        if self.writer.is_kept {
            let atom = self.writer.hidden_atom();
            self.instance.body.push(atom.positive());
        }
        self.writer.is_kept
    }

    #[inline(always)]
    fn open_scan(&mut self, scan: &Scan, window: &Range<u32>) -> Range<usize> {
        let window = self.tables[scan.relation].table.clip(window);
        let Some(index) = scan.index else {
            return window.start as usize..window.end as usize;
        };
        self.find_rows(scan.relation, index, &scan.key, window)
    }

    /// The index's entries for the rows in the window that have the key's values.
    #[inline(always)]
    pub(super) fn find_rows(
        &mut self,
        id: RelationId,
        index: usize,
        key: &[Term],
        window: Range<u32>,
    ) -> Range<usize> {
        if !self.set_arguments(key) {
            return 0..0;
        }
        let relation = &mut self.tables[id];
        let (rows, symbols) = (&relation.table.rows, &self.writer.program.symbols);
        relation.indexes[index].find(&self.instance.arguments, window, rows, symbols)
    }

    #[inline(always)]
    fn scan(&mut self, scan: &Scan, cursor: &mut Range<usize>) -> bool {
        for at in cursor {
            let relation = &self.tables[scan.relation];
            let row = scan
                .index
                .map_or(at as u32, |index| relation.indexes[index].row(at));
            let arguments = relation.table.rows.arguments(row);
            for &(column, variable) in &scan.bindings {
                self.instance.values[variable] = arguments[column];
            }
            let state = relation.table.rows.state(row);
            if state != RowState::Fact && relation.table.is_dead(row)
                || !scan.patterns.is_empty() && !self.matches_row(scan, row)
            {
                continue;
            }
            if let RowState::Open(atom) = state {
                self.instance.body.push(atom.positive());
            }
            return true;
        }
        false
    }

    fn matches_row(&mut self, scan: &Scan, row: u32) -> bool {
        scan.patterns.iter().all(|(column, pattern)| {
            let value = self.tables[scan.relation].table.rows.arguments(row)[*column];
            self.matches(pattern, value)
        })
    }

    #[inline]
    pub(super) fn look_up(&mut self, sign: Sign, atom: &Atom, window: &Range<u32>) -> bool {
        let table = &self.tables[atom.relation].table;
        let found = match table.find(&self.instance.arguments) {
            Some(row) if !window.contains(&row) => return false,
            Some(row) => match table.rows.state(row) {
                RowState::Fact => return sign != Sign::Not,
                RowState::Open(_) if sign == Sign::Not && self.writer.skips_false_bodies() => {
                    return false;
                }
                RowState::Open(found) => found,
            },
            None if sign == Sign::Positive && !self.writer.is_kept => return false,
            None if sign == Sign::NotNot && self.writer.skips_false_bodies() => return false,
            None if self.writer.is_verbatim => {
                self.tables
                    .pending_atom(atom.relation, &self.instance.arguments, &mut self.writer)
            }
            None if atom.status == Status::Complete || self.writer.phase == Phase::Final => {
                return sign == Sign::Not;
            }
            None if self.writer.phase == Phase::Discovery => unknown().atom(),
            None => {
                self.tables
                    .pending_atom(atom.relation, &self.instance.arguments, &mut self.writer)
            }
        };
        let literal = match sign {
            Sign::Positive => found.positive(),
            Sign::Not => found.negative(),
            Sign::NotNot => self.writer.negate(found.negative()),
        };
        self.instance.body.push(literal);
        true
    }
}
