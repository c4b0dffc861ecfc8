//! A value for each atom that a step may change. Most steps change only their own atoms, and must
//! not pay for the earlier ones.

use std::ops::{Index, IndexMut};

/// It is indexed by atom. The atoms before the first share one value, which can only be read.
pub(super) struct Window<T> {
    pub first: usize,
    pub items: Vec<T>,
    pub earlier: T,
}

impl<T> Window<T> {
    /// One for the same atoms, with one value for all.
    pub fn with_value<U: Copy>(&self, value: U) -> Window<U> {
        Window {
            first: self.first,
            items: vec![value; self.items.len()],
            earlier: value,
        }
    }
}

impl<T> Index<usize> for Window<T> {
    type Output = T;

    #[inline]
    fn index(&self, atom: usize) -> &T {
        let item = self.items.get(atom.wrapping_sub(self.first));
        item.unwrap_or(&self.earlier)
    }
}

impl<T> IndexMut<usize> for Window<T> {
    #[inline]
    fn index_mut(&mut self, atom: usize) -> &mut T {
        &mut self.items[atom - self.first]
    }
}
