//! The context menu of a thing in an adventure: an item, or something that the prose names.

use std::sync::Arc;

use crate::device::adventure::Adventure;
use crate::scene::{Click, Offer};

pub(super) fn for_thing(adventure: &Adventure, thing: &str) -> Click {
    let is_among = |items: &[String]| items.iter().any(|item| item == thing);
    let is_carried = is_among(&adventure.inventory);
    let is_lying = adventure.map.room_here().is_some_and(|room| is_among(&room.items));
    let mut verbs = Vec::from_iter(is_lying.then_some("take"));
    // The ship of day 25 has no `look` or `use`.
    if !adventure.is_day_25() {
        verbs.extend(["look", "use"]);
    }
    if is_carried || is_lying {
        verbs.extend(adventure.links.verbs.iter().map(String::as_str));
    }
    verbs.extend(is_carried.then_some("drop"));
    let choice = |verb: &str| {
        let (first, rest) = verb.split_at(verb.ceil_char_boundary(1));
        (first.to_uppercase() + rest, Click::Line(format!("{verb} {thing}")))
    };
    Click::Offer(Arc::new(Offer {
        title: thing.to_owned(),
        about: adventure.item_descriptions.get(thing).cloned().unwrap_or_default(),
        choices: verbs.into_iter().map(choice).collect(),
    }))
}
