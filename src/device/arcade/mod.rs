//! The arcade cabinet: a screen of tiles and a joystick. Each joystick read ends a frame.

pub(crate) mod assist_overlay;
pub(crate) mod cartridge;
mod checkpoint;
pub(crate) mod forecast;
pub(crate) mod genre;
pub(super) mod joystick;
pub(crate) mod screen;
pub(crate) mod simulation;
pub(crate) mod tally;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::VecDeque;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::grid::Cell;
use super::modulus::Modulus;
use super::trial::insert_coin;
use super::{
    Bus, Cue, Device, Flow, Input, Medium, Model, Options, Outcome, PICTURE_LIMIT, Pacing,
    Peripheral, Profile, Rack, Report, Situation, Speed, Trial, Win, json_integer,
};
use crate::vm::{Int, Machine, Stop};
use assist_overlay::AssistOverlay;
use cartridge::Cartridge;
use checkpoint::Checkpoint;
use forecast::Forecast;
use genre::Genre;
use screen::{BALL, BLOCK, PADDLE, Paddle, Screen};
use simulation::Simulation;
use tally::{RETURNS_PER_BALL, Tally};

/// Ticks a second at the original pace.
pub(crate) const USUAL_RATE: u32 = 8;
/// More blocks than this removed in one frame is a redraw, not a hit.
const MAX_BROKEN_BLOCKS: usize = 12;

/// The positions and the block count at the end of a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pose {
    pub(crate) ball: Option<Cell>,
    pub(crate) paddle: Option<Cell>,
    blocks: u64,
}

impl Pose {
    fn of(screen: &Screen) -> Self {
        let paddle = screen.paddle().map(Paddle::middle);
        Self { ball: screen.ball, paddle, blocks: screen.blocks() }
    }
}

/// A recently broken block, kept for its particle effect.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BrokenBlock {
    pub(crate) tick: u64,
    pub(crate) cell: Cell,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arcade {
    /// The game moves only while a key is down. Only the log of a version 1 save sets this.
    by_turns: bool,
    pub(crate) screen: Screen,
    /// The last non-zero score, since a game may clear its score on a loss.
    score_reached: Int,
    pub(crate) blocks_at_start: Option<u64>,
    /// Joystick reads so far.
    pub(crate) ticks: u64,
    /// `Flow::Tick` has been returned for the pending joystick read.
    frame_shown: bool,
    pub(crate) pose: Pose,
    pub(crate) pose_before: Pose,
    #[serde(rename = "bursts")]
    pub(crate) broken_blocks: VecDeque<BrokenBlock>,
    /// The player has given an input, so the game no longer waits at each read.
    pub(super) started: bool,
    held: Option<i8>,
    /// Presses that the program has not yet read.
    taps: VecDeque<i8>,
    /// Positions from `--input` or a script.
    scripted: Vector<i8>,
    /// The position that the program read last.
    pub(crate) last_read: i8,
    pub(crate) over: bool,
    /// Absent from the first release's saves.
    #[serde(default)]
    cartridge: Option<Cartridge>,
    /// The easiest pace at which a person has played any of this game.
    #[serde(default)]
    pub(crate) pacing: Option<Pacing>,
    /// How long a person has played this game.
    #[serde(default)]
    pub(crate) seconds: u32,
    #[serde(default)]
    genre: Option<Genre>,
    /// Absent until a person plays a brick game.
    #[serde(default)]
    pub(crate) tally: Option<Tally>,
    #[serde(default)]
    checkpoint: Option<Checkpoint>,
    #[serde(skip)]
    pub(crate) assist: AssistOverlay,
}

impl Arcade {
    pub(super) fn of(device: &Device) -> Option<&Self> {
        let Device::Arcade(arcade) = device else { return None };
        Some(arcade)
    }

    pub(crate) fn score(&self) -> Int {
        let shown = self.screen.score.clone().unwrap_or_default();
        if self.over && shown == Int::from(0) { self.score_reached.clone() } else { shown }
    }

    pub(crate) fn won(&self) -> bool {
        self.over && self.screen.shows_a_win()
    }

    pub(crate) fn cartridge(&self) -> Cartridge {
        self.cartridge.unwrap_or(Cartridge::Unknown)
    }

    pub(crate) fn is_brick_game(&self) -> bool {
        matches!(self.genre, Some(Genre::BricksWithOneBall | Genre::BricksWithLives))
    }

