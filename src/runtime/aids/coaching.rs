//! Gives the [`Coach`] the time, so that it can pace a game that a person plays against the clock.

use std::time::Duration;

use crate::device::grid::Cell;
use crate::device::{Coach, Device, Input, WaitReason};
use crate::runtime::game::{Game, RunState, World};
use crate::runtime::time::{Time, Wake};
use crate::runtime::transport::Transport;

#[derive(Default)]
pub(in crate::runtime) struct Coaching {
    coach: Coach,
    /// `None` if the game has stopped or jumped since the coach last saw it.
    last_update: Option<Time>,
}

pub(in crate::runtime) enum CoachAction {
    Wait(Wake),
    /// Go back one more tick, since the ball cannot be saved from this one.
    Rewind,
    /// Apply these inputs, and run one tick.
    Tick(Vec<Input>),
    /// Apply these inputs, which go back after a miss.
    GoBack(Vec<Input>),
}

impl Coaching {
    /// Whether a person plays this peripheral against the clock.
    pub(in crate::runtime) fn is_real_time(world: &World) -> bool {
        Coach::supports(&world.device)
    }

    /// Whether the coach, and not the speed alone, decides when the next tick is due.
    pub(in crate::runtime) fn is_active(world: &World) -> bool {
        Coach::is_active(&world.device, &world.rack)
    }

    /// Whether a game is under way, and none of it has been played against the clock.
    pub(in crate::runtime) fn has_untimed_start(world: &World) -> bool {
        Coach::has_untimed_start(&world.device)
    }

    pub(in crate::runtime) fn note_marker(&mut self, world: &World, transport: &Transport) {
        self.coach.note_marker(&world.device, transport.pace_settings(world));
    }

    /// With `has_lines`, a script or a bot is playing, so a game that waits does not wait for the player.
    pub(in crate::runtime) fn wait_reason(
        &self,
        world: &World,
        transport: &Transport,
        has_lines: bool,
    ) -> Option<WaitReason> {
        if world.state == RunState::Waiting && Self::is_real_time(world) {
            return (!has_lines).then_some(WaitReason::NotStarted);
        }
        self.last_update?;
        self.coach.wait_reason(&world.device, transport.pace_settings(world))
    }

    /// A copy of the device, with all that is drawn to help the player.
    pub(in crate::runtime) fn view_of_device(
        &self,
        game: &Game,
        transport: &Transport,
        wait_reason: Option<WaitReason>,
    ) -> Device {
        let (world, is_running) = (game.world(), self.last_update.is_some());
        let settings = transport.pace_settings(world);
        let coached = match transport.bot_has_controls {
            true => Coach::view_for_bot(&world.device),
            false => self.coach.view(&world.device, &world.rack, settings, wait_reason, is_running),
        };
        coached.unwrap_or_else(|| game.view_of_device())
    }

    /// Returns whether the coach keeps a key or a click for the next tick, in place of the game.
    pub(in crate::runtime) fn intercept(
        &mut self,
        input: &Input,
        world: &World,
        is_paused: bool,
    ) -> bool {
        let is_stopped = is_paused || !Self::is_active(world);
        self.coach.on_input(input, is_stopped) && !is_stopped
    }

    pub(super) fn aim_at(&mut self, cell: Cell) {
        self.coach.aim_at(cell);
    }

    pub(super) fn set_hurry(&mut self, is_hurrying: bool) {
        self.coach.is_hurrying = is_hurrying;
    }

    /// Puts the joystick where the keys are, for ticks that the player takes one by one.
    pub(in crate::runtime) fn held_key(&self) -> Input {
        self.coach.held_key()
    }

    /// The game has stopped or jumped, so the player gets a countdown before it goes on.
    pub(in crate::runtime) fn interrupt(&mut self) {
        self.last_update = None;
        self.coach.start_countdown();
    }

    pub(in crate::runtime) fn next_action(
        &mut self,
        world: &World,
        transport: &mut Transport,
        now: Time,
    ) -> CoachAction {
        self.update(world, now);
        let (tick, settings) = (world.now.ticks, transport.pace_settings(world));
        if transport.take_released_rewind().is_some_and(|last| tick < last)
            && self.coach.predicts_miss()
        {
            transport.release_rewind(tick);
            self.interrupt();
            return CoachAction::Rewind;
        }
        match self.coach.time_left(&world.device, settings) {
            None => CoachAction::Wait(Wake::OnCommand),
            Some(Duration::ZERO) => {
                let inputs = self.coach.end_frame(&world.device, &world.rack, settings);
                match self.coach.is_showing_a_miss() {
                    true => CoachAction::GoBack(inputs),
                    false => CoachAction::Tick(inputs),
                }
            }
            Some(left) => CoachAction::Wait(Wake::At(now + left)),
        }
    }

    pub(in crate::runtime) fn start_interpolation(
        &mut self,
        world: &World,
        transport: &mut Transport,
        now: Time,
    ) {
        self.update(world, now);
        transport.last_tick = Some((
            now,
            self.coach.interpolation_time(&world.device, transport.pace_settings(world)),
        ));
    }

    fn update(&mut self, world: &World, now: Time) {
        let before = self.last_update.replace(now).unwrap_or(now);
        self.coach.update(&world.device, &world.rack, now - before);
    }
}
