//! Evaluates theory terms: arithmetic to sums, and all else to the names of variables.

use founded_program::theory::{SequenceKind, TheoryTerm, TheoryTermId, TheoryTerms, is_operator};
use founded_program::{Name, Symbol, SymbolView, Symbols};
use rustc_hash::FxHashMap;

use crate::{Sum, Variable};

/// The error is the cause alone.
pub(super) type Read<T> = Result<T, String>;

pub(super) const OVERFLOW: &str = "overflow: the numbers here are too large for 64 bits";

#[derive(Clone, Default)]
pub(super) struct Names {
    variables: FxHashMap<Symbol, Variable>,
    symbols: FxHashMap<TheoryTermId, Symbol>,
}

pub(super) struct Evaluator<'a> {
    pub terms: &'a TheoryTerms,
    pub symbols: &'a mut Symbols,
    pub known: &'a mut Names,
    pub names: &'a mut Vec<Symbol>,
    /// As in clingo-dl, a string that spells a number is that number.
    pub reads_numbers_in_strings: bool,
}

impl<'a> Evaluator<'a> {
    /// The operands, if the term applies this binary operator.
    pub fn operands(&self, id: TheoryTermId, operator: &str) -> Option<[TheoryTermId; 2]> {
        match self.operation(id)? {
            (name, &[left, right]) if self.symbols.text(name) == operator => Some([left, right]),
            _ => None,
        }
    }

    pub fn operation(&self, id: TheoryTermId) -> Option<(Name, &'a [TheoryTermId])> {
        match self.terms.get(id) {
            TheoryTerm::Function(name, operands) if is_operator(self.symbols.text(name)) => {
                Some((name, operands))
            }
            _ => None,
        }
    }

    /// The term as messages quote it.
    pub fn quote(&self, id: TheoryTermId) -> String {
        let text = self.terms.to_text(id, self.symbols);
        let bare = self
            .operation(id)
            .map_or(&*text, |_| &text[1..text.len() - 1]);
        format!("`{bare:.60}`")
    }

