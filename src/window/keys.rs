//! The key bindings. The list of actions and the manual's list of keys are made from them.

use super::action::Action::{self, Game};
use super::action::GameAction as G;
use super::debugger_action::DebuggerAction::SwapFocus;
use super::event::Chord;
use super::event::Key::{Backspace, Char, Escape, F, Home, Tab};
use super::toggles::{HIGH_CONTRAST, SOUND};
use crate::IS_BROWSER;
use crate::device::guide::HintSubject::Puzzle;
use crate::runtime::Command as C;
use crate::runtime::debug::DebugCommand::{self, BackLine, StepLine};
use crate::runtime::{AidCommand, FileCommand, HistoryCommand, LinesCommand, TransportCommand};
use crate::scene::Toggle;

#[derive(Debug)]
pub(super) struct Binding {
    pub(super) action: Action,
    pub(super) label: &'static str,
    /// Works on every screen, even while typing.
    pub(super) key: Option<Chord>,
    /// Works only where there is no input line.
    pub(super) short_key: Option<Chord>,
}

impl Binding {
    /// The one name that the screens give the key, or an empty string.
    pub(super) fn key_name(&self) -> String {
        self.key.or(self.short_key).map_or(String::new(), |key| key.to_string())
    }
}

const fn row(
    action: Action,
    label: &'static str,
    key: Option<Chord>,
    short_key: Option<Chord>,
) -> Binding {
    Binding { action, label, key, short_key }
}

const fn toggle(toggle: Toggle, key: Option<Chord>) -> Binding {
    row(Action::Toggle(toggle), toggle.label, key, None)
}

const fn send(command: C) -> Action {
    Game(G::Send(command))
}

const fn debug(command: DebugCommand) -> Action {
    send(C::Debug(command))
}

const fn bare(key: super::event::Key) -> Option<Chord> {
    Some(Chord::bare(key))
}

const fn ctrl(letter: char) -> Option<Chord> {
    Some(Chord::ctrl(letter))
}

/// A key that a browser keeps for itself. In a page it is Alt with `letter`.
const fn or_alt(key: Option<Chord>, letter: char) -> Option<Chord> {
    if IS_BROWSER { Some(Chord::alt(letter)) } else { key }
}

#[rustfmt::skip]
const PLAYING: &[Binding] = &[
    row(Action::Menu,        "Menu",            bare(Escape), None),
    row(Game(G::Pause),      "Pause",           ctrl('p'),    bare(Char(' '))),
    row(send(C::Transport(TransportCommand::Tick)),       "One tick",        ctrl('.'),    bare(Char('.'))),
    row(send(C::Aid(AidCommand::ToggleAutopilot)), "Autopilot",       bare(F(2)),   bare(Tab)),
    row(Game(G::Rewind),     "Rewind",          or_alt(bare(F(6)), 'z'), bare(Backspace)),
    row(send(C::Transport(TransportCommand::Slower)),     "Slower",          bare(F(7)),   bare(Char('-'))),
    row(send(C::Transport(TransportCommand::Faster)),     "Faster",          bare(F(8)),   bare(Char('='))),
    row(send(C::Transport(TransportCommand::SkipToEnd)),  "Skip to the end", None,         None),
    row(send(C::History(HistoryCommand::Undo(1))),    "Undo",            ctrl('z'),    None),
    row(send(C::History(HistoryCommand::Redo)),       "Redo",            ctrl('y'),    None),
    row(send(C::History(HistoryCommand::Restart)),    "Restart",         or_alt(ctrl('r'), 'a'), None),
    row(send(C::Lines(LinesCommand::EndInput(None))), "End the input", ctrl('g'),  None),
    row(send(C::Aid(AidCommand::Hint(Puzzle))), "Hint",           None,         None),
    row(send(C::Aid(AidCommand::Notes)),      "Notes",           None,         None),
    row(Game(G::Command),    "Slash command",   None,         bare(Char('/'))),
    row(Game(G::Debugger),   "Debugger",        bare(F(4)),   None),
    row(debug(StepLine),     "Step",            or_alt(ctrl('n'), 'n'), None),
    row(debug(BackLine),     "Step back",       ctrl('b'),    None),
    row(Game(G::Debug(SwapFocus)), "Keys to debugger", ctrl('d'),   None),
    row(Action::Peripherals, "Peripheral…",     None,         None),
    row(Game(G::Panel),      "Panel",           None,         None),
    row(Game(G::Map),        "Map",             bare(F(3)),   None),
    row(send(C::File(FileCommand::Save(None))), "Quick save",      or_alt(bare(F(5)), 's'), None),
    row(send(C::History(HistoryCommand::Load(None))), "Quick load",      bare(F(9)),   None),
    row(Action::Saves,       "Saved games…",    ctrl('s'),    None),
    row(Action::Screenshot,  "Screenshot",      bare(F(12)),  None),
    row(Game(G::Record),     "Record a GIF",    bare(F(10)),  None),
    row(Game(G::Transcript), "Save the text",   None,         None),
    row(Game(G::Find),       "Find",            ctrl('f'),    None),
    row(Game(G::Copy),       "Copy",            ctrl('c'),    None),
    row(Game(G::Answer(0)),  "Show or copy part 1", ctrl('1'), None),
    row(Game(G::Answer(1)),  "Show or copy part 2", ctrl('2'), None),
    row(Action::Paste,       "Paste",           ctrl('v'),    None),
    row(Action::CopyLink,    "Copy link",       None,         None),
    row(Action::Open,        "Open…",           ctrl('o'),    None),
    row(Action::Launcher,    "Launcher",        or_alt(ctrl('l'), 'q'), None),
    row(Action::PictureAndSound, "Picture and sound…", None,  None),
    row(Action::ShowLastNotice, "Show the last notice", None, None),
    row(Action::Help,        "Help",            bare(F(1)),   None),
    row(Action::Quit,        "Quit",            ctrl('q'),    None),
];

