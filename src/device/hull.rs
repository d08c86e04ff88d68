//! The hull-painting robot: reads the colour underfoot, writes a colour and a turn, and moves.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::grid::{Bounds, Cell, Direction, Grid};
use super::trial::trial_copy;
use super::{
    Bus, Cue, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Report,
    Situation, Speed, Switch, Trial, letters,
};
use crate::vm::{Budget, Int, Machine, Stop};

/// The id of the switch for the starting panel's colour.
pub(crate) const START_WHITE: &str = "start-white";
const BLACK: u8 = 1;
pub(crate) const WHITE: u8 = 2;
/// How many of the latest panels are drawn as wet.
pub(crate) const WET_PANELS: usize = 12;
const MAX_BYTES: usize = 64 << 20;
const LONGEST_LETTERING: i64 = 500;
/// Ten times the work of day 11.
const COUNTING_WORK: u64 = 2_000_000;
const WORK_PER_STOP: u64 = 30;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hull {
    pub(crate) start_white: bool,
    /// [`BLACK`] or [`WHITE`] where the robot has painted.
    pub(crate) panels: Grid,
    pub(crate) robot: Cell,
    pub(crate) facing: Direction,
    pub(crate) turned_right: bool,
    /// The program has written a colour, and has yet to write the turn.
    turn_due: bool,
    pub(crate) moves: u64,
    /// The panels painted last, the newest last.
    #[serde(default)]
    pub(crate) wet: Vec<Cell>,
    /// The previous colour of the panel painted last.
    #[serde(default)]
    pub(crate) painted_over: u8,
    #[serde(default)]
    pub(crate) is_done: bool,
    /// The moves of the whole run, or 0 if it is too long to count beforehand.
    #[serde(default)]
    total_moves: Option<u64>,
}

impl Hull {
    pub(crate) fn is_white(&self, cell: Cell) -> bool {
        match self.panels.get(cell) {
            0 => self.start_white && cell == Cell::default(),
            colour => colour == WHITE,
        }
    }

    /// How many panels have been painted at least once.
    pub(crate) fn painted(&self) -> u64 {
        self.panels.count(BLACK) + self.panels.count(WHITE)
    }

    pub(crate) fn white(&self) -> u64 {
        let came_white = self.start_white && self.panels.get(Cell::default()) == 0;
        self.panels.count(WHITE) + u64::from(came_white)
    }

    /// The bounds of the painted panels and the robot.
    pub(crate) fn bounds(&self) -> Bounds {
        self.panels.bounds().unwrap_or_default().including(self.robot)
    }

    pub(crate) fn letters(&self) -> Option<String> {
        let bounds = self.panels.bounds()?;
        let is_strip = bounds.height() <= letters::HEIGHT + 2 && bounds.max.x <= LONGEST_LETTERING;
        is_strip.then(|| letters::read(bounds.max.x, |cell| self.is_white(cell)))?
    }

    /// `None` if the length of the run is not known.
    pub(crate) fn percent_done(&self) -> Option<u64> {
        let total = self.total_moves.filter(|&total| total > 0)?;
        Some(if self.is_done { 100 } else { (self.moves.saturating_mul(100) / total).min(99) })
    }

    /// Runs a copy of the program to its halt, and counts its moves.
    fn count_moves(boot: &Machine, start_white: bool) -> Option<u64> {
        let (mut machine, mut hull) = (trial_copy(boot), Self { start_white, ..Self::default() });
        let mut work = COUNTING_WORK;
        loop {
            let slice = machine.run_slice(Budget { steps: work, work }, None);
            work = work.checked_sub(slice.work + WORK_PER_STOP)?;
            match slice.stop {
                Stop::Input => machine.push_input(i64::from(hull.is_white(hull.robot)).into()),
                Stop::Output(value) => {
                    let is_one = value == Int::from(1);
                    hull.turn_due = !hull.turn_due;
                    match hull.turn_due {
                        true => _ = hull.panels.set(hull.robot, if is_one { WHITE } else { BLACK }),
                        false => _ = hull.turn(is_one),
                    }
                }
                Stop::Halted => return Some(hull.moves),
                _ => return None,
            }
        }
    }

