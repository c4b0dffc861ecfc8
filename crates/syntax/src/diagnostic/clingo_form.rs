//! The form of message that tools parse from clingo: `file:line:column-column: level: wording`.

use super::{Diagnostic, Excerpt, Warning};
use crate::lexer::Token;
use crate::{Source, Span};

impl Excerpt {
    fn file_in_clingo(&self) -> &str {
        match &*self.file {
            "stdin" => "-",
            file => file,
        }
    }

    fn range(&self) -> String {
        let start = format!("{}:{}:{}", self.file_in_clingo(), self.line, self.column);
        match self.extent {
            (1, past) => format!("{start}-{}", self.column.saturating_add(past - 1)),
            (lines, past) => format!("{start}-{}:{past}", self.line.saturating_add(lines - 1)),
        }
    }
}

impl Diagnostic {
    /// Gives clingo's wording, from the level on, where it does not follow from the class.
    pub fn in_clingo(mut self, wording: String) -> Self {
        self.clingo = Some(Box::new((None, wording)));
        self
    }

    /// clingo blames the token at which parsing stopped, where we may point to an earlier cause.
    pub(crate) fn set_unexpected(&mut self, token: Token, source: &Source, span: Span) {
        let excerpt = Excerpt::new(source, span);
        let found = match token {
            Token::Identifier => "<IDENTIFIER>",
            Token::Variable => "<VARIABLE>",
            Token::Anonymous => "<ANONYMOUS>",
            Token::Number => "<NUMBER>",
            Token::String => "<STRING>",
            Token::Comma => "\",\"",
            Token::End => "EOF",
            _ => &excerpt.marked,
        };
        let (stage, range) = match token {
            Token::Invalid(_) => ("lexer", excerpt.range()),
            // clingo ends the last line if the file does not.
            Token::End => {
                let line = excerpt.line.saturating_add(u32::from(excerpt.column > 1));
                ("syntax", format!("{}:{line}:1-2", excerpt.file_in_clingo()))
            }
            _ => ("syntax", excerpt.range()),
        };
        let wording = format!("error: {stage} error, unexpected {found}");
        self.clingo = Some(Box::new((Some(range), wording)));
    }

    fn usual_wording(&self) -> String {
        let marked = self.excerpt.as_ref().map_or("", |excerpt| &excerpt.marked);
        let term = match marked.contains('"') {
            true => marked.to_owned(),
            false => marked.replace(' ', ""),
        };
        let (level, heading, subject) = match self.warning {
            None => return format!("error: {}", self.message),
            Some(Warning::Other | Warning::FileIncluded) => {
                return format!("warning: {}", self.message);
            }
            Some(Warning::AtomUndefined) => match term.strip_prefix("#show") {
                Some(rest) => {
                    let signature = rest.trim_end_matches('.').to_owned();
                    (
                        "info",
                        "no atoms over signature occur in program",
                        signature,
                    )
                }
                None => ("info", "atom does not occur in any rule head", term),
            },
            Some(Warning::GlobalVariable) => {
                let heading = "global variable in tuple of aggregate element";
                ("info", heading, term)
            }
            Some(Warning::OperationUndefined) => match self.message.split_once(':') {
                Some((heading, _)) if heading.ends_with("ignored") => ("info", heading, term),
                _ if term.contains("..") => ("info", "interval undefined", term),
                _ => ("info", "operation undefined", format!("({term})")),
            },
        };
        format!("{level}: {heading}:\n  {subject}")
    }

    /// With a line end, as clingo's loggers get it.
    pub fn clingo_form(&self) -> String {
        let (range, wording) = match self.clingo.as_deref() {
            Some(given) => given.clone(),
            None => (None, self.usual_wording()),
        };
        let range = range.or_else(|| Some(self.excerpt.as_ref()?.range()));
        format!("{}: {wording}\n", range.as_deref().unwrap_or("<cmd>"))
    }
}
