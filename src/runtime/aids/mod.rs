//! Handles [`AidCommand`]. In the runtime, only this folder knows particular peripherals.

mod coaching;

use std::ops::ControlFlow;

pub(super) use self::coaching::{CoachAction, Coaching};
use super::command::AidCommand::{self, *};
use super::game::{Game, Work};
use super::job::{Effect, Handled, Job, JobContext, SLICE};
use super::message::{Message, Problem};
use crate::device::adventure::{Adventure, Calibration};
use crate::device::guide::HintSearch;
use crate::device::{Device, Input};

pub(super) fn handle(command: AidCommand, game: &mut Game, coaching: &mut Coaching) -> Handled {
    let rack = &game.world().rack;
    Ok(match command {
        ToggleAutopilot => Effect::Apply(Input::Autopilot(!rack.autopilot), None),
        Aim(cell) => {
            coaching.aim_at(cell);
            Effect::Nothing
        }
        Hurry(is_hurrying) => {
            coaching.set_hurry(is_hurrying);
            Effect::Nothing
        }
        Map(file) => {
            let view = game.view_of_device();
            adventure(&view)?;
            Effect::Message(Message::Map(view, file))
        }
        Go(destination) => match destination.route(&adventure(&game.view_of_device())?.map)? {
            route if route.is_empty() => Effect::notice("You are there already."),
            route => Effect::Apply(Input::Walk(route), None),
        },
        Codes => Effect::reply(adventure(&game.view_of_device())?.list_codes()),
        Notes => Effect::reply(adventure(&game.view_of_device())?.list_notes()),
        AnnotateRoom(what, words) => {
            let view = game.view_of_device();
            let map = &adventure(&view)?.map;
            Effect::notice(game.knowledge_mut().annotate_room(map, what, &words)?)
        }
        Hint(subject) => {
            let (device, knowledge) = (&game.world().device, game.knowledge());
            let line = device.transcript().map_or(0, |text| text.numbers().end.saturating_sub(1));
            let machine = rack.machine();
            Effect::start(HintSearch::new(adventure(device)?, machine, knowledge, subject, line))
        }
        Calibrate => {
            Effect::start(Calibration::new(Adventure::of(&game.world().device), rack.machine())?)
        }
    })
}

fn adventure(device: &Device) -> Result<&Adventure, &'static str> {
    Adventure::of(device).ok_or("this needs a text adventure, and the program has not shown a room")
}

impl Job for HintSearch {
    fn label(&self) -> &'static str {
        "Thinking"
    }

    fn advance(&mut self, JobContext { history, .. }: JobContext) -> Result<Work<Effect>, Problem> {
        Ok(match self.search(SLICE)? {
            ControlFlow::Continue(fraction) => Work::Unfinished(fraction),
            ControlFlow::Break((hint, knowledge)) => {
                *history.game_mut().knowledge_mut() = knowledge;
                Work::Done(Effect::Message(Message::Guidance(hint)))
            }
        })
    }
}

impl Job for Calibration {
    fn label(&self) -> &'static str {
        "Calibrating"
    }

    fn advance(&mut self, _: JobContext) -> Result<Work<Effect>, Problem> {
        Ok(match self.search_slice()? {
            ControlFlow::Continue(fraction) => Work::Unfinished(fraction),
            ControlFlow::Break((edit, notice)) => Work::Done(Effect::Apply(edit, Some(notice))),
        })
    }
}
