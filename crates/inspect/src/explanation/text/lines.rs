//! Text under a limit of lines and columns.

use founded_session::one_line;

use crate::explanation::data::Statement;
use crate::explanation::spelling::without_comments;

pub const HEIGHT: usize = 40;
pub const WIDTH: usize = 200;
/// A longer path loses its first folders.
const PATH: usize = 50;

#[derive(Clone)]
pub struct Lines {
    lines: Vec<String>,
    /// Nothing is cut or folded.
    pub is_whole: bool,
    pub has_cut: bool,
}

pub fn place(source: &Statement) -> String {
    let (file, line) = (&source.file, source.line);
    let surplus = file.chars().count().saturating_sub(PATH);
    let tail = String::from_iter(file.chars().skip(surplus));
    match tail.find(std::path::is_separator) {
        _ if surplus == 0 => format!("{file}:{line}"),
        folder => format!("…{}:{line}", &tail[folder.unwrap_or(0)..]),
    }
}

pub fn flat(text: &str) -> String {
    one_line(&without_comments(text), usize::MAX)
}

impl Lines {
    pub fn new(is_whole: bool) -> Self {
        Self {
            lines: Vec::new(),
            is_whole,
            has_cut: false,
        }
    }

    /// One line is kept to tell of cuts.
    pub fn fits(&self) -> bool {
        self.is_whole || self.lines.len() < HEIGHT
    }

    pub fn push(&mut self, indent: usize, text: &str) {
        let width = if self.is_whole {
            usize::MAX
        } else {
            WIDTH - indent
        };
        self.has_cut |= text.chars().count() > width;
        self.lines
            .push(format!("{:indent$}{}", "", one_line(text, width)));
    }

    /// Like [`Self::push`], with an ending that is never cut.
    pub fn push_ending(&mut self, indent: usize, text: &str, ending: &str) {
        let text = one_line(text, WIDTH - indent - ending.len());
        self.push(indent, &(text + ending));
    }

    pub fn gap(&mut self) {
        self.lines.extend(self.lines.last().map(|_| String::new()));
    }

    pub fn heading(&mut self, text: &str) {
        self.gap();
        self.push(0, text);
    }

    pub fn quote(&self, source: &Statement) -> String {
        match self.is_whole {
            true => format!("{}:{}: {}", source.file, source.line, flat(&source.text)),
            false => format!("{}: {}", place(source), flat(&source.text)),
        }
    }

    /// As many of the items as fit on one line after the start.
    pub fn list(&mut self, indent: usize, start: &str, items: &[impl AsRef<str>]) {
        let (mut line, mut width) = (start.to_owned(), indent + start.chars().count());
        for (index, item) in items.iter().map(AsRef::as_ref).enumerate() {
            width += 1 + item.chars().count();
            if !self.is_whole && index > 0 && width > WIDTH - 40 {
                line += &format!(" and {} more", items.len() - index);
                self.has_cut = true;
                break;
            }
            line.extend([" ", item]);
        }
        self.push(
            indent,
            &(line + if items.is_empty() { " (empty)" } else { "" }),
        );
    }

    /// Writes a statement and its edit, so that a long one shows where they differ.
    pub fn push_edit(&mut self, source: &Statement, label: &str, edit: &str) {
        let (old, new) = (flat(&source.text), flat(edit));
        let same = old
            .chars()
            .zip(new.chars())
            .take_while(|pair| pair.0 == pair.1);
        let (same, place) = (same.count(), place(source));
        let is_far = !self.is_whole && same + place.chars().count().max(label.len()) > WIDTH - 40;
        let skipped = if is_far { same.saturating_sub(60) } else { 0 };
        let mark = if skipped > 0 { "…" } else { "" };
        self.has_cut |= skipped > 0;
        for (start, text) in [(&*place, old), (label, new)] {
            let rest = String::from_iter(text.chars().skip(skipped));
            self.push(2, &format!("{start}: {mark}{rest}"));
        }
    }

    pub fn finish(mut self) -> String {
        if !self.fits() {
            self.lines.truncate(HEIGHT - 1);
            self.has_cut = true;
        }
        if self.has_cut {
            self.lines
                .push("This is shortened; --all and --json have the rest.".to_owned());
        }
        self.lines.join("\n") + "\n"
    }
}
