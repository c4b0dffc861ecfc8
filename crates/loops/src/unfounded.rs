//! The minimal unfounded subsets of a candidate.
//!
//! Forward chaining proposes a set. In a normal, HCF or HEF program that set is always unfounded,
//! so stability needs no search there. The SAT core decides the other cases and finds further sets.

use founded_program::{Atom, Cancel};

use crate::closure::Closure;
use crate::sat::Sat;
use crate::support::{Worlds, failure, starred_statements};
use crate::{Cancelled, Candidate, Circuit, Gate, Signal, contains};

/// The candidate, and a subset in which some atoms have the given signals.
struct Subset<'a, F> {
    candidate: &'a Candidate<'a>,
    atoms: &'a [Atom],
    signal: F,
}

impl<F: Fn(usize) -> Signal> Worlds for Subset<'_, F> {
    fn here(&mut self, _: &mut Circuit, atom: Atom) -> Signal {
        self.atoms
            .binary_search(&atom)
            .map_or(Signal::TRUE, &self.signal)
    }

    fn there(&self, signal: Signal) -> Signal {
        Signal::constant(self.candidate.holds(signal))
    }

    fn may_differ(&self, signal: Signal) -> bool {
        self.candidate.holds(signal)
    }
}

/// The unfounded subsets of one region, as the models of a formula.
struct SubsetSearch<'a> {
    region: &'a [Atom],
    sat: Sat,
    removed: Vec<Signal>,
}

impl<'a> SubsetSearch<'a> {
    fn new(candidate: &Candidate<'_>, region: &'a [Atom], cancel: &Cancel) -> Self {
        let mut sat = Sat::new(cancel);
        let removed = sat.inputs(region.len());
        sat.require_any(&removed);
        let mut worlds = Subset {
            candidate,
            atoms: region,
            signal: |place: usize| !removed[place],
        };
        let statements = candidate.implications.statements_meeting(region);
        for (body, mut head) in starred_statements(
            candidate.implications,
            &statements,
            &mut sat.circuit,
            &mut worlds,
        ) {
            head.push(!body);
            sat.require_any(&head);
        }
        Self {
            region,
            sat,
            removed,
        }
    }

    fn forbid_supersets(&mut self, set: &[Atom]) {
        let places = set
            .iter()
            .filter_map(|atom| self.region.binary_search(atom).ok());
        self.sat
            .require_any(&Vec::from_iter(places.map(|place| !self.removed[place])));
    }

    fn subset_of(&mut self, set: &[Atom]) -> Result<Option<Vec<Atom>>, Cancelled> {
        let others = self
            .region
            .iter()
            .zip(&self.removed)
            .filter(|pair| !contains(set, *pair.0));
        let kept: Vec<Signal> = others.map(|pair| !*pair.1).collect();
        Ok(self
            .sat
            .solve(&kept)?
            .then(|| self.sat.chosen(self.region, &self.removed)))
    }
}

impl Candidate<'_> {
    /// Whether no statement supports the subset from outside. Unless the program has plain heads,
    /// the candidate must be a model.
    pub fn is_unfounded(&self, subset: &[Atom]) -> bool {
        let mut worlds = Subset {
            candidate: self,
            atoms: subset,
            signal: |_| Signal::FALSE,
        };
        failure(self.implications, subset, &mut Circuit::new(0), &mut worlds) == Signal::FALSE
    }

    /// Whether a rule supports the atom from a conjunction of other atoms and negations. Most atoms
    /// of a remainder have one, and it is found without a look at all their rules.
    fn has_evident_support(&self, atom: Atom) -> bool {
        let (implications, circuit) = (self.implications, self.implications.circuit());
        let is_external = |signal: &Signal| {
            implications.is_negative(*signal)
                || circuit
                    .atom(signal.node())
                    .is_some_and(|other| other != atom)
        };
        implications.statements_for(atom).any(|index| {
            let body = implications.statements()[index].body;
            let mut supports = false;
            if self.holds(body) {
                self.supported_by(index, |supported| supports |= supported == atom);
            }
            supports
                && (is_external(&body)
                    || circuit.gate(body.node()) == Gate::And
                        && circuit.operands(body.node()).iter().all(is_external))
        })
    }

    /// A minimal unfounded subset that forward chaining finds, and what R leaves of the region.
    fn propose(
        &self,
        region: &[Atom],
        cancel: &Cancel,
    ) -> Result<(Option<Vec<Atom>>, Vec<Atom>), Cancelled> {
        let closure = Closure::new(&self.fragment(region));
        let remainder = closure.remainder();
        let set = closure.minimal_remainder(cancel)?;
        Ok((
            (!set.is_empty() && self.is_unfounded(&set)).then_some(set),
            remainder,
        ))
    }

    /// Adds the minimal unfounded subsets of the region until `found` has `limit` sets.
    fn search(
        &self,
        region: &[Atom],
        limit: usize,
        found: &mut Vec<Vec<Atom>>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let (first, region) = self.propose(region, cancel)?;
        let settled = region.is_empty() || first.as_ref() == Some(&region);
        found.extend(first.clone());
        if settled || found.len() >= limit {
            return Ok(());
        }
        let mut search = SubsetSearch::new(self, &region, cancel);
        first.inspect(|set| search.forbid_supersets(set));
        while found.len() < limit {
            let Some(mut set) = search.subset_of(&region)? else {
                break;
            };
            let minimal = loop {
                if let (Some(minimal), _) = self.propose(&set, cancel)? {
                    search.forbid_supersets(&minimal);
                    break minimal;
                }
                search.forbid_supersets(&set);
                match search.subset_of(&set)? {
                    Some(smaller) => set = smaller,
                    None => break set,
                }
            };
            found.push(minimal);
        }
        Ok(())
    }

    /// Up to `limit` minimal nonempty unfounded subsets, sorted, from the remainder of
    /// [`Candidate::derive`]. A model is stable exactly if it has none.
    pub fn minimal_unfounded(
        &self,
        remainder: &[Atom],
        limit: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Atom>>, Cancelled> {
        let mut found = Vec::new();
        let mut regions = vec![remainder.to_vec()];
        if self.implications.has_plain_heads() {
            // Each set is a singleton, or lies in a bounding loop of what remains without those.
            let mut others = Vec::new();
            for &atom in remainder {
                Cancelled::check(cancel)?;
                if found.len() == limit {
                    return Ok(found);
                }
                match !self.has_evident_support(atom) && self.is_unfounded(&[atom]) {
                    true => found.push(vec![atom]),
                    false => others.push(atom),
                }
            }
            regions = self.bounding_loops(&others, cancel)?;
        }
        for region in regions {
            if found.len() < limit {
                self.search(&region, limit, &mut found, cancel)?;
            }
        }
        found.sort_unstable();
        Ok(found)
    }
}
