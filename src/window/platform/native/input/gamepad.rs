//! Gamepads, which act as keys and so work on every screen.

use std::time::{Duration, Instant};

use gilrs::{Axis, Button, EventType, Gilrs, GilrsBuilder};

use crate::window::event::{Chord, Event, Key};

/// A stick takes hold past the first and lets go inside the second, so that it does not flutter.
const STICK_PUSHED: f32 = 0.55;
const STICK_RELEASED: f32 = 0.35;
const FIRST_REPEAT: Duration = Duration::from_millis(400);
const LATER_REPEATS: Duration = Duration::from_millis(110);

/// Every pad, including those plugged in later.
pub(super) struct Gamepads {
    source: Option<Gilrs>,
    mapping: Mapping,
}

impl Gamepads {
    pub(super) fn new() -> Self {
        // Rumble would have a thread that wakes 20 times a second.
        let source = GilrsBuilder::new().with_force_feedback(false).build().ok();
        Self { source, mapping: Mapping::default() }
    }

    pub(super) fn is_connected(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.gamepads().next().is_some())
    }

    pub(super) fn take(&mut self, has_focus: bool) -> Vec<Event> {
        let now = Instant::now();
        while let Some(event) = self.source.as_mut().and_then(Gilrs::next_event) {
            match event.event {
                EventType::ButtonPressed(button, _) => self.mapping.button(button, true, now),
                EventType::ButtonReleased(button, _) => self.mapping.button(button, false, now),
                EventType::AxisChanged(axis, value, _) => self.mapping.stick(axis, value, now),
                EventType::Disconnected => self.mapping.unplugged(),
                _ => {}
            }
        }
        self.mapping.take(now, has_focus)
    }
}

#[derive(Default)]
struct Mapping {
    /// The arrow that the stick holds, across and up.
    stick: [Option<Key>; 2],
    /// The arrow pressed last, and when it next repeats.
    repeating: Option<(Key, Instant)>,
    events: Vec<Event>,
}

impl Mapping {
    fn button(&mut self, button: Button, down: bool, now: Instant) {
        let chord = match button {
            Button::DPadUp => Chord::bare(Key::Up),
            Button::DPadDown => Chord::bare(Key::Down),
            Button::DPadLeft => Chord::bare(Key::Left),
            Button::DPadRight => Chord::bare(Key::Right),
            Button::South => Chord::bare(Key::Enter),
            Button::East | Button::Start => Chord::bare(Key::Escape),
            Button::Select => Chord::ctrl('p'),
            Button::North => Chord::bare(Key::F(2)),
            Button::West | Button::LeftTrigger2 => Chord::bare(Key::F(6)),
            Button::LeftTrigger => Chord::bare(Key::F(7)),
            Button::RightTrigger => Chord::bare(Key::F(8)),
            _ => return,
        };
        if down { self.press(chord, now) } else { self.release(chord.key) }
    }

    fn stick(&mut self, axis: Axis, value: f32, now: Instant) {
        let (index, arrows) = match axis {
            Axis::LeftStickX => (0, [Key::Left, Key::Right]),
            Axis::LeftStickY => (1, [Key::Down, Key::Up]),
            _ => return,
        };
        let (before, toward) = (self.stick[index], arrows[usize::from(value > 0.0)]);
        let needed = if before == Some(toward) { STICK_RELEASED } else { STICK_PUSHED };
        self.stick[index] = (value.abs() > needed).then_some(toward);
        if self.stick[index] != before {
            before.into_iter().for_each(|key| self.release(key));
            self.stick[index].into_iter().for_each(|key| self.press(Chord::bare(key), now));
        }
    }

    /// A pad that goes away lets go of everything and pauses the game, as losing the focus does.
    fn unplugged(&mut self) {
        (self.stick, self.repeating) = Default::default();
        self.events.push(Event::FocusLost);
    }

    fn press(&mut self, chord: Chord, now: Instant) {
        self.events.push(Event::Key { chord, repeat: false });
        if matches!(chord.key, Key::Up | Key::Down | Key::Left | Key::Right) {
            self.repeating = Some((chord.key, now + FIRST_REPEAT));
        }
    }

    fn release(&mut self, key: Key) {
        self.events.push(Event::KeyUp(key));
        self.repeating.take_if(|(held, _)| *held == key);
    }

    fn take(&mut self, now: Instant, has_focus: bool) -> Vec<Event> {
        // A pad is heard by every program, but is meant for the one in front.
        if !has_focus {
            *self = Self::default();
        }
        if let Some((key, due)) = self.repeating.as_mut().filter(|(_, due)| now >= *due) {
            self.events.push(Event::Key { chord: Chord::bare(*key), repeat: true });
            *due = now + LATER_REPEATS;
        }
        std::mem::take(&mut self.events)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::AidCommand;
    use crate::window::action::{Action, GameAction};
    use crate::window::keys::action_for;

    fn down(key: Key, repeat: bool) -> Event {
        Event::Key { chord: Chord::bare(key), repeat }
    }

    #[test]
    fn a_wavering_stick_is_one_press_and_a_flick_across_is_another() {
        let (mut mapping, now) = (Mapping::default(), Instant::now());
        for value in [-0.2, -0.6, -0.5, -0.6, -0.4, 0.9, 0.1] {
            mapping.stick(Axis::LeftStickX, value, now);
        }
        let (left, right) = (Key::Left, Key::Right);
        assert_eq!(
            mapping.take(now, true),
            [down(left, false), Event::KeyUp(left), down(right, false), Event::KeyUp(right)]
        );
    }

    #[test]
    fn a_held_direction_repeats_until_the_pad_is_unplugged() {
        let (mut mapping, now) = (Mapping::default(), Instant::now());
        mapping.button(Button::DPadDown, true, now);
        assert_eq!(mapping.take(now, true), [down(Key::Down, false)]);
        assert_eq!(mapping.take(now + FIRST_REPEAT, true), [down(Key::Down, true)]);
        mapping.unplugged();
        assert_eq!(mapping.take(now + 2 * FIRST_REPEAT, true), [Event::FocusLost]);
    }

    #[test]
    fn a_window_without_the_focus_hears_nothing_then_or_later() {
        let (mut mapping, now) = (Mapping::default(), Instant::now());
        mapping.button(Button::DPadDown, true, now);
        assert_eq!(mapping.take(now, false), []);
        assert_eq!(mapping.take(now + FIRST_REPEAT, true), []);
    }

    #[test]
    fn buttons_pause_rewind_and_open_the_menu_even_where_one_types() {
        for (button, action) in [
            (Button::Select, GameAction::Pause.into()),
            (Button::West, GameAction::Rewind.into()),
            (Button::North, AidCommand::ToggleAutopilot.into()),
            (Button::Start, Action::Menu),
        ] {
            let (mut mapping, now) = (Mapping::default(), Instant::now());
            mapping.button(button, true, now);
            let [Event::Key { chord, .. }] = mapping.take(now, true)[..] else {
                panic!("{button:?}")
            };
            assert_eq!(action_for(chord, true), Some(action));
        }
    }
}
