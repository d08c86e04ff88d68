//! Routes each event to the top screen, the shortcuts or a click target.

use std::time::Duration;

use super::{App, Fingers};
use crate::scene::Click;
use crate::scene::paint::Point;
use crate::window::action::{Action, GameAction};
use crate::window::double_click_filter::DoubleClickFilter;
use crate::window::event::{Chord, Event, Key};
use crate::window::overlay::FileChooser;
use crate::window::play::PlayScreen;
use crate::window::shell::Request;
use crate::window::{clock, keys};

/// One input is usually followed by more, so frames stay at full rate for this long.
const ACTIVE_AFTER_INPUT: Duration = Duration::from_millis(1200);
const ACTIVE_AFTER_MOVE: Duration = Duration::from_millis(120);

impl App {
    pub(in crate::window) fn handle(&mut self, event: Event) {
        let duration =
            if let Event::Move(_) = event { ACTIVE_AFTER_MOVE } else { ACTIVE_AFTER_INPUT };
        self.active_until = self.active_until.max(clock::now() + duration);
        if event.key().is_some() {
            self.double_clicks = DoubleClickFilter::default();
        }
        if matches!(event, Event::Key { chord: Chord { key: Key::Enter, .. }, repeat: false }) {
            self.shell.toasts.clear_problem();
        }
        match event {
            _ if self.scroll.handle(&event, self.pointer) => {}
            Event::Dropped(folder) if self.shell.store.files.is_folder(&folder) => {
                self.act(Action::OpenFolder(folder))
            }
            Event::Dropped(target) => self.act(Action::OpenFile(target)),
            Event::Press(at) => self.press(at),
            Event::MiddleClick if self.is_typing() => {
                self.shell.requests.push(Request::PasteSelection)
            }
            Event::MiddleClick => {}
            Event::Move(_) | Event::Release | Event::KeyUp(_) | Event::FocusLost => {
                self.track_input(&event)
            }
            Event::KeyOrText { chord, character, repeat } => {
                let bound = || keys::action_for(chord, true);
                match self.send_to_screen(&Event::Key { chord, repeat }).or_else(bound) {
                    Some(action) => self.act_for_key(action, chord.key),
                    None => self.handle(Event::Text { character, repeat }),
                }
            }
            _ => match self.send_to_screen(&event) {
                Some(action) => self.act(action),
                None => self.handle_shortcut(&event),
            },
        }
    }

    /// Passes an event to the top screen. Returns `None` if that does not use it.
    fn send_to_screen(&mut self, event: &Event) -> Option<Action> {
        match (self.overlays.last_mut(), &mut self.play) {
            (Some(overlay), play) => overlay.handle(event, play.as_ref(), &self.shell),
            (None, Some(play)) => play.handle(event, &mut self.shell),
            (None, None) => self.launcher.handle(event),
        }
    }

    /// Whether letters are text, rather than shortcuts.
    fn is_typing(&self) -> bool {
        !self.overlays.is_empty() || self.play.as_ref().is_some_and(PlayScreen::is_typing)
    }

    /// Whether what is typed is a path, a name or a note, which may be in any script.
    pub(in crate::window) fn is_typing_free_text(&self) -> bool {
        match self.overlays.last() {
            Some(overlay) => overlay.has_text_field(),
            None => self.play.as_ref().is_some_and(PlayScreen::is_typing_free_text),
        }
    }

    /// These events reach the game even behind a menu, so that no key or drag sticks.
    fn track_input(&mut self, event: &Event) {
        match *event {
            Event::Move(at) => {
                self.pointer = Some(at);
                self.drag_scroll_bar();
            }
            Event::Release | Event::FocusLost => {
                self.dragged_bar = None;
                if let Some(key) = self.held_key.take() {
                    self.track_input(&Event::KeyUp(key));
                }
            }
            _ => {}
        }
        if *event == Event::FocusLost {
            self.fingers = Fingers::new();
        }
        if let Some(action) = self.launcher.track_input(event) {
            self.act(action);
        }
        let Some(play) = &mut self.play else { return };
        if self.rewind_release.take_if(|end| event == end || *event == Event::FocusLost).is_some() {
            play.stop_rewinding(&self.shell);
        }
        play.track_input(event, &self.targets, &mut self.shell);
    }

