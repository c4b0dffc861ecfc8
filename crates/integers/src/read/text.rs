//! A constraint as short text for people.

use founded_program::Program;
use founded_program::theory::TheoryTermId;

use super::name_of;
use super::terms::{Evaluator, Names};

/// A constraint with more elements is cut short.
const ELEMENTS: usize = 8;

/// The theory atom at this place, with the arithmetic in the names of its variables done.
pub fn constraint_text(program: &mut Program, place: usize) -> String {
    let (theory, atom) = (&program.theory, &program.theory.atoms[place]);
    let name = name_of(program, atom).to_owned();
    let mut evaluator = Evaluator {
        terms: &theory.terms,
        symbols: &mut program.symbols,
        known: &mut Names::default(),
        names: &mut Vec::new(),
        reads_numbers_in_strings: false,
    };
    let elements = atom.elements.iter().take(ELEMENTS);
    let terms = elements.filter_map(|&id| theory.elements.get(id).terms.first());
    let mut terms = Vec::from_iter(terms.map(|&term| evaluator.evaluated_text(term)));
    let more = atom.elements.len().saturating_sub(ELEMENTS);
    terms.extend((more > 0).then(|| format!("... {more} more")));
    let guard = atom.guard.map_or(String::new(), |(operator, right)| {
        let right = evaluator.evaluated_text(right);
        format!(" {} {right}", evaluator.symbols.text(operator))
    });
    format!("&{name}{{ {} }}{guard}", terms.join("; "))
}

enum Piece {
    /// With whether an operation needs parentheses here.
    Term(TheoryTermId, bool),
    Text(String),
}

impl Evaluator<'_> {
    fn evaluated_text(&mut self, root: TheoryTermId) -> String {
        let (mut text, mut stack) = (String::new(), vec![Piece::Term(root, false)]);
        while let Some(piece) = stack.pop() {
            let (id, is_operand) = match piece {
                Piece::Term(id, is_operand) => (id, is_operand),
                Piece::Text(piece) => {
                    text.push_str(&piece);
                    continue;
                }
            };
            let Some((operator, [left @ .., right])) = self.operation(id) else {
                match self.symbol(id) {
                    Ok(symbol) => self.symbols.write(symbol, &mut text),
                    Err(_) => self.terms.write(id, self.symbols, &mut text),
                }
                continue;
            };
            if is_operand {
                text.push('(');
                stack.push(Piece::Text(")".into()));
            }
            stack.push(Piece::Term(*right, true));
            stack.push(Piece::Text(self.symbols.text(operator).into()));
            stack.extend(left.iter().map(|&operand| Piece::Term(operand, true)));
        }
        text
    }
}
