//! One line of styled text.

use serde::{Deserialize, Serialize};

pub(crate) type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Style {
    pub(crate) ink: Option<Rgb>,
    pub(crate) paper: Option<Rgb>,
    pub(crate) bold: bool,
    pub(crate) underline: bool,
    pub(crate) inverse: bool,
    /// The player wrote it, not the program.
    pub(crate) typed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StyledLine {
    pub(crate) text: String,
    /// The column at which each style begins. Before the first, text is plain.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    styles: Vec<(usize, Style)>,
    /// The line was too long, and continues in the next.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) continues: bool,
}

impl StyledLine {
    pub(super) fn from_cells(cells: &[(char, Style)], continues: bool) -> Self {
        let mut line = Self { text: String::with_capacity(cells.len()), continues, styles: vec![] };
        let mut current = Style::default();
        for (column, &(character, style)) in cells.iter().enumerate() {
            line.text.push(character);
            if style != current {
                line.styles.push((column, style));
                current = style;
            }
        }
        line
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (char, Style)> {
        let mut changes = self.styles.iter().peekable();
        let mut current = Style::default();
        self.text.chars().enumerate().map(move |(column, character)| {
            if let Some(&(_, style)) = changes.next_if(|&&(start, _)| start <= column) {
                current = style;
            }
            (character, current)
        })
    }

    /// Whether the line begins with the player's own text.
    pub(crate) fn is_typed(&self) -> bool {
        self.styles.first().is_some_and(|&(column, style)| column == 0 && style.typed)
    }

    pub(crate) fn has_typing(&self) -> bool {
        self.styles.iter().any(|(_, style)| style.typed)
    }

    pub(crate) fn has_paper(&self) -> bool {
        self.styles.iter().any(|(_, style)| style.paper.is_some() || style.inverse)
    }

    pub(super) fn footprint(&self) -> usize {
        size_of::<Self>() + self.text.len() + size_of_val(&self.styles[..])
    }
}
