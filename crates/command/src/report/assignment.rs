//! The values of a model's integer variables, as clingo-dl and clingcon print them.

use founded_program::Program;
use founded_session::{Assignment, Semantics, value_predicate};

/// clingo-dl prints no cost, since the variable that it minimises has it.
fn costs(assignment: &Assignment) -> &[i64] {
    match assignment.semantics() {
        Semantics::Difference => &[],
        Semantics::Linear => assignment.costs(),
    }
}

/// The lines that follow the atoms, each after a line break and `prefix`.
pub fn lines(program: &Program, assignment: &Assignment, prefix: &str) -> String {
    let mut text = format!("\n{prefix}Assignment:\n{prefix}");
    for (place, (name, value)) in assignment.shown().enumerate() {
        text.push_str(if place > 0 { " " } else { "" });
        program.symbols.write(name, &mut text);
        text.push('=');
        text.push_str(&value.to_string());
    }
    let costs = String::from_iter(costs(assignment).iter().map(|cost| format!(" {cost}")));
    match costs.is_empty() {
        true => text,
        false => format!("{text}\n{prefix}Cost:{costs}"),
    }
}

/// The same as further atoms.
pub fn atoms(program: &Program, assignment: &Assignment) -> impl Iterator<Item = String> {
    let predicate = value_predicate(assignment.semantics());
    let atom =
        move |(name, value)| format!("{predicate}({},{value})", program.symbols.to_text(name));
    let costs = Vec::from_iter(costs(assignment).iter().map(|cost| format!("\"{cost}\"")));
    let cost = (!costs.is_empty()).then(|| format!("__csp_cost({})", costs.join(",")));
    assignment.shown().map(atom).chain(cost)
}
