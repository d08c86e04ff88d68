//! Styles an adventure's text, and makes its exits, items and codes clickable.

use std::ops::Range;

use super::item_menu;
use crate::device::adventure::{Adventure, LineRole, ListKind, code};
use crate::device::transcript::{StyledLine, Transcript};
use crate::scene::Click;
use crate::scene::paint::{Colour, Theme};
use crate::scene::reader::Highlight;

/// How many lines to look back through for a list's heading, and for the latest room's title.
const MAX_LINES_TO_HEADING: usize = 40;
const MAX_LINES_TO_TITLE: usize = 300;

pub(super) struct Highlighter<'a> {
    transcript: &'a Transcript,
    adventure: &'a Adventure,
    theme: &'a Theme,
    /// Exits above this line belong to rooms that the player has left.
    latest_title: Option<u64>,
}

impl<'a> Highlighter<'a> {
    pub(super) fn new(
        transcript: &'a Transcript,
        adventure: &'a Adventure,
        theme: &'a Theme,
    ) -> Self {
        let is_title = |&number: &u64| {
            transcript
                .line(number)
                .is_some_and(|line| matches!(LineRole::of(&line.text), LineRole::Title(_)))
        };
        let latest_title = transcript.numbers().rev().take(MAX_LINES_TO_TITLE).find(is_title);
        Self { transcript, adventure, theme, latest_title }
    }

    pub(super) fn highlights(&self, number: u64, line: &StyledLine) -> Vec<Highlight> {
        let (text, theme) = (&*line.text, self.theme);
        let highlight = |bytes: Range<usize>, colour, bold, click| {
            let [start, end] = [bytes.start, bytes.end].map(|at| text[..at].chars().count());
            Highlight { columns: start..end, colour, bold, is_code: false, click }
        };
        match LineRole::of(text) {
            _ if line.is_typed() => Vec::new(),
            LineRole::Title(_) => vec![highlight(0..text.len(), Colour::WHITE, true, None)],
            LineRole::Heading(_) | LineRole::Prompt => {
                vec![highlight(0..text.len(), theme.dim, false, None)]
            }
            LineRole::Entry(name) => {
                let Some(list) = self.list_above(number) else { return Vec::new() };
                let colour = if list == ListKind::Exits { theme.cool } else { theme.good };
                let (end, click) = (text.trim_end().len(), self.click_on(list, name, number));
                let name = highlight(end - name.len()..end, colour, false, click);
                vec![highlight(0..1, theme.dim, false, None), name]
            }
            LineRole::Prose => code::spans(text)
                .map(|span| Highlight {
                    is_code: true,
                    ..highlight(
                        span.clone(),
                        theme.warm,
                        true,
                        Some(Click::Copy(text[span].into())),
                    )
                })
                .collect(),
        }
    }

    fn list_above(&self, number: u64) -> Option<ListKind> {
        for above in (0..number).rev().take(MAX_LINES_TO_HEADING) {
            match LineRole::of(&self.transcript.line(above)?.text) {
                LineRole::Entry(_) => {}
                LineRole::Heading(list) => return Some(list),
                _ => break,
            }
        }
        None
    }

    /// What a click on an entry should do now, if anything.
    fn click_on(&self, list: ListKind, name: &str, number: u64) -> Option<Click> {
        let room = self.adventure.map.room_here()?;
        let is_among = |items: &[String]| items.iter().any(|item| item == name);
        if list == ListKind::Exits {
            let is_current = number > self.latest_title?;
            room.exit(name).filter(|_| is_current).map(|exit| Click::Line(exit.name.clone()))
        } else if is_among(&room.items) {
            Some(Click::Line(format!("take {name}")))
        } else {
            is_among(&self.adventure.inventory).then(|| item_menu::for_item(self.adventure, name))
        }
    }
}
