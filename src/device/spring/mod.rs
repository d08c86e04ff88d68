//! The springdroid: a script goes in, and the hull damage or a replay of the fall comes out.
//!
//! The program halts after each attempt, so the script is kept here and each attempt gets a fresh
//! machine.

mod autopilot;
pub(crate) mod course;
mod discovery;
pub(crate) mod script;
mod script_search;

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::film::{AsciiFrame, FrameParser, OutputBlock, is_valid_row};
use super::grid::Cell;
use super::{
    Bus, Cue, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack, Refusal,
    Report, Situation, Speed, Trial, json_integer,
};
use crate::vm::Int;
use course::{Course, find_droid};
use script::{Gait, Script, SpringInstruction};

const MAX_COURSES: usize = 64;
const LONGEST_PATH: usize = 64;
/// The limit on pictures and messages in answer to one script.
const MAX_BLOCKS: u32 = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SpringStage {
    /// No script has been sent.
    #[default]
    Ready,
    /// The program has the script, and has answered with this many blocks of text.
    Trying(u32),
    Fell,
    /// The program halted with neither damage nor a replay.
    Refused,
    /// The program shows no replay of a success, so the script is simulated on a known course.
    Lap {
        course: Course,
        x: u32,
    },
    Across,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Spring {
    pub(crate) script: Script,
    /// The line chosen to be changed. Otherwise typed lines go on the end.
    pub(crate) chosen: Option<usize>,
    /// The script as it was last sent.
    pub(crate) tried: Script,
    pub(crate) gait: Gait,
    pub(crate) stage: SpringStage,
    pub(crate) attempts: u64,
    #[serde(rename = "film")]
    parser: FrameParser,
    /// The last picture of the hull.
    pub(crate) frame: AsciiFrame,
    /// Where the droid has been in this attempt's latest pictures.
    pub(crate) path: VecDeque<Cell>,
    /// The last line of text that was not part of a picture.
    pub(crate) message: Option<String>,
    pub(crate) damage: Option<Int>,
    /// The damage that `WALK` found, which is kept through later attempts.
    #[serde(default)]
    pub(crate) damage_walking: Option<Int>,
    /// The courses on which the droid has fallen, the latest last.
    pub(crate) courses: Vec<Course>,
    /// After a win, the courses that the droid is known to have crossed.
    #[serde(default)]
    pub(crate) crossed: Vec<Course>,
    /// A bot's last line was `WALK` or `RUN`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_script_sent: bool,
}

impl Spring {
    pub(crate) fn is_busy(&self) -> bool {
        matches!(self.stage, SpringStage::Trying(_) | SpringStage::Lap { .. })
    }

    /// Where the next typed line goes.
    pub(crate) fn cursor(&self) -> usize {
        self.chosen.unwrap_or(self.script.lines().len())
    }

    /// The instructions of the script that was last sent.
    pub(crate) fn tried_code(&self) -> Vec<SpringInstruction> {
        self.tried.compile(self.gait).unwrap_or_default()
    }

    fn choose_line(&mut self, line: i64) -> Outcome {
        let line = usize::try_from(line).map_err(|_| Refusal::Ignored)?;
        let chosen = (line < self.script.lines().len()).then_some(line);
        Refusal::unless(std::mem::replace(&mut self.chosen, chosen) != chosen)
    }

    fn launch(&mut self, gait: Gait, bus: &mut Bus) -> Result<(), String> {
        self.script.compile(gait)?;
        if self.stage != SpringStage::Ready {
            bus.reboot(1);
        }
        for line in self.script.lines() {
            bus.feed_line(line);
        }
        bus.feed_line(gait.word());
        *self = Self {
            tried: self.script.clone(),
            gait,
            stage: SpringStage::Trying(0),
            attempts: self.attempts.saturating_add(1),
            parser: FrameParser::default(),
            path: VecDeque::new(),
            chosen: None,
            message: None,
            damage: None,
            crossed: Vec::new(),
            ..std::mem::take(self)
        };
        Ok(())
    }

    fn take_block(&mut self, block: Option<OutputBlock>, bus: &mut Bus) -> Flow {
        let Some(block) = block else { return Flow::Go };
        let SpringStage::Trying(blocks) = &mut self.stage else {
            return Flow::Broken("the program went on writing before it had a script".into());
        };
        if *blocks >= MAX_BLOCKS {
            return Flow::Broken(format!("the replay passed its limit of {MAX_BLOCKS} pictures"));
        }
        *blocks += 1;
        let frame = match block {
            OutputBlock::Message(line) => {
                self.message = Some(line);
                return Flow::Go;
            }
            OutputBlock::Picture(frame) => frame,
        };
        let Some(droid) = find_droid(&frame) else {
            // The prompt and a complaint may come with no blank line between.
            self.message = frame.rows().last().cloned();
            return Flow::Go;
        };
        if self.path.is_empty()
            && let Some(course) = Course::read(&frame, droid, self.gait)
        {
            self.remember(course);
        }
        self.show(frame, bus);
        Flow::Tick
    }

    fn remember(&mut self, mut course: Course) {
        if let Some(index) = self.courses.iter().position(|known| known.holes == course.holes) {
            course.gait = course.gait.min(self.courses.remove(index).gait);
        }
        if self.courses.len() < MAX_COURSES {
            self.courses.push(course);
        }
    }

    fn show(&mut self, frame: AsciiFrame, bus: &mut Bus) {
        let (before, now) = (self.path.back().copied(), find_droid(&frame));
        if self.path.len() >= LONGEST_PATH {
            self.path.pop_front();
        }
        self.path.extend(now);
        let standing = frame.bounds().max.y - 1;
        self.frame = frame;
        match before.zip(now).map(|(before, now)| (before.y - standing, now.y - standing)) {
            Some((_, 1)) => bus.cue(Cue::Lose),
            Some((0, ..0)) => bus.cue(Cue::Bounce),
            Some((_, 0)) => bus.cue(Cue::Step),
            _ => {}
        }
    }

    fn end_attempt(&mut self, bus: &mut Bus) -> Flow {
        match self.parser.finish().map_or_else(Flow::Broken, |block| self.take_block(block, bus)) {
            Flow::Go => {}
            flow => return flow,
        }
        if self.damage.is_some() {
            let code = self.tried_code();
            let mut known =
                self.courses.iter().copied().filter(|course| course.is_crossed_by(&code));
            self.crossed = known.clone().filter(|course| course.gait <= self.gait).collect();
            let last_fall = known.next_back();
            self.discover_course(0, bus);
            // A lap of another length would put the inputs of a saved game at the wrong ticks.
            let is_usual = |course: &Course| course.width() == Course::default().width();
            let course = last_fall.or(self.crossed.iter().copied().find(is_usual));
            self.stage = SpringStage::Lap { course: course.unwrap_or_default(), x: 0 };
            self.path.clear();
            return Flow::Go;
        }
        self.stage = if self.path.is_empty() { SpringStage::Refused } else { SpringStage::Fell };
        Flow::Tick
    }

    fn discover_course(&mut self, number: usize, bus: &mut Bus) {
        let code = self.tried_code();
        if let Some(course) = discovery::course_of_fall(number, &self.tried, self.gait, bus)
            && course.is_crossed_by(&code)
            && self.crossed.iter().all(|known| known.holes != course.holes)
            && self.crossed.len() < MAX_COURSES
        {
            self.crossed.push(course);
        }
    }

    fn run_lap(&mut self, course: Course, x: u32, bus: &mut Bus) -> Flow {
        let code = self.tried_code();
        if x < course.width() {
            self.show(course.frame(&code, x), bus);
            self.discover_course(x as usize + 1, bus);
            self.stage = SpringStage::Lap { course, x: x + 1 };
        } else {
            self.stage = SpringStage::Across;
            bus.cue(Cue::Win);
        }
        Flow::Tick
    }

    /// Keeps an instruction, even an unfinished one. Any other text is a command, and is not obeyed.
    fn fill(&mut self, text: &str) -> Outcome {
        let (line, cursor) = (script::normalise(text), self.cursor());
        let is_command = Gait::named(&line).is_some() || line == "NEW";
        Refusal::unless(line.starts_with(char::is_alphabetic) && !is_command && !self.is_busy())?;
        self.script.edit(&line, cursor)?;
        self.chosen = Some(cursor);
        Ok(())
    }

    fn type_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        let line = script::normalise(line);
        match Gait::named(&line) {
            Some(gait) => Ok(self.launch(gait, bus)?),
            None if line.is_empty() && self.chosen.is_none() => Err(Refusal::Ignored),
            None => {
                self.script.edit(&line, self.cursor())?;
                self.chosen = None;
                Ok(())
            }
        }
    }

    /// A bot writes each script whole, as it would for a fresh machine of its own.
    fn take_bot_line(&mut self, line: &str, bus: &mut Bus) -> Outcome {
        let (old, attempts) = (self.script.clone(), self.attempts);
        if self.is_script_sent && Gait::named(&script::normalise(line)).is_none() {
            self.script = Script::default();
        }
        self.type_line(line, bus).inspect_err(|_| self.script = old)?;
        self.is_script_sent = self.attempts != attempts;
        Ok(())
    }
}

