//! A statement as flat lists of its atoms and terms, each with its place in the text.

use founded_program::{Name, Signature, Symbol, Symbols};
use founded_syntax::tree::Comparison;
use founded_syntax::{Reader, Source, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Fact,
    Rule,
    Choice,
    Constraint,
    /// `#const`
    Constant,
    /// `#defined`, which promises atoms but derives none.
    Promise,
    #[default]
    Directive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Derived,
    /// Positive, and the rule derives nothing without it.
    Needed,
    /// In an aggregate, a condition or a comparison.
    Read,
    Negated,
}

/// One argument of a predicate or a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub Signature, pub usize);

/// An atom, or a function term with arguments. A pool of argument lists gives one for each list.
#[derive(Clone, Debug)]
pub struct Application {
    pub signature: Signature,
    pub is_atom: bool,
    pub role: Role,
    pub span: Span,
    pub arguments: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Value(Symbol),
    Variable(Name),
    Anonymous,
    Function(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Argument,
    IntervalStart,
    IntervalEnd,
    Guard,
    /// The `1` of `T+1` or `T-1`.
    Offset,
    Operand,
    /// One side of a comparison.
    Compared,
    /// The name that `#const` defines.
    Defined,
}

#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub content: Content,
    pub span: Span,
    pub role: Role,
    pub place: Place,
    pub slot: Option<Slot>,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub kind: Kind,
    pub applications: Vec<Application>,
    pub leaves: Vec<Leaf>,
    /// Each sum or difference with a number on its right: the whole, the left, and the right.
    pub offsets: Vec<[Span; 3]>,
    /// The two sides of each comparison.
    pub comparisons: Vec<(Span, Comparison, Span)>,
    /// For each aggregate, whether it is a head, and its bounds that are plain numbers.
    pub guards: Vec<(bool, Vec<(Comparison, i64)>)>,
}

impl Outline {
    /// `None` for text that is not a statement.
    pub fn new(text: &str, symbols: &mut Symbols) -> Option<Self> {
        let source = Source::new("", text.to_owned())?;
        let statement = Reader::default().read_tree(&source, symbols)?.ok()?;
        Some(super::walk::outline(&statement.kind, text, symbols))
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Application> + Clone {
        self.applications.iter().filter(|one| one.is_atom)
    }

    pub fn predicates(&self, role: Role) -> impl Iterator<Item = Signature> + Clone {
        let atoms = self.atoms().filter(move |atom| atom.role == role);
        atoms.map(|atom| atom.signature)
    }

    pub fn premises(&self) -> impl Iterator<Item = &Application> + Clone {
        self.atoms().filter(|atom| atom.role != Role::Derived)
    }

    /// Each once, in the order of the text.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for leaf in &self.leaves {
            match leaf.content {
                Content::Variable(name) if !names.contains(&name) => names.push(name),
                _ => {}
            }
        }
        names
    }

    pub fn occurrences(&self, variable: Name) -> impl Iterator<Item = &Leaf> + Clone {
        let leaves = self.leaves.iter();
        leaves.filter(move |leaf| leaf.content == Content::Variable(variable))
    }
}
