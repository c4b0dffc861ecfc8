//! The smodels format has no `#heuristic`, so its symbol table holds atoms such as
//! `_heuristic(a,sign,-1)` and, with a priority, `_heuristic(a,level,2,5)`.

use rustc_hash::FxHashMap;

use crate::{Heuristic, Modifier, Program};

/// The atom's name, the modifier, the bias and the priority, which is by default the bias's size.
fn parse(name: &str) -> Option<(&str, Modifier, i64, u64)> {
    use Modifier::{Factor, False, Init, Level, Sign, True};
    let arguments = name.strip_prefix("_heuristic(")?.strip_suffix(')')?;
    // Only the first argument may have commas, so the others are taken from the end.
    let (mut rest, last) = arguments.rsplit_once(',')?;
    let mut bias: i64 = last.parse().ok()?;
    let mut priority = bias.unsigned_abs().min(i64::MAX as u64);
    if let Some((start, earlier)) = rest.rsplit_once(',')
        && let Ok(earlier) = earlier.parse()
    {
        (rest, priority, bias) = (start, u64::try_from(bias).ok()?, earlier);
    }
    let (atom, keyword) = rest.rsplit_once(',')?;
    let mut modifiers = [Level, Sign, Factor, Init, True, False].into_iter();
    let modifier = modifiers.find(|modifier| modifier.keyword() == keyword)?;
    Some((atom, modifier, bias, priority))
}

/// Adds a directive for each such atom among the shown terms from `first` on. As in clasp, the atom
/// stays shown, and says nothing if it has another form or speaks of an unknown atom.
pub fn add_named_heuristics(program: &mut Program, first: usize) {
    let table = program.shown_terms[first..].iter();
    let table = table.filter_map(|one| Some((program.symbols.to_text(one.term), one.condition?)));
    let table = Vec::from_iter(table);
    let atoms = table.iter().rev();
    let atoms = FxHashMap::from_iter(atoms.map(|(name, literal)| (&name[..], literal.atom())));
    let heuristics = table.iter().filter_map(|(name, condition)| {
        let (atom, modifier, bias, priority) = parse(name)?;
        Some(Heuristic {
            atom: *atoms.get(atom)?,
            modifier,
            bias,
            priority,
            condition: vec![*condition],
        })
    });
    program.heuristics.extend(heuristics);
}