    /// Whether the cabinet supplies the balls, since the program has no lives of its own.
    pub(crate) fn counts_balls(&self) -> bool {
        self.genre == Some(Genre::BricksWithOneBall)
    }

    /// Whether the cabinet can tell a win from a loss. Of any other game it knows only the score.
    pub(crate) fn has_known_goal(&self) -> bool {
        self.is_brick_game() || matches!(self.cartridge(), Cartridge::Canyon(_))
    }

    /// `None` unless a person has played, and won.
    pub(crate) fn win(&self) -> Option<Win> {
        (self.won() && self.has_known_goal() && self.pacing.is_some()).then(|| Win {
            seconds: self.seconds,
            balls_lost: self.tally.map(|tally| tally.balls_lost),
            is_without_marker: self.tally.is_some_and(|tally| tally.is_without_marker),
        })
    }

    /// The lives of Bricks, or the notches of fuel of Canyon.
    pub(crate) fn lives_or_fuel(&self) -> u64 {
        cartridge::gauge(&self.screen)
    }

    /// Whether a frame is complete, and the program is about to read the joystick.
    pub(crate) fn is_between_ticks(&self) -> bool {
        self.frame_shown && !self.over
    }

    pub(super) fn is_scripted(&self) -> bool {
        !self.scripted.is_empty()
    }

    pub(crate) fn forecast(&self, machine: &Machine) -> Option<Forecast> {
        let ball_before = self.pose_before.ball;
        (self.is_between_ticks() && self.is_brick_game())
            .then(|| Forecast::new(&self.screen, ball_before, machine))?
    }

    /// A copy of the game, for trying the next tick on.
    pub(super) fn simulation(&self, machine: &Machine) -> Option<Simulation> {
        Simulation::new(&self.screen, machine, forecast::MAX_WORK)
    }

    /// A copy for drawing, as it would be after a tick that gave `screen`.
    pub(super) fn with_screen(&self, mut screen: Screen) -> Self {
        screen.score.clone_from(&self.screen.score);
        Self { pose_before: self.pose, pose: Pose::of(&screen), screen, ..self.clone() }
    }

    fn set_tally(&mut self, tally: Tally, bus: &mut Bus) {
        let before = self.tally.replace(tally).unwrap_or_default();
        if tally.balls_lost > before.balls_lost {
            // A miss that the program sees has its own cue.
            if self.counts_balls() && tally.balls > 0 {
                bus.cue(Cue::Lose);
            }
        } else if tally.streak > before.streak {
            bus.cue(match tally.streak % RETURNS_PER_BALL {
                0 => Cue::Bonus,
                count => Cue::Streak((count * Cue::STREAK_NOTES / RETURNS_PER_BALL) as u8),
            });
        }
    }

    fn end_frame(&mut self, bus: &mut Bus) {
        let (earlier, before) = (self.pose_before, self.pose);
        self.pose_before = std::mem::replace(&mut self.pose, Pose::of(&self.screen));
        let Pose { ball, blocks, .. } = self.pose;
        self.blocks_at_start.get_or_insert(blocks);
        self.frame_shown = true;

        let score = self.screen.score.clone().unwrap_or_default();
        let scored = score > self.score_reached;
        if score != Int::from(0) {
            self.score_reached = score;
        }
        let gone =
            self.broken_blocks.iter().filter(|block| block.tick == self.ticks).count() as u64;
        // In a scrolling game blocks vanish and come back all the time.
        if gone != before.blocks.saturating_sub(blocks) || !scored {
            self.broken_blocks.retain(|block| block.tick != self.ticks);
        }
        if scored {
            bus.cue(Cue::Brick);
        } else if let (Some(a), Some(b), Some(c)) = (earlier.ball, before.ball, ball)
            && ((b.x - a.x) * (c.x - b.x) < 0 || (b.y - a.y) * (c.y - b.y) < 0)
        {
            bus.cue(Cue::Bounce);
        }
        self.detect_damage(bus);
    }

    /// Cues lost balls and collisions, which the bundled games do not report.
    fn detect_damage(&mut self, bus: &mut Bus) {
        let Pose { ball, paddle, .. } = self.pose;
        let is_ball_lost = ball.map(|at| at.y) == paddle.map(|at| at.y);
        match self.cartridge {
            // The last ball ends the game, which has its own cue.
            Some(Cartridge::Bricks) if is_ball_lost && self.lives_or_fuel() > 1 => {
                bus.cue(Cue::Lose)
            }
            Some(Cartridge::Canyon(ref mut damage)) => {
                let joystick = i64::from(self.last_read);
                let steered_to = self.pose_before.paddle.map(|ship| ship.x + joystick);
                damage.end_frame(&self.screen, steered_to, self.ticks);
                if damage.latest.is_some_and(|(_, tick)| tick == self.ticks) {
                    bus.cue(Cue::Bounce);
                }
            }
            _ => {}
        }
    }
}

