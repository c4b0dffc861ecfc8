//! A change to one statement, made while its source is read.

use founded_program::SourceRule;
use founded_syntax::Source;

/// Text to read in place of a statement. It may hold any number of statements.
#[derive(Clone, Debug)]
pub struct Edit {
    pub statement: SourceRule,
    pub text: String,
}

impl Edit {
    /// `None` unless the source has the statement at its line and column. Sources that are not
    /// files share a name, so the statement's text must match too.
    pub(crate) fn apply(&self, source: &Source) -> Option<Source> {
        let (old, text) = (&self.statement, source.text());
        if old.file != source.name {
            return None;
        }
        if let Some(start) = source.first_anchor() {
            let is_old = (start.line, start.column, text) == (old.line, old.column, &old.text);
            let built = || Source::built(old.file.clone(), self.text.clone(), [start].into());
            return is_old.then(built);
        }
        let (line, column) = (old.line.checked_sub(1)?, old.column.checked_sub(1)?);
        let lines = text.split_inclusive('\n');
        let line_start: usize = lines.take(line as usize).map(str::len).sum();
        let mut columns = text[line_start..].char_indices();
        let (before, rest) = text.split_at(line_start + columns.nth(column as usize)?.0);
        let after = rest.strip_prefix(&*old.text)?;
        Source::new(&source.name, [before, &self.text, after].concat())
    }
}