    fn paint(&mut self, white: bool, bus: &mut Bus) -> Flow {
        let was_white = self.is_white(self.robot);
        if white != was_white {
            bus.cue(Cue::Paint);
        }
        let before = self.panels.set(self.robot, if white { WHITE } else { BLACK });
        self.painted_over = if was_white { WHITE } else { before };
        if self.wet.len() >= WET_PANELS {
            self.wet.remove(0);
        }
        self.wet.push(self.robot);
        self.is_done = false;
        if self.panels.footprint() > MAX_BYTES {
            return Flow::Broken(format!(
                "the painted hull passed its memory limit of {} MiB",
                MAX_BYTES >> 20
            ));
        }
        Flow::Go
    }

    fn turn(&mut self, right: bool) -> Flow {
        self.facing = if right { self.facing.right() } else { self.facing.left() };
        self.turned_right = right;
        self.robot = self.robot.step(self.facing);
        self.moves += 1;
        Flow::Tick
    }

    /// The default speed. It starts slow enough to show each turn, and rises as the picture grows.
    fn pace(&self) -> Speed {
        let rate = match self.moves {
            0..16 => 6,
            16..48 => 12,
            48..200 => 30,
            200..600 => 60,
            600..2000 => 120,
            _ => 250,
        };
        Speed::PerSecond(rate)
    }
}

impl Model for Hull {
    const PROFILE: Profile = Profile {
        title: "Hull robot",
        medium: Medium::Picture,
        speed: Speed::PerSecond(6),
        autopilot: None,
    };

    fn recognises(trial: &Trial) -> bool {
        trial.waits_silently() && {
            let reply = trial.given(&[1]);
            reply.waits() && matches!(reply.outputs[..], [0 | 1, 0 | 1])
        }
    }

    fn new(options: &Options) -> Self {
        Self { start_white: options.start_white, ..Self::default() }
    }
}

impl Peripheral for Hull {
    fn power_on(&mut self, bus: &mut Bus) {
        *self = Self { start_white: self.start_white, ..Self::default() };
        self.upgrade(bus.boot);
    }

    fn upgrade(&mut self, boot: &Machine) {
        let count = || Self::count_moves(boot, self.start_white).unwrap_or(0);
        self.total_moves.get_or_insert_with(count);
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let Some(bit @ (0 | 1)) = value.to_i64() else {
            let wanted = if self.turn_due { "a turn" } else { "a colour" };
            return Flow::Broken(format!(
                "the robot needs {wanted}, 0 or 1, but the program wrote {}",
                super::decimal::brief(&value)
            ));
        };
        self.turn_due = !self.turn_due;
        if self.turn_due { self.paint(bit == 1, bus) } else { self.turn(bit == 1) }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        bus.feed(i64::from(self.is_white(self.robot)));
        Flow::Go
    }

    fn on_halt(&mut self, _bus: &mut Bus) -> Flow {
        if self.turn_due {
            return Flow::Broken("the program halted between a colour and its turn".into());
        }
        self.is_done = true;
        Flow::Halted
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        if !matches!(input, Input::Flip(_)) {
            return input
                .numbers()
                .and(Err("the hull robot takes no input: it reads the colour underfoot".into()));
        }
        self.start_white = !self.start_white;
        bus.restart();
        self.power_on(bus);
        Ok(())
    }
}

impl Report for Hull {
    fn situation(&self) -> Situation {
        let white =
            Switch { id: START_WHITE, label: "Start on white", key: 'c', on: self.start_white };
        Situation {
            switches: vec![white],
            pace: Some(self.pace()),
            can_skip_to_end: self.percent_done().is_some_and(|percent| percent < 100),
            ..Situation::awaiting("the colour underfoot")
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "painted": self.painted(),
            "white": self.white(),
            "moves": self.moves,
            "letters": self.letters(),
        })
    }

    fn picture(&self) -> String {
        self.bounds().picture(|cell| match self.panels.get(cell) {
            _ if self.is_white(cell) => '#',
            _ if cell == self.robot => self.facing.arrow(),
            0 => ' ',
            _ => '.',
        })
    }

    fn footprint(&self) -> usize {
        self.panels.footprint()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        self.wet.len() <= WET_PANELS
            && self.wet.iter().chain([&self.robot]).all(|cell| cell.is_valid())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bundled;

    #[test]
    fn changing_the_start_colour_resets_the_count_of_ticks() {
        let mut session = bundled("ant");
        session.run(40, u64::MAX);
        session.offer(Input::Flip("start-white".into()));
        session.run(3, u64::MAX);
        let world = session.game().world();
        assert_eq!((world.now.ticks - world.began.ticks, world.now.ticks), (3, 43));
    }
}
