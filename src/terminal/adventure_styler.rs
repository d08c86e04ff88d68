//! Colours the room titles, exits, items and codes of a text adventure.

use super::message::RESET;
use crate::device::adventure::{LineRole, ListKind, code};

const TITLE: &str = "\x1b[1;33m";
const EXIT: &str = "\x1b[36m";
const ITEM: &str = "\x1b[32m";
const CODE: &str = "\x1b[1;35m";

#[derive(Default)]
pub(super) struct AdventureStyler {
    /// The list that the last line belonged to.
    list: Option<ListKind>,
}

impl AdventureStyler {
    pub(super) fn style_line(&mut self, line: &str) -> String {
        match (LineRole::of(line), self.list.take()) {
            (LineRole::Title(_), _) => return format!("{TITLE}{line}{RESET}"),
            (LineRole::Heading(list), _) => self.list = Some(list),
            (LineRole::Entry(_), Some(list)) => {
                self.list = Some(list);
                return format!(
                    "{}{line}{RESET}",
                    if list == ListKind::Exits { EXIT } else { ITEM }
                );
            }
            _ => {}
        }
        let (mut styled, mut done) = (String::new(), 0);
        for code in code::spans(line) {
            styled.extend([&line[done..code.start], CODE, &line[code.clone()], RESET]);
            done = code.end;
        }
        styled + &line[done..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_takes_the_style_of_its_list_and_a_stray_dash_has_none() {
        let mut styler = AdventureStyler::default();
        let lines =
            ["There is 1 exit:", "- up", "", "- or so it says"].map(|line| styler.style_line(line));
        assert_eq!(lines, ["There is 1 exit:", "\x1b[36m- up\x1b[0m", "", "- or so it says"]);
    }
}
