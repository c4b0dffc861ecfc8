//! The shown atoms of a model, as text.

use founded_program::{AtomName, Literal, Program};
use founded_session::{Model, SymbolValue};

use super::assignment;
use super::buffer::Buffer;

/// How a list of atoms is spelt.
#[derive(Clone)]
pub struct AtomFormat {
    pub before: String,
    pub after: String,
    pub separator: String,
    pub json: bool,
    pub competition: bool,
    /// Leave out the names that start with `_`.
    pub hides_auxiliary: bool,
}

/// Prints a call's first model straight from the program, since most calls print no other.
/// Later ones are copied from text that is built once.
pub struct AtomPrinter {
    format: AtomFormat,
    pub hides_assignments: bool,
    printed_one: bool,
    table: Option<Table>,
    /// What the user has added to the latest model, spelt like the atoms.
    extension: String,
}

/// Each atom's text starts with the separator.
#[derive(Default)]
struct Table {
    facts: String,
    text: String,
    /// A condition, and where its atom's text ends.
    open: Vec<(Literal, usize)>,
}

impl AtomFormat {
    fn append(&self, program: &Program, name: AtomName, out: &mut String) {
        self.append_with(|out| program.write_name(name, out), out);
    }

    fn append_with(&self, write: impl FnOnce(&mut String), out: &mut String) {
        let end = out.len();
        out.push_str(&self.separator);
        out.push_str(&self.before);
        let start = out.len();
        write(out);
        if self.hides_auxiliary && out[start..].starts_with('_') {
            return out.truncate(end);
        }
        if self.json
            && out[start..]
                .bytes()
                .any(|byte| matches!(byte, b'"' | b'\\' | ..b' '))
        {
            let quoted = serde_json::Value::from(out.split_off(start)).to_string();
            out.push_str(&quoted[1..quoted.len() - 1]);
        }
        out.push_str(&self.after);
    }

    fn table(&self, program: &Program) -> Table {
        let mut table = Table::default();
        for shown in program.shown() {
            if let Some(literal) = shown.condition {
                self.append(program, shown.name, &mut table.text);
                table.open.push((literal, table.text.len()));
            } else {
                self.append(program, shown.name, &mut table.facts);
            }
        }
        table
    }
}

impl AtomPrinter {
    pub fn new(format: AtomFormat) -> Self {
        Self {
            format,
            hides_assignments: false,
            printed_one: false,
            table: None,
            extension: String::new(),
        }
    }

    /// These follow the atoms, until the next call.
    pub fn extend_with(&mut self, symbols: &[SymbolValue]) {
        self.extension.clear();
        for symbol in symbols {
            let write = |out: &mut String| out.push_str(&symbol.to_string());
            self.format.append_with(write, &mut self.extension);
        }
    }

    /// To be called whenever the program has grown.
    pub fn reset(&mut self) {
        self.printed_one = false;
        self.table = None;
    }

    /// The atoms, and then the values of the integer variables.
    pub fn print(&mut self, program: &Program, model: &Model, out: &mut Buffer) {
        let mut skipped = self.format.separator.len();
        let mut emit = |text: &[u8]| {
            if !text.is_empty() {
                out.bytes(&text[std::mem::take(&mut skipped)..]);
            }
        };
        self.emit_atoms(program, model, &mut emit);
        match model.assignment().filter(|_| !self.hides_assignments) {
            None => {}
            Some(values) if self.format.json => {
                for atom in assignment::atoms(program, values) {
                    let quoted = serde_json::Value::from(atom);
                    emit(format!("{}{quoted}", self.format.separator).as_bytes());
                }
            }
            Some(values) => {
                let prefix = if self.format.competition { "% " } else { "" };
                out.text(&assignment::lines(program, values, prefix));
            }
        }
    }

    fn emit_atoms(&mut self, program: &Program, model: &Model, mut emit: impl FnMut(&[u8])) {
        if !std::mem::replace(&mut self.printed_one, true) {
            let mut text = String::new();
            // Facts come first, as they do from the table.
            let facts = program.shown().filter(|shown| shown.condition.is_none());
            let others = program.shown().filter(|shown| {
                shown
                    .condition
                    .is_some_and(|literal| model.shows(Some(literal)))
            });
            facts.chain(others).for_each(|shown| {
                text.clear();
                self.format.append(program, shown.name, &mut text);
                emit(text.as_bytes());
            });
            return emit(self.extension.as_bytes());
        }
        let table = self.table.get_or_insert_with(|| self.format.table(program));
        if !table.facts.is_empty() {
            emit(table.facts.as_bytes());
        }
        let mut start = 0;
        for &(literal, end) in &table.open {
            if model.shows(Some(literal)) {
                emit(&table.text.as_bytes()[start..end]);
            }
            start = end;
        }
        emit(self.extension.as_bytes());
    }
}
