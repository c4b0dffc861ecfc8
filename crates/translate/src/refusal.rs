//! Why a translation does not apply to a program.

use founded_loops::{Cancelled, Class, Cone, Dependencies, Gate, HeadCycle, Implications, hef};
use founded_program::{Atom, Cancel};

#[derive(Clone, Debug)]
pub enum Refusal {
    /// The statement has an implication inside its head or body.
    Formula {
        statement: usize,
    },
    /// A nested program is not head-cycle-free.
    HeadCycle {
        cycle: HeadCycle,
        atoms: Vec<Atom>,
    },
    /// A disjunctive program is not head-elementary-loop-free.
    ElementaryLoop(hef::Witness),
    /// Elementary loops are not defined for the program's class.
    NotCanonical,
    TooManySets,
    TooLarge,
    Cancelled,
}

impl From<Cancelled> for Refusal {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

pub(crate) fn require_nested(implications: &Implications) -> Result<(), Refusal> {
    if implications.class() != Class::Formula {
        return Ok(());
    }
    let circuit = implications.circuit();
    let has_implication = |&statement: &usize| {
        let mut roots = vec![implications.statements()[statement].body];
        roots.extend(founded_loops::support::disjuncts(implications, statement));
        Cone::whole(circuit, &roots)
            .nodes()
            .any(|node| circuit.gate(node) == Gate::Implies)
    };
    let statement = (0..implications.statements().len()).find(has_implication);
    statement.map_or(Ok(()), |statement| Err(Refusal::Formula { statement }))
}

/// Accepts the programs for which shifting and ranking are sound: HCF nested ones and HEF ones.
pub fn require_shiftable(graph: &Dependencies<'_>, cancel: &Cancel) -> Result<(), Refusal> {
    let implications = graph.implications();
    require_nested(implications)?;
    for component in graph.components() {
        if let (Some(cycle), false) = (component.head_cycle, implications.is_canonical()) {
            let atoms = graph.loop_through(cycle.atoms);
            return Err(Refusal::HeadCycle { cycle, atoms });
        }
        if let Some(witness) = hef::witness(implications, &component, cancel)? {
            return Err(Refusal::ElementaryLoop(witness));
        }
    }
    Ok(())
}
