//! The operators of one kind of theory term, and the shunting-yard algorithm that groups by them.

use founded_program::Name;
use founded_syntax::tree::{TheoryOperatorDefinition, TheoryOperatorKind};
use rustc_hash::FxHashMap;

use super::Instruction;

/// By name and number of operands.
#[derive(Debug, Default)]
pub(crate) struct Operators(FxHashMap<(Name, usize), TheoryOperatorDefinition>);

fn operands(operator: &TheoryOperatorDefinition) -> usize {
    match operator.kind {
        TheoryOperatorKind::Unary => 1,
        TheoryOperatorKind::Left | TheoryOperatorKind::Right => 2,
    }
}

impl Operators {
    /// Returns the definition that this one replaces.
    pub fn insert(&mut self, new: &TheoryOperatorDefinition) -> Option<TheoryOperatorDefinition> {
        self.0.insert((new.name, operands(new)), new.clone())
    }

    pub fn get(&self, name: Name, is_unary: bool) -> Option<&TheoryOperatorDefinition> {
        self.0.get(&(name, if is_unary { 1 } else { 2 }))
    }
}

/// The operators that wait for their right operand.
#[derive(Default)]
pub(crate) struct Pending<'a>(Vec<&'a TheoryOperatorDefinition>);

impl<'a> Pending<'a> {
    /// Among equal priorities the new operator says how they group. A unary one ends no operand,
    /// so a loose `~` makes `a * ~b + c` mean `a * ~(b + c)`.
    pub fn push(&mut self, new: &'a TheoryOperatorDefinition, out: &mut Vec<Instruction>) {
        let binds_first = |old: &mut &TheoryOperatorDefinition| match new.kind {
            TheoryOperatorKind::Unary => false,
            TheoryOperatorKind::Left => old.priority >= new.priority,
            TheoryOperatorKind::Right => old.priority > new.priority,
        };
        out.extend(std::iter::from_fn(|| self.0.pop_if(binds_first)).map(application));
        self.0.push(new);
    }

    pub fn finish(self, out: &mut Vec<Instruction>) {
        out.extend(self.0.into_iter().rev().map(application));
    }
}

fn application(operator: &TheoryOperatorDefinition) -> Instruction {
    Instruction::Function(operator.name, operands(operator))
}
