//! The hull-painting robot: reads the colour underfoot, writes a colour and a turn, and moves.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::grid::{Bounds, Cell, Direction, Grid};
use super::{
    Bus, Cue, Flow, Options, Outcome, Peripheral, Profile, Rack, Speed, Switch, Trial, letters,
};
use crate::vm::Int;

const BLACK: u8 = 1;
pub(crate) const WHITE: u8 = 2;
const MOST_BYTES: usize = 64 << 20;
const LONGEST_LETTERING: i64 = 500;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hull {
    start_white: bool,
    /// [`BLACK`] or [`WHITE`] where the robot has painted.
    pub(crate) panels: Grid,
    pub(crate) robot: Cell,
    pub(crate) facing: Direction,
    pub(crate) turned_right: bool,
    /// The colour is written and the turn is not.
    turn_due: bool,
    pub(crate) moves: u64,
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

    /// Everything painted, and the robot.
    pub(crate) fn bounds(&self) -> Bounds {
        self.panels.bounds().unwrap_or_default().including(self.robot)
    }

    pub(crate) fn letters(&self) -> Option<String> {
        let bounds = self.panels.bounds()?;
        let is_strip = bounds.height() <= letters::HEIGHT + 2 && bounds.max.x <= LONGEST_LETTERING;
        is_strip.then(|| letters::read(bounds.max.x, |cell| self.is_white(cell)))?
    }

    fn paint(&mut self, white: bool, bus: &mut Bus) -> Flow {
        if white != self.is_white(self.robot) {
            bus.cue(Cue::Paint);
        }
        self.panels.set(self.robot, if white { WHITE } else { BLACK });
        if self.panels.footprint() > MOST_BYTES {
            return Flow::Broken(format!(
                "the painted hull passed its memory limit of {} MiB",
                MOST_BYTES >> 20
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
}

impl Peripheral for Hull {
    fn profile() -> Profile {
        Profile { title: "Hull robot", speed: Speed::PerSecond(6), autopilot: None }
    }

    fn recognises(opening: &Trial) -> bool {
        opening.waits_silently() && {
            let reply = opening.given(&[1]);
            reply.waits() && matches!(reply.outputs[..], [0 | 1, 0 | 1])
        }
    }

    fn new(options: &Options) -> Self {
        Self { start_white: options.start_white, ..Self::default() }
    }

    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self { start_white: self.start_white, ..Self::default() };
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let Some(bit @ (0 | 1)) = value.to_i64() else {
            let wanted = if self.turn_due { "a turn" } else { "a colour" };
            return Flow::Broken(format!(
                "the robot needs {wanted}, 0 or 1, but the program wrote {}",
                super::numbers::brief(&value)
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
        Flow::Halted
    }

    fn give_numbers(&mut self, _numbers: &[Int], _bus: &mut Bus) -> Outcome {
        Err("the hull robot takes no input: it reads the colour underfoot".into())
    }

    fn switches(&self) -> Vec<Switch> {
        vec![Switch { id: "start-white", label: "Start on white", key: 'c', on: self.start_white }]
    }

    fn flip(&mut self, _id: &str, bus: &mut Bus) -> Outcome {
        self.start_white = !self.start_white;
        bus.reboot(1);
        self.power_on(bus);
        Ok(())
    }

    /// Slow enough at first to see each turn, and quick enough later to see the picture.
    fn pace(&self) -> Option<Speed> {
        let rate = match self.moves {
            0..16 => 6,
            16..48 => 12,
            48..200 => 30,
            200..600 => 60,
            600..2000 => 120,
            _ => 250,
        };
        Some(Speed::PerSecond(rate))
    }

    fn awaited(&self) -> &'static str {
        "the colour underfoot"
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

    fn is_sound(&self, _rack: &Rack) -> bool {
        self.robot.is_sound()
    }
}