impl Model for Spring {
    const PROFILE: Profile = Profile {
        title: "Springdroid",
        medium: Medium::Picture,
        speed: Speed::PerSecond(6),
        autopilot: Some(Speed::PerSecond(8)),
    };

    fn recognises(trial: &Trial) -> bool {
        trial.waits() && trial.text().trim() == "Input instructions:"
    }

    fn new(_options: &Options) -> Self {
        Self::default()
    }
}

impl Peripheral for Spring {
    fn power_on(&mut self, _bus: &mut Bus) {
        *self = Self { script: std::mem::take(&mut self.script), ..Self::default() };
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        match value.to_u8() {
            Some(byte) => self
                .parser
                .write(byte)
                .map_or_else(Flow::Broken, |block| self.take_block(block, bus)),
            None if value > Int::from(0) && self.is_busy() && self.damage.is_none() => {
                if self.gait == Gait::Walk {
                    self.damage_walking = Some(value.clone());
                }
                self.damage = Some(value);
                Flow::Go
            }
            None => Flow::Broken(format!(
                "the springdroid needs text, or the damage once for a script, but the program wrote {}",
                brief(&value)
            )),
        }
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        if self.stage == SpringStage::Ready {
            return self.idle(bus);
        }
        Flow::Broken(format!("the program asked for more after {}", self.gait.word()))
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        match self.stage {
            SpringStage::Ready => Flow::Halted,
            SpringStage::Trying(_) => self.end_attempt(bus),
            SpringStage::Lap { course, x } => self.run_lap(course, x, bus),
            SpringStage::Fell | SpringStage::Refused | SpringStage::Across => self.idle(bus),
        }
    }