    pub fn variable(&mut self, name: Symbol) -> Variable {
        *self.known.variables.entry(name).or_insert_with(|| {
            self.names.push(name);
            Variable(self.names.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, id: TheoryTermId) -> Read<i64> {
        let value = self.sum(id)?.as_constant();
        value.ok_or_else(|| format!("{} must be a number", self.quote(id)))
    }

    /// The result is not normalised.
    pub fn sum(&mut self, root: TheoryTermId) -> Read<Sum> {
        if self.operation(root).is_none() {
            return self.leaf(root);
        }
        let (mut stack, mut sums) = (vec![(root, false)], Vec::new());
        while let Some((id, has_operands)) = stack.pop() {
            let sum = match self.operation(id) {
                None => self.leaf(id)?,
                Some((name, operands)) if has_operands => {
                    let mut values = sums.drain(sums.len() - operands.len()..);
                    let values = [values.next(), values.next(), values.next()];
                    self.apply(id, name, values)?
                }
                Some((_, operands)) => {
                    stack.push((id, true));
                    stack.extend(operands.iter().rev().map(|&operand| (operand, false)));
                    continue;
                }
            };
            sums.push(sum);
        }
        Ok(sums.pop().unwrap_or_default())
    }

    fn leaf(&mut self, id: TheoryTermId) -> Read<Sum> {
        let symbol = self.symbol(id)?;
        match self.symbols.view(symbol) {
            SymbolView::Integer(value) => return Ok(Sum::of_constant(value)),
            SymbolView::String(text) if self.reads_numbers_in_strings => {
                let text = self.symbols.text(text);
                if let Ok(value) = text.parse() {
                    return Ok(Sum::of_constant(value));
                }
                if text.contains('.') && text.parse::<f64>().is_ok() {
                    return Err(format!(
                        "{} is a real number, and only integers are supported",
                        self.quote(id)
                    ));
                }
            }
            _ => {}
        }
        Ok(Sum::of_variable(self.variable(symbol)))
    }

    fn apply(&self, id: TheoryTermId, operator: Name, operands: [Option<Sum>; 3]) -> Read<Sum> {
        let sum = match (self.symbols.text(operator), operands) {
            ("+", [Some(only), None, _]) => Some(only),
            ("-", [Some(only), None, _]) => only.scaled(-1),
            ("+", [Some(mut left), Some(right), None]) => left.add(right).map(|()| left),
            ("-", [Some(mut left), Some(right), None]) => right
                .scaled(-1)
                .and_then(|right| left.add(right))
                .map(|()| left),
            ("*", [Some(left), Some(right), None]) if left.degree() + right.degree() > 2 => {
                return Err(format!(
                    "{} multiplies more than two variables",
                    self.quote(id)
                ));
            }
            ("*", [Some(left), Some(right), None]) => left.times(right),
            (operator @ ("/" | "\\" | "**"), [Some(left), Some(right), None]) => {
                let Some((left, right)) = left.as_constant().zip(right.as_constant()) else {
                    let term = self.quote(id);
                    return Err(format!(
                        "{term} is not linear: `{operator}` takes only numbers"
                    ));
                };
                Some(Sum::of_constant(self.calculate(id, operator, left, right)?))
            }
            (operator, _) => return Err(self.misplaced(id, operator)),
        };
        sum.ok_or_else(|| OVERFLOW.into())
    }

    fn misplaced(&self, id: TheoryTermId, operator: &str) -> String {
        format!("`{operator}` has no meaning in {} here", self.quote(id))
    }

    fn calculate(&self, id: TheoryTermId, operator: &str, left: i64, right: i64) -> Read<i64> {
        let value = match (operator, left, right) {
            ("/" | "\\", _, 0) | ("**", 0, ..0) => {
                return Err(format!("{} divides by zero", self.quote(id)));
            }
            ("+", ..) => left.checked_add(right),
            ("-", ..) => left.checked_sub(right),
            ("*", ..) => left.checked_mul(right),
            ("/", ..) => left.checked_div(right),
            ("\\", ..) => Some(left.wrapping_rem(right)),
            ("**", 1, _) | ("**", _, 0) => Some(1),
            ("**", -1, _) => Some(if right % 2 == 0 { 1 } else { -1 }),
            ("**", 0, _) | ("**", _, ..0) => Some(0),
            ("**", ..) => u32::try_from(right)
                .ok()
                .and_then(|power| left.checked_pow(power)),
            _ => return Err(self.misplaced(id, operator)),
        };
        value.ok_or_else(|| OVERFLOW.into())
    }

    /// The ordinary term, with its arithmetic done.
    pub fn symbol(&mut self, root: TheoryTermId) -> Read<Symbol> {
        if let Some(&symbol) = self.known.symbols.get(&root) {
            return Ok(symbol);
        }
        let (mut stack, mut parts) = (vec![root], Vec::new());
        while let Some(&id) = stack.last() {
            let waiting = stack.len();
            parts.clear();
            for argument in self.terms.get(id).arguments() {
                match self.known.symbols.get(argument) {
                    Some(&part) => parts.push(part),
                    None => stack.push(*argument),
                }
            }
            if stack.len() == waiting {
                let symbol = self.compose(id, &parts)?;
                self.known.symbols.insert(id, symbol);
                stack.pop();
            }
        }
        Ok(self.known.symbols[&root])
    }

    fn compose(&mut self, id: TheoryTermId, parts: &[Symbol]) -> Read<Symbol> {
        if self.symbols.is_full() {
            return Err(format!(
                "the program has more than {} terms",
                Symbols::LIMIT
            ));
        }
        let name = match self.terms.get(id) {
            TheoryTerm::Number(value) => return Ok(self.symbols.integer(value)),
            TheoryTerm::Symbol(name) => return Ok(self.simple_symbol(name)),
            TheoryTerm::Sequence(SequenceKind::Tuple, _) => Name::EMPTY,
            TheoryTerm::Sequence(..) => {
                return Err(format!(
                    "{} cannot be in the name of a variable",
                    self.quote(id)
                ));
            }
            TheoryTerm::Function(name, _) => name,
        };
        let operator = self.symbols.text(name);
        if !is_operator(operator) {
            return Ok(self.symbols.function(name, false, parts));
        }
        let views = Vec::from_iter(parts.iter().map(|&part| self.symbols.view(part)));
        let value = match (operator, &views[..]) {
            (_, &[SymbolView::Integer(left), SymbolView::Integer(right)]) => {
                self.calculate(id, operator, left, right)?
            }
            ("+" | "-", &[SymbolView::Integer(only)]) => self.calculate(id, operator, 0, only)?,
            (
                "-",
                &[
                    SymbolView::Function {
                        name,
                        negated,
                        arguments,
                    },
                ],
            ) => {
                let arguments = arguments.to_vec();
                return Ok(self.symbols.function(name, !negated, &arguments));
            }
            _ => {
                let term = self.quote(id);
                return Err(format!(
                    "{term} is in the name of a variable, where arithmetic takes only numbers"
                ));
            }
        };
        Ok(self.symbols.integer(value))
    }

    fn simple_symbol(&mut self, name: Name) -> Symbol {
        let text = self.symbols.text(name);
        let quoted = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        match (text, quoted.map(unescape)) {
            (_, Some(content)) => self.symbols.string(&content),
            ("#inf", _) => self.symbols.intern(SymbolView::Infimum),
            ("#sup", _) => self.symbols.intern(SymbolView::Supremum),
            _ => self.symbols.function(name, false, &[]),
        }
    }
}

fn unescape(text: &str) -> String {
    let (mut characters, mut content) = (text.chars(), String::new());
    while let Some(character) = characters.next() {
        content.push(
            match (character == '\\').then(|| characters.next()).flatten() {
                Some('n') => '\n',
                escaped => escaped.unwrap_or(character),
            },
        );
    }
    content
}
