//! Findings as lines of text, or as one JSON object, written as they come.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use founded_loops::{Implications, support};
use founded_program::{Atom, AtomName, Origin, Program};
use serde_json::{Value, json};

use super::subject::{implication_text, write_atom};
use founded_session::Error;
use founded_session::one_line;

/// How many atoms of a set, or sets of a list, the text shows.
pub const SHOWN: usize = 20;

/// The JSON side of a finding.
pub enum Datum<'a> {
    Plain(Value),
    Set(&'a [Atom]),
    Sets(Vec<&'a [Atom]>),
    Edge([Atom; 2]),
    Levels(&'a [Atom], &'a [Option<u32>]),
    Object(Vec<(&'static str, Datum<'a>)>),
    List(Vec<Datum<'a>>),
}

impl Datum<'_> {
    pub fn of(value: impl Into<Value>) -> Self {
        Self::Plain(value.into())
    }
}

/// Why the answer to a question is no: as data, and as a sentence.
pub struct Witness<'a>(pub Vec<(&'static str, Datum<'a>)>, pub String);

pub struct FindingsWriter<'a> {
    program: &'a Program,
    out: BufWriter<&'a mut dyn Write>,
    pub is_json: bool,
    fields: usize,
    name: String,
}

impl<'a> FindingsWriter<'a> {
    pub fn new(program: &'a Program, out: &'a mut dyn Write, is_json: bool) -> Self {
        Self {
            program,
            out: BufWriter::with_capacity(1 << 16, out),
            is_json,
            fields: 0,
            name: String::new(),
        }
    }

    pub fn raw(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Starts a field of the JSON object.
    pub fn key(&mut self, key: &str) -> io::Result<()> {
        self.fields += 1;
        write!(
            self.out,
            "{}\n  \"{key}\": ",
            if self.fields == 1 { "{" } else { "," }
        )
    }

    fn atom(&mut self, atom: Atom) -> io::Result<()> {
        self.name.clear();
        write_atom(self.program, atom, &mut self.name);
        Ok(serde_json::to_writer(&mut self.out, &self.name)?)
    }

    fn sequence<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.raw(open)?;
        for (place, item) in items.into_iter().enumerate() {
            self.raw(if place == 0 { "" } else { ", " })?;
            write(self, item)?;
        }
        self.raw(close)
    }

    pub fn datum(&mut self, datum: Datum<'_>) -> io::Result<()> {
        const ARRAY: [&str; 2] = ["[", "]"];
        match datum {
            Datum::Plain(value) => write!(self.out, "{value}"),
            Datum::Set(atoms) => self.sequence(
                ARRAY,
                in_order(self.program, atoms).iter().copied(),
                Self::atom,
            ),
            Datum::Edge(ends) => self.sequence(ARRAY, ends, Self::atom),
            Datum::Sets(sets) => {
                self.sequence(ARRAY, sets.into_iter().map(Datum::Set), Self::datum)
            }
            Datum::List(items) => self.sequence(ARRAY, items, Self::datum),
            Datum::Levels(atoms, levels) => self.sequence(
                ["{", "}"],
                atoms.iter().zip(levels),
                |report, (&atom, &level)| {
                    report.atom(atom)?;
                    report.raw(": ")?;
                    report.raw(itoa::Buffer::new().format(level.unwrap_or_default()))
                },
            ),
            Datum::Object(fields) => self.sequence(["{", "}"], fields, |report, (key, value)| {
                write!(report.out, "\"{key}\": ")?;
                report.datum(value)
            }),
        }
    }

    /// A field that only the JSON has.
    pub fn field(&mut self, key: &str, datum: Datum<'_>) -> io::Result<()> {
        if !self.is_json {
            return Ok(());
        }
        self.key(key)?;
        self.datum(datum)
    }

    /// A line that only the text has.
    pub fn line(&mut self, text: &str) -> io::Result<()> {
        if self.is_json {
            Ok(())
        } else {
            writeln!(self.out, "{text}")
        }
    }

    pub fn entry(&mut self, key: &str, datum: Datum<'_>, text: &str) -> io::Result<()> {
        self.line(&format!("{}: {text}", key.replace('_', " ")))?;
        self.field(key, datum)
    }

    /// A notion that the papers do not define for the program's class.
    pub fn undefined(&mut self, key: &str) -> io::Result<()> {
        self.entry(key, Datum::of(()), "not defined for this class")
    }

    pub fn no_witness(&mut self, key: &str) -> io::Result<()> {
        self.field(&format!("{key}_witness"), Datum::of(()))
    }

    /// Yes, unless there is a witness.
    pub fn verdict(&mut self, key: &str, witness: Option<Witness<'_>>) -> io::Result<()> {
        let Some(Witness(fields, sentence)) = witness else {
            self.entry(key, Datum::of(true), "yes")?;
            return self.no_witness(key);
        };
        self.entry(key, Datum::of(false), &format!("no, {sentence}"))?;
        self.field(&format!("{key}_witness"), Datum::Object(fields))
    }

