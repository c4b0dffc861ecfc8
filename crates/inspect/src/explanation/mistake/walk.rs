//! Fills an outline from a statement's tree.

use founded_program::{Name, Signature, Symbols};
use founded_syntax::Span;
use founded_syntax::tree::{
    Aggregate, Atom, BinaryOperator, BodyLiteral, Formula, Head, Literal, LiteralKind, Rule, Sign,
    StatementKind, Term, TermKind, TheoryAtom,
};

use super::outline::{Application, Content, Kind, Leaf, Outline, Place, Role, Slot};

pub fn outline(statement: &StatementKind, text: &str, symbols: &mut Symbols) -> Outline {
    let outline = Outline::default();
    let mut walk = Walk { outline, symbols };
    walk.statement(statement, text);
    walk.outline
}

struct Walk<'a> {
    outline: Outline,
    symbols: &'a mut Symbols,
}

impl Walk<'_> {
    fn statement(&mut self, statement: &StatementKind, text: &str) {
        match statement {
            StatementKind::Rule(rule) => self.rule(rule),
            StatementKind::Optimize(rules) => rules.iter().for_each(|rule| self.rule(rule)),
            StatementKind::ShowSignature(Some(signature))
            | StatementKind::ProjectSignature(signature) => self.declare(*signature, Role::Read),
            StatementKind::Defined(signature) => {
                self.outline.kind = Kind::Promise;
                self.declare(*signature, Role::Derived);
            }
            StatementKind::Constant(definition) => {
                self.outline.kind = Kind::Constant;
                let name = self.symbols.text(definition.name);
                let start = text["#const".len()..].find(name).unwrap_or(0) + "#const".len();
                let span = Span {
                    start: start as u32,
                    end: (start + name.len()) as u32,
                };
                let value = self.symbols.function(definition.name, false, &[]);
                self.outline.leaves.push(Leaf {
                    content: Content::Value(value),
                    span,
                    role: Role::Derived,
                    place: Place::Defined,
                    slot: None,
                });
                self.term(&definition.value, Role::Derived, Place::IntervalEnd, None);
            }
            _ => {}
        }
    }

    fn declare(&mut self, signature: Signature, role: Role) {
        self.outline.applications.push(Application {
            signature,
            is_atom: true,
            role,
            span: Span::default(),
            arguments: Vec::new(),
        });
    }

    fn rule(&mut self, rule: &Rule) {
        self.outline.kind = self.head(rule);
        for literal in &rule.body {
            match literal {
                BodyLiteral::Plain(literal) => self.literal(literal, Role::Needed),
                BodyLiteral::Conditional(part) => {
                    self.literal(&part.literal, Role::Read);
                    self.literals(&part.condition, Role::Read);
                }
                BodyLiteral::Aggregate(_, aggregate) => self.aggregate(aggregate, Role::Read),
                BodyLiteral::Theory(_, atom) => self.theory_atom(atom),
            }
        }
    }

    fn head(&mut self, rule: &Rule) -> Kind {
        match &rule.head {
            Head::Disjunction(parts) => {
                for part in parts {
                    self.literal(&part.literal, Role::Derived);
                    self.literals(&part.condition, Role::Read);
                }
                let derives = self.outline.predicates(Role::Derived).next().is_some();
                return match &parts[..] {
                    _ if !derives => Kind::Constraint,
                    [only] if only.condition.is_empty() && rule.body.is_empty() => Kind::Fact,
                    _ => Kind::Rule,
                };
            }
            Head::Aggregate(aggregate) => {
                self.aggregate(aggregate, Role::Derived);
                return Kind::Choice;
            }
            Head::External(atom, _) => {
                self.atom(atom, Role::Derived);
                return Kind::Choice;
            }
            Head::Theory(atom) => {
                self.theory_atom(atom);
                return Kind::Constraint;
            }
            Head::Formula(formula) => self.formula(formula),
            Head::Project(atom) | Head::Heuristic(atom, _) => self.atom(atom, Role::Read),
            Head::Cost(terms) => self.terms(terms),
            Head::Show(term) => self.terms([term]),
            _ => {}
        }
        Kind::Directive
    }

    /// Its terms belong to the theory.
    fn theory_atom(&mut self, atom: &TheoryAtom) {
        for element in &atom.elements {
            self.literals(&element.condition, Role::Read);
        }
    }

    /// Any atom of a formula may be derived, and any may be read.
    fn formula(&mut self, formula: &Formula<Atom>) {
        match formula {
            Formula::Boolean(_) => {}
            Formula::Atom(atom) => {
                self.atom(atom, Role::Derived);
                self.atom(atom, Role::Read);
            }
            Formula::Not(part) => self.formula(part),
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().for_each(|part| self.formula(part));
            }
            Formula::Implies(parts) | Formula::Equivalent(parts) => {
                parts.iter().for_each(|part| self.formula(part));
            }
        }
    }

    fn aggregate(&mut self, aggregate: &Aggregate, role: Role) {
        let is_needed = role == Role::Derived && aggregate.elements.len() == 1;
        for element in &aggregate.elements {
            self.terms(element.tuple.iter().flatten());
            self.literals(element.literal.as_slice(), role);
            let role = if is_needed { Role::Needed } else { Role::Read };
            self.literals(&element.condition, role);
        }
        let mut numbers = Vec::new();
        for (comparison, term) in &aggregate.guards {
            self.term(term, Role::Read, Place::Guard, None);
            numbers.extend(number(term).map(|number| (*comparison, number)));
        }
        self.outline.guards.push((role == Role::Derived, numbers));
    }

    fn literals(&mut self, literals: &[Literal], role: Role) {
        for literal in literals {
            self.literal(literal, role);
        }
    }

    fn literal(&mut self, literal: &Literal, role: Role) {
        match &literal.kind {
            LiteralKind::Boolean(_) => {}
            LiteralKind::Atom(atom) if literal.sign == Sign::Positive => self.atom(atom, role),
            LiteralKind::Atom(atom) => self.atom(atom, Role::Negated),
            LiteralKind::Chain(first, links) => {
                self.term(first, Role::Read, Place::Compared, None);
                let mut left = first.span;
                for (comparison, right) in links {
                    self.term(right, Role::Read, Place::Compared, None);
                    let comparisons = &mut self.outline.comparisons;
                    comparisons.push((left, *comparison, right.span));
                    left = right.span;
                }
            }
        }
    }

    fn atom(&mut self, atom: &Atom, role: Role) {
        let (name, none) = ((atom.name, atom.negated), [Vec::new()]);
        let is_constant = atom.arguments.is_empty();
        for list in if is_constant {
            &none[..]
        } else {
            &atom.arguments
        } {
            self.application(name, list, atom.span, role, true);
        }
    }

    fn application(
        &mut self,
        (name, negated): (Name, bool),
        arguments: &[Term],
        span: Span,
        role: Role,
        is_atom: bool,
    ) {
        let signature = Signature {
            name,
            arity: arguments.len() as u32,
            negated,
        };
        self.outline.applications.push(Application {
            signature,
            is_atom,
            role,
            span,
            arguments: arguments.iter().map(|term| term.span).collect(),
        });
        for (index, term) in arguments.iter().enumerate() {
            self.term(term, role, Place::Argument, Some(Slot(signature, index)));
        }
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) {
        for term in terms {
            self.term(term, Role::Read, Place::Argument, None);
        }
    }

    fn term(&mut self, term: &Term, role: Role, place: Place, slot: Option<Slot>) {
        let content = match &term.kind {
            TermKind::Value(value) => Content::Value(*value),
            TermKind::Variable(name) => Content::Variable(*name),
            TermKind::Anonymous => Content::Anonymous,
            TermKind::Function(name, pool) if pool.is_empty() => {
                Content::Value(self.symbols.function(*name, false, &[]))
            }
            TermKind::Function(name, pool) => {
                for list in pool {
                    self.application((*name, false), list, term.span, role, false);
                }
                Content::Function(*name)
            }
            TermKind::Call(_, pool) => return self.terms(pool.iter().flatten()),
            TermKind::Pool(terms) => {
                return terms
                    .iter()
                    .for_each(|term| self.term(term, role, place, slot));
            }
            TermKind::Unary(_, operand) => return self.term(operand, role, Place::Operand, None),
            TermKind::Binary(BinaryOperator::Add | BinaryOperator::Subtract, sides)
                if number(&sides[1]).is_some() =>
            {
                let spans = [term.span, sides[0].span, sides[1].span];
                self.outline.offsets.push(spans);
                self.term(&sides[0], role, Place::Operand, slot);
                return self.term(&sides[1], role, Place::Offset, None);
            }
            TermKind::Binary(_, sides) => {
                return sides
                    .iter()
                    .for_each(|side| self.term(side, role, Place::Operand, None));
            }
            TermKind::Interval(ends) => {
                self.term(&ends[0], role, Place::IntervalStart, slot);
                return self.term(&ends[1], role, Place::IntervalEnd, slot);
            }
        };
        self.outline.leaves.push(Leaf {
            content,
            span: term.span,
            role,
            place,
            slot,
        });
    }
}

fn number(term: &Term) -> Option<i64> {
    match term.kind {
        TermKind::Value(value) => value.small_integer(),
        _ => None,
    }
}
