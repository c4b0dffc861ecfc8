//! Excludes the models that an earlier one equals or beats on the domain atoms.
//!
//! A record is a clause: some domain literal must hold that did not hold in that model. There may be
//! millions, each with half of the domain, so they are bit sets and not clauses of the solver. A record
//! watches one literal and only reports conflicts, and what is learnt from these does the propagation.
//! A watch moves to the earliest true literal, which stays true the longest.

use founded_cdcl::{Conflict, Leader, Literal, Solver};

const NO_SLOT: u32 = u32::MAX;
/// The activity, in conflicts, that a variable gains by having its preferred value in a model.
const STEADINESS: f64 = 8.0;

/// Those of the slots from `64 * index` on that a record has.
#[derive(Clone, Copy)]
struct Word {
    index: usize,
    bits: u64,
}

fn slots(index: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(64 * index + bit)
    })
}

#[derive(Clone, Default)]
pub(crate) struct Records {
    /// By slot: the preferred literals, and both literals of a variable without a preference.
    literals: Vec<Literal>,
    /// By the index of a literal.
    slots: Vec<u32>,
    /// An assumption on which all that is learnt from the records depends.
    guard: Option<Literal>,
    words: Vec<Word>,
    /// Where each record's words end.
    ends: Vec<usize>,
    /// By slot, the records that watch it.
    watches: Vec<Vec<usize>>,
    /// The slots that the part of the trail up to `marked` makes true, and those that it makes false.
    true_slots: Vec<u64>,
    false_slots: Vec<u64>,
    /// Those slots, each with its place on the trail.
    assigned: Vec<(usize, usize)>,
    marked: usize,
    /// How many of `assigned` have had their watches visited.
    visited: usize,
}

impl Records {
    pub fn new(leaders: &[Leader], guard: Option<Literal>, solver: &Solver) -> Self {
        let mut literals = Vec::new();
        for &(variable, preferred) in leaders {
            match preferred {
                Some(value) => literals.push(variable.literal(value)),
                None => literals.extend([variable.positive(), variable.negative()]),
            }
        }
        let mut slots = vec![NO_SLOT; 2 * solver.variable_count()];
        for (slot, literal) in (0..).zip(&literals) {
            slots[literal.index()] = slot;
        }
        Self {
            slots,
            guard,
            watches: vec![Vec::new(); literals.len()],
            true_slots: vec![0; literals.len().div_ceil(64)],
            false_slots: vec![0; literals.len().div_ceil(64)],
            literals,
            ..Self::default()
        }
    }

    pub fn is_active(&self) -> bool {
        !self.literals.is_empty()
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.literals.iter().copied()
    }

    /// Records the model that the search has just found, so that the next propagation rejects it.
    /// Returns false if no model can be better.
    pub fn add_model(&mut self, solver: &mut Solver) -> bool {
        let is_false = |entry: &(usize, usize)| solver.is_false(self.literals[entry.1]);
        let Some(latest) = self.assigned.iter().rposition(is_false) else {
            return false;
        };
        self.watches[self.assigned[latest].1].push(self.ends.len());
        self.visited = latest;
        let words = self.false_slots.iter().enumerate();
        let words = words.map(|(index, &bits)| Word { index, bits });
        self.words.extend(words.filter(|word| word.bits != 0));
        self.ends.push(self.words.len());
        // A conflict on the record favours the false slots, whose decisions then come first, and all
        // the others are made again for each model. So those that keep their value must outweigh them.
        for (index, &bits) in self.true_slots.iter().enumerate() {
            for slot in slots(index, bits) {
                solver.add_activity(self.literals[slot].variable(), STEADINESS);
            }
        }
        solver.expect_near_model();
        true
    }

    /// Only so much of the trail has stayed.
    pub fn rewind(&mut self, unchanged: usize) {
        self.marked = self.marked.min(unchanged);
    }

    pub fn propagate(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self.guard.is_some_and(|guard| !solver.is_true(guard)) {
            return Ok(());
        }
        self.mark(solver);
        while let Some(&(_, slot)) = self.assigned.get(self.visited) {
            if solver.is_false(self.literals[slot]) {
                self.visit(slot, solver)?;
            }
            self.visited += 1;
        }
        Ok(())
    }

    /// Brings the bit sets up to date with the trail.
    fn mark(&mut self, solver: &Solver) {
        while let Some((_, slot)) = self.assigned.pop_if(|entry| entry.0 >= self.marked) {
            self.true_slots[slot / 64] &= !(1 << (slot % 64));
            self.false_slots[slot / 64] &= !(1 << (slot % 64));
        }
        self.visited = self.visited.min(self.assigned.len());
        for (place, &literal) in solver.trail().iter().enumerate().skip(self.marked) {
            for (literal, set) in [
                (literal, &mut self.true_slots),
                (!literal, &mut self.false_slots),
            ] {
                if let Some(&slot) = self.slots.get(literal.index())
                    && slot != NO_SLOT
                {
                    set[slot as usize / 64] |= 1 << (slot % 64);
                    self.assigned.push((place, slot as usize));
                }
            }
        }
        self.marked = solver.trail().len();
    }

    /// The record's slots that are in the mask, which is given word by word.
    fn slots_of(&self, record: usize, mask: impl Fn(usize) -> u64) -> impl Iterator<Item = usize> {
        let start = record.checked_sub(1).map_or(0, |before| self.ends[before]);
        let words = self.words[start..self.ends[record]].iter();
        words.flat_map(move |word| slots(word.index, word.bits & mask(word.index)))
    }

    /// Moves the watches away from a false slot.
    fn visit(&mut self, slot: usize, solver: &mut Solver) -> Result<(), Conflict> {
        while let Some(&record) = self.watches[slot].last() {
            solver.add_ticks(1);
            let replacement = self
                .slots_of(record, |index| self.true_slots[index])
                .min_by_key(|&slot| solver.position_of(self.literals[slot]))
                .or_else(|| {
                    self.slots_of(record, |index| !self.false_slots[index])
                        .next()
                });
            let Some(replacement) = replacement else {
                return Err(self.reject(record, solver));
            };
            self.watches[slot].pop();
            self.watches[replacement].push(record);
        }
        Ok(())
    }

    fn reject(&self, record: usize, solver: &mut Solver) -> Conflict {
        let clause: Vec<Literal> = self
            .slots_of(record, |_| u64::MAX)
            .map(|slot| self.literals[slot])
            .filter(|&literal| solver.level_of(literal) > 0)
            .chain(self.guard.map(|guard| !guard))
            .collect();
        solver.reject(&clause, false)
    }
}
