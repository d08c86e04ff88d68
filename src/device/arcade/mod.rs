//! The arcade cabinet: a screen of tiles and a joystick. Each joystick read ends a frame.

mod forecast;
pub(crate) mod screen;

use std::collections::VecDeque;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::grid::{Cell, Direction};
use super::numbers::brief;
use super::trial::insert_coin;
use super::{
    Bus, Cue, Flow, Options, Outcome, Peripheral, Profile, Rack, Refusal, Speed, Switch, Trial,
    json_integer,
};
use crate::vm::{Int, Stop};
use screen::{BALL, BLOCK, PADDLE, Screen};

/// More blocks than this gone in one frame is a change of scenery, not a hit.
const MOST_BURSTS: usize = 12;
/// Taps beyond this would play out long after the player made them.
const MOST_TAPS: usize = 4;

/// Where things stood at the end of a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pose {
    pub(crate) ball: Option<Cell>,
    pub(crate) paddle: Option<Cell>,
    blocks: u64,
}

/// A block lately broken.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Burst {
    pub(crate) tick: u64,
    pub(crate) cell: Cell,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arcade {
    /// The game moves only while the player does.
    by_turns: bool,
    pub(crate) screen: Screen,
    /// The last score before a loss wiped it.
    score_reached: Int,
    pub(crate) blocks_at_start: Option<u64>,
    /// Joystick reads so far.
    pub(crate) ticks: u64,
    /// The joystick read that is due has had its tick.
    frame_shown: bool,
    pub(crate) pose: Pose,
    pub(crate) pose_before: Pose,
    pub(crate) bursts: VecDeque<Burst>,
    /// The player has taken the joystick, so the game no longer waits.
    started: bool,
    held: Option<i8>,
    /// Presses that the program has not yet read.
    taps: VecDeque<i8>,
    /// Positions from `--input` or a script.
    scripted: Vector<i8>,
    /// The position that the program read last.
    last_read: i8,
    pub(crate) over: bool,
    /// Where the ball will come down. Only views have it.
    #[serde(skip)]
    pub(crate) landing: Option<Cell>,
}

impl Arcade {
    pub(crate) fn score(&self) -> Int {
        let shown = self.screen.score.clone().unwrap_or_default();
        if self.over && shown == Int::from(0) { self.score_reached.clone() } else { shown }
    }

    pub(crate) fn won(&self) -> bool {
        let scored = self.screen.score.as_ref().is_some_and(|score| *score > Int::from(0));
        self.over && self.screen.blocks() == 0 && scored
    }

    /// The position to show the joystick in.
    pub(crate) fn joystick(&self) -> i8 {
        self.held.filter(|_| !self.over).unwrap_or(self.last_read)
    }

    fn end_frame(&mut self, bus: &mut Bus) {
        let (earlier, before) = (self.pose_before, self.pose);
        let (ball, paddle, blocks) = (self.screen.ball, self.screen.paddle(), self.screen.blocks());
        self.pose_before = std::mem::replace(&mut self.pose, Pose { ball, paddle, blocks });
        self.blocks_at_start.get_or_insert(blocks);
        self.frame_shown = true;

        let score = self.screen.score.clone().unwrap_or_default();
        let scored = score > self.score_reached;
        if score != Int::from(0) {
            self.score_reached = score;
        }
        let gone = self.bursts.iter().filter(|burst| burst.tick == self.ticks).count() as u64;
        // In a scrolling game blocks vanish and come back all the time.
        if gone != before.blocks.saturating_sub(blocks) || !scored {
            self.bursts.retain(|burst| burst.tick != self.ticks);
        }
        if scored {
            bus.cue(Cue::Brick);
        } else if let (Some(a), Some(b), Some(c)) = (earlier.ball, before.ball, ball)
            && ((b.x - a.x) * (c.x - b.x) < 0 || (b.y - a.y) * (c.y - b.y) < 0)
        {
            bus.cue(Cue::Bounce);
        }
    }

    fn next_position(&mut self, autopilot: bool) -> Option<i8> {
        if let Some(position) = self.scripted.pop_front() {
            return Some(position);
        }
        if autopilot {
            self.taps.clear();
            let chase = self.pose.ball.zip(self.pose.paddle);
            return Some(chase.map_or(0, |(ball, paddle)| (ball.x - paddle.x).signum() as i8));
        }
        let resting = (self.started && !self.by_turns).then_some(0);
        self.taps.pop_front().or(self.held).or(resting)
    }
}

impl Peripheral for Arcade {
    fn profile() -> Profile {
        Profile {
            title: "Arcade",
            speed: Speed::PerSecond(8),
            autopilot: Some(Speed::PerSecond(30)),
        }
    }

