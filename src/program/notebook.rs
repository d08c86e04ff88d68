//! Takes the text out of a Jupyter notebook, where JSON has cut it into escaped strings.

use serde::Deserialize;

#[derive(Deserialize)]
struct Notebook {
    cells: Vec<Cell>,
}

#[derive(Deserialize)]
struct Cell {
    source: Source,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Source {
    Whole(String),
    Lines(Vec<String>),
}

/// What was typed into its cells, one below the other. `None` for any other text.
pub(super) fn cells(text: &str) -> Option<String> {
    let cells = serde_json::from_str::<Notebook>(text).ok()?.cells;
    let text_of = |cell: Cell| match cell.source {
        Source::Whole(text) => text + "\n",
        Source::Lines(lines) => lines.concat() + "\n",
    };
    text.trim_start().starts_with('{').then(|| cells.into_iter().map(text_of).collect())
}