    pub(super) fn drag_scroll_bar(&mut self) {
        if let (Some(bar), Some(at)) = (&mut self.dragged_bar, self.pointer) {
            let event = bar.drag_to(at.y);
            self.handle(event);
        }
    }

    fn handle_shortcut(&mut self, event: &Event) {
        let covered = !self.overlays.is_empty();
        // An unmodified character is matched as `Event::Text`, which follows the keyboard layout.
        let (chord, repeat) = match *event {
            Event::Key {
                chord: Chord { key: Key::Char(_), ctrl: false, alt: false, .. }, ..
            } => return,
            Event::Key { chord, repeat } => (chord, repeat),
            Event::Text { character: '+', repeat } => (Chord::bare(Key::Char('=')), repeat),
            Event::Text { character, repeat } => (Chord::bare(Key::Char(character)), repeat),
            _ => return,
        };
        match keys::action_for(chord, self.is_typing()).filter(|action| !repeat || action.repeats())
        {
            Some(Action::Menu) if covered => self.act(Action::Close),
            Some(Action::Game(GameAction::Copy | GameAction::Rewind)) if covered => {}
            Some(Action::Game(_))
                if self.overlays.last().is_some_and(|top| top.has_text_field()) => {}
            Some(action) => self.act_for_key(action, chord.key),
            None => {}
        }
    }

    fn act_for_key(&mut self, action: Action, key: Key) {
        if action == GameAction::Rewind.into() {
            self.rewind_release = Some(Event::KeyUp(key));
        }
        self.act(action);
    }

    /// Clicks the target that a screen reader lists at this index, unless its name has changed since.
    #[cfg_attr(
        not(any(test, target_family = "wasm")),
        expect(dead_code, reason = "only a page has a reader")
    )]
    pub(in crate::window) fn activate(&mut self, index: usize, label: &str) {
        let found = self.targets.labelled().nth(index).filter(|(name, _)| *name == label);
        let Some((_, (area, action))) = found else { return };
        let action = action.clone();
        self.pointer = Some(area.centre());
        self.compose();
        self.begin_press(action);
        self.handle(Event::Release);
        self.pointer = None;
    }

    fn press(&mut self, at: Point) {
        // The layout and the pointer may both have moved since the last frame.
        self.pointer = Some(at);
        self.compose();
        let action = self.targets.action_at(at).cloned();
        if self.is_stray_second_press(at, action.as_ref()) {
            return;
        }
        if let Some(action) = action.filter(|action| *action != Action::Nothing) {
            self.begin_press(action);
        }
    }

    fn begin_press(&mut self, action: Action) {
        self.shell.toasts.clear_problem();
        // The rules stay while they are being scrolled.
        let keeps_rules =
            matches!(action, Action::DragScrollBar(_) | Action::Key(_) | Action::HideNotice);
        if let Some(play) = self.play.as_mut().filter(|_| !keeps_rules) {
            play.dismiss_rules(&mut self.shell);
        }
        if action == GameAction::Rewind.into() {
            self.rewind_release = Some(Event::Release);
        }
        self.act(action);
    }

    fn is_stray_second_press(&mut self, at: Point, action: Option<&Action>) -> bool {
        // A link or a file entry is a different one after the first click, and a second pause would
        // undo the first.
        let (action, may_repeat) = match action {
            Some(Action::Game(GameAction::PressScene(click))) => {
                let is_link = matches!(click, Some(Click::Line(_) | Click::Command(_)));
                (action.filter(|_| is_link), false)
            }
            Some(Action::Game(GameAction::Pause)) => (action, false),
            _ => (action, !self.overlays.last().is_some_and(|top| top.is::<FileChooser>())),
        };
        self.double_clicks.is_stray(at, clock::now(), action, may_repeat)
    }
}
