//! The camera: ASCII pictures out, and the five lines of a vacuum robot's routine in.

pub(crate) mod robot_move;
pub(crate) mod robot_path;
pub(crate) mod route_match;
pub(crate) mod routine_form;
pub(crate) mod routine_line;
pub(crate) mod scaffold;
mod sending;
mod split_search;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::film::{AsciiFrame, FrameParser, OutputBlock, is_valid_row};
use super::grid::{Bounds, Cell, Grid};
use super::trial::insert_coin;
use super::{
    Bus, Cue, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Refusal,
    Report, Situation, Speed, Switch, Trial, json_integer,
};
use crate::vm::{Int, Machine, Stop};
use robot_path::RobotPath;
use routine_form::RoutineForm;
use routine_line::RoutineLine;
use scaffold::{Robot, Scaffold};

/// The id of the switch that shows the route.
pub(crate) const SHOW_ROUTE: &str = "route";
/// The value in `Camera::trail` of a cell that the robot has been on.
const SWEPT: u8 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Camera {
    #[serde(rename = "film")]
    parser: FrameParser,
    pub(crate) frame: AsciiFrame,
    pub(crate) frame_before: AsciiFrame,
    pub(crate) frames: u64,
    pub(crate) alignment: Option<u64>,
    #[serde(rename = "site")]
    pub(crate) scaffold: Option<Scaffold>,
    pub(crate) robot: Option<Robot>,
    pub(crate) robot_before: Option<Robot>,
    trail: Grid,
    /// The question that the program is waiting on.
    pub(crate) prompt: Option<String>,
    /// The form is kept across a restart, so that the player can correct it.
    pub(crate) form: RoutineForm,
    /// How many of the form's lines the program has been given, once it has asked for them.
    sent: Option<usize>,
    /// The autopilot wrote the routine's last line, so it will not try again.
    piloted: bool,
    /// The last line of text that was not part of a picture.
    pub(crate) message: Option<String>,
    pub(crate) dust: Option<Int>,
    pub(crate) over: bool,
    /// The player has asked to see the whole route.
    #[serde(default)]
    pub(crate) is_route_shown: bool,
}

impl Camera {
    pub(crate) fn has_fallen(&self) -> bool {
        self.robot.is_some_and(|robot| robot.facing.is_none())
    }

    pub(crate) fn is_swept(&self, cell: Cell) -> bool {
        self.trail.get(cell) == SWEPT
    }

    /// How many pieces of the scaffold the robot has been on.
    pub(crate) fn swept(&self) -> u64 {
        self.trail.count(SWEPT)
    }

    pub(crate) fn swept_all(&self) -> bool {
        self.scaffold.as_ref().is_some_and(|scaffold| self.swept() >= scaffold.pieces)
    }

    pub(crate) fn takes_a_routine(&self) -> bool {
        self.sent.is_some()
    }

    /// The routine's next line, if one is still wanted.
    pub(crate) fn question(&self) -> Option<RoutineLine> {
        self.form.question().filter(|_| self.takes_a_routine() && !self.over)
    }

    fn show(&mut self, block: Option<OutputBlock>, bus: &mut Bus) -> Flow {
        match block {
            None => return Flow::Go,
            Some(OutputBlock::Message(line)) => self.message = Some(line),
            Some(OutputBlock::Picture(frame)) => self.show_picture(frame, bus),
        }
        Flow::Tick
    }

    fn show_picture(&mut self, frame: AsciiFrame, bus: &mut Bus) {
        let robot = Robot::find(&frame);
        if self.frames == 0 {
            self.alignment = Some(scaffold::alignment(&frame));
            self.scaffold = Scaffold::try_from(frame.clone()).ok();
        }
        self.robot_before = std::mem::replace(&mut self.robot, robot);
        self.frame_before = std::mem::replace(&mut self.frame, frame);
        self.frames = self.frames.saturating_add(1);
        match robot {
            Some(Robot { facing: None, .. }) => bus.cue(Cue::Lose),
            Some(Robot { cell, facing }) => {
                self.sweep(cell);
                if self.robot_before.is_some_and(|before| before.facing != facing) {
                    bus.cue(Cue::Step);
                }
            }
            None => {}
        }
    }

