//! The autopilot, which writes a script for the courses that it has fallen on, and tries again.

use super::course::Course;
use super::script::{Gait, Script};
use super::{Spring, SpringStage, script_search};
use crate::device::decimal::brief;
use crate::device::{Bus, Flow};

impl Spring {
    /// Runs between attempts. The autopilot solves `WALK` first, and then `RUN`.
    pub(super) fn idle(&mut self, bus: &mut Bus) -> Flow {
        let is_across = self.stage == SpringStage::Across;
        if !bus.autopilot() || is_across && self.gait == Gait::Run {
            return if is_across { Flow::Finished } else { Flow::Wait };
        }
        if let Some(damage) = self.damage.as_ref().filter(|_| is_across) {
            bus.notice(format!("Walking found {} hull damage. Now to run.", brief(damage)));
        }
        let gait = if is_across { Gait::Run } else { self.gait };
        match self.run_autopilot(gait, bus) {
            Ok(()) => Flow::Tick,
            Err(reason) => {
                bus.give_up(format!("The autopilot gives up: {reason}."));
                Flow::Wait
            }
        }
    }

    /// Starts the autopilot's next attempt. The current script is kept if it crosses every known
    /// course.
    fn run_autopilot(&mut self, gait: Gait, bus: &mut Bus) -> Result<(), String> {
        let courses: Vec<Course> =
            self.courses.iter().copied().filter(|course| course.gait <= gait).collect();
        let crosses_known_courses = |script: &Script| {
            script
                .compile(gait)
                .is_ok_and(|code| courses.iter().all(|course| course.is_crossed_by(&code)))
        };
        if matches!(self.stage, SpringStage::Fell | SpringStage::Refused)
            && crosses_known_courses(&self.tried)
        {
            return Err("it could learn nothing from the last attempt".into());
        }
        if !crosses_known_courses(&self.script) {
            let (script, work) = script_search::find_script(&courses, gait);
            bus.add_work(work);
            self.script = script.ok_or("it found no script for the hull seen so far")?;
        }
        self.launch(gait, bus)
    }
}
