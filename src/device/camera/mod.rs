//! The camera: ASCII pictures out, and the five lines of a vacuum robot's routine in.

pub(crate) mod form;
pub(crate) mod matching;
pub(crate) mod orders;
pub(crate) mod routine;
pub(crate) mod scaffold;
mod split;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::film::{Block, Film, Frame, is_valid_row};
use super::grid::{Bounds, Cell, Grid};
use super::trial::insert_coin;
use super::{
    Bus, Cue, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Refusal,
    Report, Situation, Speed, Switch, Trial, json_integer,
};
use crate::vm::{Int, Stop};
use form::Form;
use routine::{Question, Rehearsal};
use scaffold::{Robot, Site};

/// The id of the one switch.
pub(crate) const SHOW_ROUTE: &str = "route";
/// What the trail holds where the robot has been.
const SWEPT: u8 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Camera {
    film: Film,
    pub(crate) frame: Frame,
    pub(crate) frame_before: Frame,
    pub(crate) frames: u64,
    pub(crate) alignment: Option<u64>,
    pub(crate) site: Option<Site>,
    pub(crate) robot: Option<Robot>,
    pub(crate) robot_before: Option<Robot>,
    trail: Grid,
    /// The question that the program is waiting on.
    pub(crate) prompt: Option<String>,
    /// It outlives a restart, to be mended for the next try.
    pub(crate) form: Form,
    /// How many of the form's lines the program has been given, once it has asked for them.
    sent: Option<usize>,
    /// The autopilot finished the routine, so it has nothing better to try.
    piloted: bool,
    /// The last line that stood alone.
    pub(crate) message: Option<String>,
    pub(crate) dust: Option<Int>,
    pub(crate) over: bool,
    /// The player has asked to see the whole way round.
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
        self.site.as_ref().is_some_and(|site| self.swept() >= site.pieces)
    }

    pub(crate) fn takes_a_routine(&self) -> bool {
        self.sent.is_some()
    }

    /// The routine's next line, if one is still wanted.
    pub(crate) fn question(&self) -> Option<Question> {
        self.form.question().filter(|_| self.takes_a_routine() && !self.over)
    }

    fn show(&mut self, block: Option<Block>, bus: &mut Bus) -> Flow {
        match block {
            None => return Flow::Go,
            Some(Block::Message(line)) => self.message = Some(line),
            Some(Block::Picture(frame)) => self.show_picture(frame, bus),
        }
        Flow::Tick
    }

    fn show_picture(&mut self, frame: Frame, bus: &mut Bus) {
        let robot = Robot::find(&frame);
        if self.frames == 0 {
            self.alignment = Some(scaffold::alignment(&frame));
            self.site = Site::try_from(frame.clone()).ok();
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
        if self.site.as_ref().is_some_and(|site| scaffold::is_scaffold(&site.frame, cell)) {
            self.trail.set(cell, SWEPT);
        }
    }

    /// With the feed off no picture shows the robot's way, so it is worked out from the routine.
    fn sweep_unseen(&mut self) {
        let Some(site) = &self.site else { return };
        let rehearsal = Rehearsal::of(self.form.settled(), &site.frame, site.start);
        if self.robot == Some(rehearsal.end) {
            for leg in rehearsal.legs {
                let run = Bounds::between(leg.from, leg.to);
                run.cells().for_each(|cell| self.sweep(cell));
            }
        }
    }

    /// A whole routine that sweeps the scaffold and begins with the lines `given`.
    fn plan(&self, given: &[String]) -> Option<Vec<String>> {
        let route = orders::orders(self.site.as_ref()?.route.as_ref()?);
        let mut lines = split::split(&route, given)?;
        lines.push("y".into());
        Some(lines)
    }

    /// Writes the routine's next line, or goes back to the top if those above lead nowhere.
    fn pilot(&mut self, bus: &mut Bus) -> Flow {
        let settled = self.form.settled();
        let plan = self.plan(settled).map(|plan| (settled.len(), plan));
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

    fn recognises(opening: &Trial) -> bool {
        let text = opening.text();
        let mut rows: Vec<&str> =
            text.trim_start_matches('\n').lines().take_while(|row| !row.is_empty()).collect();
        if opening.stop == Stop::Budget && !text.contains("\n\n") {
            // The trial ended somewhere in this row.
            rows.pop();
        }
        let width = rows.first().map_or(0, |row| row.len());
        let fits = |row: &&str| {
            row.len() == width && row.bytes().all(|mark| scaffold::MARKS.contains(&mark))
        };
        !matches!(opening.stop, Stop::Fault(_))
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
        let form = Form { cursor: 0, ..std::mem::take(&mut self.form) };
        *self = Self { form, is_route_shown: self.is_route_shown, ..Self::default() };
        insert_coin(bus);
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        match value.to_u8() {
            Some(byte) => {
                self.film.write(byte).map_or_else(Flow::Broken, |block| self.show(block, bus))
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
            let prompt = self.film.take_prompt().unwrap_or_default();
            if prompt.trim() == "Main:" {
                (self.sent, self.form.cursor) = (Some(0), 0);
            }
            self.prompt = Some(prompt);
            let block = self.film.take_block();
            return self.show(block, bus);
        }
        if self.question().is_some() {
            return if bus.autopilot() { self.pilot(bus) } else { Flow::Wait };
        }
        if let Some(sent) = &mut self.sent
            && let Some(line) = self.form.lines.get(*sent)
        {
            bus.feed_line(line);
            *sent += 1;
            self.prompt = None;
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
        match self.film.finish() {
            Ok(block) => self.show(block, bus),
            Err(reason) => return Flow::Broken(reason),
        };
        self.sweep_unseen();
        (self.over, self.prompt) = (true, None);
        (self.robot_before, self.frame_before) = (self.robot, self.frame.clone());
        if self.takes_a_routine() {
            bus.cue(if self.dust.is_some() && self.swept_all() { Cue::Win } else { Cue::Lose });
        }
        Flow::Tick
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(way) => {
                self.choose_line(self.form.cursor as i64 + way.map_or(0, |way| way.offset().1))
            }
            Input::Point(cell) => self.choose_line(cell.y),
            Input::Flip(_) => {
                self.is_route_shown = !self.is_route_shown;
                Ok(())
            }
            Input::Numbers(_) => Err("the camera takes lines of text, not numbers".into()),
            _ => self.type_line(&input.line()?, bus),
        }
    }
}

impl Report for Camera {
    fn situation(&self) -> Situation {
        let is_solved =
            self.over && self.takes_a_routine() && self.dust.is_some() && self.swept_all();
        let route =
            Switch { id: SHOW_ROUTE, label: "Show the route", key: 'r', on: self.is_route_shown };
        Situation {
            switches: self.site.iter().filter(|site| site.route.is_some()).map(|_| route).collect(),
            cost: is_solved.then(|| self.form.characters()),
            cost_unit: "characters",
            suits_autopilot: self.site.is_some(),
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

    fn picture(&self) -> String {
        self.frame.text()
            + &self.message.as_ref().map_or_else(String::new, |line| format!("{line}\n"))
    }

    fn footprint(&self) -> usize {
        3 * self.frame.footprint() + self.film.footprint() + self.trail.footprint()
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let is_within = |robot: Option<Robot>, frame: &Frame| {
            frame.is_valid() && robot.is_none_or(|robot| frame.bounds().contains(robot.cell))
        };
        self.film.is_valid()
            && is_within(self.robot, &self.frame)
            && is_within(self.robot_before, &self.frame_before)
            && self.form.is_valid()
            && self.prompt.iter().chain(&self.message).all(|line| is_valid_row(line))
    }
}
