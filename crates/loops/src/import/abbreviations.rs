//! Finds the hidden atoms that stand for their bodies, and gives them those meanings.

use founded_program::graph::{Components, Lists};
use founded_program::{AtomName, HeadKind};

use super::Reader;
use crate::Gate;

impl Reader<'_> {
    pub(super) fn abbreviations(&mut self, in_formula_head: &[bool], abbreviates: &mut [bool]) {
        let program = self.program;
        for atom in program.atoms() {
            abbreviates[atom.index()] =
                program.name(atom) == AtomName::Hidden && !in_formula_head[atom.index()];
        }
        program
            .externals
            .iter()
            .for_each(|external| abbreviates[external.0.index()] = false);
        if !abbreviates.contains(&true) {
            return;
        }
        let (mut definitions, mut uses) = (Vec::new(), Vec::new());
        for (index, rule) in (0u32..).zip(program.rules.iter()) {
            match (rule.kind, rule.head) {
                (HeadKind::Disjunction, [head]) if abbreviates[head.index()] => {
                    definitions.push((head.index(), index));
                    let used = rule
                        .body
                        .literals()
                        .iter()
                        .map(|literal| literal.atom().index());
                    let used = used.filter(|&atom| abbreviates[atom]);
                    uses.extend(used.map(|atom| (head.index(), atom as u32)));
                }
                _ => rule
                    .head
                    .iter()
                    .for_each(|atom| abbreviates[atom.index()] = false),
            }
        }
        uses.retain(|&(head, atom)| abbreviates[head] && abbreviates[atom as usize]);
        let definitions = Lists::group(abbreviates.len(), definitions.iter().copied());
        let components = Components::new(&Lists::group(abbreviates.len(), uses.iter().copied()));
        for &(head, atom) in &uses {
            abbreviates[head] &= components.of[head] != components.of[atom as usize];
        }
        let mut order: Vec<usize> = (0..abbreviates.len()).filter(|&a| abbreviates[a]).collect();
        order.sort_unstable_by_key(|&atom| components.of[atom]);
        let mut bodies = Vec::new();
        for atom in order {
            let rules = definitions[atom].iter();
            bodies.clear();
            bodies.extend(rules.map(|&rule| self.body(program.rules.get(rule as usize).body)));
            self.implications.meanings[atom] = self.node(Gate::Or, &bodies);
        }
    }
}