    fn sweep(&mut self, cell: Cell) {
        if self
            .scaffold
            .as_ref()
            .is_some_and(|scaffold| scaffold::is_scaffold(&scaffold.frame, cell))
        {
            self.trail.set(cell, SWEPT);
        }
    }

    /// With the video feed off, no frame shows the robot's path, so it is worked out from the
    /// routine.
    fn sweep_without_feed(&mut self) {
        let Some(scaffold) = &self.scaffold else { return };
        let path =
            RobotPath::of(&self.form.lines[..self.form.cursor], &scaffold.frame, scaffold.start);
        if self.robot == Some(path.end) {
            for segment in path.segments {
                let run = Bounds::between(segment.from, segment.to);
                for cell in run.cells() {
                    self.sweep(cell);
                }
            }
        }
    }

    /// A whole routine that sweeps the scaffold and begins with the lines `given`.
    fn plan(&self, given: &[String]) -> Option<Vec<String>> {
        let route = robot_move::parse_moves(self.scaffold.as_ref()?.route.as_ref()?);
        let mut lines = split_search::split(&route, given)?;
        lines.push("y".into());
        Some(lines)
    }

    /// Writes the routine's next line, or starts again from the first if no solution begins with
    /// those above.
    fn run_autopilot(&mut self, bus: &mut Bus) -> Flow {
        let finished_lines = self.form.finished_lines();
        let plan = self.plan(finished_lines).map(|plan| (finished_lines.len(), plan));
        let Some((next, mut plan)) = plan.or_else(|| Some((0, self.plan(&[])?))) else {
            bus.give_up("The autopilot found no way over this scaffold that fits three functions.");
            return Flow::Wait;
        };
        self.form.lines[next] = plan.swap_remove(next);
        self.form.cursor = next + 1;
        self.piloted = self.question().is_none();
        Flow::Tick
    }

    fn choose_line(&mut self, line: i64) -> Outcome {
        Refusal::unless(self.question().is_some() && self.form.choose(line))
    }

    fn type_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        if self.question().is_some() {
            self.form.enter(line)?;
        } else if self.prompt.take().is_some() {
            bus.feed_line(line);
        } else {
            return Err("the program is not asking for anything just now".into());
        }
        Ok(())
    }

    fn take_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(way) => {
                self.choose_line(self.form.cursor as i64 + way.map_or(0, |way| way.offset().1))
            }
            Input::Point(cell) => self.choose_line(cell.y),
            Input::Fill { line, text } if self.question().is_some() => self.form.fill(*line, text),
            Input::Assist if self.situation().can_assist => {
                self.form.assist();
                Ok(())
            }
            Input::Flip(_) => {
                self.is_route_shown = !self.is_route_shown;
                Ok(())
            }
            Input::BotLine(line) => self.take_bot_line(line, bus),
            Input::Numbers(_) => Err("the camera takes lines of text, not numbers".into()),
            _ => self.type_line(&input.line()?, bus),
        }
    }

    fn awaited(&self) -> &'static str {
        const LINES: [&str; 5] = [
            "the main routine, such as A,B,A",
            "function A, such as L,8,R,12",
            "function B, such as L,8,R,12",
            "function C, such as L,8,R,12",
            "y or n, for the video feed",
        ];
        self.question().map_or("a line of text", |_| LINES[self.form.cursor])
    }
}

impl Model for Camera {
    const PROFILE: Profile = Profile {
        title: "Camera",
        medium: Medium::Picture,
        speed: Speed::PerSecond(20),
        autopilot: Some(Speed::PerSecond(20)),
    };

    fn recognises(trial: &Trial) -> bool {
        let text = trial.text();
        let mut rows: Vec<&str> =
            text.trim_start_matches('\n').lines().take_while(|row| !row.is_empty()).collect();
        if trial.stop == Stop::Budget && !text.contains("\n\n") {
            // The trial ended somewhere in this row.
            rows.pop();
        }
        let width = rows.first().map_or(0, |row| row.len());
        let fits = |row: &&str| {
            row.len() == width
                && row.bytes().all(|byte| scaffold::SCAFFOLD_CHARACTERS.contains(&byte))
        };
        !matches!(trial.stop, Stop::Fault(_))
            && rows.len() > 1
            && width > 1
            && rows.iter().all(fits)
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }
}

