//! A weight constraint as the clauses of its decision diagram.
//!
//! The node for a place and a slack stands for "the false terms from this place on weigh at most the
//! slack". It works on the proof's own literals, so that the writer knows which nodes are new.

use rustc_hash::FxHashMap;

use crate::database::{Database, FALSE, Literal, TRUE, Term};
use crate::{Fault, require};

/// For one step, which could otherwise ask for exponentially many.
const MOST_NODES: usize = 1 << 20;

/// By its variable's positive literal and its two branches.
pub(crate) type Nodes = FxHashMap<[Literal; 3], Literal>;

pub(crate) struct Diagram<'a> {
    pub database: &'a mut Database,
    /// The database's literal for each variable of the proof.
    pub names: &'a mut Vec<Literal>,
    pub nodes: &'a mut Nodes,
}

impl Diagram<'_> {
    fn meaning(&self, literal: Literal) -> Literal {
        self.names[literal.index() / 2].negated_if(literal.0 & 1 == 1)
    }

    fn add_clause(&mut self, clause: &[Literal]) {
        let clause = clause.iter().map(|&literal| self.meaning(literal));
        self.database.add_clause(clause.collect());
    }

    /// Adds "the false terms weigh at most `slack`", which the database must say already.
    pub fn add(&mut self, terms: &[Term], slack: i128) -> Result<(), Fault> {
        let is_normal = slack >= 0 && terms.iter().all(|term| term.1 > 0);
        require(is_normal, "a weight is not positive, or the slack negative")?;
        let mut rest: i128 = terms.iter().map(|term| term.1).sum();
        let meant = Vec::from_iter(terms.iter().map(|term| (self.meaning(term.0), term.1)));
        require(
            self.database.implies_constraint(&meant, rest - slack),
            "no weight constraint implies it",
        )?;

        // Before each term and after the last, the slacks that leave the constraint open.
        let mut layers = vec![Vec::from_iter((slack < rest).then_some(slack))];
        let mut size = 0;
        for (place, &(_, weight)) in terms.iter().enumerate() {
            rest -= weight;
            let next = layers[place].iter().flat_map(|&one| [one, one - weight]);
            let mut next = Vec::from_iter(next.filter(|slack| (0..rest).contains(slack)));
            next.sort_unstable();
            next.dedup();
            size += next.len();
            require(size <= MOST_NODES, "the diagram is too large")?;
            layers.push(next);
        }

        let mut below: Vec<Literal> = Vec::new();
        for (place, &(literal, weight)) in terms.iter().enumerate().rev() {
            let branch = |slack: i128| match layers[place + 1].binary_search(&slack) {
                Ok(found) => below[found],
                Err(_) => TRUE.negated_if(slack < 0),
            };
            let node = |&slack: &i128| self.node(literal, branch(slack), branch(slack - weight));
            below = layers[place].iter().map(node).collect();
        }
        below.iter().for_each(|&root| self.add_clause(&[root]));
        Ok(())
    }

    /// A literal for "`low`, or `literal` and `high`". `low` has less slack, so it implies `high`.
    fn node(&mut self, literal: Literal, high: Literal, low: Literal) -> Literal {
        if high == low {
            return high;
        }
        if [high, low] == [TRUE, FALSE] {
            return literal;
        }
        if literal.0 & 1 == 1 {
            return !self.node(!literal, !low, !high);
        }
        if let Some(&node) = self.nodes.get(&[literal, high, low]) {
            return node;
        }
        let node = Literal(u32::try_from(2 * self.names.len()).expect("too many variables"));
        self.names.push(self.database.add_variable());
        self.nodes.insert([literal, high, low], node);
        self.add_clause(&[!node, high]);
        self.add_clause(&[!node, literal, low]);
        self.add_clause(&[node, !low]);
        self.add_clause(&[node, !literal, !high]);
        node
    }
}
