//! The values that `@` functions have given, so that grounding again gives the same program.

use std::sync::{Arc, Mutex, PoisonError};

use founded_ground::{Script, StoredFunctions};
use rustc_hash::FxHashMap;

use crate::SymbolValue;
use crate::symbol::{Exporter, import};

/// So many calls are remembered, at about 100 bytes each. Further ones are made again.
const MOST_CALLS: usize = 1 << 19;

/// Like [`crate::Functions`], for after the grounding that they were given to.
pub type LaterFunctions =
    dyn Fn(&str, Vec<SymbolValue>) -> Result<Option<Vec<SymbolValue>>, String> + Send + Sync;

type Run = dyn Fn(&Script) -> Result<(), String> + Send + Sync;

/// Runs the scripts of files that are read several times. An error is the text to print.
#[derive(Clone)]
pub struct ScriptRunner {
    pub run: Arc<Run>,
    pub call: Arc<LaterFunctions>,
}

impl ScriptRunner {
    /// They make each call once, so that every grounding gets the same values.
    pub(crate) fn functions(&self) -> Option<StoredFunctions> {
        let (call, known) = (Arc::clone(&self.call), Mutex::new(FxHashMap::default()));
        let once = move |name: &str, arguments: Vec<SymbolValue>| {
            let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
            let key = SymbolValue::function(name, false, arguments.iter().cloned());
            if !known.contains_key(&key) {
                known.insert(key.clone(), call(name, arguments)?);
            }
            Ok(known[&key].clone())
        };
        let recall = Recall {
            later: Some(Arc::new(once)),
            ..Recall::default()
        };
        recall.functions()
    }
}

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
