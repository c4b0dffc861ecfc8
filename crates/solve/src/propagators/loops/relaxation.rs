//! Leads the tester to an unfounded set that relies on little of the candidate.
//!
//! The first set that it finds tends to use all that happens to be false, and its loop formula then
//! refutes few other candidates. So the tester solves again, and first decides each literal that
//! helped it the other way, the latest first. What it cannot give up is a minimal correction set
//! (Di Rosa, Giunchiglia and Maratea 2010).

use founded_cdcl::{Conflict, Literal, Propagator, Solver};

#[derive(Default)]
pub(super) struct Relaxation {
    /// Literals of the tester, each after the place of its cause on the search's trail.
    wanted: Vec<(usize, Literal)>,
    /// Sizes of the tester's trail, each with how many of the literals were assigned by then.
    progress: Vec<(usize, usize)>,
}

impl Relaxation {
    pub fn clear(&mut self) {
        self.wanted.clear();
        self.progress.clear();
    }

    /// The tester may assume `help`, because of the literal at `position` of the search's trail.
    pub fn add(&mut self, help: Literal, position: usize) {
        self.wanted.push((position, !help));
    }

    pub fn helps(&self) -> impl Iterator<Item = Literal> {
        self.wanted.iter().map(|entry| !entry.1)
    }

    pub fn sort(&mut self) {
        self.wanted
            .sort_unstable_by_key(|entry| (!entry.0, entry.1));
    }
}

impl Propagator for Relaxation {
    fn propagate(&mut self, _: &mut Solver, unchanged: usize) -> Result<(), Conflict> {
        while self.progress.pop_if(|entry| entry.0 > unchanged).is_some() {}
        Ok(())
    }

    fn makes_decisions(&self) -> bool {
        true
    }

    fn decide(&mut self, solver: &mut Solver, _: Literal) -> Result<Option<Literal>, Conflict> {
        let first = self.progress.last().map_or(0, |entry| entry.1);
        let rest = self.wanted[first..].iter();
        let next = first + rest.take_while(|one| solver.value(one.1).is_some()).count();
        if next > first {
            self.progress.push((solver.trail().len(), next));
        }
        Ok(self.wanted.get(next).map(|entry| entry.1))
    }
}

#[cfg(test)]
mod tests {
    use founded_cdcl::Answer;
    use founded_program::{Atom, Cancel};

    use super::super::tester::Tester;
    use super::super::{Component, ComponentRule, Condition};
    use super::*;
    use crate::Options;
    use crate::settings::EngineSettings;

    /// `y ; n.  y :- h.  n :- h.  h :- y, x.  h :- n, z.` with `x` and `z` false, in this order. A set
    /// that keeps `y` relies on `x`, and one that keeps `n` on `z`.
    #[test]
    fn a_set_gives_up_the_latest_literal() {
        for x_is_first in [true, false] {
            let mut outer = Solver::new();
            let [x, z] = [(); 2].map(|()| outer.add_variable().positive());
            let order = if x_is_first { [!x, !z] } else { [!z, !x] };
            assert_eq!(outer.solve(&order), Answer::Satisfiable);
            let rule = |head: &[u32], atom: Option<u32>, body: Literal| ComponentRule {
                is_choice: false,
                head: head.into(),
                outside: [].into(),
                body,
                bound: None,
                conditions: Box::new([(Literal::TRUE, atom), (body, None)].map(
                    |(literal, internal)| Condition {
                        literal,
                        weight: 1,
                        internal,
                    },
                )),
            };
            let (y, n, h, always) = (0, 1, 2, Literal::TRUE);
            let component = Component {
                atoms: Vec::from_iter((0..3).map(|index| (Atom::from_index(index), always))),
                rules: vec![
                    rule(&[y, n], None, always),
                    rule(&[y], Some(h), always),
                    rule(&[n], Some(h), always),
                    rule(&[h], Some(y), x),
                    rule(&[h], Some(n), z),
                ],
                ..Component::default()
            };
            let settings = EngineSettings::new(&Options::default(), &Cancel::default());
            let mut tester = Tester::new(&component, &outer, &settings);
            let mut is_member = vec![true; 3];
            let (answer, _) = tester.search(&component, &outer, None, &mut is_member);
            assert_eq!(answer, Answer::Satisfiable);
            tester.generalise(1000, &mut is_member);
            assert_eq!(is_member, [!x_is_first, x_is_first, true]);
        }
    }
}
