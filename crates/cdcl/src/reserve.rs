//! The variables that no conflict has touched yet, lowest first. In a large program these are nearly
//! all, and a set of bits orders them for a fraction of a heap's cost.

use crate::Variable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Reserve {
    words: Vec<u64>,
    /// A bit for each word that is not 0.
    summary: Vec<u64>,
    /// The summary is 0 before this place.
    first: usize,
}

impl Reserve {
    pub fn grow(&mut self, variables: usize) {
        if variables > 64 * self.words.len() {
            self.words.resize(variables.div_ceil(64), 0);
            self.summary.resize(self.words.len().div_ceil(64), 0);
        }
    }

    #[inline]
    pub fn insert(&mut self, variable: Variable) {
        let word = variable.index() / 64;
        self.words[word] |= 1 << (variable.index() % 64);
        self.summary[word / 64] |= 1 << (word % 64);
        self.first = self.first.min(word / 64);
    }

    /// The lowest member that `is_open` accepts. Those below it are removed.
    pub fn next(&mut self, is_open: impl Fn(Variable) -> bool) -> Option<Variable> {
        loop {
            let summary = self.summary.get_mut(self.first)?;
            if *summary == 0 {
                self.first += 1;
                continue;
            }
            let place = 64 * self.first + summary.trailing_zeros() as usize;
            let word = &mut self.words[place];
            while *word != 0 {
                let variable = Variable::from_index(64 * place + word.trailing_zeros() as usize);
                if is_open(variable) {
                    return Some(variable);
                }
                *word &= *word - 1;
            }
            *summary &= *summary - 1;
        }
    }
}
