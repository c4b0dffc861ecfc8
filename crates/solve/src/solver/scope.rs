//! The atoms that a query asks about: for projection, and for consequences.

use founded_cdcl::Literal;
use founded_program::{Atom, AtomName, Program, SymbolView};

use super::AnswerSetSolver;
use crate::Project;
use crate::consequences::Consequences;

/// The atoms of the `#project` directives, if the query goes by them and not by what is shown.
/// Consequences do so even without projection.
fn directives(program: &Program, project: Project) -> Option<&[Atom]> {
    match project {
        Project::Shown => None,
        Project::Directives => Some(program.projection.as_deref().unwrap_or_default()),
        Project::No | Project::Auto => program.projection.as_deref(),
    }
}

/// Whether the name, as printed, starts with `_`. clingo takes such atoms and terms for auxiliary.
fn is_auxiliary(program: &Program, name: AtomName) -> bool {
    let (name, negated) = match name {
        AtomName::Hidden => return false,
        AtomName::Row(predicate, _) => {
            let signature = program.predicates[predicate.0 as usize].signature;
            (signature.name, signature.negated)
        }
        AtomName::Symbol(symbol) => match program.symbols.view(symbol) {
            SymbolView::Function { name, negated, .. } => (name, negated),
            _ => return false,
        },
    };
    !negated && program.symbols.text(name).starts_with('_')
}

/// By atom, whether it is projected, or else is shown or the whole condition of a shown term.
pub(crate) fn asked_atoms(program: &Program, project: Project) -> Vec<bool> {
    if let Some(atoms) = directives(program, project) {
        let mut is_asked = vec![false; program.atom_count()];
        atoms.iter().for_each(|atom| is_asked[atom.index()] = true);
        return is_asked;
    }
    // This goes by atoms, since the shown items include the facts, which may be far more.
    let mut is_asked = Vec::from_iter(program.atoms().map(|atom| match program.name(atom) {
        AtomName::Row(predicate, row) => {
            row < program.predicates[predicate.0 as usize].shown_rows()
        }
        _ => false,
    }));
    let conditions = program.shown_terms.iter().filter_map(|term| term.condition);
    for condition in conditions.filter(|condition| condition.is_positive()) {
        is_asked[condition.atom().index()] = true;
    }
    is_asked
}

impl AnswerSetSolver {
    pub(super) fn consequences(
        &self,
        program: &Program,
        project: Project,
        is_brave: bool,
    ) -> Consequences {
        if let Some(atoms) = directives(program, project) {
            let candidates = self.literals_of(atoms).collect();
            // As in clasp, a directive without atoms is one on truth.
            let facts = program.projected_facts.max(usize::from(
                atoms.is_empty() && program.projection.is_some(),
            ));
            return Consequences::new(is_brave, candidates, facts);
        }
        let conditions = program.shown().filter_map(|shown| shown.condition);
        let candidates = Vec::from_iter(conditions.map(|literal| self.completion.literal(literal)));
        let facts = program.shown().count() - candidates.len();
        Consequences::new(is_brave, candidates, facts)
    }

    /// By variable, whether models must differ on it.
    pub(super) fn projection(&self, program: &Program, project: Project) -> Option<Vec<bool>> {
        if project == Project::No {
            return None;
        }
        let mut projected = vec![false; self.engine.solver.variable_count()];
        let mut mark = |literal: Literal| projected[literal.variable().index()] = true;
        match directives(program, project) {
            Some(atoms) => self.literals_of(atoms).for_each(mark),
            None => program
                .shown()
                .filter_map(|shown| {
                    shown
                        .condition
                        .filter(|_| !is_auxiliary(program, shown.name))
                })
                .for_each(|literal| mark(self.completion.literal(literal))),
        }
        Some(projected)
    }

    fn literals_of(&self, atoms: &[Atom]) -> impl Iterator<Item = Literal> {
        atoms
            .iter()
            .map(|atom| self.completion.literal(atom.positive()))
    }
}
