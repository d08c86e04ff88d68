//! Styles an adventure's text, and makes its exits, things and codes clickable.

use std::ops::Range;

use super::thing_menu;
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
            LineRole::Prose => {
                let codes = code::spans(text).map(|span| {
                    let copy = Some(Click::Copy(text[span.clone()].into()));
                    Highlight { is_code: true, ..highlight(span, theme.warm, true, copy) }
                });
                let things = self.things_in(number, text).map(|(span, thing)| {
                    let menu = Some(thing_menu::for_thing(self.adventure, thing));
                    highlight(span, theme.text.toward(theme.good, 0.6), false, menu)
                });
                codes.chain(things).collect()
            }
        }
    }

    /// Each word of a line that names a thing here, with its place in bytes.
    fn things_in(&self, number: u64, text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
        let is_current = self.latest_title.is_some_and(|title| number > title);
        let words = text.split_inclusive(|it: char| !it.is_alphabetic());
        let placed = words.filter(move |_| is_current).scan(0, |next, piece| {
            let start = std::mem::replace(next, *next + piece.len());
            Some((start, piece.trim_end_matches(|it: char| !it.is_alphabetic())))
        });
        placed.filter_map(|(start, word)| {
            let things = &self.adventure.links.things;
            let thing = things.iter().find(|thing| thing.eq_ignore_ascii_case(word))?;
            Some((start..start + word.len(), &**thing))
        })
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
            is_among(&self.adventure.inventory).then(|| thing_menu::for_thing(self.adventure, name))
        }
    }
}