impl Model for Arcade {
    const PROFILE: Profile = Profile {
        title: "Arcade",
        medium: Medium::Picture,
        speed: Speed::PerSecond(USUAL_RATE),
        autopilot: Some(Speed::PerSecond(30)),
    };

    fn recognises(trial: &Trial) -> bool {
        let (mut screen, modulus) = (Screen::default(), Modulus::of(&trial.machine));
        let triples = trial.outputs.as_chunks::<3>().0;
        let is_tile = |x: i64| (0..PICTURE_LIMIT).contains(&x);
        let draws =
            |tile: u8| triples.iter().any(|&[x, _, drawn]| is_tile(x) && drawn == i64::from(tile));
        !matches!(trial.stop, Stop::Fault(_))
            && trial.outputs.iter().all(|&value| screen.write(value.into(), modulus).is_ok())
            && draws(PADDLE)
            && draws(BALL)
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }
}

impl Peripheral for Arcade {
    fn power_on(&mut self, bus: &mut Bus) {
        *self = Self { by_turns: self.by_turns, genre: self.genre, ..Self::default() };
        self.upgrade(bus.boot);
        insert_coin(bus);
    }

    fn upgrade(&mut self, boot: &Machine) {
        self.cartridge.get_or_insert_with(|| Cartridge::recognise(boot));
        self.genre.get_or_insert_with(|| Genre::of(boot));
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        match self.screen.write(value, bus.modulus()) {
            Ok(Some(cell)) => {
                if self.broken_blocks.len() >= MAX_BROKEN_BLOCKS {
                    self.broken_blocks.pop_front();
                }
                self.broken_blocks.push_back(BrokenBlock { tick: self.ticks, cell });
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
        let Some(position) = self.next_position(bus.rack) else {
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
        if self.has_known_goal() {
            bus.cue(if self.won() { Cue::Win } else { Cue::Lose });
        }
        Flow::Tick
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Joystick(position) => self.set_joystick(*position)?,
            Input::Steer(direction) => self.steer(*direction)?,
            Input::Point(_) => self.started = true,
            Input::ReleaseControls => self.release_controls()?,
            Input::Flip(_) => self.by_turns = !self.by_turns,
            &Input::Played { pacing, seconds } => {
                self.pacing = Some(self.pacing.map_or(pacing, |so_far| so_far.min(pacing)));
                self.seconds = self.seconds.saturating_add(seconds);
            }
            &Input::Tally(tally) => self.set_tally(tally, bus),
            Input::SetCheckpoint => self.set_checkpoint(bus)?,
            Input::RestoreCheckpoint => self.restore_checkpoint(bus)?,
            _ => self.queue_positions(&input.numbers()?)?,
        }
        Ok(())
    }
}

impl Report for Arcade {
    fn situation(&self) -> Situation {
        Situation {
            pacing: self.pacing,
            win: self.win(),
            withholds_answers: !self.over,
            final_score: self.score().to_i64().filter(|&score| self.over && score > 0),
            ..Situation::awaiting("the joystick (-1, 0 or 1)")
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "score": self.screen.score.as_ref().map(|_| json_integer(&self.score())),
            "blocks": self.screen.blocks(),
            "blocks_at_start": self.blocks_at_start,
            "ticks": self.ticks,
            "paddle": self.screen.paddle().map(|paddle| paddle.middle().x),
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

    fn prepare_view(&mut self, rack: &Rack) {
        self.assist.forecast = self.forecast(rack.machine());
    }

    fn footprint(&self) -> usize {
        self.screen.tiles.footprint() + self.scripted.len()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let poses =
            [self.pose, self.pose_before].into_iter().flat_map(|pose| [pose.ball, pose.paddle]);
        let mut cells = poses.flatten().chain(self.broken_blocks.iter().map(|block| block.cell));
        self.screen.is_valid()
            && self.checkpoint.as_ref().is_none_or(Checkpoint::is_valid)
            && self.broken_blocks.len() <= MAX_BROKEN_BLOCKS
            && cells.all(|cell| self.screen.bounds().contains(cell))
    }
}
