//! Turns formulas into rules with the same stable models.
//!
//! The result is linear in size, except that an atom repeated within one nested head may add a
//! logarithmic factor. A nested program that is tight or head-cycle-free stays so.

mod labels;
mod shift;

use std::cell::LazyCell;

use founded_loops::{Dependencies, Gate, Head, Implications, Signal, Source};
use founded_program::{Literal, Program, Provenance};

use labels::{Labels, Mode};

#[derive(Clone, Debug, Default)]
pub struct Lowering {
    rules_seen: usize,
}

impl Lowering {
    /// Replaces the asserted formulas by rules and hidden atoms. The rules and formulas added since
    /// the last call are one step: no atom of an earlier step becomes a head atom.
    pub fn lower(&mut self, program: &mut Program) {
        if !program.formulas.asserted.is_empty() {
            let implications = Implications::of_step(program, self.rules_seen);
            let graph = LazyCell::new(|| Dependencies::new(&implications));
            let mut labels = Labels::new(&implications, program);
            for (index, statement) in implications.statements().iter().enumerate() {
                if !matches!(statement.source, Source::Formula(_)) {
                    continue;
                }
                let origin = statement.source.origin(labels.program);
                let first = labels.program.rules.len();
                labels.program.rule_origins.begin(first, origin);
                let body = labels.conjunction(statement.body);
                if let Head::Nested(head) = statement.head {
                    nested(&mut labels, head, body, !graph.has_head_cycle(index));
                } else {
                    labels
                        .program
                        .rules
                        .add(implications.head_atoms(index), &body);
                }
            }
            program.formulas.asserted.clear();
            program.formula_origins = Provenance::default();
            program.set_origin(None);
        }
        self.rules_seen = program.rules.len();
    }
}

fn nested(labels: &mut Labels<'_>, head: Signal, mut body: Vec<Literal>, may_shift: bool) {
    if body.len() > 1 {
        let name = labels.fresh();
        labels.rule(&[name], &body);
        body = vec![name];
    }
    for conjunct in labels.flatten(head, Gate::And) {
        let is_compound = !labels.implications.is_negative(conjunct)
            && labels.circuit.atom(conjunct.node()).is_none();
        let first = labels.circuit.node_count();
        let shifted = (may_shift && is_compound)
            .then(|| shift::needs(labels.implications, &mut labels.circuit, conjunct));
        if let Some(needs) = shifted.flatten() {
            labels.count_uses(first, needs.iter().map(|&(_, need)| need));
            for (atom, need) in needs {
                let need = labels.test(need);
                labels.rule(&[atom.positive()], &[&body[..], &[need]].concat());
            }
            let fails = labels.test(!conjunct);
            labels.rule(&[], &[&body[..], &[fails]].concat());
        } else {
            let disjuncts = labels.flatten(conjunct, Gate::Or).into_iter();
            let head: Vec<Literal> = disjuncts
                .map(|disjunct| labels.label(disjunct, Mode::Both))
                .collect();
            labels.rule(&head, &body);
        }
    }
}