impl Peripheral for Camera {
    fn power_on(&mut self, bus: &mut Bus) {
        let form = RoutineForm { cursor: 0, ..std::mem::take(&mut self.form) };
        *self = Self { form, is_route_shown: self.is_route_shown, ..Self::default() };
        insert_coin(bus);
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        match value.to_u8() {
            Some(byte) => {
                self.parser.write(byte).map_or_else(Flow::Broken, |block| self.show(block, bus))
            }
            None if value < Int::from(0) => Flow::Broken(format!(
                "the camera needs a character or an amount of dust, but the program wrote {}",
                brief(&value)
            )),
            None => {
                self.dust = Some(value);
                Flow::Go
            }
        }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        if self.prompt.is_none() {
            let prompt = self.parser.take_prompt().unwrap_or_default();
            if prompt.trim() == "Main:" {
                self.sent = Some(0);
                self.form.start();
            }
            self.prompt = Some(prompt);
            let block = self.parser.take_block();
            return self.show(block, bus);
        }
        if self.question().is_some() {
            return if bus.autopilot() { self.run_autopilot(bus) } else { Flow::Wait };
        }
        if self.send_next_line(bus) {
            return Flow::Go;
        }
        if bus.autopilot() {
            bus.give_up("The autopilot cannot answer this program's question.");
        }
        Flow::Wait
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        if self.over {
            if !bus.autopilot() || !self.takes_a_routine() || self.piloted || self.swept_all() {
                return Flow::Halted;
            }
            bus.notice("The autopilot starts again with a routine of its own.");
            bus.reboot(1);
            self.power_on(bus);
            return Flow::Go;
        }
        match self.parser.finish() {
            Ok(block) => self.show(block, bus),
            Err(reason) => return Flow::Broken(reason),
        };
        self.sweep_without_feed();
        (self.over, self.prompt) = (true, None);
        (self.robot_before, self.frame_before) = (self.robot, self.frame.clone());
        if self.takes_a_routine() {
            bus.cue(if self.dust.is_some() && self.swept_all() { Cue::Win } else { Cue::Lose });
        }
        Flow::Tick
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        self.keeping_sent_lines(|camera| camera.take_input(input, bus))
    }
}

impl Report for Camera {
    fn situation(&self) -> Situation {
        let is_solved =
            self.over && self.takes_a_routine() && self.dust.is_some() && self.swept_all();
        let route =
            Switch { id: SHOW_ROUTE, label: "Show the route", key: 'r', on: self.is_route_shown };
        Situation {
            switches: self
                .scaffold
                .iter()
                .filter(|scaffold| scaffold.route.is_some())
                .map(|_| route)
                .collect(),
            cost: is_solved.then(|| self.form.characters()),
            cost_unit: "characters",
            suits_autopilot: self.scaffold.is_some(),
            restart_keeps_solution: true,
            can_assist: self.question().is_some() && !self.form.is_assisted,
            has_more_to_do: self.takes_a_routine() && !self.swept_all(),
            ..Situation::awaiting(self.awaited())
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "alignment": self.alignment,
            "dust": self.dust.as_ref().map(json_integer),
            "frames": self.frames,
        })
    }

    fn prepare_for_player(&mut self, _machine: &Machine) {
        if self.situation().can_assist {
            self.form.assist();
        }
    }

    fn picture(&self) -> String {
        self.frame.text()
            + &self.message.as_ref().map_or_else(String::new, |line| format!("{line}\n"))
    }

    fn footprint(&self) -> usize {
        3 * self.frame.footprint() + self.parser.footprint() + self.trail.footprint()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let is_within = |robot: Option<Robot>, frame: &AsciiFrame| {
            frame.is_valid() && robot.is_none_or(|robot| frame.bounds().contains(robot.cell))
        };
        self.parser.is_valid()
            && is_within(self.robot, &self.frame)
            && is_within(self.robot_before, &self.frame_before)
            && self.form.is_valid()
            && self.prompt.iter().chain(&self.message).all(|line| is_valid_row(line))
    }
}
