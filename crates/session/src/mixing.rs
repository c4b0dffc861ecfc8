//! A ground file beside source. The file's names become atoms of the grounder, which later rules
//! can use and `#show` can hide.

use founded_program::{AtomName, Literal, RowState, ShownTerm, Symbol};
use rustc_hash::FxHashMap;

use crate::shown::{ShownIndex, term_spelt_as};
use crate::{Error, Loader};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mixing {
    /// A ground file must be the only input.
    #[default]
    Refused,
    /// A ground file stays one until source joins it.
    OnDemand,
    /// The shown terms have been handed out, so only a file that is yet to come can be mixed.
    AtOnce,
}

impl Mixing {
    pub fn settle(&mut self) {
        if *self == Self::OnDemand {
            *self = Self::AtOnce;
        }
    }
}

/// The sizes of the lists before a ground file was read.
#[derive(Clone, Copy, Default)]
pub(crate) struct FileStart {
    pub shown_terms: usize,
    pub edges: usize,
}

impl Loader {
    pub(crate) fn adopt_ground_file(&mut self, start: FileStart) -> Result<(), Error> {
        self.is_mixed = true;
        self.shown = ShownIndex::default();
        let program = &mut self.program;
        for edge in &mut program.edges[start.edges..] {
            for node in [&mut edge.from, &mut edge.to] {
                // No term of the source, and no node of another file, has this name.
                let name = program.symbols.constant(&format!("{} {node}", start.edges));
                *node = self.grounder.node(name);
            }
        }
        let shown = program.shown_terms.split_off(start.shown_terms);
        let mut uses = FxHashMap::<Symbol, u32>::default();
        shown
            .iter()
            .for_each(|one| *uses.entry(one.term).or_default() += 1);
        for ShownTerm { term, condition } in shown {
            let spelt = term_spelt_as(&mut self.program.symbols, term);
            match spelt
                .filter(|&spelt| founded_ground::split_atom(spelt, &self.program.symbols).is_some())
            {
                Some(name) => {
                    let is_own = |literal: &Literal| {
                        literal.is_positive()
                            && uses[&term] == 1
                            && self.program.name(literal.atom()) == AtomName::Symbol(term)
                    };
                    self.adopt_name(name, condition, condition.filter(is_own))?;
                }
                None => self.program.shown_terms.push(ShownTerm {
                    term: spelt.unwrap_or(term),
                    condition,
                }),
            }
        }
        // This applies `#show` to the new atoms.
        Ok(self.grounder.ground(&mut self.program, &[])?)
    }

    /// `own` is the condition, if it is the atom that the name stands for.
    fn adopt_name(
        &mut self,
        name: Symbol,
        condition: Option<Literal>,
        own: Option<Literal>,
    ) -> Result<(), Error> {
        let (grounder, program) = (&mut self.grounder, &mut self.program);
        let own = own.map(Literal::atom);
        let state = grounder
            .adopt_atom(program, name, own)
            .expect("it is an atom");
        match (state, own) {
            (RowState::Open(atom), Some(own)) if atom == own => return Ok(()),
            // The source has an atom of this name too, so each derives the other.
            (_, Some(own)) => program.rules.add(&[own], state.condition().as_slice()),
            (_, None) => {}
        }
        if let RowState::Open(atom) = state {
            self.require_undefined(atom)?;
            self.program.rules.add(&[atom], condition.as_slice());
            if condition.is_none() {
                self.mark_as_fact(atom);
            }
        }
        Ok(())
    }
}
