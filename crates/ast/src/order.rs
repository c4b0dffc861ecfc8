//! Comparison and hashing by structure, without locations.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::{Depth, Field, Node, Result};

impl Node {
    /// By kind, and then by the attributes in their order.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        compare(self, other, Depth::default())
    }

    /// The same in every run.
    pub fn stable_hash(&self) -> Result<u64> {
        let mut hasher = FxHasher::default();
        hash(self, &mut hasher, Depth::default())?;
        Ok(hasher.finish())
    }
}

fn compare(left: &Node, right: &Node, depth: Depth) -> Result<Ordering> {
    if left.is(right) {
        return Ok(Ordering::Equal);
    }
    left.descend(depth, |left, depth| {
        let right = right.form();
        if left.kind() != right.kind() {
            return Ok(left.kind().cmp(&right.kind()));
        }
        for pair in left.fields().into_iter().zip(right.fields()) {
            let order = match pair {
                (Field::Number(left), Field::Number(right)) => left.cmp(right),
                (Field::Symbol(left), Field::Symbol(right)) => left.cmp(right),
                (Field::Text(left), Field::Text(right)) => left.cmp(right),
                (Field::Texts(left), Field::Texts(right)) => left.cmp(right),
                (left, right) => match left.children().zip(right.children()) {
                    Some((left, right)) => compare_lists(left, right, depth)?,
                    None => Ordering::Equal,
                },
            };
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    })
}

fn compare_lists(left: &[Node], right: &[Node], depth: Depth) -> Result<Ordering> {
    for (left, right) in left.iter().zip(right) {
        let order = compare(left, right, depth)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(left.len().cmp(&right.len()))
}

fn hash(node: &Node, hasher: &mut FxHasher, depth: Depth) -> Result<()> {
    node.descend(depth, |form, depth| {
        form.kind().hash(hasher);
        for field in form.fields() {
            match field {
                Field::Location(_) => {}
                Field::Number(number) => number.hash(hasher),
                Field::Symbol(symbol) => symbol.hash(hasher),
                Field::Text(text) => text.hash(hasher),
                Field::Texts(texts) => texts.hash(hasher),
                Field::Node(_) | Field::MaybeNode(_) | Field::Nodes(_) => {
                    let children = field.children().unwrap_or_default();
                    children.len().hash(hasher);
                    for child in children {
                        hash(child, hasher, depth)?;
                    }
                }
            }
        }
        Ok(())
    })
}
