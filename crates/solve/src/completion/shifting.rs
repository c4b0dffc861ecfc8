//! Finds components that have a head cycle but are head-elementary-loop-free. Shifting keeps their
//! answer sets (Gebser, Lee and Lierler 2011), so they need no stability check.

use founded_loops::{Dependencies as LoopDependencies, Hidden, Implications, hef};
use founded_program::graph::{Components, Lists};
use founded_program::{Atom, AtomName, Body, HeadKind, Program};

use super::components::Dependencies;
use super::step::{Step, Truth};

/// The question is coNP-complete, so it gets only so many ticks for each rule.
const TICKS_PER_RULE: u64 = 200;
/// A larger component gets only the polynomial tests, as writing it down for a SAT solver costs
/// several times its completion.
const MOST_RULES_FOR_SAT: usize = 2000;

/// A component's rules, cut down to what its elementary loops depend on. Atoms are numbered within it.
#[derive(Default)]
struct Fragment {
    atoms: u32,
    heads: Lists<u32>,
    bodies: Lists<u32>,
    has_recursive_sum: bool,
}

impl Fragment {
    /// Rules with one head atom and one body atom form elementary loops wherever they form cycles.
    /// That is how a saturation looks, and it shows at little cost.
    fn has_plain_elementary_head_cycle(&self) -> bool {
        let rules = self.heads.iter().zip(self.bodies.iter());
        let edges = rules.filter_map(|rule| match rule {
            (&[head], &[body]) => Some((head as usize, body)),
            _ => None,
        });
        let parts = Components::new(&Lists::group(self.atoms as usize, edges));
        // By part, the last rule with a head atom in it, and that atom.
        let mut seen = vec![None; parts.sizes.len()];
        self.heads.iter().enumerate().any(|(rule, head)| {
            head.iter().any(|&atom| {
                let last = seen[parts.of[atom as usize] as usize].replace((rule, atom));
                last.is_some_and(|last| last.0 == rule && last.1 != atom)
            })
        })
    }

    fn program(&self) -> Program {
        let mut program = Program::default();
        let atoms = Vec::from_iter((0..self.atoms).map(|_| program.add_atom(AtomName::Hidden)));
        let (mut head, mut body) = (Vec::new(), Vec::new());
        for rule in self.heads.iter().zip(self.bodies.iter()) {
            head.clear();
            head.extend(rule.0.iter().map(|&atom| atoms[atom as usize]));
            body.clear();
            body.extend(rule.1.iter().map(|&atom| atoms[atom as usize].positive()));
            program.rules.add(&head, &body);
        }
        program
    }
}

impl Step<'_> {
    pub fn shift_hef_components(&self, dependencies: &mut Dependencies) {
        if !dependencies.has_head_cycle.contains(&true) {
            return;
        }
        for (component, fragment) in self.fragments(dependencies).iter().enumerate() {
            if fragment
                .as_ref()
                .is_some_and(|fragment| self.is_hef(fragment))
            {
                dependencies.has_head_cycle[component] = false;
            }
        }
    }

    /// False also if it is not known.
    fn is_hef(&self, fragment: &Fragment) -> bool {
        if fragment.has_recursive_sum || fragment.has_plain_elementary_head_cycle() {
            return false;
        }
        let implications = Implications::new(&fragment.program(), Hidden::Atoms);
        let ticks = match fragment.heads.len() {
            rules @ ..=MOST_RULES_FOR_SAT => TICKS_PER_RULE * rules as u64,
            _ => 0,
        };
        let is_hef = |part| {
            let witness = hef::witness_within(&implications, part, ticks, self.cancel);
            matches!(witness, Ok(None))
        };
        let parts = LoopDependencies::new(&implications);
        parts.components().iter().all(is_hef)
    }

    /// By component, if it has a head cycle.
    fn fragments(&self, dependencies: &Dependencies) -> Vec<Option<Box<Fragment>>> {
        let cycles = dependencies.has_head_cycle.iter();
        let mut fragments =
            Vec::from_iter(cycles.map(|cycle| cycle.then(Box::<Fragment>::default)));
        let mut places = self.states.with_value(0);
        for atom in self.atoms() {
            if let Some(Some(fragment)) =
                dependencies.component(atom).map(|one| &mut fragments[one])
            {
                places[atom.index()] = fragment.atoms;
                fragment.atoms += 1;
            }
        }
        let mut components = Vec::new();
        for &index in &self.live {
            let rule = self.program.rules.get(index as usize);
            components.clear();
            components.extend(
                rule.head
                    .iter()
                    .filter_map(|&atom| dependencies.component(atom))
                    .filter(|&component| dependencies.has_head_cycle[component]),
            );
            components.sort_unstable();
            components.dedup();
            for &component in &components {
                let Some(fragment) = &mut fragments[component] else {
                    continue;
                };
                let place = |atom: Atom| {
                    let is_inside = dependencies.component(atom) == Some(component)
                        && self.truth(atom) != Truth::Fact;
                    is_inside.then(|| places[atom.index()])
                };
                let head = rule.head.iter().copied().filter_map(place);
                let body = || rule.body.positive_atoms().filter_map(place);
                fragment.has_recursive_sum |=
                    matches!(rule.body, Body::Sum { .. }) && body().next().is_some();
                if rule.kind == HeadKind::Disjunction {
                    fragment.heads.push(head);
                    fragment.bodies.push(body());
                    continue;
                }
                for atom in head {
                    fragment.heads.push([atom]);
                    fragment.bodies.push(body());
                }
            }
        }
        fragments
    }
}
