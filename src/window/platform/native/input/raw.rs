//! Input as miniquad reports it, which differs from one system to the next.

use macroquad::miniquad::{EventHandler, KeyCode, KeyMods, MouseButton};

use crate::scene::paint::{Point, point};

/// Positions are in pixels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Raw {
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
pub(super) struct Recorder(pub(super) Vec<Raw>);

impl EventHandler for Recorder {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.0.pop_if(|last| matches!(last, Raw::Move(_)));
        self.0.push(Raw::Move(point(x, y)));
    }

    fn mouse_wheel_event(&mut self, _x: f32, y: f32) {
        self.0.push(Raw::Wheel(y));
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        match button {
            MouseButton::Left => self.0.push(Raw::Press(point(x, y))),
            MouseButton::Middle => self.0.push(Raw::MiddleClick),
            _ => {}
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, _x: f32, _y: f32) {
        self.0.extend((button == MouseButton::Left).then_some(Raw::Release));
    }

    fn char_event(&mut self, character: char, mods: KeyMods, repeat: bool) {
        self.0.push(Raw::Char(character, Modifiers::new(mods, repeat)));
    }

    fn key_down_event(&mut self, code: KeyCode, mods: KeyMods, repeat: bool) {
        self.0.push(Raw::KeyDown(code, Modifiers::new(mods, repeat)));
    }

    fn key_up_event(&mut self, code: KeyCode, _mods: KeyMods) {
        self.0.push(Raw::KeyUp(code));
    }

    fn window_minimized_event(&mut self) {
        self.0.push(Raw::Focus(false));
    }

    fn window_restored_event(&mut self) {
        self.0.push(Raw::Focus(true));
    }
}
