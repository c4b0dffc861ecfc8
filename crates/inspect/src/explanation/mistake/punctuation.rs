//! The separators and operators of a statement, whose places the tree does not keep.

use std::ops::Range;

use founded_syntax::tree::Comparison;

use crate::explanation::spelling::code;

/// The places of the comparison operators.
pub fn operators(text: &str) -> Vec<(Range<usize>, Comparison)> {
    let mut found: Vec<(Range<usize>, Comparison)> = Vec::new();
    for (at, _) in code(text) {
        let is_taken = found.last().is_some_and(|last| at < last.0.end);
        let (length, comparison) = match text.as_bytes()[at..] {
            _ if is_taken => continue,
            [b'<', b'=', ..] => (2, Comparison::LessEqual),
            [b'>', b'=', ..] => (2, Comparison::GreaterEqual),
            [b'!', b'=', ..] | [b'<', b'>', ..] => (2, Comparison::NotEqual),
            [b'=', b'=', ..] => (2, Comparison::Equal),
            [b'=', ..] => (1, Comparison::Equal),
            [b'<', ..] => (1, Comparison::Less),
            [b'>', ..] => (1, Comparison::Greater),
            _ => continue,
        };
        found.push((at..at + length, comparison));
    }
    found
}

/// A literal of a head or a body.
pub struct Part {
    pub range: Range<usize>,
    /// The `,`, `;`, `|`, `:` of `:-` or `.` that ends it.
    pub separator: u8,
    pub has_condition: bool,
    /// The inside of its first round brackets with a `;`, as its alternatives.
    pub pool: Vec<Range<usize>>,
}

/// The head's parts, and the body's.
pub fn parts(text: &str) -> [Vec<Part>; 2] {
    let bytes = text.as_bytes();
    let (mut sides, mut side) = ([Vec::new(), Vec::new()], 0);
    // For each open bracket, where its alternatives start.
    let mut open: Vec<Vec<usize>> = Vec::new();
    let (mut start, mut has_condition, mut pool) = (0, false, Vec::new());
    for (at, byte) in code(text) {
        let is_neck = bytes[at..].starts_with(b":-");
        match byte {
            b'(' | b'{' => open.push(vec![at + 1]),
            b')' | b'}' => {
                let starts = open.pop().unwrap_or_default();
                let in_braces = open.iter().any(|starts| bytes[starts[0] - 1] == b'{');
                if byte == b')' && starts.len() > 1 && pool.is_empty() && !in_braces {
                    let ends = starts[1..].iter().map(|next| next - 1).chain([at]);
                    pool = Vec::from_iter(starts.iter().zip(ends).map(|(&from, to)| from..to));
                }
            }
            _ if !open.is_empty() => {
                let last = open.len() - 1;
                open[last].extend((byte == b';').then_some(at + 1));
            }
            b':' if !is_neck => has_condition = true,
            b',' if has_condition => {}
            _ if matches!(byte, b',' | b';' | b':') || at + 1 == text.len() => {
                let blanks = text[start..at].len() - text[start..at].trim_start().len();
                sides[side].push(Part {
                    range: start + blanks..at,
                    separator: byte,
                    has_condition: std::mem::take(&mut has_condition),
                    pool: std::mem::take(&mut pool),
                });
                start = at + 1 + usize::from(is_neck);
                side |= usize::from(is_neck);
            }
            _ => {}
        }
    }
    sides
}

/// Whether the body has a `;` where a `,` would do.
pub fn has_plain_semicolon(text: &str) -> bool {
    let is_plain = |part: &Part| part.separator == b';' && !part.has_condition;
    text.contains(';') && parts(text)[1].iter().any(is_plain)
}
