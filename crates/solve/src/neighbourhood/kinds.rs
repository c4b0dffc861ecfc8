//! The kinds of neighbourhood that a program offers, and the ways to search one.

use std::cmp::Reverse;

use super::choices::Choices;

/// Only the places with the most choices get a kind.
const MOST_PLACES: usize = 8;
const FIRST_SIZE: f64 = 8.0;

/// What the freed choices have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Chance,
    /// They are near each other in the constraints.
    Constraints,
    /// They are near costs that are being paid.
    Costs,
    /// They share constants at this place of their predicate, or at any.
    Constant(Option<u32>),
}

pub(super) struct Kind {
    pub link: Link,
    /// Whether the false choices outside the neighbourhood are fixed too.
    pub fixes_false: bool,
    /// How many choices it frees.
    pub size: f64,
}

pub(super) fn kinds(choices: &Choices) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for fixes_false in [false, true] {
        if fixes_false && !choices.needs_false_ones {
            break;
        }
        let places = busiest_places(choices, fixes_false);
        let any = (places.len() > 1).then_some(None);
        let constants = places.into_iter().map(Some).chain(any).map(Link::Constant);
        let links = [Link::Costs, Link::Constraints, Link::Chance];
        kinds.extend(links.into_iter().chain(constants).map(|link| Kind {
            link,
            fixes_false,
            size: FIRST_SIZE,
        }));
    }
    kinds
}

/// A place with one constant in all choices tells them apart no more than chance does.
fn busiest_places(choices: &Choices, fixes_false: bool) -> Vec<u32> {
    let arguments = choices
        .fixable(fixes_false)
        .flat_map(|choice| choices.arguments(choice));
    let mut arguments =
        Vec::from_iter(arguments.map(|argument| (argument.place, argument.constant)));
    arguments.sort_unstable();
    let places = arguments.chunk_by(|one, other| one.0 == other.0);
    let mut places = Vec::from_iter(places.filter(|place| place.first() != place.last()));
    places.sort_by_key(|place| Reverse(place.len()));
    places
        .iter()
        .take(MOST_PLACES)
        .map(|place| place[0].0)
        .collect()
}

pub(super) struct Tactic {
    /// Whether the first decisions avoid costs, heaviest first, or make choices at random.
    pub is_led_by_costs: bool,
    /// For one move, while gains come easily.
    pub conflicts: f64,
    /// A factor on the size of each kind.
    pub size: f64,
}

pub(super) fn tactics() -> Vec<Tactic> {
    let all = [
        (true, 120.0, 2.0),
        (false, 15.0, 1.0),
        (true, 15.0, 1.0),
        (false, 120.0, 2.0),
    ];
    Vec::from(all.map(|(is_led_by_costs, conflicts, size)| Tactic {
        is_led_by_costs,
        conflicts,
        size,
    }))
}
