//! A shared node that can be edited, and the one way to recurse on it.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use smallvec::SmallVec;

use crate::{Error, Form, Kind, Result};

/// A clone is the same node. A walk locks each node on its path for reading, so nobody may edit a
/// tree meanwhile. Python's global lock ensures that, as long as no walk calls Python code.
#[derive(Clone)]
pub struct Node(Arc<Cell>);

struct Cell(RwLock<Form>);

/// How many nodes lie above one in a walk.
#[derive(Clone, Copy, Default)]
pub struct Depth(u32);

impl Depth {
    /// Far above the height of any tree from the parser. It also ends the walk of a cycle.
    pub const LIMIT: u32 = 10_000;
}

/// More stack than one level of any walk needs.
const STACK_RESERVE: usize = 64 << 10;
const STACK_SEGMENT: usize = 1 << 20;

impl From<Form> for Node {
    fn from(form: Form) -> Self {
        Self(Arc::new(Cell(RwLock::new(form))))
    }
}

impl Node {
    pub fn form(&self) -> RwLockReadGuard<'_, Form> {
        self.0.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn form_mut(&self) -> RwLockWriteGuard<'_, Form> {
        self.0.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn kind(&self) -> Kind {
        self.form().kind()
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// One step of a walk, which gets the depth of the children and enough stack.
    pub fn descend<T, E: From<Error>>(
        &self,
        depth: Depth,
        step: impl FnOnce(&Form, Depth) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        if depth.0 >= Depth::LIMIT {
            return Err(Error::TooDeep.into());
        }
        let below = Depth(depth.0 + 1);
        stacker::maybe_grow(STACK_RESERVE, STACK_SEGMENT, || step(&self.form(), below))
    }

    pub fn deep_copy(&self) -> Result<Self> {
        self.copy_at(Depth::default())
    }

    fn copy_at(&self, depth: Depth) -> Result<Self> {
        self.descend(depth, |form, depth| {
            let mut copy = form.clone();
            for field in copy.fields_mut() {
                for child in field.children() {
                    *child = child.copy_at(depth)?;
                }
            }
            Ok(copy.into())
        })
    }
}

impl Cell {
    fn give_up_children(&mut self, heirs: &mut SmallVec<[Node; 16]>) {
        let form = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(form, Form::LEAF).hand_over_children(heirs);
    }
}

impl Drop for Cell {
    /// Empties each node that dies with this one, so that the drops do not nest.
    fn drop(&mut self) {
        if let Ok(Form::BooleanConstant { .. }) = self.0.get_mut() {
            return;
        }
        let mut dying = SmallVec::new();
        self.give_up_children(&mut dying);
        while let Some(node) = dying.pop() {
            if let Some(mut cell) = Arc::into_inner(node.0) {
                cell.give_up_children(&mut dying);
            }
        }
    }
}
