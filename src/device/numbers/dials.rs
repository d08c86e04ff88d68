//! The dials of day 2: a noun and a verb go into cells 1 and 2, and the result is left in cell 0.

use serde::{Deserialize, Serialize};

use crate::device::decimal::brief;
use crate::device::grid::{Bounds, Cell, Grid};
use crate::device::{Bus, Cue, Flow, Input, Outcome, Refusal, Speed, Trial};
use crate::vm::{Int, Machine};

/// The result that part 2 looks for.
pub(crate) const TARGET: i64 = 19_690_720;
/// Each dial goes from 0 to one below this.
pub(crate) const NOTCHES: i64 = 100;
/// Every pair, with the noun as x and the verb as y.
pub(crate) const PAIRS: Bounds =
    Bounds { min: Cell::new(0, 0), max: Cell::new(NOTCHES - 1, NOTCHES - 1) };
pub(crate) const FIRST_PART: Cell = Cell::new(12, 2);
pub(crate) const TOO_LOW: u8 = 1;
pub(crate) const TOO_HIGH: u8 = 2;
/// A day 2 program has no loop, and runs a few dozen instructions.
const MAX_WORK: u64 = 10_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dials {
    pub(crate) pair: Cell,
    /// The result of the current pair, once it has run.
    pub(crate) result: Option<Int>,
    /// [`TOO_LOW`] or [`TOO_HIGH`] for each pair that has missed the target.
    pub(crate) misses: Grid,
    /// How many pairs the autopilot has passed, noun by noun.
    swept: u16,
    pub(crate) first_result: Option<Int>,
    pub(crate) hit: Option<Cell>,
}

impl Dials {
    /// Recognises a program that halts with no output, and whose least and greatest results lie on
    /// either side of the target.
    pub(crate) fn detect(boot: &Machine) -> Option<Self> {
        let result = |pair| {
            let trial = Trial::from_start_within(&with_pair(boot, pair), MAX_WORK);
            (trial.halts() && trial.outputs.is_empty()).then(|| trial.machine.read(0).to_i64())?
        };
        let pair = Cell::new(boot.read(1).to_i64()?, boot.read(2).to_i64()?);
        (PAIRS.contains(pair) && (result(PAIRS.min)?..=result(PAIRS.max)?).contains(&TARGET))
            .then(|| Self { pair, ..Self::default() })
    }

    pub(crate) fn answers(&self) -> [Option<Int>; 2] {
        [self.first_result.clone(), self.hit.map(|hit| Int::from(NOTCHES * hit.x + hit.y))]
    }

    pub(crate) fn tried(&self) -> u64 {
        self.misses.count(TOO_LOW) + self.misses.count(TOO_HIGH) + u64::from(self.hit.is_some())
    }

    /// The default speed. It starts slow enough to show the dials turning.
    pub(super) fn pace(&self) -> Speed {
        Speed::PerSecond(match self.swept {
            0..12 => 8,
            12..100 => 60,
            100..400 => 250,
            _ => 1000,
        })
    }

    pub(super) fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        if self.result.is_none() {
            self.take_result(bus);
            if bus.autopilot() {
                return Flow::Tick;
            }
        }
        let Some(pair) = bus.autopilot().then(|| self.next_pair()).flatten() else {
            return Flow::Halted;
        };
        self.set(pair, bus);
        Flow::Go
    }

    pub(super) fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        let pair = match input {
            Input::Point(pair) => Some(*pair).filter(|&pair| PAIRS.contains(pair)),
            _ => Some(pair_from(&input.numbers()?)?),
        };
        self.set(pair.ok_or(Refusal::Ignored)?, bus);
        bus.rack.autopilot = false;
        bus.cue(Cue::Step);
        Ok(())
    }

    pub(super) fn is_valid(&self) -> bool {
        self.misses.lies_within(PAIRS)
            && self.hit.into_iter().chain([self.pair]).all(|pair| PAIRS.contains(pair))
    }

    fn set(&mut self, pair: Cell, bus: &mut Bus) {
        bus.reboot(1);
        *bus.rack.machine_mut() = with_pair(bus.rack.machine(), pair);
        (self.pair, self.result) = (pair, None);
    }

    fn take_result(&mut self, bus: &mut Bus) {
        let (result, target) = (bus.rack.machine().read(0), Int::from(TARGET));
        if self.pair == FIRST_PART {
            self.first_result = Some(result.clone());
        }
        if result == target {
            self.hit = Some(self.pair);
            bus.cue(Cue::Win);
        } else {
            self.misses.set(self.pair, if result < target { TOO_LOW } else { TOO_HIGH });
        }
        bus.output.tell_player(&result);
        self.result = Some(result);
    }

    /// The autopilot's next pair: that of part 1, then each in turn, and finally the one that gives
    /// the target.
    fn next_pair(&mut self) -> Option<Cell> {
        if self.first_result.is_none() {
            return Some(FIRST_PART);
        } else if let Some(hit) = self.hit {
            return (hit != self.pair).then_some(hit);
        }
        let place = i64::from(self.swept);
        let pair = Some(Cell::new(place / NOTCHES, place % NOTCHES));
        pair.filter(|&pair| PAIRS.contains(pair)).inspect(|_| self.swept += 1)
    }
}

/// Checks a typed noun and verb.
pub(crate) fn pair_from(numbers: &[Int]) -> Result<Cell, String> {
    let notch = |number: &Int| match number.to_i64() {
        Some(notch @ 0..NOTCHES) => Ok(notch),
        _ => Err(format!("a noun or a verb is 0 to {}, not {}", NOTCHES - 1, brief(number))),
    };
    let [noun, verb] = numbers else { return Err("give two numbers, a noun and a verb".into()) };
    Ok(Cell::new(notch(noun)?, notch(verb)?))
}

fn with_pair(boot: &Machine, pair: Cell) -> Machine {
    let mut machine = boot.clone();
    for (address, value) in [(1, pair.x), (2, pair.y)] {
        // Every machine has these cells, and they hold any notch.
        _ = machine.write(address, value.into());
    }
    machine
}
