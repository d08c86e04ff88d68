//! A program's saves, each with a picture and a time, and a line to name a new one.

use std::sync::Arc;
use std::time::Duration;

use super::Overlay;
use super::list::List;
use crate::runtime::files::FileError;
use crate::runtime::save::Save;
use crate::runtime::store::Slot;
use crate::scene::paint::{Rect, Sprite, pen};
use crate::scene::{self, Gauge};
use crate::window::action::{Action, GameAction};
use crate::window::background::Background;
use crate::window::cover;
use crate::window::editor::Editor;
use crate::window::event::{Event, Key};
use crate::window::play::Play;
use crate::window::shell::Shell;
use crate::window::ui::{Button, SMALL_TEXT, Ui};

const ROW: f32 = 84.0;

/// A save's picture and its readouts.
type Preview = Result<(Arc<Sprite>, String), FileError>;

pub(in crate::window) struct Saves {
    slots: Vec<Slot>,
    /// Filled in from the top.
    previews: Vec<Preview>,
    reader: Background<Preview>,
    name: Editor,
    /// The name used if none is typed.
    free_name: String,
    /// The selection is on the new save, not in the list.
    naming: bool,
    list: List,
}

impl Saves {
    pub(in crate::window) fn new(play: &Play, shell: &Shell) -> Self {
        let (slots, reader) = (shell.store.slots(&play.view.program), Background::new());
        for path in slots.iter().map(|slot| slot.path.clone()) {
            reader.start(move || {
                Save::read(&path).map(|save| (cover::of(save.device()), summary(&save)))
            });
        }
        let mut names = (1..).map(|number| format!("Save {number}"));
        let is_free = |name: &String| slots.iter().all(|slot| slot.name.as_ref() != Some(name));
        let free_name = names.find(is_free).unwrap_or_default();
        let (name, list) = (Editor::default(), List::default());
        Self { slots, previews: Vec::new(), reader, name, free_name, naming: true, list }
    }

    fn new_name(&self) -> String {
        Some(self.name.text().trim().to_owned())
            .filter(|name| !name.is_empty())
            .unwrap_or(self.free_name.clone())
    }

    fn draw_slot(&self, ui: &mut Ui, index: usize, area: Rect) {
        let (theme, slot, preview) =
            (ui.canvas.theme, &self.slots[index], self.previews.get(index));
        let (selected, hovered) =
            (!self.naming && index == self.list.selected, ui.target(area, Action::Choose(index)));
        ui.highlight(area, selected, hovered);
        let mut inside = area.inset(6.0);
        let picture = preview.and_then(|preview| preview.as_ref().ok()).map(|(picture, _)| picture);
        cover::draw(&mut ui.canvas, inside.cut_left(inside.h * cover::SHAPE), picture);
        inside = inside.pad(12.0, 0.0);
        if selected || hovered {
            ui.buttons(&mut inside, &[Button::new("Load", "", Action::Choose(index))]);
        }
        let name = slot.name.as_deref().unwrap_or("Autosave");
        ui.canvas.text(
            name,
            inside.cut_top(22.0),
            pen(15.0, if selected { theme.warm } else { theme.text }).bold(),
        );
        let age = slot.written.elapsed().unwrap_or_default();
        ui.canvas.text(&ago(age), inside.cut_top(16.0), pen(SMALL_TEXT, theme.dim));
        match preview {
            Some(Ok((_, summary))) => {
                ui.canvas.paragraph(summary, &mut inside, pen(SMALL_TEXT, theme.cool))
            }
            Some(Err(_)) => ui.canvas.paragraph(
                "Damaged, or from a newer Intcade",
                &mut inside,
                pen(SMALL_TEXT, theme.bad),
            ),
            None => {}
        }
    }
}

impl Overlay for Saves {
    fn draw(&mut self, ui: &mut Ui, _play: Option<&Play>, _shell: &Shell) {
        let theme = ui.canvas.theme;
        let height = 130.0 + ROW * self.slots.len().clamp(1, 5) as f32;
        let mut inside = ui.dialog("Saved games", theme.warm, 640.0, height);
        let mut top = inside.cut_top(44.0).pad(0.0, 6.0);
        let name = self.new_name();
        let label = if self.slots.iter().any(|slot| slot.name.as_ref() == Some(&name)) {
            "Replace"
        } else {
            "Save"
        };
        let save =
            Button::new(label, if self.naming { "Enter" } else { "" }, GameAction::SaveAs(name));
        ui.button(top.cut_right(132.0), &save, self.naming);
        top.cut_right(8.0);
        self.name.draw_field(&mut ui.canvas, top, &format!("{}, or type a name", self.free_name));
        inside.cut_top(8.0);
        if self.slots.is_empty() {
            ui.canvas.text(
                "This program has no saves yet.",
                inside,
                pen(14.0, theme.dim).centred(),
            );
        }
        for (index, area) in self.list.rows(ui, inside, self.slots.len(), ROW) {
            self.draw_slot(ui, index, area);
        }
    }

    fn handle(&mut self, event: &Event, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        match event.key() {
            Some(Key::Enter) if self.naming => {
                return Some(GameAction::SaveAs(self.new_name()).into());
            }
            Some(Key::Enter) => return Some(Action::Choose(self.list.selected)),
            Some(Key::Down) if self.naming => self.naming = self.slots.is_empty(),
            Some(Key::Up) if self.list.selected == 0 => self.naming = true,
            _ if self.list.handle(event, self.slots.len()) => self.naming = self.slots.is_empty(),
            _ if self.name.handle(event) => (self.naming, self.list.selected) = (true, 0),
            _ => return None,
        }
        Some(Action::Nothing)
    }

    fn choose(&mut self, index: usize, _play: Option<&Play>, _shell: &Shell) -> Option<Action> {
        self.slots.get(index).map(|slot| GameAction::Load(slot.path.clone()).into())
    }

    fn update(&mut self) {
        self.previews.extend(self.reader.finished());
    }
}

fn summary(save: &Save) -> String {
    let known = |Gauge { label, value }| Some(format!("{label}: {}", value?));
    scene::of(save.device()).gauges().into_iter().filter_map(known).collect::<Vec<_>>().join("   ")
}

fn ago(age: Duration) -> String {
    let units = [("day", 86_400), ("hour", 3600), ("minute", 60)];
    match units
        .into_iter()
        .map(|(unit, seconds)| (age.as_secs() / seconds, unit))
        .find(|&(count, _)| count > 0)
    {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "Just now".to_owned(),
    }
}
