//! Matches a source rule's body against atoms, literal by literal, until no binding is left.
//!
//! A term that cannot be evaluated yet matches anything, so a literal that is named does fail.

use founded_ground::parse_term;
use founded_program::{Name, RowState, Signature, Symbol, SymbolView};
use founded_syntax::tree::{Comparison, Literal, LiteralKind, Sign, Term, TermKind};
use founded_syntax::{Source, Span};

use founded_session::Loader;

/// The most rows that one literal is matched against, over all bindings.
const EFFORT: usize = 2_000_000;

type Bindings = Vec<(Name, Symbol)>;

/// For each atom, whether it satisfies a positive literal, and whether it defeats a negative one.
#[derive(Clone, Copy)]
pub struct Truth<'a> {
    pub possible: &'a [bool],
    pub certain: &'a [bool],
}

/// A literal that fails.
pub struct Miss {
    pub literal: String,
    /// The atom of a positive one, with `_` for each argument that has no value.
    pub atom: Option<Symbol>,
}

pub struct Matcher<'a> {
    pub loader: &'a mut Loader,
    pub truth: Truth<'a>,
    /// The text that the literals' spans refer to.
    pub source: &'a Source,
}

impl Matcher<'_> {
    pub fn first_failure<'l>(
        &mut self,
        body: impl Iterator<Item = &'l Literal> + Clone,
        start: Bindings,
    ) -> Option<Miss> {
        let mut open = vec![start];
        // The second pass sees the variables that later literals have bound.
        for literal in body.clone().chain(body) {
            let rows = self.true_rows(literal);
            if rows.len().saturating_mul(open.len()) > EFFORT {
                return None;
            }
            let next: Vec<_> = open
                .iter()
                .flat_map(|bindings| self.extend(literal, &rows, bindings))
                .collect();
            if next.is_empty() {
                return Some(Miss {
                    literal: self.literal_text(literal, &open[0]),
                    atom: self.pattern(literal, &open[0]),
                });
            }
            open = next;
        }
        None
    }

    fn pattern(&mut self, literal: &Literal, bindings: &Bindings) -> Option<Symbol> {
        let (LiteralKind::Atom(atom), Sign::Positive) = (&literal.kind, literal.sign) else {
            return None;
        };
        let any = self.loader.program.symbols.constant("_");
        let terms = atom.arguments.first().into_iter().flatten();
        let values = Vec::from_iter(terms.map(|term| self.evaluate(term, bindings).unwrap_or(any)));
        Some(
            self.loader
                .program
                .symbols
                .function(atom.name, atom.negated, &values),
        )
    }

    fn true_rows(&self, literal: &Literal) -> Vec<Vec<Symbol>> {
        let LiteralKind::Atom(atom) = &literal.kind else {
            return Vec::new();
        };
        let is_its =
            |signature: Signature| (signature.name, signature.negated) == (atom.name, atom.negated);
        let predicates = self
            .loader
            .program
            .predicates
            .iter()
            .filter(|predicate| is_its(predicate.signature));
        let rows = predicates.flat_map(|predicate| {
            let is_true = |row: &u32| match predicate.state(*row) {
                RowState::Fact => true,
                RowState::Open(atom) if literal.sign == Sign::Not => {
                    self.truth.certain[atom.index()]
                }
                RowState::Open(atom) => self.truth.possible[atom.index()],
            };
            (0..predicate.rows())
                .filter(is_true)
                .map(|row| predicate.arguments(row).to_vec())
        });
        rows.collect()
    }

    /// The bindings under which the literal may hold.
    fn extend(
        &mut self,
        literal: &Literal,
        rows: &[Vec<Symbol>],
        bindings: &Bindings,
    ) -> Vec<Bindings> {
        let keep = |holds: bool| Vec::from_iter(holds.then(|| bindings.clone()));
        match (&literal.kind, literal.sign) {
            (LiteralKind::Atom(atom), Sign::Positive | Sign::NotNot) => rows
                .iter()
                .filter_map(|row| self.match_pool(&atom.arguments, row, bindings))
                .collect(),
            (LiteralKind::Atom(atom), Sign::Not) if atom.arguments.len() <= 1 => {
                let values = atom
                    .arguments
                    .iter()
                    .flatten()
                    .map(|term| self.evaluate(term, bindings));
                keep(
                    values
                        .collect::<Option<Vec<_>>>()
                        .is_none_or(|values| !rows.contains(&values)),
                )
            }
            (LiteralKind::Chain(first, rest), Sign::Positive) => {
                let (mut left, mut bindings) = (first, bindings.clone());
                let holds = rest.iter().all(|(comparison, right)| {
                    self.compare(
                        std::mem::replace(&mut left, right),
                        *comparison,
                        right,
                        &mut bindings,
                    )
                });
                Vec::from_iter(holds.then_some(bindings))
            }
            _ => keep(true),
        }
    }

    fn compare(
        &mut self,
        left: &Term,
        comparison: Comparison,
        right: &Term,
        bindings: &mut Bindings,
    ) -> bool {
        match (
            self.evaluate(left, bindings),
            comparison,
            self.evaluate(right, bindings),
        ) {
            (Some(left), _, Some(right)) => {
                comparison.accepts(self.loader.program.symbols.compare(left, right))
            }
            (Some(value), Comparison::Equal, None) => self.matches(right, value, bindings),
            (None, Comparison::Equal, Some(value)) => self.matches(left, value, bindings),
            _ => true,
        }
    }

    /// Alternatives may bind differently, so a pool of several binds nothing.
    pub fn match_pool(
        &mut self,
        pool: &[Vec<Term>],
        values: &[Symbol],
        bindings: &Bindings,
    ) -> Option<Bindings> {
        let attempt = |terms: &Vec<Term>| {
            let mut extended = bindings.clone();
            let mut pairs = terms.iter().zip(values);
            let fits = terms.len() == values.len()
                && pairs.all(|(term, &value)| self.matches(term, value, &mut extended));
            fits.then_some(extended)
        };
        match pool.len() {
            0 => values.is_empty().then(|| bindings.clone()),
            1 => pool.iter().find_map(attempt),
            _ => pool.iter().find_map(attempt).map(|_| bindings.clone()),
        }
    }

    fn matches(&mut self, term: &Term, value: Symbol, bindings: &mut Bindings) -> bool {
        match &term.kind {
            _ if value == self.loader.program.symbols.constant("_") => true,
            TermKind::Variable(name) if bound(bindings, *name).is_none() => {
                bindings.push((*name, value));
                true
            }
            TermKind::Function(name, pool) if !pool.is_empty() => {
                match self.loader.program.symbols.view(value) {
                    SymbolView::Function {
                        name: other,
                        negated: false,
                        arguments,
                    } if other == *name => {
                        let extended = self.match_pool(pool, &Vec::from(arguments), bindings);
                        extended.map(|extended| *bindings = extended).is_some()
                    }
                    _ => false,
                }
            }
            TermKind::Interval(ends) => [
                (&ends[0], Comparison::LessEqual),
                (&ends[1], Comparison::GreaterEqual),
            ]
            .into_iter()
            .all(|(end, comparison)| {
                let end = self.evaluate(end, bindings);
                end.is_none_or(|end| {
                    comparison.accepts(self.loader.program.symbols.compare(end, value))
                })
            }),
            _ => self.evaluate(term, bindings).is_none_or(|own| own == value),
        }
    }

    fn evaluate(&mut self, term: &Term, bindings: &Bindings) -> Option<Symbol> {
        match term.kind {
            TermKind::Value(value) => Some(value),
            TermKind::Variable(name) => bound(bindings, name),
            TermKind::Anonymous => None,
            _ => {
                let text = self.substitute(term.span, [term], bindings, true);
                parse_term(&mut self.loader.program.symbols, &text).ok()
            }
        }
    }

    fn literal_text(&mut self, literal: &Literal, bindings: &Bindings) -> String {
        let text = match &literal.kind {
            LiteralKind::Boolean(value) => format!("#{value}"),
            LiteralKind::Atom(atom) => {
                self.substitute(atom.span, atom.arguments.iter().flatten(), bindings, false)
            }
            LiteralKind::Chain(first, rest) => {
                let terms = [first].into_iter().chain(rest.iter().map(|link| &link.1));
                self.substitute(
                    first
                        .span
                        .to(rest.last().map_or(first.span, |link| link.1.span)),
                    terms,
                    bindings,
                    false,
                )
            }
        };
        if literal.sign == Sign::Not {
            format!("not {text}")
        } else {
            text
        }
    }

    /// The source text with the values of the terms' bound variables and constants put in.
    fn substitute<'t>(
        &mut self,
        span: Span,
        terms: impl IntoIterator<Item = &'t Term>,
        bindings: &Bindings,
        bracket: bool,
    ) -> String {
        let Loader {
            program, grounder, ..
        } = &mut *self.loader;
        let (mut waiting, mut values) = (Vec::from_iter(terms), Vec::new());
        while let Some(term) = waiting.pop() {
            match &term.kind {
                TermKind::Variable(name) => {
                    values.extend(bound(bindings, *name).map(|value| (term.span, value)))
                }
                TermKind::Function(name, pool) if pool.is_empty() => {
                    let name = program.symbols.text(*name).to_owned();
                    values.extend(
                        grounder
                            .constant(program, &name)
                            .map(|value| (term.span, value)),
                    );
                }
                TermKind::Function(_, pool) | TermKind::Call(_, pool) => {
                    waiting.extend(pool.iter().flatten())
                }
                TermKind::Pool(terms) => waiting.extend(terms),
                TermKind::Unary(_, term) => waiting.push(term),
                TermKind::Binary(_, terms) | TermKind::Interval(terms) => {
                    waiting.extend(terms.iter())
                }
                TermKind::Value(_) | TermKind::Anonymous => {}
            }
        }
        values.sort_by_key(|(place, _)| place.start);
        let (mut text, mut start) = (String::new(), span.start);
        for (place, value) in values {
            text += self.source.slice(Span {
                start,
                end: place.start,
            });
            let value = program.symbols.to_text(value);
            text += &if bracket { format!("({value})") } else { value };
            start = place.end;
        }
        text + self.source.slice(Span {
            start,
            end: span.end,
        })
    }
}

fn bound(bindings: &Bindings, name: Name) -> Option<Symbol> {
    bindings
        .iter()
        .find(|binding| binding.0 == name)
        .map(|binding| binding.1)
}