    /// Like [`FindingsWriter::verdict`], where the notion is defined.
    pub fn verdict_if<'w>(
        &mut self,
        is_defined: bool,
        key: &str,
        witness: impl FnOnce() -> Option<Witness<'w>>,
    ) -> io::Result<()> {
        if is_defined {
            return self.verdict(key, witness());
        }
        self.undefined(key)?;
        self.no_witness(key)
    }

    pub fn sets(&mut self, key: &str, sets: &[Vec<Atom>]) -> io::Result<()> {
        let shown = sets
            .iter()
            .take(SHOWN)
            .map(|set| set_text(self.program, set));
        let text = if sets.is_empty() {
            "none".to_owned()
        } else {
            listing(shown, sets.len(), " ")
        };
        self.entry(
            key,
            Datum::Sets(sets.iter().map(Vec::as_slice).collect()),
            &text,
        )
    }

    pub fn finish(mut self) -> Result<(), Error> {
        self.raw(if self.is_json { "\n}\n" } else { "" })?;
        Ok(self.flush()?)
    }
}

/// The items, and how many more there are of the total.
pub fn listing(items: impl Iterator<Item = String>, total: usize, separator: &str) -> String {
    let mut items: Vec<String> = items.collect();
    if total > items.len() {
        items.push(format!("... and {} more", total - items.len()));
    }
    items.join(separator)
}

/// The atoms by name, with numbers by value and unnamed atoms last. A set too large for anyone to
/// read stays as it is.
pub fn in_order<'a>(program: &Program, set: &'a [Atom]) -> Cow<'a, [Atom]> {
    first_in_order(program, set, set.len())
}

fn first_in_order<'a>(program: &Program, set: &'a [Atom], count: usize) -> Cow<'a, [Atom]> {
    let count = count.min(set.len());
    if !(2..=1000).contains(&set.len()) {
        return Cow::Borrowed(&set[..count]);
    }
    let (mut name, mut keys) = (String::new(), Vec::new());
    let mut places = Vec::from_iter(set.iter().map(|&atom| {
        name.clear();
        write_atom(program, atom, &mut name);
        let start = keys.len();
        keys.push(u8::from(program.name(atom) == AtomName::Hidden));
        for run in name
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        {
            if run[0].is_ascii_digit() {
                keys.extend([b'0', run.len().min(255) as u8]);
            }
            keys.extend(run);
        }
        (start..keys.len(), atom)
    }));
    let key = |place: &(Range<usize>, Atom)| (&keys[place.0.clone()], place.1);
    if count < places.len() {
        places.select_nth_unstable_by_key(count, key);
        places.truncate(count);
    }
    places.sort_unstable_by_key(key);
    places.into_iter().map(|place| place.1).collect()
}

pub fn set_text(program: &Program, set: &[Atom]) -> String {
    let first = first_in_order(program, set, SHOWN);
    let shown = first.iter().map(|&atom| program.atom_text(atom));
    format!("{{{}}}", listing(shown, set.len(), ", "))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A statement of the source, as data and as text.
pub fn source(program: &Program, origin: Origin) -> (Value, String) {
    let rule = &program.sources[origin.0 as usize];
    let datum =
        json!({"file": &*rule.file, "line": rule.line, "column": rule.column, "text": &*rule.text});
    (
        datum,
        format!(
            "`{}` ({}:{})",
            one_line(&rule.text, 120),
            rule.file,
            rule.line
        ),
    )
}

/// A ground statement with its source, as data and as text.
pub fn statement(
    program: &Program,
    implications: &Implications,
    index: usize,
) -> (Datum<'static>, String) {
    let statement = implications.statements()[index];
    let mut circuit = implications.circuit().clone();
    let head = circuit.or(support::disjuncts(implications, index));
    let instance = implication_text(program, &circuit, [statement.body, head]).ok();
    let short = one_line(instance.as_deref().unwrap_or("..."), 160);
    let (mut datum, text) = match statement.source.origin(program) {
        None => (
            json!({"file": null, "line": null, "column": null, "text": null}),
            format!("`{short}`"),
        ),
        Some(origin) => {
            let (datum, text) = source(program, origin);
            let has_variables = program.sources[origin.0 as usize]
                .text
                .contains(char::is_uppercase);
            (
                datum,
                if has_variables {
                    format!("`{short}` from {text}")
                } else {
                    text
                },
            )
        }
    };
    datum["instance"] = json!(instance);
    (Datum::Plain(datum), text)
}

/// Two or more atoms of a loop share a head.
pub fn head_witness<'a>(
    program: &Program,
    implications: &Implications,
    index: usize,
    kind: &str,
    set: &'a [Atom],
) -> Witness<'a> {
    let (datum, text) = statement(program, implications, index);
    let sentence = format!(
        "the {kind} {} has two atoms in the head of {text}",
        set_text(program, set)
    );
    Witness(vec![("loop", Datum::Set(set)), ("rule", datum)], sentence)
}

pub fn cycle_witness<'a>(program: &Program, set: &'a [Atom]) -> Witness<'a> {
    Witness(
        vec![("loop", Datum::Set(set))],
        format!("{} is a loop", set_text(program, set)),
    )
}
