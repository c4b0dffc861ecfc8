//! The level ranking T* of Linke, Tompits and Woltran.
//!
//! An atom of a component of n atoms has a binary rank of ceil(log2 n) digits, and needs a rule
//! whose body holds on atoms of lower rank. Ranks are also made as low as they can be, so that each
//! answer set has one model.

use founded_loops::support::{Worlds, star};
use founded_loops::{Cancelled, Circuit, Dependencies, Signal};
use founded_program::{Atom, Cancel};
use rustc_hash::FxHashMap;

use crate::propositional::bodies;
use crate::{Propositional, Refusal, require_shiftable};

/// Least significant digit first.
type Ranks = FxHashMap<Atom, Vec<Signal>>;

/// The model without the atoms of the head's component that are not ranked below a limit.
struct Below<'a> {
    graph: &'a Dependencies<'a>,
    ranks: &'a Ranks,
    head: Atom,
    limit: &'a [Signal],
}

impl Worlds for Below<'_> {
    fn here(&mut self, target: &mut Circuit, atom: Atom) -> Signal {
        if atom == self.head {
            return Signal::FALSE;
        }
        let digits = self.ranks[&atom].iter().zip(self.limit);
        let less = digits.fold(Signal::FALSE, |less, (&own, &limit)| {
            let (smaller, not_larger) = (target.and([!own, limit]), target.or([!own, limit]));
            let tied = target.and([not_larger, less]);
            target.or([smaller, tied])
        });
        target.and([Signal::of_atom(atom), less])
    }

    fn may_differ(&self, signal: Signal) -> bool {
        self.graph.leads_back_to(signal, self.head)
    }
}

fn predecessor(circuit: &mut Circuit, rank: &[Signal]) -> Vec<Signal> {
    let mut borrow = Signal::TRUE;
    let digits = rank.iter().map(|&digit| {
        let stays = circuit.and([digit, !borrow]);
        borrow = circuit.and([!digit, borrow]);
        circuit.or([stays, borrow])
    });
    digits.collect()
}

impl Propositional {
    pub fn ranking(graph: &Dependencies<'_>, cancel: &Cancel) -> Result<Self, Refusal> {
        require_shiftable(graph, cancel)?;
        let implications = graph.implications();
        let mut result = Self::of_statements(implications, |_| true);
        let mut ranks = Ranks::default();
        for component in graph.components() {
            let width = component.atoms.len().next_power_of_two().ilog2() as usize;
            for atom in component.atoms {
                let rank: Vec<Signal> = (0..width).map(|_| result.circuit.input()).collect();
                result.digits.extend(
                    rank.iter()
                        .enumerate()
                        .map(|(place, &digit)| (digit, atom, place)),
                );
                ranks.insert(atom, rank);
            }
        }
        for head in implications.atoms() {
            Cancelled::check(cancel)?;
            let (needs, bodies) = (result.needs(implications, head), bodies(implications, head));
            let support_below = |result: &mut Self, limit: &[Signal]| {
                let mut worlds = Below {
                    graph,
                    ranks: &ranks,
                    head,
                    limit,
                };
                let ranked = star(implications, &bodies, &mut result.circuit, &mut worlds);
                result.support(&ranked, &needs)
            };
            let rank = ranks.get(&head).map_or(&[][..], Vec::as_slice);
            let supported = support_below(&mut result, rank);
            result.assert(Signal::of_atom(head), supported);
            if !rank.is_empty() {
                let lower = predecessor(&mut result.circuit, rank);
                let sooner = support_below(&mut result, &lower);
                let is_raised = result.circuit.or(rank.iter().copied());
                let is_least = result.circuit.and([Signal::of_atom(head), !sooner]);
                result.assert(is_raised, is_least);
            }
        }
        Ok(result)
    }
}
