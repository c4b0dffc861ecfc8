//! Ground terms outside a session: immutable shared trees. Nothing here recurses on their depth.

mod order;
mod table;
mod text;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use table::{Exporter, find, import};

/// In the order of their ranks, except that a constant comes before a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Infimum,
    Integer,
    String,
    Function,
    Supremum,
}

/// A term that belongs to no table. Its hash is the same in every run and on every machine.
#[derive(Clone)]
pub struct SymbolValue(Form);

#[derive(Clone)]
enum Form {
    Infimum,
    Integer(i64),
    /// Every string that fits: its length and its bytes. A node would take 128 bytes more.
    ShortString(u8, [u8; SHORT_STRING]),
    Shared(Arc<Node>),
    Supremum,
}

const SHORT_STRING: usize = 14;

type Arguments = SmallVec<[SymbolValue; 2]>;

/// A long string, or a function with any name. A tuple's name is empty.
struct Node {
    hash: u64,
    is_string: bool,
    negated: bool,
    text: Arc<str>,
    arguments: Arguments,
}

fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

fn hash_text(is_string: bool, negated: bool, text: &[u8]) -> u64 {
    let shape = (text.len() as u64) << 2 | u64::from(is_string) << 1 | u64::from(negated);
    let words = text.chunks(8).map(|chunk| {
        let bytes = chunk.iter();
        bytes.fold(0, |word, &byte| word << 8 | u64::from(byte))
    });
    words.fold(mix(0x243f_6a88_85a3_08d3, shape), mix)
}

impl SymbolValue {
    pub const INFIMUM: Self = Self(Form::Infimum);
    pub const SUPREMUM: Self = Self(Form::Supremum);

    pub fn integer(value: i64) -> Self {
        Self(Form::Integer(value))
    }

    pub fn string(text: &str) -> Self {
        if text.len() > SHORT_STRING {
            return Self::shared(true, false, text.into(), Arguments::new());
        }
        let mut bytes = [0; SHORT_STRING];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Self(Form::ShortString(text.len() as u8, bytes))
    }

    pub fn function(
        name: impl Into<Arc<str>>,
        negated: bool,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Self {
        Self::shared(false, negated, name.into(), arguments.into_iter().collect())
    }

    pub fn constant(name: &str) -> Self {
        Self::function(name, false, [])
    }

    fn shared(is_string: bool, negated: bool, text: Arc<str>, arguments: Arguments) -> Self {
        let hashes = arguments.iter().map(Self::stable_hash);
        let hash = hashes.fold(hash_text(is_string, negated, text.as_bytes()), mix);
        Self(Form::Shared(Arc::new(Node {
            hash,
            is_string,
            negated,
            text,
            arguments,
        })))
    }

    pub fn stable_hash(&self) -> u64 {
        match &self.0 {
            Form::Infimum => 1,
            Form::Supremum => 2,
            Form::Integer(value) => mix(0x1319_8a2e_0370_7344, *value as u64),
            Form::ShortString(length, bytes) => hash_text(true, false, &bytes[..*length as usize]),
            Form::Shared(node) => node.hash,
        }
    }

    pub fn kind(&self) -> SymbolKind {
        match &self.0 {
            Form::Infimum => SymbolKind::Infimum,
            Form::Integer(_) => SymbolKind::Integer,
            Form::ShortString(..) => SymbolKind::String,
            Form::Shared(node) if node.is_string => SymbolKind::String,
            Form::Shared(_) => SymbolKind::Function,
            Form::Supremum => SymbolKind::Supremum,
        }
    }

    fn node(&self) -> Option<&Node> {
        match &self.0 {
            Form::Shared(node) => Some(node),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<i64> {
        match self.0 {
            Form::Integer(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match &self.0 {
            Form::ShortString(length, bytes) => {
                std::str::from_utf8(&bytes[..*length as usize]).ok()
            }
            Form::Shared(node) if node.is_string => Some(&node.text),
            _ => None,
        }
    }

    /// The name of a function, without its sign.
    pub fn name(&self) -> Option<&str> {
        let node = self.node().filter(|node| !node.is_string)?;
        Some(&node.text)
    }

    /// Whether it is a function under classical negation.
    pub fn is_negated(&self) -> bool {
        self.node().is_some_and(|node| node.negated)
    }

    /// Empty unless it is a function.
    pub fn arguments(&self) -> &[Self] {
        self.node().map_or(&[], |node| &node.arguments)
    }
}

impl Hash for SymbolValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.stable_hash());
    }
}

impl Drop for Node {
    /// Takes the arguments out of each node that dies with this one, so that the drops do not nest.
    fn drop(&mut self) {
        let mut dying = std::mem::take(&mut self.arguments);
        while let Some(argument) = dying.pop() {
            if let Form::Shared(node) = argument.0
                && let Some(mut node) = Arc::into_inner(node)
            {
                dying.append(&mut node.arguments);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use founded_program::Symbols;

    use super::*;

    fn random(rng: &mut fastrand::Rng, depth: u32) -> SymbolValue {
        let name = ["", "a", "b", "long_name_1"][rng.usize(..4)];
        match rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 => [SymbolValue::INFIMUM, SymbolValue::SUPREMUM][rng.usize(..2)].clone(),
            1 => SymbolValue::integer([-1, 0, 2, 1 << 40][rng.usize(..4)]),
            2 => {
                let texts = [
                    "",
                    "a",
                    "\"\\\n",
                    "fourteen bytes",
                    "fourteen bytes.",
                    "größer",
                ];
                SymbolValue::string(texts[rng.usize(..texts.len())])
            }
            3 => SymbolValue::function(name, rng.bool(), []),
            _ => {
                let (negated, arity) = (rng.u8(..5) == 0, rng.usize(..4));
                SymbolValue::function(name, negated, (0..arity).map(|_| random(rng, depth - 1)))
            }
        }
    }

    #[test]
    fn values_agree_with_the_table() {
        let (mut table, mut exporter) = (Symbols::default(), Exporter::default());
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let (left, right) = (random(rng, 2), random(rng, 2));
            let [first, second] = [&left, &right].map(|value| import(&mut table, value));
            assert_eq!(left.cmp(&right), table.compare(first, second));
            assert_eq!(left == right, first == second);
            assert_eq!(left.to_string(), table.to_text(first));
            assert_eq!(find(&table, &left), Some(first));
            let back = exporter.symbol(&table, first);
            assert_eq!((back.stable_hash(), back), (left.stable_hash(), left));
        }
        assert_eq!(find(&table, &SymbolValue::constant("unknown")), None);
    }

    #[test]
    fn depth_costs_no_stack_and_sharing_no_time() {
        let nest = |depth, width| {
            (0..depth).fold(SymbolValue::integer(0), |inner, _| {
                SymbolValue::function("f", false, vec![inner; width])
            })
        };
        let (deep, mut table) = (nest(200_000, 1), Symbols::default());
        let symbol = import(&mut table, &deep);
        assert!(Exporter::default().symbol(&table, symbol) == deep);
        assert!(deep.arguments()[0] < deep);
        assert_eq!(deep.to_string().len(), 600_001);
        let symbol = import(&mut table, &nest(100, 2));
        let back = Exporter::default().symbol(&table, symbol);
        assert_eq!(back.stable_hash(), nest(100, 2).stable_hash());
    }
}
