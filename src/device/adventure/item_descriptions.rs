//! What a look at each item said.

use super::game_parser::{GameParser, NONSENSE};
use super::trial_turn::TrialTurn;
use super::{Adventure, MAX_ITEM_DESCRIPTIONS};
use crate::device::Bus;
use crate::vm::Machine;

const LOOKING_VERBS: [&str; 5] = ["look at ", "look ", "examine ", "inspect ", "read "];

impl Adventure {
    pub(super) fn record_item_description(&mut self, bus: &mut Bus) {
        let split = |verb| Some((verb, self.command.strip_prefix(verb)?));
        let said = self.reply.prose.trim_end();
        if let Some((verb, item)) = LOOKING_VERBS.into_iter().find_map(split)
            && self.vocabulary().items_in_reach().any(|it| it == item)
            && !said.is_empty()
            && (self.item_descriptions.len() < MAX_ITEM_DESCRIPTIONS
                || self.item_descriptions.contains_key(item))
            && let refusal = TrialTurn::of(&format!("{verb}{NONSENSE}"), bus).reply.prose
            && said != refusal.trim_end().replace(NONSENSE, item)
        {
            self.item_descriptions.insert(item.to_owned(), said.to_owned());
        }
    }

    /// Takes out of a view the refusals that an earlier release kept as descriptions.
    pub(in crate::device) fn drop_stored_refusals(&mut self, machine: &Machine) {
        let parser = GameParser::new(machine);
        for command in [NONSENSE.to_owned(), format!("look {NONSENSE}")] {
            let is_due = self.command.is_empty() && !self.item_descriptions.is_empty();
            let turn = is_due.then(|| parser.turn(&command));
            let Some(refusal) = turn.flatten().map(|turn| turn.reply.prose) else { return };
            let described = std::mem::take(&mut self.item_descriptions).into_iter();
            self.item_descriptions = described.filter(|it| it.1 != refusal.trim_end()).collect();
        }
    }

    /// Brings a view's descriptions up to date, such as how full a kettle is. A reply that begins
    /// otherwise is not taken, since it may tell of something that the player has yet to find.
    pub(in crate::device) fn refresh_descriptions(&mut self, machine: &Machine) {
        let parser = GameParser::new(machine);
        for item in &self.inventory {
            if let Some(known) = self.item_descriptions.get_mut(item)
                && let Some(turn) = parser.turn(&format!("look {item}"))
                && turn.trial.waits()
                && turn.reply.prose.split('.').next() == known.split('.').next()
            {
                turn.reply.prose.trim_end().clone_into(known);
            }
        }
    }
}
