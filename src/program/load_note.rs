//! A one-line summary of what the loader took from a file, and what it left out.

/// How lines or strings became one list, where no comma joined them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Joining {
    /// One number a line, with no blank line.
    Column,
    /// `first` and `last` count the numbers in those rows.
    Rows { first: usize, last: usize },
    /// Wrapped at this width.
    Wrapped(usize),
    /// Joined from this many string literals.
    Strings(usize),
}

/// Everything that the loader did to a list besides splitting it.
#[derive(Clone, Debug, Default)]
pub(super) struct LoadNote {
    /// The numbers of the first and last lines.
    pub lines: (usize, usize),
    pub is_in_notebook: bool,
    pub joining: Option<Joining>,
    pub has_other_text: bool,
    pub has_comments: bool,
    pub has_addresses: bool,
    /// Whether the file ends in a comma with no line end after it.
    pub ends_in_comma: bool,
}

impl LoadNote {
    /// `None` for one plain list. Several lines that cannot run always get a note, since one may be
    /// a heading.
    pub fn text(&self, count: usize, can_run: bool) -> Option<String> {
        let (top, bottom) = self.lines;
        let how = match self.joining {
            Some(Joining::Rows { first, last }) => {
                format!(" as rows of one list, with {first} in the first and {last} in the last")
            }
            Some(Joining::Wrapped(width)) => {
                format!(", joined where they were cut at {width} columns")
            }
            Some(Joining::Strings(strings)) => format!(", joined from {strings} strings"),
            Some(Joining::Column) | None if top < bottom && !can_run => " as one list".into(),
            Some(Joining::Column) | None => String::new(),
        };
        let left_out = [
            (self.has_other_text || self.is_in_notebook, "the rest of the file"),
            (self.has_comments && !self.has_other_text, "the comments"),
            (self.has_addresses, "the first column, which holds addresses"),
        ];
        let left_out: Vec<_> =
            left_out.iter().filter(|(is, _)| *is).map(|(_, what)| *what).collect();
        if how.is_empty() && left_out.is_empty() && !self.ends_in_comma {
            return None;
        }
        let lines =
            if top == bottom { format!("line {top}") } else { format!("lines {top} to {bottom}") };
        let of = if self.is_in_notebook { " of the notebook's cells" } else { "" };
        let left_out = if left_out.is_empty() { "nothing".into() } else { left_out.join(" and ") };
        let plural = if count == 1 { "" } else { "s" };
        let cut_off =
            if self.ends_in_comma { "; it ends in a comma, and may be cut off" } else { "" };
        Some(format!(
            "took {count} number{plural} from {lines}{of}{how}, and left out {left_out}{cut_off}"
        ))
    }
}
