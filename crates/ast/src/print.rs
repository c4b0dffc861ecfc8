//! Any node as clingo prints it, whether or not it follows the grammar.

use std::fmt::{self, Write};

use crate::codes::{self, Codes};
use crate::{Depth, Error, Form, Node, Result, Text};

impl Node {
    pub fn to_text(&self) -> Result<String> {
        let mut out = Output::default();
        self.print(&mut out, Depth::default())?;
        Ok(out.0)
    }
}

/// The most bytes written for one tree. Shared subtrees can make a small one stand for a huge text.
pub const TEXT_LIMIT: usize = 1 << 30;

/// Text within the limit.
#[derive(Default)]
pub(crate) struct Output(pub String);

impl Output {
    pub fn put(&mut self, text: &str) -> Result<()> {
        self.write_str(text).map_err(|_| Error::TooLong)
    }

    pub fn show(&mut self, value: impl fmt::Display) -> Result<()> {
        write!(self, "{value}").map_err(|_| Error::TooLong)
    }
}

impl Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() > TEXT_LIMIT {
            return Err(fmt::Error);
        }
        self.0.push_str(text);
        Ok(())
    }
}

trait Print {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()>;
}

macro_rules! print_all {
    ($out:expr, $depth:expr; $($part:expr),*) => {{
        $($part.print($out, $depth)?;)*
        Ok(())
    }};
}

impl Print for str {
    fn print(&self, out: &mut Output, _: Depth) -> Result<()> {
        out.put(self)
    }
}

impl Print for Text {
    fn print(&self, out: &mut Output, _: Depth) -> Result<()> {
        out.put(self)
    }
}

impl Print for i32 {
    fn print(&self, out: &mut Output, _: Depth) -> Result<()> {
        out.show(self)
    }
}

/// The text before the items, the items, and the texts between and after them. Without items
/// nothing is printed.
struct List<'a, T>(&'a str, &'a [T], &'a str, &'a str);

impl<T: Print> Print for List<'_, T> {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        let &List(before, items, between, after) = self;
        for (place, item) in items.iter().enumerate() {
            out.put(if place == 0 { before } else { between })?;
            item.print(out, depth)?;
        }
        out.put(when(!items.is_empty(), after))
    }
}

fn joined<'a, T>(items: &'a [T], between: &'a str) -> List<'a, T> {
    List("", items, between, "")
}

pub(crate) fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

/// A number that stands for nothing prints as nothing.
fn code<T: Copy + PartialEq>(codes: &Codes<T>, number: &i32) -> &'static str {
    codes.spelling(*number).unwrap_or_default()
}

/// The name and the `external` of a pool's alternatives, if all are functions that share them.
pub(crate) fn shared_function(alternatives: &[Node]) -> Option<(Text, i32)> {
    let function = |node: &Node| match &*node.form() {
        Form::Function { name, external, .. } => Some((name.clone(), *external)),
        _ => None,
    };
    let first = Some(function(alternatives.first()?)?);
    let is_shared = alternatives.iter().all(|node| function(node) == first);
    first.filter(|_| is_shared)
}

/// A function without its name and brackets.
struct Arguments<'a>(&'a Node);

impl Print for Arguments<'_> {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        self.0.descend(depth, |form, depth| match form {
            Form::Function {
                name, arguments, ..
            } => {
                let comma = when(name.is_empty() && arguments.len() == 1, ",");
                List("", arguments, ",", comma).print(out, depth)
            }
            _ => form.print(out, depth),
        })
    }
}

struct LeftGuard<'a>(&'a Option<Node>);

impl Print for LeftGuard<'_> {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        let Some(guard) = self.0 else { return Ok(()) };
        guard.descend(depth, |form, depth| match form {
            Form::Guard { comparison, term } => {
                print_all!(out, depth; term, " ", code(&codes::COMPARISONS, comparison), " ")
            }
            _ => form.print(out, depth),
        })
    }
}

/// A part of a `#theory`, which is indented there.
struct Indented<'a>(&'a Node);

impl Print for Indented<'_> {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        self.0.descend(depth, |form, depth| match form {
            Form::TheoryTermDefinition { name, operators, .. } => {
                print_all!(out, depth; "  ", name, " {\n    ", joined(operators, ";\n    "), "\n  }")
            }
            _ => print_all!(out, depth; "  ", form),
        })
    }
}

impl Print for Node {
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        self.descend(depth, |form, depth| form.print(out, depth))
    }
}

