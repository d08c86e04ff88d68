//! Styles for the parts of a text adventure.

use super::message::RESET;
use crate::device::adventure::{List, Role, codes};

const TITLE: &str = "\x1b[1;33m";
const EXIT: &str = "\x1b[36m";
const ITEM: &str = "\x1b[32m";
const CODE: &str = "\x1b[1;35m";

#[derive(Default)]
pub(super) struct Prose {
    /// The list that the last line belonged to.
    list: Option<List>,
}

impl Prose {
    pub(super) fn dress(&mut self, line: &str) -> String {
        match (Role::of(line), self.list.take()) {
            (Role::Title(_), _) => return format!("{TITLE}{line}{RESET}"),
            (Role::Heading(list), _) => self.list = Some(list),
            (Role::Entry(_), Some(list)) => {
                self.list = Some(list);
                return format!("{}{line}{RESET}", if list == List::Exits { EXIT } else { ITEM });
            }
            _ => {}
        }
        let (mut dressed, mut done) = (String::new(), 0);
        for code in codes::spans(line) {
            dressed.extend([&line[done..code.start], CODE, &line[code.clone()], RESET]);
            done = code.end;
        }
        dressed + &line[done..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_takes_the_style_of_its_list_and_a_stray_dash_has_none() {
        let mut prose = Prose::default();
        let lines =
            ["There is 1 exit:", "- up", "", "- or so it says"].map(|line| prose.dress(line));
        assert_eq!(lines, ["There is 1 exit:", "\x1b[36m- up\x1b[0m", "", "- or so it says"]);
    }
}
