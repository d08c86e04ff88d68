//! Input as miniquad reports it, which differs from one system to the next.

use macroquad::miniquad::{EventHandler, KeyCode, KeyMods, MouseButton};

use crate::scene::paint::{Point, point};

/// Positions are in pixels.
#[derive(Clone, Copy, Debug)]
pub(super) enum RawEvent {
    KeyDown(KeyCode, Modifiers),
    KeyUp(KeyCode),
    Char(char, Modifiers),
    Move(Point),
    Press(Point),
    Release,
    MiddleClick,
    Wheel(f32),
    Focus(bool),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Modifiers {
    pub(super) shift: bool,
    pub(super) ctrl: bool,
    pub(super) alt: bool,
    /// Cmd, or the Windows key.
    pub(super) logo: bool,
    pub(super) repeat: bool,
}

impl Modifiers {
    fn new(KeyMods { shift, ctrl, alt, logo }: KeyMods, repeat: bool) -> Self {
        Self { shift, ctrl, alt, logo, repeat }
    }
}

#[derive(Default)]
pub(super) struct RawEventCollector(pub(super) Vec<RawEvent>);

impl EventHandler for RawEventCollector {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.0.pop_if(|last| matches!(last, RawEvent::Move(_)));
        self.0.push(RawEvent::Move(point(x, y)));
    }

    fn mouse_wheel_event(&mut self, _x: f32, y: f32) {
        self.0.push(RawEvent::Wheel(y));
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        match button {
            MouseButton::Left => self.0.push(RawEvent::Press(point(x, y))),
            MouseButton::Middle => self.0.push(RawEvent::MiddleClick),
            _ => {}
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, _x: f32, _y: f32) {
        self.0.extend((button == MouseButton::Left).then_some(RawEvent::Release));
    }

    fn char_event(&mut self, character: char, mods: KeyMods, repeat: bool) {
        self.0.push(RawEvent::Char(character, Modifiers::new(mods, repeat)));
    }

    fn key_down_event(&mut self, code: KeyCode, mods: KeyMods, repeat: bool) {
        self.0.push(RawEvent::KeyDown(code, Modifiers::new(mods, repeat)));
    }

    fn key_up_event(&mut self, code: KeyCode, _mods: KeyMods) {
        self.0.push(RawEvent::KeyUp(code));
    }

    fn window_minimized_event(&mut self) {
        self.0.push(RawEvent::Focus(false));
    }

    fn window_restored_event(&mut self) {
        self.0.push(RawEvent::Focus(true));
    }
}
