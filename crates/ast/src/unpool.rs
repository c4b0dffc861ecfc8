//! The trees without pools that a tree stands for, in clingo's order.

use crate::{Depth, Error, Field, FieldMut, Form, Kind, Node, Result};

/// The most nodes that one call makes room for. More would take gigabytes.
pub(crate) const LIMIT: usize = 1 << 25;

/// `None` for a part without pools, which is shared and not copied.
type Alternatives<T> = Option<Vec<T>>;

impl Node {
    /// At a conditional literal, the flags choose between its literal and its condition. At any
    /// other node, `other` stands for all pools.
    pub fn unpool(&self, other: bool, condition: bool) -> Result<Vec<Self>> {
        let (mut unpooler, depth) = (Unpooler { room: LIMIT }, Depth::default());
        let alternatives = match self.kind() {
            Kind::ConditionalLiteral => unpooler.attributes(self, depth, |key| match key {
                "condition" => condition,
                _ => other,
            })?,
            _ if other => unpooler.node(self, depth)?,
            _ => None,
        };
        Ok(or_itself(alternatives, self))
    }
}

fn or_itself(alternatives: Alternatives<Node>, node: &Node) -> Vec<Node> {
    alternatives.unwrap_or_else(|| vec![node.clone()])
}

struct Unpooler {
    room: usize,
}

impl Unpooler {
    /// Accounts for so many lists of this length.
    fn spend(&mut self, count: usize, length: usize) -> Result<()> {
        let room = self.room.checked_sub(count.saturating_mul(length));
        self.room = room.ok_or(Error::TooManyCombinations)?;
        Ok(())
    }

    fn node(&mut self, node: &Node, depth: Depth) -> Result<Alternatives<Node>> {
        if node.kind() != Kind::Pool {
            return self.attributes(node, depth, |_| true);
        }
        node.descend(depth, |form, depth| {
            let Form::Pool { arguments, .. } = form else {
                unreachable!("it is a pool");
            };
            let chained = self.chain(arguments, |this, term| this.node(term, depth))?;
            Ok(Some(chained.unwrap_or_else(|| arguments.clone())))
        })
    }

    /// One node for each combination of the alternatives of the chosen attributes.
    fn attributes(
        &mut self,
        node: &Node,
        depth: Depth,
        is_chosen: impl Fn(&str) -> bool,
    ) -> Result<Alternatives<Node>> {
        node.descend(depth, |form, depth| {
            let (kind, mut factors) = (form.kind(), Vec::new());
            for (place, (field, &key)) in form.fields().into_iter().zip(kind.keys()).enumerate() {
                if is_chosen(key)
                    && let Some(lists) = self.field(kind, key, field, depth)?
                {
                    // Earlier factors change more slowly, and the body is the slowest.
                    let rank = if key == "body" { 0 } else { factors.len() };
                    factors.insert(rank, (place, lists));
                }
            }
            if factors.is_empty() {
                return Ok(None);
            }
            let mut forms = vec![form.clone()];
            let width = form.fields().into_iter().filter_map(Field::children);
            let width = 1 + width.map(<[_]>::len).sum::<usize>();
            for (place, lists) in factors {
                let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
                self.spend(forms.len().saturating_mul(lists.len()), width + longest)?;
                forms = forms
                    .iter()
                    .flat_map(|form| lists.iter().map(move |list| with(form, place, list)))
                    .collect();
            }
            Ok(Some(forms.into_iter().map(Node::from).collect()))
        })
    }

    /// The lists of children that an attribute can have.
    fn field(
        &mut self,
        kind: Kind,
        key: &str,
        field: Field<'_>,
        depth: Depth,
    ) -> Result<Alternatives<Vec<Node>>> {
        let Some(children) = field.children() else {
            return Ok(None);
        };
        if key == "body" || kind == Kind::Disjunction {
            // A pool in a condition makes further literals, and any other makes further statements.
            let split = self.chain(children, |this, child| match child.kind() {
                Kind::ConditionalLiteral => this.attributes(child, depth, |key| key == "condition"),
                _ => Ok(None),
            })?;
            let lists = self.product(split.as_deref().unwrap_or(children), depth)?;
            Ok(lists.or(split.map(|list| vec![list])))
        } else if key == "elements" {
            let list = self.chain(children, |this, child| this.node(child, depth))?;
            Ok(list.map(|list| vec![list]))
        } else {
            self.product(children, depth)
        }
    }

    /// The list with each node replaced by all its alternatives.
    fn chain(
        &mut self,
        nodes: &[Node],
        mut unpool: impl FnMut(&mut Self, &Node) -> Result<Alternatives<Node>>,
    ) -> Result<Option<Vec<Node>>> {
        let mut list: Option<Vec<Node>> = None;
        for (place, node) in nodes.iter().enumerate() {
            match (unpool(self, node)?, &mut list) {
                (None, None) => {}
                (None, Some(list)) => list.push(node.clone()),
                (Some(alternatives), list) => {
                    self.spend(1, alternatives.len())?;
                    let list = list.get_or_insert_with(|| nodes[..place].to_vec());
                    list.extend(alternatives);
                }
            }
        }
        Ok(list)
    }

    /// Every list that takes one alternative of each node.
    fn product(&mut self, nodes: &[Node], depth: Depth) -> Result<Alternatives<Vec<Node>>> {
        let mut lists: Alternatives<Vec<Node>> = None;
        for (place, node) in nodes.iter().enumerate() {
            let Some(alternatives) = self.node(node, depth)? else {
                continue;
            };
            let lists = lists.get_or_insert_with(|| vec![nodes.to_vec()]);
            let Some((first, others)) = alternatives.split_first() else {
                lists.clear();
                continue;
            };
            self.spend(lists.len().saturating_mul(others.len()), nodes.len())?;
            // The lists so far take the first alternative, and their variants follow them all.
            for index in 0..lists.len() {
                lists[index][place] = first.clone();
                for other in others {
                    let mut variant = lists[index].clone();
                    variant[place] = other.clone();
                    lists.push(variant);
                }
            }
        }
        Ok(lists)
    }
}

/// The form with other children in one attribute.
fn with(form: &Form, place: usize, children: &[Node]) -> Form {
    let mut form = form.clone();
    match form.fields_mut().swap_remove(place) {
        FieldMut::Nodes(nodes) => *nodes = children.to_vec(),
        single => single.children().clone_from_slice(children),
    }
    form
}
