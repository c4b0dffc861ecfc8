//! The values that `@` functions have given, so that grounding again gives the same program.

use std::sync::Arc;

use founded_ground::StoredFunctions;
use rustc_hash::FxHashMap;

use crate::SymbolValue;
use crate::symbol::{Exporter, import};

/// So many calls are remembered, at about 100 bytes each. Further ones are made again.
const MOST_CALLS: usize = 1 << 19;

/// Like [`crate::Functions`], for after the grounding that they were given to.
pub type LaterFunctions =
    dyn Fn(&str, Vec<SymbolValue>) -> Result<Option<Vec<SymbolValue>>, String> + Send + Sync;

#[derive(Default)]
pub(crate) struct Recall {
    /// By the call, as a term. `None` is an unknown function.
    values: Arc<FxHashMap<SymbolValue, Option<Vec<SymbolValue>>>>,
    /// For calls that only another mode of grounding makes.
    pub later: Option<Arc<LaterFunctions>>,
}

impl Recall {
    /// False if the same call has had other values.
    pub fn note(&mut self, call: SymbolValue, values: &Option<Vec<SymbolValue>>) -> bool {
        if let Some(known) = self.values.get(&call) {
            return known == values;
        }
        if self.values.len() < MOST_CALLS {
            Arc::make_mut(&mut self.values).insert(call, values.clone());
        }
        true
    }

    pub fn functions(&self) -> Option<StoredFunctions> {
        if self.values.is_empty() && self.later.is_none() {
            return None;
        }
        let (values, later) = (Arc::clone(&self.values), self.later.clone());
        Some(StoredFunctions(Arc::new(move |table, name, arguments| {
            let mut exporter = Exporter::default();
            let arguments = arguments.iter().map(|&term| exporter.symbol(table, term));
            let call = SymbolValue::function(name, false, arguments);
            let found = match (values.get(&call), &later) {
                (Some(found), _) => found.clone(),
                (None, Some(later)) => later(name, call.arguments().to_vec())?,
                (None, None) => return Err("its value for these arguments is not known".into()),
            };
            Ok(found.map(|found| found.iter().map(|value| import(table, value)).collect()))
        })))
    }
}