impl Print for Form {
    // One line for each kind reads as a table.
    #[rustfmt::skip]
    fn print(&self, out: &mut Output, depth: Depth) -> Result<()> {
        use Form::*;
        macro_rules! put {
            ($($part:expr),*) => { print_all!(out, depth; $($part),*) };
        }
        let conditioned = |literals| List(": ", literals, ", ", "");
        let guarded = |body| List(" : ", body, "; ", "");
        let spaced = |elements| List(" ", elements, "; ", "");
        let minus = |positive: &i32| when(*positive == 0, "-");
        match self {
            Id { name, .. } | Variable { name, .. } => put!(name),
            SymbolicTerm { symbol, .. } => out.show(symbol),
            UnaryOperation { operator_type, argument, .. } => {
                let operator = code(&codes::UNARY_OPERATORS, operator_type);
                put!(operator, argument, when(operator == "|", "|"))
            }
            BinaryOperation { operator_type, left, right, .. } => {
                put!("(", left, code(&codes::BINARY_OPERATORS, operator_type), right, ")")
            }
            Interval { left, right, .. } => put!("(", left, "..", right, ")"),
            Function { name, arguments, external, .. } if name.is_empty() => {
                let close = if arguments.len() == 1 { ",)" } else { ")" };
                put!(when(*external != 0, "@"), "(", joined(arguments, ","), close)
            }
            Function { name, arguments, external, .. } => {
                put!(when(*external != 0, "@"), name, List("(", arguments, ",", ")"))
            }
            Pool { arguments, .. } => match (&arguments[..], shared_function(arguments)) {
                ([], _) => put!("(1/0)()"),
                ([only], _) => put!(only),
                (_, None) => put!(List("(", arguments, ";", ")")),
                (_, Some((name, external))) => {
                    let lists = Vec::from_iter(arguments.iter().map(Arguments));
                    put!(when(external != 0, "@"), name, List("(", &lists, ";", ")"))
                }
            },
            BooleanConstant { value } => put!(if *value == 0 { "#false" } else { "#true" }),
            SymbolicAtom { symbol } => put!(symbol),
            Comparison { term, guards } => put!(term, joined(guards, "")),
            Guard { comparison, term } => put!(" ", code(&codes::COMPARISONS, comparison), " ", term),
            Literal { sign, atom, .. } => put!(code(&codes::SIGNS, sign), atom),
            ConditionalLiteral { literal, condition, .. } => put!(literal, conditioned(condition)),
            Aggregate { left_guard, elements, right_guard, .. } => {
                put!(LeftGuard(left_guard), "{", spaced(elements), " }", joined(right_guard.as_slice(), ""))
            }
            BodyAggregate { left_guard, function, elements, right_guard, .. }
            | HeadAggregate { left_guard, function, elements, right_guard, .. } => put!(
                LeftGuard(left_guard), code(&codes::FUNCTIONS, function), " {", spaced(elements), " }",
                joined(right_guard.as_slice(), "")
            ),
            BodyAggregateElement { terms, condition } | TheoryAtomElement { terms, condition } => {
                put!(joined(terms, ","), conditioned(condition))
            }
            HeadAggregateElement { terms, condition } => put!(joined(terms, ","), ": ", condition),
            Disjunction { elements, .. } => put!(joined(elements, "; ")),
            TheorySequence { sequence_type, terms, .. } => {
                let brackets = code(&codes::SEQUENCES, sequence_type);
                let (open, close) = brackets.split_at(brackets.len() / 2);
                put!(open, joined(terms, ","), when(open == "(" && terms.len() == 1, ","), close)
            }
            TheoryFunction { name, arguments, .. } => put!(name, List("(", arguments, ",", ")")),
            TheoryUnparsedTermElement { operators, term } => put!(List("", operators, " ", " "), term),
            TheoryUnparsedTerm { elements, .. } => {
                let is_bare = matches!(&elements[..], [only] if matches!(
                    &*only.form(), TheoryUnparsedTermElement { operators, .. } if operators.is_empty()
                ));
                put!(when(!is_bare, "("), joined(elements, " "), when(!is_bare, ")"))
            }
            TheoryGuard { operator_name, term } => put!(operator_name, " ", term),
            TheoryAtom { term, elements, guard, .. } => {
                put!("&", term, " {", spaced(elements), " }", spaced(guard.as_slice()))
            }
            TheoryOperatorDefinition { name, priority, operator_type, .. } => {
                put!(name, " : ", priority, ", ", code(&codes::OPERATOR_TYPES, operator_type))
            }
            TheoryTermDefinition { name, operators, .. } => {
                put!(name, " {\n  ", joined(operators, ";\n"), "\n}")
            }
            TheoryGuardDefinition { operators, term } => {
                put!("{", List(" ", operators, ", ", ""), " }, ", term)
            }
            TheoryAtomDefinition { atom_type, name, arity, term, guard, .. } => put!(
                "&", name, "/", arity, ": ", term, List(", ", guard.as_slice(), "", ""), ", ",
                code(&codes::ATOM_TYPES, atom_type)
            ),
            TheoryDefinition { name, terms, atoms, .. } => {
                let parts = Vec::from_iter(terms.iter().chain(atoms).map(Indented));
                put!("#theory ", name, " {\n", List("", &parts, ";\n", "\n"), "}.")
            }
            Rule { head, body, .. } => put!(head, List(" :- ", body, "; ", ""), "."),
            Definition { name, value, is_default, .. } => {
                put!("#const ", name, " = ", value, ".", when(*is_default == 0, " [override]"))
            }
            ShowSignature { name, .. } if name.is_empty() => put!("#show."),
            ShowSignature { name, arity, positive, .. } => put!("#show ", minus(positive), name, "/", arity, "."),
            ProjectSignature { name, arity, positive, .. } => put!("#project ", minus(positive), name, "/", arity, "."),
            Defined { name, arity, positive, .. } => put!("#defined ", minus(positive), name, "/", arity, "."),
            ShowTerm { term, body, .. } => put!("#show ", term, guarded(body), "."),
            Minimize { weight, priority, terms, body, .. } => {
                put!(":~ ", joined(body, "; "), ". [", weight, "@", priority, List(",", terms, ",", ""), "]")
            }
            Script { name, code, .. } => put!("#script (", name, ")", code, "#end."),
            Program { name, parameters, .. } => put!("#program ", name, List("(", parameters, ", ", ")"), "."),
            External { atom, body, external_type, .. } => {
                put!("#external ", atom, guarded(body), ". [", external_type, "]")
            }
            Edge { node_u, node_v, body, .. } => put!("#edge (", node_u, ",", node_v, ")", guarded(body), "."),
            Heuristic { atom, body, bias, priority, modifier, .. } => {
                put!("#heuristic ", atom, guarded(body), ". [", bias, "@", priority, ",", modifier, "]")
            }
            ProjectAtom { atom, body, .. } => put!("#project ", atom, guarded(body), "."),
            Comment { value, .. } => put!(value),
        }
    }
}
