//! Checks a statement against the grammar, and writes it as a built source.
//!
//! Messages and explanations quote this text, so it has no more brackets than it needs. Its
//! anchors lead back to the locations of the nodes.

mod literal;
mod statement;
mod term;
mod theory;

use founded_syntax::{Anchor, Source, spell_name};
use smallvec::SmallVec;

use crate::codes::Codes;
use crate::print::Output;
use crate::{Depth, Error, Form, Kind, Location, Node, Text};

/// The sources that say what the statement does. A comment has none.
pub fn spell(statement: &Node) -> crate::Result<Vec<Source>> {
    if statement.kind() == Kind::Comment {
        return Ok(Vec::new());
    }
    let sources = match Speller::source(statement) {
        Err(Obstacle::Pool) => {
            let statements = statement.unpool(true, true)?;
            statements.iter().map(Speller::source).collect()
        }
        source => source.map(|source| vec![source]),
    };
    sources.map_err(|obstacle| match obstacle {
        Obstacle::Error(error) => error,
        Obstacle::Pool => unreachable!("no pool is left"),
    })
}

enum Obstacle {
    Error(Error),
    /// A pool that source cannot spell: an empty one, or one of atoms with different names.
    Pool,
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Spelt<T = ()> = Result<T, Obstacle>;

#[derive(Default)]
struct Speller {
    out: Output,
    /// The file of the statement. Locations in other files get no anchors.
    file: Option<Text>,
    anchors: SmallVec<[Anchor; 32]>,
    depth: Depth,
}

impl Speller {
    fn source(statement: &Node) -> Spelt<Source> {
        let mut speller = Self::default();
        speller.out.0.reserve(256);
        speller.statement(statement)?;
        let Self {
            out, file, anchors, ..
        } = speller;
        let file = file.expect("every statement has a location");
        // The session keeps it, so it should have no spare room.
        Ok(Source::built(
            file,
            out.0.as_str().into(),
            anchors[..].into(),
        ))
    }

    fn visit<T>(
        &mut self,
        node: &Node,
        spell: impl FnOnce(&mut Self, &Form) -> Spelt<T>,
    ) -> Spelt<T> {
        let depth = self.depth;
        node.descend(depth, |form, below| {
            if let Some(location) = form.location() {
                self.anchor(location);
            }
            self.depth = below;
            let result = spell(self, form);
            self.depth = depth;
            result
        })
    }

    /// Notes that the next text comes from there, unless the last anchor implies it.
    fn anchor(&mut self, location: &Location) {
        let file = self.file.get_or_insert_with(|| location.files[0].clone());
        let (offset, line, column) = (
            self.out.0.len() as u32,
            location.begin.line,
            location.begin.column,
        );
        let is_needed = self.anchors.last().is_none_or(|last| {
            let implied = (last.line, last.column.saturating_add(offset - last.offset));
            last.offset < offset && implied != (line, column) && *file == location.files[0]
        });
        if is_needed {
            self.anchors.push(Anchor {
                offset,
                line,
                column,
            });
        }
    }

    fn invalid(&self, fault: &str) -> Obstacle {
        let place = self.file.as_ref().zip(self.anchors.last());
        let place = place.map(|(file, at)| format!("{file}:{}:{}: ", at.line, at.column));
        let place = place.unwrap_or_default();
        Error::Invalid(format!("{place}invalid ast: {fault}")).into()
    }

    fn unexpected<T>(&self, expected: &str, found: &Form) -> Spelt<T> {
        let found = found.kind().name();
        Err(self.invalid(&format!("expected {expected}, found the node {found}")))
    }

    fn code<T: Copy + PartialEq>(&self, codes: &Codes<T>, number: i32) -> Spelt<(T, &'static str)> {
        let fault = || self.invalid(&format!("{number} is not {}", codes.noun));
        codes.entry(number).ok_or_else(fault)
    }

    fn put(&mut self, text: &str) -> Spelt {
        Ok(self.out.put(text)?)
    }

    fn put_code<T: Copy + PartialEq>(&mut self, codes: &Codes<T>, number: i32) -> Spelt {
        self.put(self.code(codes, number)?.1)
    }

    fn name(&mut self, name: &str) -> Spelt {
        self.put(&spell_name(name))
    }

    /// An arity or a priority.
    fn natural(&mut self, number: i32, noun: &str) -> Spelt {
        match number < 0 {
            true => Err(self.invalid(&format!("the {noun} {number} is negative"))),
            false => Ok(self.out.show(number)?),
        }
    }

    fn list<T>(
        &mut self,
        items: &[T],
        between: &str,
        mut spell: impl FnMut(&mut Self, &T) -> Spelt,
    ) -> Spelt {
        for (place, item) in items.iter().enumerate() {
            if place > 0 {
                self.put(between)?;
            }
            spell(self, item)?;
        }
        Ok(())
    }

    fn enclosed(
        &mut self,
        open: &str,
        close: &str,
        spell: impl FnOnce(&mut Self) -> Spelt,
    ) -> Spelt {
        self.put(open)?;
        spell(self)?;
        self.put(close)
    }

    fn braced(&mut self, items: &[Node], spell: impl FnMut(&mut Self, &Node) -> Spelt) -> Spelt {
        self.enclosed("{ ", " }", |this| this.list(items, "; ", spell))
    }
}