#[rustfmt::skip]
pub(super) const PICTURE_AND_SOUND: &[Binding] = &[
    row(Game(G::Fit),        "Fit the view",    ctrl('0'),    bare(Home)),
    row(Action::TextSize(1), "Larger text",     ctrl('='),    None),
    row(Action::TextSize(-1), "Smaller text",   ctrl('-'),    None),
    row(Action::FullScreen,  "Full screen",     bare(F(11)),  None),
    toggle(Toggle::MOTION, None),
    toggle(Toggle::PARTICLES, None),
    toggle(Toggle::CRT, None),
    toggle(HIGH_CONTRAST, None),
    toggle(SOUND, ctrl('m')),
    row(Action::Volume(1),   "Louder",          None,         None),
    row(Action::Volume(-1),  "Quieter",         None,         None),
];

/// The controls that have no `Action`, for the list of actions.
pub(super) const GESTURES: [(&str, &str); 5] = [
    ("Arrows, WASD", "Steer or pan"),
    ("Wheel, drag", "Zoom, pan"),
    ("PgUp, PgDn", "Scroll or zoom"),
    ("Tab", "Complete a word"),
    ("↑ ↓", "Earlier lines"),
];

pub(super) fn bindings() -> impl Iterator<Item = &'static Binding> {
    PLAYING.iter().chain(PICTURE_AND_SOUND)
}

/// Shift is ignored, since some layouts need it to reach `=` or `.`.
pub(super) fn action_for(chord: Chord, typing: bool) -> Option<Action> {
    let chord = Some(Chord { shift: false, ..chord });
    let fits = |binding: &&Binding| binding.key == chord || !typing && binding.short_key == chord;
    bindings().find(fits).map(|binding| binding.action.clone())
}

/// See [`Binding::key_name`].
pub(super) fn name_for(action: &Action) -> String {
    bindings().find(|binding| binding.action == *action).map_or(String::new(), Binding::key_name)
}

/// The key for a peripheral's own switch.
pub(super) fn letter_key(letter: char, typing: bool) -> Chord {
    if typing { Chord::alt(letter) } else { Chord::bare(Char(letter)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_does_two_things() {
        for binding in bindings() {
            for key in [binding.key, binding.short_key].into_iter().flatten() {
                assert_eq!(action_for(key, false).as_ref(), Some(&binding.action), "{key}");
            }
        }
    }

    /// The table for a page is not compiled here, so its letters are read from the manual.
    #[test]
    fn no_peripheral_has_a_letter_that_a_page_uses_with_alt() {
        let manual = include_str!("../../docs/browser.md").to_lowercase();
        let letters =
            Vec::from_iter(manual.split("`alt+").skip(1).flat_map(|it| it.chars().next()));
        let table = include_str!("keys.rs");
        assert!(
            letters.len() == 5 && letters.iter().all(|it| table.contains(&format!("), '{it}'), ")))
        );
        for program in crate::program::bundled::ALL {
            let device =
                crate::scene::golden::played(program.name, false, &[], 100).view_of_device();
            let scene = crate::scene::of(&device);
            let switches = device.situation().switches.into_iter().map(|switch| switch.key);
            let toggles = scene.toggles().iter().filter_map(|toggle| toggle.key);
            let mut own =
                switches.chain(toggles).chain(scene.options().into_iter().map(|it| it.key));
            assert!(own.all(|letter| !letters.contains(&letter)), "{}", program.name);
        }
    }

    #[test]
    #[cfg(not(target_os = "macos"))]
    fn the_manual_lists_every_key() {
        let cell = |key: Option<Chord>| key.map_or(String::new(), |key| format!("`{key}` "));
        let table: String = bindings()
            .filter(|binding| !binding.key_name().is_empty())
            .map(|row| format!("| {} | {}| {}|\n", row.label, cell(row.key), cell(row.short_key)))
            .collect();
        let manual = include_str!("../../docs/playing.md");
        assert!(manual.contains(&table), "docs/playing.md should hold:\n{table}");
    }
}
