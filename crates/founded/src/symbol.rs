//! Ground terms outside a session.

use std::fmt;

use founded_session::SymbolValue;

/// A ground term or atom, as an answer set shows it. It is cheap to clone, and ordered as
/// programs compare terms.
///
/// ```
/// # let mut session = founded::Session::new();
/// session.add(r#"-at(3, "a, \"b\"", (f(1,2),))."#)?;
/// session.ground(&["base"])?;
/// let model = session.solve(&founded::Query::new())?.next().unwrap()?;
/// let atom = &model.symbols()[0];
/// assert_eq!((atom.name(), atom.is_negative()), (Some("at"), true));
/// let arguments = atom.arguments();
/// assert_eq!(arguments[0].integer(), Some(3));
/// assert_eq!(arguments[1].string().as_deref(), Some(r#"a, "b""#));
/// assert_eq!(arguments[2].name(), Some(""));
/// assert_eq!(arguments[2].arguments().len(), 1);
/// assert_eq!(arguments[2].to_string(), "(f(1,2),)");
/// # Ok::<(), founded::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) SymbolValue);

impl Symbol {
    /// The value of an integer.
    pub fn integer(&self) -> Option<i64> {
        self.0.as_integer()
    }

    /// The contents of a string.
    pub fn string(&self) -> Option<String> {
        self.0.as_string().map(str::to_owned)
    }

    /// The name of a constant, function or atom, without its `-`. A tuple's is empty.
    pub fn name(&self) -> Option<&str> {
        self.0.name()
    }

    /// Whether it is a constant, function, atom or tuple under classical negation.
    pub fn is_negative(&self) -> bool {
        self.0.is_negated()
    }

    /// The arguments of a function, atom or tuple. Other terms have none.
    pub fn arguments(&self) -> Vec<Self> {
        self.0.arguments().iter().cloned().map(Self).collect()
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
