//! A set of places on the trail, from which the latest is taken first.
//!
//! Bits are faster here than a heap, since most places are inserted several times.

#[derive(Clone, Debug, Default)]
pub(crate) struct Frontier {
    first: u32,
    /// One bit for each place from `first` on.
    words: Vec<u64>,
    size: usize,
}

impl Frontier {
    /// Empties it, and makes room for the places from `first` to `last`.
    pub fn reset(&mut self, first: u32, last: u32) {
        (self.first, self.size) = (first, 0);
        self.words.clear();
        self.words.resize((last - first) as usize / 64 + 1, 0);
    }

    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    /// The place must not come after the one that was last taken.
    #[inline]
    pub fn insert(&mut self, place: u32) {
        let offset = place - self.first;
        let (word, bit) = (&mut self.words[offset as usize / 64], 1 << (offset % 64));
        self.size += usize::from(*word & bit == 0);
        *word |= bit;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        while self.words.pop_if(|word| *word == 0).is_some() {}
        let word = self.words.last_mut()?;
        let bit = word.ilog2();
        *word ^= 1 << bit;
        self.size -= 1;
        Some(self.first + 64 * (self.words.len() as u32 - 1) + bit)
    }
}
