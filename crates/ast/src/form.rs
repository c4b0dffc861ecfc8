//! The kinds of nodes and their attributes, both in clingo's order.

use std::sync::Arc;

use founded_session::SymbolValue;
use smallvec::SmallVec;

use crate::Node;

/// Both count from 1, and a column counts bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug)]
pub struct Location {
    /// The names of the files in which it begins and ends.
    pub files: Arc<[Text; 2]>,
    pub begin: Position,
    pub end: Position,
}

pub type Text = Arc<str>;
type Number = i32;
type Symbol = SymbolValue;
type MaybeNode = Option<Node>;
type Nodes = Vec<Node>;
type Texts = Vec<Text>;

/// The value of an attribute.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    Location(&'a Location),
    Number(&'a Number),
    Symbol(&'a Symbol),
    Text(&'a Text),
    Texts(&'a Texts),
    Node(&'a Node),
    MaybeNode(&'a MaybeNode),
    Nodes(&'a Nodes),
}

pub enum FieldMut<'a> {
    Location(&'a mut Location),
    Number(&'a mut Number),
    Symbol(&'a mut Symbol),
    Text(&'a mut Text),
    Texts(&'a mut Texts),
    Node(&'a mut Node),
    MaybeNode(&'a mut MaybeNode),
    Nodes(&'a mut Nodes),
}

impl<'a> Field<'a> {
    /// `None` for an attribute that cannot hold nodes.
    pub fn children(self) -> Option<&'a [Node]> {
        match self {
            Self::Node(node) => Some(std::slice::from_ref(node)),
            Self::MaybeNode(node) => Some(node.as_slice()),
            Self::Nodes(nodes) => Some(nodes),
            _ => None,
        }
    }
}

impl<'a> FieldMut<'a> {
    pub(crate) fn children(self) -> &'a mut [Node] {
        match self {
            Self::Node(node) => std::slice::from_mut(node),
            Self::MaybeNode(node) => node.as_mut_slice(),
            Self::Nodes(nodes) => nodes,
            _ => &mut [],
        }
    }
}

thread_local! {
    /// Stand-ins for attributes that are about to be set, shared so that they cost no allocation.
    static BLANKS: (Location, Node) = (
        Location {
            files: Arc::default(),
            begin: Position::default(),
            end: Position::default(),
        },
        Form::LEAF.into(),
    );
}

macro_rules! blank {
    (Location) => {
        BLANKS.with(|blanks| blanks.0.clone())
    };
    (Node) => {
        BLANKS.with(|blanks| blanks.1.clone())
    };
    (Symbol) => {
        Symbol::INFIMUM
    };
    ($shape:ident) => {
        $shape::default()
    };
}

macro_rules! hand_over {
    (Node, $value:ident, $heirs:ident) => {
        $heirs.push($value)
    };
    (MaybeNode, $value:ident, $heirs:ident) => {
        $heirs.extend($value)
    };
    (Nodes, $value:ident, $heirs:ident) => {
        $heirs.extend($value)
    };
    ($shape:ident, $value:ident, $heirs:ident) => {
        _ = $value
    };
}

macro_rules! forms {
    ($($kind:ident { $($key:ident: $shape:ident),* })*) => {
        /// What a node holds.
        #[derive(Clone)]
        pub enum Form {
            $($kind { $($key: $shape),* }),*
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($kind),*
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => stringify!($kind)),*
                }
            }

            /// The names of the attributes.
            pub fn keys(self) -> &'static [&'static str] {
                match self {
                    $(Self::$kind => &[$(stringify!($key)),*]),*
                }
            }
        }

        impl Form {
            /// For the caller to set every attribute of.
            pub fn blank(kind: Kind) -> Self {
                match kind {
                    $(Kind::$kind => Self::$kind { $($key: blank!($shape)),* }),*
                }
            }

            pub fn kind(&self) -> Kind {
                match self {
                    $(Self::$kind { .. } => Kind::$kind),*
                }
            }

            /// In the order of the keys.
            pub fn fields(&self) -> SmallVec<[Field<'_>; 6]> {
                match self {
                    $(Self::$kind { $($key),* } => {
                        SmallVec::from_slice(&[$(Field::$shape($key)),*])
                    })*
                }
            }

            fn first_field(&self) -> Field<'_> {
                match self {
                    $(Self::$kind { $($key),* } => [$(Field::$shape($key)),*][0]),*
                }
            }

            pub fn fields_mut(&mut self) -> SmallVec<[FieldMut<'_>; 6]> {
                let mut fields = SmallVec::new();
                match self {
                    $(Self::$kind { $($key),* } => { $(fields.push(FieldMut::$shape($key));)* })*
                }
                fields
            }

            /// Drops all but the children.
            pub(crate) fn hand_over_children(self, heirs: &mut SmallVec<[Node; 16]>) {
                match self {
                    $(Self::$kind { $($key),* } => { $(hand_over!($shape, $key, heirs);)* })*
                }
            }
        }
    };
}

forms! {
    Id { location: Location, name: Text }
    Variable { location: Location, name: Text }
    SymbolicTerm { location: Location, symbol: Symbol }
    UnaryOperation { location: Location, operator_type: Number, argument: Node }
    BinaryOperation { location: Location, operator_type: Number, left: Node, right: Node }
    Interval { location: Location, left: Node, right: Node }
    Function { location: Location, name: Text, arguments: Nodes, external: Number }
    Pool { location: Location, arguments: Nodes }
    BooleanConstant { value: Number }
    SymbolicAtom { symbol: Node }
    Comparison { term: Node, guards: Nodes }
    Guard { comparison: Number, term: Node }
    ConditionalLiteral { location: Location, literal: Node, condition: Nodes }
    Aggregate { location: Location, left_guard: MaybeNode, elements: Nodes, right_guard: MaybeNode }
    BodyAggregateElement { terms: Nodes, condition: Nodes }
    BodyAggregate {
        location: Location, left_guard: MaybeNode, function: Number, elements: Nodes,
        right_guard: MaybeNode
    }
    HeadAggregateElement { terms: Nodes, condition: Node }
    HeadAggregate {
        location: Location, left_guard: MaybeNode, function: Number, elements: Nodes,
        right_guard: MaybeNode
    }
    Disjunction { location: Location, elements: Nodes }
    TheorySequence { location: Location, sequence_type: Number, terms: Nodes }
    TheoryFunction { location: Location, name: Text, arguments: Nodes }
    TheoryUnparsedTermElement { operators: Texts, term: Node }
    TheoryUnparsedTerm { location: Location, elements: Nodes }
    TheoryGuard { operator_name: Text, term: Node }
    TheoryAtomElement { terms: Nodes, condition: Nodes }
    TheoryAtom { location: Location, term: Node, elements: Nodes, guard: MaybeNode }
    Literal { location: Location, sign: Number, atom: Node }
    TheoryOperatorDefinition {
        location: Location, name: Text, priority: Number, operator_type: Number
    }
    TheoryTermDefinition { location: Location, name: Text, operators: Nodes }
    TheoryGuardDefinition { operators: Texts, term: Text }
    TheoryAtomDefinition {
        location: Location, atom_type: Number, name: Text, arity: Number, term: Text,
        guard: MaybeNode
    }
    Rule { location: Location, head: Node, body: Nodes }
    Definition { location: Location, name: Text, value: Node, is_default: Number }
    ShowSignature { location: Location, name: Text, arity: Number, positive: Number }
    ShowTerm { location: Location, term: Node, body: Nodes }
    Minimize { location: Location, weight: Node, priority: Node, terms: Nodes, body: Nodes }
    Script { location: Location, name: Text, code: Text }
    Program { location: Location, name: Text, parameters: Nodes }
    External { location: Location, atom: Node, body: Nodes, external_type: Node }
    Edge { location: Location, node_u: Node, node_v: Node, body: Nodes }
    Heuristic {
        location: Location, atom: Node, body: Nodes, bias: Node, priority: Node, modifier: Node
    }
    ProjectAtom { location: Location, atom: Node, body: Nodes }
    ProjectSignature { location: Location, name: Text, arity: Number, positive: Number }
    Defined { location: Location, name: Text, arity: Number, positive: Number }
    TheoryDefinition { location: Location, name: Text, terms: Nodes, atoms: Nodes }
    Comment { location: Location, value: Text, comment_type: Number }
}

impl Form {
    /// A form that owns nothing.
    pub(crate) const LEAF: Self = Self::BooleanConstant { value: 0 };

    pub(crate) fn location(&self) -> Option<&Location> {
        match self.first_field() {
            Field::Location(location) => Some(location),
            _ => None,
        }
    }
}

impl Kind {
    /// The place of an attribute among the fields.
    pub fn place(self, key: &str) -> Option<usize> {
        self.keys().iter().position(|&known| known == key)
    }
}
