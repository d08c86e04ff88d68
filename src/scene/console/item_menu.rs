//! The context menu of an inventory item.

use std::sync::Arc;

use crate::device::adventure::Adventure;
use crate::scene::{Click, Offer};

pub(super) fn for_item(adventure: &Adventure, item: &str) -> Click {
    let verbs: &[_] = match adventure.is_day_25() {
        // The ship of day 25 has no `look` or `use`.
        true => &[("Drop", "drop")],
        false => &[("Look", "look"), ("Use", "use"), ("Drop", "drop")],
    };
    let choices = verbs.iter().map(|&(label, verb)| (label, Click::Line(format!("{verb} {item}"))));
    Click::Offer(Arc::new(Offer {
        title: item.to_owned(),
        about: adventure.item_descriptions.get(item).cloned().unwrap_or_default(),
        choices: choices.collect(),
    }))
}
