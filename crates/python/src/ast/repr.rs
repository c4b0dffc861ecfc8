//! A node as the Python expression that makes it.

use founded_ast::{Depth, Field, Location, Node, Position};
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::Fault;
use crate::symbol::Symbol;

pub fn of(py: Python<'_>, node: &Node) -> Result<String, Fault> {
    let mut writer = Writer {
        py,
        out: String::new(),
    };
    writer.node(node, Depth::default())?;
    Ok(writer.out)
}

/// It makes only strings and symbols, which runs no Python code while nodes are locked.
struct Writer<'py> {
    py: Python<'py>,
    out: String,
}

type Written = Result<(), Fault>;

impl Writer<'_> {
    fn node(&mut self, node: &Node, depth: Depth) -> Written {
        if self.out.len() > founded_ast::TEXT_LIMIT {
            return Err(founded_ast::Error::TooLong.into());
        }
        node.descend(depth, |form, depth| {
            self.out.extend(["ast.", form.kind().name()]);
            self.list("(", &form.fields(), ")", |this, &field| {
                this.field(field, depth)
            })
        })
    }

    fn field(&mut self, field: Field<'_>, depth: Depth) -> Written {
        match field {
            Field::Location(location) => self.location(location)?,
            Field::Number(number) => self.out += &number.to_string(),
            Field::Symbol(symbol) => {
                let symbol = Bound::new(self.py, Symbol(symbol.clone()))?;
                self.out += symbol.repr()?.to_str()?;
            }
            Field::Text(text) => self.text(text)?,
            Field::Texts(texts) => self.list("[", texts, "]", |this, text| this.text(text))?,
            Field::Node(node) | Field::MaybeNode(Some(node)) => self.node(node, depth)?,
            Field::MaybeNode(None) => self.out += "None",
            Field::Nodes(nodes) => {
                self.list("[", nodes, "]", |this, node| this.node(node, depth))?
            }
        }
        Ok(())
    }

    fn list<T>(
        &mut self,
        open: &str,
        items: &[T],
        close: &str,
        mut write: impl FnMut(&mut Self, &T) -> Written,
    ) -> Written {
        self.out += open;
        for (place, item) in items.iter().enumerate() {
            self.out += if place == 0 { "" } else { ", " };
            write(self, item)?;
        }
        self.out += close;
        Ok(())
    }

    fn text(&mut self, text: &str) -> Written {
        self.out += PyString::new(self.py, text).repr()?.to_str()?;
        Ok(())
    }

    fn location(&mut self, location: &Location) -> Written {
        let ends = [
            ("begin", &location.files[0], location.begin),
            ("end", &location.files[1], location.end),
        ];
        self.list(
            "Location(",
            &ends,
            ")",
            |this, &(key, file, Position { line, column })| {
                this.out.extend([key, "=Position(filename="]);
                this.text(file)?;
                this.out += &format!(", line={line}, column={column})");
                Ok(())
            },
        )
    }
}
