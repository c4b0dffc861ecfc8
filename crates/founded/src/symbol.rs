//! Ground terms outside a session.

use std::fmt;

/// A ground term or atom, as an answer set shows it.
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(
    // Held as its text, which needs no table and no recursion however deep the term.
    pub(crate) String,
);

impl Symbol {
    /// The value of an integer.
    pub fn integer(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    /// The contents of a string.
    pub fn string(&self) -> Option<String> {
        let quoted = self.0.strip_prefix('"')?.strip_suffix('"')?;
        let pieces = quoted
            .split("\\\\")
            .map(|piece| piece.replace("\\n", "\n").replace("\\\"", "\""));
        Some(pieces.collect::<Vec<_>>().join("\\"))
    }

    /// The name of a constant, function or atom, without its `-`. A tuple's is empty.
    pub fn name(&self) -> Option<&str> {
        let is_function = !self.0.starts_with(['"', '#']) && self.integer().is_none();
        self.0
            .trim_start_matches('-')
            .split('(')
            .next()
            .filter(|_| is_function)
    }

    /// Whether it is a constant, function, atom or tuple under classical negation.
    pub fn is_negative(&self) -> bool {
        self.name().is_some() && self.0.starts_with('-')
    }

    /// The arguments of a function, atom or tuple. Other terms have none.
    pub fn arguments(&self) -> Vec<Self> {
        let inside = self
            .name()
            .and_then(|_| self.0.split_once('(')?.1.strip_suffix(')'));
        let (mut depth, mut in_string, mut escaped) = (0, false, false);
        let pieces = inside.unwrap_or_default().split(|character| {
            match character {
                _ if std::mem::take(&mut escaped) => {}
                '\\' => escaped = true,
                '"' => in_string = !in_string,
                '(' if !in_string => depth += 1,
                ')' if !in_string => depth -= 1,
                _ => {}
            }
            character == ',' && depth == 0 && !in_string
        });
        pieces
            .filter(|piece| !piece.is_empty())
            .map(|piece| Self(piece.to_owned()))
            .collect()
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}
