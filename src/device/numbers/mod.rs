//! The teletype: numbers in, numbers out.

pub(crate) mod buttons;
pub(crate) mod dials;
pub(crate) mod puzzle_mode;
#[cfg(test)]
mod tests;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::decimal_line;
use super::transcript::Transcript;
use super::{
    Bus, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Refusal, Report,
    Situation, Speed, Trial, json_integer,
};
use crate::vm::Int;
use puzzle_mode::PuzzleMode;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Numbers {
    /// The numbers read and printed, one on each line.
    pub(crate) paper: Transcript,
    /// Numbers that the program has not read yet.
    queue: Vector<Int>,
    pub(crate) printed: u64,
    pub(crate) last: Option<Int>,
    #[serde(default, rename = "fitting")]
    pub(crate) mode: PuzzleMode,
    /// The value of cell 0. It is filled in only in a view.
    #[serde(skip)]
    pub(crate) cell0: Int,
}

impl Numbers {
    /// Reboots the program with the input of a part. The transcript is kept.
    fn press_button(&mut self, part: usize, bus: &mut Bus) -> Outcome {
        let PuzzleMode::Buttons(buttons) = &mut self.mode else { return Err(Refusal::Ignored) };
        self.queue = Vector::unit(buttons.input_of(part).ok_or(Refusal::Ignored)?);
        (buttons.part, self.last) = (None, None);
        bus.reboot(1);
        Ok(())
    }

    /// Returns whether the autopilot has pressed a button.
    fn run_autopilot(&mut self, bus: &mut Bus) -> bool {
        match &self.mode {
            _ if !bus.autopilot() => false,
            PuzzleMode::Buttons(buttons) => {
                buttons.next_part().is_some_and(|part| self.press_button(part, bus).is_ok())
            }
            _ => {
                bus.give_up("There is no autopilot for this program.");
                false
            }
        }
    }
}

impl Model for Numbers {
    const PROFILE: Profile = Profile {
        title: "Teletype",
        medium: Medium::Numbers,
        speed: Speed::FlatOut,
        autopilot: Some(Speed::FlatOut),
    };

    /// The teletype has no protocol to recognise. It is the fallback for programs that nothing else
    /// takes.
    fn recognises(_trial: &Trial) -> bool {
        false
    }

    fn new(_options: &Options) -> Self {
        Self { mode: PuzzleMode::Undecided, ..Self::default() }
    }
}

impl Peripheral for Numbers {
    fn power_on(&mut self, bus: &mut Bus) {
        let mode = match self.mode {
            PuzzleMode::None => PuzzleMode::None,
            _ => PuzzleMode::for_program(bus.boot),
        };
        *self = Self { mode, ..Self::default() };
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let line = decimal_line(&value, bus);
        self.paper.write(line.as_bytes());
        bus.print(line.as_bytes());
        self.printed += 1;
        self.last = Some(value);
        Flow::Tick
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        let Some(value) = self.queue.pop_front() else {
            return if self.run_autopilot(bus) { Flow::Go } else { Flow::Wait };
        };
        if let PuzzleMode::Buttons(buttons) = &mut self.mode {
            buttons.note_read(&value);
        }
        self.paper.echo(&decimal_line(&value, bus));
        bus.feed(value);
        Flow::Go
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        match &mut self.mode {
            PuzzleMode::Dials(dials) => return dials.on_halt(bus),
            PuzzleMode::Buttons(buttons) => buttons.note_halt(self.last.as_ref()),
            PuzzleMode::None | PuzzleMode::Undecided => {}
        }
        if self.run_autopilot(bus) { Flow::Go } else { Flow::Halted }
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match (&mut self.mode, input) {
            (PuzzleMode::Dials(dials), _) => dials.on_input(input, bus)?,
            (_, Input::Point(button)) => {
                self.press_button(button.x.try_into().map_err(|_| Refusal::Ignored)?, bus)?
            }
            _ => self.queue.extend(input.numbers()?),
        }
        Ok(())
    }
}

impl Report for Numbers {
    fn situation(&self) -> Situation {
        let plain = Situation::awaiting("a number");
        let has_more_to_do = self.mode.answers().contains(&None);
        match &self.mode {
            PuzzleMode::None | PuzzleMode::Undecided => {
                Situation { suits_autopilot: false, ..plain }
            }
            PuzzleMode::Buttons(_) => Situation { has_more_to_do, ..plain },
            PuzzleMode::Dials(dials) => {
                Situation { has_more_to_do, reruns: true, pace: Some(dials.pace()), ..plain }
            }
        }
    }

    fn halt_message(&self) -> Option<String> {
        let cell0 = (self.printed == 0).then(|| json_integer(&self.cell0))?;
        let mut words = format!("The program halted with no output. Cell 0 holds {cell0}.");
        if let PuzzleMode::Dials(dials) = &self.mode {
            words += &format!(" The noun was {}, and the verb {}.", dials.pair.x, dials.pair.y);
        }
        Some(words)
    }

    fn readouts(&self, rack: &Rack) -> Value {
        let outputs: Vec<Value> = (self.paper.output().lines())
            .filter_map(|line| line.parse().ok())
            .map(|value| json_integer(&value))
            .collect();
        let mut readouts =
            json!({ "outputs": outputs, "cell0": json_integer(&rack.machine().read(0)) });
        if let PuzzleMode::Dials(dials) = &self.mode {
            readouts["noun"] = dials.pair.x.into();
            readouts["verb"] = dials.pair.y.into();
        }
        readouts
    }

    fn transcript(&self) -> Option<&Transcript> {
        Some(&self.paper)
    }

    fn prepare_view(&mut self, rack: &Rack) {
        self.cell0 = rack.machine().read(0);
    }

    fn footprint(&self) -> usize {
        let chart =
            if let PuzzleMode::Dials(dials) = &self.mode { dials.misses.footprint() } else { 0 };
        self.paper.footprint() + self.queue.len() * size_of::<Int>() + chart
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        !matches!(&self.mode, PuzzleMode::Dials(dials) if !dials.is_valid())
    }
}
