//! Pairwise different values, propagated on bounds. A Hall interval has as many values as there are
//! variables confined to it, so all others must stay out of it (Puget 1998).

use founded_cdcl::{Conflict, Literal, Solver};

use super::bounds::Cause;
use super::explain::Deferred;
use super::{Constraint, Store};
use crate::view::{View, saturate};

#[derive(Clone)]
pub(crate) struct Distinct {
    pub guard: Literal,
    /// Each is a view plus a constant.
    pub terms: Vec<(View, i128)>,
}

impl Distinct {
    pub(super) fn violation(
        &self,
        solver: &Solver,
        value: impl Fn(View) -> i64,
    ) -> Option<Vec<View>> {
        if !solver.is_true(self.guard) {
            return None;
        }
        let values = self.terms.iter();
        let mut values =
            Vec::from_iter(values.map(|term| (term.1 + i128::from(value(term.0)), term.0)));
        values.sort_unstable();
        let pair = values.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        Some(vec![pair[0].1, pair[1].1])
    }
}

/// A term with its bounds.
#[derive(Clone, Copy)]
struct Span {
    low: i128,
    high: i128,
    view: View,
    offset: i128,
}

impl Store {
    pub fn add_distinct(&mut self, distinct: Distinct) {
        let views = distinct.terms.iter().flat_map(|term| [term.0, !term.0]);
        let (views, guard) = (views.collect(), distinct.guard);
        self.add(Constraint::Distinct(distinct), guard, views);
    }

    pub(super) fn propagate_distinct(
        &mut self,
        solver: &mut Solver,
        index: u32,
    ) -> Result<(), Conflict> {
        for sign in [true, false] {
            let Constraint::Distinct(distinct) = &self.constraints[index as usize] else {
                unreachable!("only `&distinct` is propagated as such");
            };
            if solver.is_false(distinct.guard) {
                break;
            }
            let span = |&(view, offset): &(View, i128)| {
                let (view, offset) = (view.signed(sign), if sign { offset } else { -offset });
                Span {
                    low: offset + i128::from(self.lower(view)),
                    high: offset + i128::from(self.upper(view)),
                    view,
                    offset,
                }
            };
            let spans = distinct.terms.iter().map(span).collect();
            self.leave_hall_intervals(solver, distinct.guard, spans)?;
        }
        Ok(())
    }

    /// Gives each term, by rising upper bound, the least value that is still free. The values taken
    /// form blocks, and a block that reaches the term's upper bound is a Hall interval.
    fn leave_hall_intervals(
        &mut self,
        solver: &mut Solver,
        guard: Literal,
        mut spans: Vec<Span>,
    ) -> Result<(), Conflict> {
        solver.add_ticks(2 * spans.len() as u64);
        spans.sort_unstable_by_key(|span| span.high);
        // Closed intervals that ascend with gaps between them.
        let mut blocks: Vec<(i128, i128)> = Vec::new();
        let mut halls: Vec<(i128, i128)> = Vec::new();
        for (place, span) in spans.iter().enumerate() {
            let hall = halls.get(halls.partition_point(|hall| hall.1 < span.low));
            if let Some(&(low, high)) = hall.filter(|hall| hall.0 <= span.low) {
                let own = span.view.at_least(saturate(low - span.offset));
                let members = spans[..place].iter();
                let members = members.filter(|member| member.low >= low && member.high <= high);
                let confined = members.flat_map(|member| {
                    let (least, most) = (low - member.offset, high - member.offset);
                    [
                        member.view.at_least(saturate(least)),
                        member.view.at_most(saturate(most)),
                    ]
                });
                if span.high <= high {
                    let upper = span.view.at_most(saturate(high - span.offset));
                    let premises = self.premises.store(confined.chain([own, upper]), []);
                    return self.conclude(solver, !guard, Deferred::Stored(premises));
                }
                if solver.is_true(guard) {
                    let premises = self.premises.store(confined.chain([own]), [guard]);
                    let bound = span.view.at_least(saturate(high + 1 - span.offset));
                    self.raise(solver, bound, Cause::Stored(premises))?;
                }
            }
            let block = take_value(&mut blocks, span.low);
            if block.1 == span.high {
                halls.truncate(halls.partition_point(|hall| hall.0 < block.0));
                halls.push(block);
            }
        }
        Ok(())
    }
}

/// Takes the least free value from `low` on, and returns the block that it ends up in.
fn take_value(blocks: &mut Vec<(i128, i128)>, low: i128) -> (i128, i128) {
    let place = blocks.partition_point(|block| block.1 + 1 < low);
    match blocks.get_mut(place) {
        Some(block) if block.0 <= low => block.1 += 1,
        _ => blocks.insert(place, (low, low)),
    }
    if let Some(&next) = blocks.get(place + 1)
        && next.0 == blocks[place].1 + 1
    {
        blocks[place].1 = next.1;
        blocks.remove(place + 1);
    }
    blocks[place]
}
