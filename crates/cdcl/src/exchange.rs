//! Short learnt clauses passed between solvers that were copied from one another.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use founded_graph::Lists;

use crate::clauses::Status;
use crate::{Literal, Solver, Variable};

const MAXIMUM_GLUE: u32 = 3;
const MAXIMUM_SIZE: usize = 30;
/// Trading returns to the root, so it happens only once in this many conflicts.
const INTERVAL: u64 = 200;
/// A solver that does not read its mail, as while it enumerates, gets no more than this.
const UNREAD_BATCHES: usize = 256;

pub struct Exchange {
    /// Only variables below this mean the same to all.
    common_variables: usize,
    outgoing: Lists<Literal>,
    peers: Vec<SyncSender<Lists<Literal>>>,
    incoming: Receiver<Lists<Literal>>,
    last_trade: u64,
}

impl Exchange {
    /// Whatever a solver adds from now on must follow from the common constraints, or else be
    /// satisfiable by values for later variables alone.
    pub fn connect(solvers: usize, common_variables: usize) -> Vec<Self> {
        let (senders, receivers): (Vec<_>, Vec<_>) =
            (0..solvers).map(|_| sync_channel(UNREAD_BATCHES)).unzip();
        let exchange = |(index, incoming)| {
            let peers = [&senders[..index], &senders[index + 1..]].concat();
            Self {
                common_variables,
                outgoing: Lists::default(),
                peers,
                incoming,
                last_trade: 0,
            }
        };
        receivers.into_iter().enumerate().map(exchange).collect()
    }
}

/// A copy of a solver is connected to nothing.
#[derive(Default)]
pub(crate) struct Connection(Option<Exchange>);

impl Clone for Connection {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Connection {
    /// Whether the variable means the same to all solvers that this one is connected to.
    pub fn is_common(&self, variable: Variable) -> bool {
        let exchange = self.0.as_ref();
        exchange.is_none_or(|exchange| variable.index() < exchange.common_variables)
    }

    #[inline]
    pub fn offer(&mut self, clause: &[Literal], glue: u32) {
        if let Some(exchange) = &mut self.0
            && glue <= MAXIMUM_GLUE
            && clause.len() <= MAXIMUM_SIZE
            && clause
                .iter()
                .all(|literal| literal.variable().index() < exchange.common_variables)
        {
            exchange.outgoing.push(clause.iter().copied());
        }
    }

    #[inline]
    pub fn is_due(&self, conflicts: u64) -> bool {
        self.0
            .as_ref()
            .is_some_and(|exchange| conflicts >= exchange.last_trade + INTERVAL)
    }
}

impl Solver {
    pub fn set_exchange(&mut self, exchange: Option<Exchange>) {
        self.connection = Connection(exchange);
    }

    pub(crate) fn trade(&mut self) {
        let Some(exchange) = &mut self.connection.0 else {
            return;
        };
        exchange.last_trade = self.statistics.conflicts;
        let outgoing = std::mem::take(&mut exchange.outgoing);
        exchange
            .peers
            .iter()
            .filter(|_| !outgoing.is_empty())
            .for_each(|peer| _ = peer.try_send(outgoing.clone()));
        if self.search.floor > 0 {
            return;
        }
        for batch in exchange.incoming.try_iter().collect::<Vec<_>>() {
            self.return_to_root();
            for clause in batch.iter() {
                if !clause
                    .iter()
                    .any(|literal| self.simplification.is_eliminated(literal.variable()))
                {
                    self.insert_clause(clause, Status::learnt(MAXIMUM_GLUE));
                }
            }
            self.propagate_root();
        }
    }
}
