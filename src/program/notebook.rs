//! Takes the text out of a Jupyter notebook, where JSON has cut it into escaped strings.

use serde::Deserialize;

#[derive(Deserialize)]
struct JupyterNotebook {
    cells: Vec<JupyterCell>,
}

#[derive(Deserialize)]
struct JupyterCell {
    source: CellSource,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum CellSource {
    Whole(String),
    Lines(Vec<String>),
}

/// What was typed into its cells, one below the other. `None` for any other text.
pub(super) fn cells(text: &str) -> Option<String> {
    let cells = serde_json::from_str::<JupyterNotebook>(text).ok()?.cells;
    let text_of = |cell: JupyterCell| match cell.source {
        CellSource::Whole(text) => text + "\n",
        CellSource::Lines(lines) => lines.concat() + "\n",
    };
    text.trim_start().starts_with('{').then(|| cells.into_iter().map(text_of).collect())
}
