//! How much of a program grounding puts to use.

use founded_program::Origin;
use founded_session::Loader;
use rustc_hash::FxHashSet;

pub struct Activity {
    /// The texts of the rules that have an instance, and of the constraints that have one which
    /// grounding has not decided.
    pub live: FxHashSet<Box<str>>,
    pub atoms: usize,
}

impl Activity {
    pub fn of(loader: &Loader) -> Self {
        let predicates = loader.program.predicates.iter();
        Self {
            live: live_statements(loader),
            atoms: predicates.map(|predicate| predicate.rows() as usize).sum(),
        }
    }
}

fn live_statements(loader: &Loader) -> FxHashSet<Box<str>> {
    let (program, profile) = (&loader.program, loader.grounder.profile());
    let text = |origin: Origin| &program.sources[origin.0 as usize].text;
    let applying = profile
        .iter()
        .filter(|rule| rule.applies)
        .map(|rule| rule.origin);
    let rules = applying.filter(|&rule| text(rule).find(':').is_some_and(|at| at > 0));
    let ground = program.rules.iter().enumerate();
    let open = ground.filter(|(_, rule)| rule.head.is_empty() && !rule.body.literals().is_empty());
    let constraints = open.filter_map(|(index, _)| program.rule_origins.origin(index));
    let origins = FxHashSet::from_iter(rules.chain(constraints)).into_iter();
    let texts = origins.map(text).filter(|text| !text.starts_with('#'));
    texts.map(|text| Box::from(&**text)).collect()
}