    fn on_input(&mut self, input: &Input, bus: &mut Bus) -> Outcome {
        match input {
            Input::Steer(way) => {
                self.choose_line(self.cursor() as i64 + way.map_or(0, |way| way.offset().1))
            }
            Input::Point(cell) => self.choose_line(cell.y),
            Input::Fill { line: None, text } => self.fill(text),
            Input::BotLine(line) => self.take_bot_line(line, bus),
            Input::Numbers(_) => {
                Err("the springdroid takes lines of springscript, not numbers".into())
            }
            _ => self.type_line(&input.line()?, bus),
        }
    }
}

impl Report for Spring {
    fn situation(&self) -> Situation {
        let awaited = match self.stage {
            SpringStage::Fell => "a better script, as the droid fell",
            SpringStage::Refused => "another script, as it refused the last",
            _ => "springscript, such as NOT A J, then WALK or RUN",
        };
        let has_more_to_do = self.stage == SpringStage::Across && self.gait != Gait::Run;
        let is_solved = self.stage == SpringStage::Across && self.gait == Gait::Run;
        let cost = is_solved.then(|| self.tried.lines().len() as u64);
        Situation {
            has_more_to_do,
            reruns: has_more_to_do,
            restart_keeps_solution: true,
            cost,
            cost_unit: "lines",
            ..Situation::awaiting(awaited)
        }
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        json!({
            "damage": self.damage.as_ref().map(json_integer),
            "attempts": self.attempts,
            "script": self.script.lines(),
        })
    }

    fn picture(&self) -> String {
        if self.stage == SpringStage::Across {
            return "The droid made it across.\n".into();
        }
        let listing =
            (1..).zip(self.script.lines()).map(|(number, line)| format!("{number:2} {line}\n"));
        let mut text: String = listing.collect();
        if matches!(self.stage, SpringStage::Fell | SpringStage::Refused) {
            text.extend(self.message.iter().map(|line| format!("{line}\n")));
        }
        if self.stage == SpringStage::Fell {
            text += &self.frame.text();
        }
        text
    }

    fn footprint(&self) -> usize {
        self.parser.footprint() + self.frame.footprint() + size_of_val(&self.courses[..])
    }

    fn is_valid(&self, _rack: &Rack) -> bool {
        let lap = match self.stage {
            SpringStage::Lap { course, .. } => Some(course),
            _ => None,
        };
        let is_in_a_picture =
            |cell: &Cell| [cell.x, cell.y].iter().all(|at| (0..super::PICTURE_LIMIT).contains(at));
        self.script.is_valid()
            && self.tried.is_valid()
            && self.parser.is_valid()
            && self.frame.is_valid()
            && self.path.len() <= LONGEST_PATH
            && self.path.iter().all(is_in_a_picture)
            && self.chosen.is_none_or(|line| line < self.script.lines().len())
            && self.message.as_deref().is_none_or(is_valid_row)
            && self.courses.len().max(self.crossed.len()) <= MAX_COURSES
            && self.courses.iter().chain(&self.crossed).chain(&lap).all(|course| course.is_valid())
    }
}
