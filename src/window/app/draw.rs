//! Draws the stack of screens.

use super::{App, FADE};
use crate::runtime::{FileError, FileKind, printable_path};
use crate::scene::paint::{Canvas, Colour, Point, rasterise};
use crate::scene::{Toggle, export};
use crate::window::action::Action;
use crate::window::ui::Ui;

impl App {
    pub(in crate::window) fn draw(&mut self) -> Canvas {
        let mut canvas = self.compose();
        let faded_in = self.screen_since.elapsed().div_duration_f32(FADE);
        if faded_in < 1.0 && self.shell.is_on(Toggle::MOTION) {
            canvas.fill(canvas.area(), canvas.theme.space.faded(1.0 - faded_in));
        }
        canvas
    }

    pub(super) fn screenshot(&mut self) {
        let Ui { canvas, scroll, .. } = self.compose_screen(None);
        self.scroll = scroll;
        let name =
            self.play.as_ref().map_or("launcher", |play| play.view.program.name()).to_owned();
        self.shell.write(move |store| {
            let png = export::png(rasterise(&canvas)).map_err(FileError::plain)?;
            let path = store.export(&name, "png", FileKind::Png, &png)?;
            Ok(Some(format!("Saved the picture as {}", printable_path(&path))))
        });
    }

    /// Draws the screen, the top overlay and any notice, and keeps what input needs to know of them.
    pub(super) fn compose(&mut self) -> Canvas {
        let mut ui = self.compose_screen(self.pointer.filter(|_| self.overlays.is_empty()));
        if let Some(overlay) = self.overlays.last_mut() {
            ui.pointer = self.pointer;
            ui.cover(Action::Close);
            ui.canvas.fill(ui.canvas.area(), Colour::BLACK.faded(0.65));
            overlay.draw(&mut ui, self.play.as_ref(), &self.shell);
        }
        self.shell.toasts.draw(&mut ui);
        (self.targets, self.scroll, self.summary) = (ui.targets, ui.scroll, ui.summary);
        ui.canvas
    }

    fn compose_screen(&mut self, pointer: Option<Point>) -> Ui {
        let canvas = self.shell.surface.canvas(self.shell.scale(), self.shell.theme());
        let mut ui =
            Ui { pointer, ..Ui::new(canvas, self.shell.is_touch, self.scroll.next_frame()) };
        match &mut self.play {
            Some(play) => play.draw(&mut ui, &self.shell),
            None => self.launcher.draw(&mut ui, &self.shell),
        }
        ui
    }
}