    fn recognises(opening: &Trial) -> bool {
        let mut screen = Screen::default();
        let triples = opening.outputs.as_chunks::<3>().0;
        let draws =
            |tile: u8| triples.iter().any(|&[x, _, drawn]| x >= 0 && drawn == i64::from(tile));
        !matches!(opening.stop, Stop::Fault(_))
            && opening.outputs.iter().all(|&value| screen.write(value.into()).is_ok())
            && draws(PADDLE)
            && draws(BALL)
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }

    fn power_on(&mut self, bus: &mut Bus) {
        *self = Self { by_turns: self.by_turns, ..Self::default() };
        insert_coin(bus);
    }

    fn on_output(&mut self, value: Int, _bus: &mut Bus) -> Flow {
        match self.screen.write(value) {
            Ok(Some(cell)) => {
                if self.bursts.len() >= MOST_BURSTS {
                    self.bursts.pop_front();
                }
                self.bursts.push_back(Burst { tick: self.ticks, cell });
                Flow::Go
            }
            Ok(None) => Flow::Go,
            Err(reason) => Flow::Broken(reason),
        }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        // The frame is shown first, so the joystick is read as late as it can be.
        if !self.frame_shown {
            self.end_frame(bus);
            return Flow::Tick;
        }
        let Some(position) = self.next_position(bus.autopilot()) else {
            self.last_read = 0;
            return Flow::Wait;
        };
        bus.feed(i64::from(position));
        self.last_read = position;
        self.ticks += 1;
        self.frame_shown = false;
        Flow::Go
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        if self.screen.is_mid_triple() {
            return Flow::Broken("the program halted in the middle of drawing a tile".into());
        }
        if self.over {
            return Flow::Halted;
        }
        self.end_frame(bus);
        self.over = true;
        self.last_read = 0;
        bus.cue(if self.won() { Cue::Win } else { Cue::Lose });
        Flow::Tick
    }

    fn give_numbers(&mut self, numbers: &[Int], _bus: &mut Bus) -> Outcome {
        let position = |number: &Int| match number.to_i64() {
            Some(position @ -1..=1) => Ok(position as i8),
            _ => Err(format!("a joystick position is -1, 0 or 1, not {}", brief(number))),
        };
        self.scripted.extend(numbers.iter().map(position).collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    fn steer(&mut self, direction: Option<Direction>, _bus: &mut Bus) -> Outcome {
        // Up and down hold the joystick upright, which passes a turn.
        let position = direction.map(|direction| direction.offset().0 as i8);
        if position == self.held {
            return Err(Refusal::Ignored);
        }
        self.held = position;
        if let Some(position) = position {
            self.started = true;
            if self.taps.len() < MOST_TAPS {
                self.taps.push_back(position);
            }
        }
        Ok(())
    }

    fn let_go(&mut self) -> Outcome {
        if !self.started {
            return Err(Refusal::Ignored);
        }
        (self.started, self.held) = (false, None);
        self.taps.clear();
        Ok(())
    }

    fn switches(&self) -> Vec<Switch> {
        vec![Switch { id: "by-turns", label: "Wait for my move", key: 't', on: self.by_turns }]
    }

    fn flip(&mut self, _id: &str, _bus: &mut Bus) -> Outcome {
        self.by_turns = !self.by_turns;
        Ok(())
    }

    fn awaited(&self) -> &'static str {
        "the joystick (-1, 0 or 1)"
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "score": self.screen.score.as_ref().map(|_| json_integer(&self.score())),
            "blocks": self.screen.blocks(),
            "blocks_at_start": self.blocks_at_start,
            "ticks": self.ticks,
            "paddle": self.screen.paddle().map(|paddle| paddle.x),
        })
    }

    fn picture(&self) -> String {
        self.screen.bounds().picture(|cell| match self.screen.tiles.get(cell) {
            screen::WALL => '#',
            BLOCK => '=',
            PADDLE => '_',
            BALL => 'o',
            _ => ' ',
        })
    }

    fn final_score(&self) -> Option<i64> {
        self.score().to_i64().filter(|&score| self.over && score > 0)
    }

    fn prepare_view(&mut self, rack: &Rack) {
        self.landing = forecast::landing(&self.screen, rack.machine());
    }

    fn footprint(&self) -> usize {
        self.screen.tiles.footprint() + self.scripted.len()
    }

    fn is_sound(&self, _rack: &Rack) -> bool {
        let poses =
            [self.pose, self.pose_before].into_iter().flat_map(|pose| [pose.ball, pose.paddle]);
        let mut cells = poses.flatten().chain(self.bursts.iter().map(|burst| burst.cell));
        self.screen.is_sound()
            && self.bursts.len() <= MOST_BURSTS
            && cells.all(|cell| self.screen.bounds().contains(cell))
    }
}
