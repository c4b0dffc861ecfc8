//! What a few rows tell about all of a relation.

use founded_program::{Symbol, Symbols};

use super::{KeyPart, Relation, Table, mix, pack};

/// The most samples that a relation keeps.
const KEPT: usize = 32;
/// The rows that a test is tried on.
const TESTED_ROWS: u32 = 64;

#[derive(Debug)]
pub(super) struct Sample {
    key: Vec<KeyPart>,
    constants: Vec<Option<Symbol>>,
    /// The size of the relation when it was taken.
    rows: u32,
    matches: Matches,
}

/// How many rows one value of a key has. The two differ where a few values have most of the rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matches {
    /// For a value that a join asks for.
    pub expected: f64,
    /// The mean over the distinct values.
    pub typical: f64,
}

impl Matches {
    pub fn even(rows: f64) -> Self {
        Self {
            expected: rows,
            typical: rows,
        }
    }
}

fn random_row(index: u32, count: u32) -> u32 {
    (mix(mix(u64::from(index))) % u64::from(count)) as u32
}

/// The share of rows whose value in the column passes. `None` for a small table.
pub(crate) fn share(table: &Table, column: usize, passes: impl Fn(Symbol) -> bool) -> Option<f64> {
    (table.len() > 4 * TESTED_ROWS).then(|| {
        let rows = (0..TESTED_ROWS).map(|index| random_row(index, table.len()));
        let passing = rows.filter(|&row| passes(table.rows.arguments(row)[column]));
        (passing.count() as f64).max(0.5) / f64::from(TESTED_ROWS)
    })
}

fn matches(
    table: &Table,
    key: &[KeyPart],
    constants: &[Option<Symbol>],
    symbols: &Symbols,
) -> Matches {
    let count = table.len();
    let size = 32 + 3 * count.isqrt();
    let mut rows: Vec<u32> = if size >= count {
        (0..count).collect()
    } else {
        (0..size).map(|index| random_row(index, count)).collect()
    };
    rows.sort_unstable();
    rows.dedup();
    let mut values = Vec::new();
    let keys = rows.iter().filter_map(|&row| {
        let has_key = KeyPart::extract(key, table.rows.arguments(row), symbols, &mut values);
        let mut pairs = constants.iter().zip(&values);
        let fits = pairs.all(|(constant, value)| constant.is_none_or(|one| one == *value));
        (has_key && fits).then(|| pack(&values))
    });
    let mut keys: Vec<u64> = keys.collect();
    keys.sort_unstable();
    let scale = f64::from(count) / rows.len().max(1) as f64;
    let fitting = scale * keys.len() as f64;
    if constants.iter().all(Option::is_some) {
        return Matches::even(fitting.max(scale / 2.0).max(1.0));
    }
    let runs = || keys.chunk_by(|a, b| a == b).map(<[u64]>::len);
    let pairs = |count: usize| (count * count.saturating_sub(1)) as f64;
    let collisions: f64 = runs().map(pairs).sum();
    let of_a_row = 1.0 + (fitting - 1.0).max(0.0) * collisions / pairs(keys.len()).max(1.0);
    // A key that is seen once stands for several (Charikar et al. 2000).
    let distinct: f64 = runs()
        .map(|run| if run == 1 { scale.sqrt() } else { 1.0 })
        .sum();
    let of_a_key = (fitting / distinct.max(1.0)).clamp(1.0, of_a_row);
    Matches {
        // A join may ask for a hub's key as often as it has rows, or once. This is wrong by least.
        expected: (of_a_row * of_a_key).sqrt(),
        typical: of_a_key,
    }
}

impl Relation {
    /// About how many rows have one value of the key, whose bound parts may be constants.
    pub fn sampled_matches(
        &mut self,
        key: Vec<KeyPart>,
        constants: Vec<Option<Symbol>>,
        symbols: &Symbols,
    ) -> Matches {
        let rows = self.table.len();
        let values: Option<Vec<Symbol>> = constants.iter().copied().collect();
        if let Some((values, index)) = values.zip(self.find_index(&key)) {
            let found = self.indexes[index].find(&values, 0..rows, &self.table.rows, symbols);
            return Matches::even(found.len().max(1) as f64);
        }
        self.samples.retain(|sample| sample.rows > rows / 2);
        let is_same = |sample: &&Sample| sample.constants == constants && sample.key == key;
        if let Some(sample) = self.samples.iter().find(is_same) {
            return sample.matches;
        }
        if self.samples.len() == KEPT {
            self.samples.remove(0);
        }
        let matches = matches(&self.table, &key, &constants, symbols);
        self.samples.push(Sample {
            key,
            constants,
            rows,
            matches,
        });
        matches
    }
}
