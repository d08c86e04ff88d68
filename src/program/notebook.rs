//! Extracts the text of a Jupyter notebook from its JSON.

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

/// The source of all the cells, in order. `None` if `text` is not a notebook.
pub(super) fn cells(text: &str) -> Option<String> {
    let cells = serde_json::from_str::<JupyterNotebook>(text).ok()?.cells;
    let text_of = |cell: JupyterCell| match cell.source {
        CellSource::Whole(text) => text + "\n",
        CellSource::Lines(lines) => lines.concat() + "\n",
    };
    text.trim_start().starts_with('{').then(|| cells.into_iter().map(text_of).collect())
}
