//! Notes the statements that are not rules.

use std::sync::Arc;

use founded_syntax::tree::StatementKind;
use founded_syntax::{Source, Span};

use super::{SourceReader, criteria};
use crate::Error;

impl SourceReader<'_> {
    pub(super) fn declare(
        &mut self,
        declaration: StatementKind,
        block: &mut usize,
        source: &Arc<Source>,
        span: Span,
    ) -> Result<(), Error> {
        let input = &mut *self.input;
        match declaration {
            StatementKind::ShowSignature(signature) => {
                let criteria = input
                    .rewrites_minimize
                    .then(|| criteria::signature(&mut self.program.symbols));
                input
                    .shown
                    .get_or_insert_default()
                    .extend(signature.into_iter().chain(criteria));
                let show = signature.map(|signature| (signature, source.clone(), span));
                input.unchecked_shows.extend(show);
            }
            StatementKind::Defined(signature) => drop(input.defined.insert(signature)),
            StatementKind::Constant(definition) => {
                input.definitions.add(definition, source, span)?
            }
            StatementKind::Theory(theory) => input.theories.add(&theory, source, span)?,
            StatementKind::Program(name, parameters) => *block = input.block(name, parameters),
            StatementKind::IncludeIncremental => input.is_incremental = true,
            _ => unreachable!("rules and includes are not declarations"),
        }
        Ok(())
    }
}
