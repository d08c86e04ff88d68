//! Turns touches into taps, swipes, long presses and pinches.

use std::time::Duration;

use super::App;
use crate::scene::Toggle;
use crate::scene::paint::Point;
use crate::window::action::{Action, GameAction};
use crate::window::clock::Stopwatch;
use crate::window::event::{Event, Key};

/// A finger that moves no further than this many points is still a tap.
const SLIP: f32 = 12.0;
const LONG_PRESS: Duration = Duration::from_millis(500);
/// Content that is let go at more than this many points a second glides on.
const MIN_GLIDE_SPEED: f32 = 120.0;
/// The fraction of its speed that a glide has after a second.
const LEFT_AFTER_A_SECOND: f32 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::window) enum TouchPhase {
    Down,
    Move,
    Up,
    /// The system has taken the finger for a gesture of its own.
    Cancel,
}

pub(super) struct Fingers {
    down: Vec<Finger>,
    /// The latest swipe, which goes on after its finger has lifted.
    swipe: Option<Swipe>,
    last_frame: Stopwatch,
}

struct Finger {
    id: u32,
    start: Point,
    at: Point,
    since: Stopwatch,
    gesture: Gesture,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gesture {
    /// A tap, unless the finger moves or stays long.
    Undecided,
    /// The finger is the mouse, with its button down.
    Mouse,
    Key(Key),
    Swipe,
}

struct Swipe {
    from: Point,
    /// The distance since the last frame.
    moved: Point,
    velocity: Point,
}

impl Fingers {
    pub(super) fn new() -> Self {
        Self { down: Vec::new(), swipe: None, last_frame: Stopwatch::start() }
    }

    /// Whether time alone may change something.
    pub(super) fn is_active(&self) -> bool {
        !self.down.is_empty() || self.swipe.is_some()
    }

    fn has(&self, gesture: Gesture) -> bool {
        self.down.iter().any(|finger| finger.gesture == gesture)
    }
}

impl App {
    #[cfg_attr(
        not(any(test, target_family = "wasm")),
        expect(dead_code, reason = "only a page has fingers")
    )]
    pub(in crate::window) fn touch(&mut self, id: u32, phase: TouchPhase, at: Point) {
        match (phase, self.fingers.down.iter().position(|finger| finger.id == id)) {
            (TouchPhase::Down, None) => self.finger_down(id, at),
            (TouchPhase::Move, Some(index)) => self.finger_moved(index, at),
            (TouchPhase::Up | TouchPhase::Cancel, Some(index)) => {
                let finger = self.fingers.down.remove(index);
                self.finger_up(&finger, phase == TouchPhase::Up);
            }
            _ => {}
        }
    }

    fn finger_down(&mut self, id: u32, at: Point) {
        let is_steering = self.fingers.has(Gesture::Mouse);
        let glide = self.fingers.swipe.take();
        if !is_steering {
            self.pointer = Some(at);
        }
        self.compose();
        let gesture = match self.targets.action_at(self.targets.aim_of_tap(at)) {
            Some(&Action::HoldKey(key)) => Gesture::Key(key),
            Some(action) if action.is_held() && !is_steering => Gesture::Mouse,
            // A touch that stops a fast glide is no tap.
            _ if glide.is_some_and(|it| it.velocity.length() > 3.0 * MIN_GLIDE_SPEED) => {
                Gesture::Swipe
            }
            _ => Gesture::Undecided,
        };
        self.fingers.down.push(Finger { id, start: at, at, since: Stopwatch::start(), gesture });
        match gesture {
            Gesture::Key(key) => self.act(Action::Key(key)),
            Gesture::Mouse => self.handle(Event::Press(at)),
            Gesture::Undecided | Gesture::Swipe => {}
        }
    }

    fn finger_moved(&mut self, index: usize, at: Point) {
        let finger = &mut self.fingers.down[index];
        match finger.gesture {
            Gesture::Mouse => return self.handle(Event::Move(at)),
            Gesture::Key(_) => return,
            Gesture::Undecided if (at - finger.start).length() <= SLIP => return,
            Gesture::Undecided | Gesture::Swipe => finger.gesture = Gesture::Swipe,
        }
        let (from, before) = (finger.start, std::mem::replace(&mut finger.at, at));
        let is_free = |it: &Finger| matches!(it.gesture, Gesture::Undecided | Gesture::Swipe);
        let mut others = self.fingers.down.iter_mut().enumerate();
        if let Some((_, other)) = others.find(|(it, other)| *it != index && is_free(other)) {
            other.gesture = Gesture::Swipe;
            let (about, span) = (other.at, |to: Point| (to - other.at).length().max(1.0));
            let factor = span(at) / span(before);
            self.handle(Event::Pinch { about: about.toward(before, 0.5), factor });
            self.handle(Event::Swipe { from, by: (at - before) * 0.5 });
            self.fingers.swipe = None;
        } else {
            self.handle(Event::Swipe { from, by: at - before });
            let (moved, velocity) = Default::default();
            let swipe = self.fingers.swipe.get_or_insert(Swipe { from, moved, velocity });
            swipe.moved = swipe.moved + (at - before);
        }
        if !self.fingers.has(Gesture::Mouse) {
            self.pointer = None;
        }
    }

    fn finger_up(&mut self, finger: &Finger, may_tap: bool) {
        match finger.gesture {
            Gesture::Undecided if may_tap => {
                self.handle(Event::Press(self.targets.aim_of_tap(finger.start)));
                self.handle(Event::Release);
            }
            Gesture::Mouse => self.handle(Event::Release),
            Gesture::Key(key) => self.handle(Event::KeyUp(key)),
            Gesture::Undecided | Gesture::Swipe => {}
        }
        // A finger does not hover.
        if !self.fingers.has(Gesture::Mouse) {
            self.pointer = None;
        }
    }

    /// Called once a frame, for long presses and glides.
    pub(super) fn update_fingers(&mut self) {
        let elapsed = self.fingers.last_frame.restart().as_secs_f32().clamp(0.001, 0.25);
        if let ([finger], Some(play)) = (&mut self.fingers.down[..], &mut self.play)
            && finger.gesture == Gesture::Undecided
            && finger.since.elapsed() >= LONG_PRESS
            && let Some(Action::Game(GameAction::PressScene(click))) =
                self.targets.action_at(finger.at)
            && play.long_press(finger.at, click.as_ref())
        {
            finger.gesture = Gesture::Mouse;
        }

        let is_held = self.fingers.has(Gesture::Swipe);
        let Some(swipe) = &mut self.fingers.swipe else { return };
        let moved = std::mem::take(&mut swipe.moved);
        if is_held || moved != Point::default() {
            swipe.velocity = swipe.velocity.toward(moved * (1.0 / elapsed), 0.4);
        } else if swipe.velocity.length() > MIN_GLIDE_SPEED && self.shell.is_on(Toggle::MOTION) {
            swipe.velocity = swipe.velocity * LEFT_AFTER_A_SECOND.powf(elapsed);
            let event = Event::Swipe { from: swipe.from, by: swipe.velocity * elapsed };
            self.handle(event);
        } else {
            self.fingers.swipe = None;
        }
    }
}
