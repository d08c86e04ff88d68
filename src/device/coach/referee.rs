//! The rules of a brick game: returns, misses and going back.

use super::attempt::Attempt;
use crate::device::Input;
use crate::device::arcade::Arcade;
use crate::device::arcade::forecast::{FlightEnd, Forecast};
use crate::device::arcade::simulation::BallEvent;
use crate::device::arcade::tally::Tally;
use crate::vm::Machine;

/// A frame of a brick game, which is about to end with the paddle moving by `step`.
pub(super) struct Referee<'a> {
    pub(super) game: &'a Arcade,
    pub(super) machine: &'a Machine,
    pub(super) forecast: Option<&'a Forecast>,
    pub(super) attempt: Option<Attempt>,
    pub(super) step: i64,
    pub(super) has_marker: bool,
    pub(super) is_hurrying: bool,
}

#[derive(Default)]
pub(super) struct Ruling {
    pub(super) inputs: Vec<Input>,
    /// The ball has been returned or missed.
    pub(super) ends_flight: bool,
    /// If the game goes back in place of the next tick, the picture that this tick would have given.
    pub(super) missed_frame: Option<Box<Arcade>>,
}

impl Referee<'_> {
    pub(super) fn rule(&self) -> Ruling {
        let Self { game, has_marker, .. } = *self;
        let mut tally =
            game.tally.unwrap_or(Tally { is_without_marker: game.ticks == 0, ..Tally::default() });
        tally.is_without_marker &= !has_marker;
        let mut ruling = Ruling::default();
        if self.is_checkpoint_due() {
            ruling.inputs.push(Input::SetCheckpoint);
        }
        // The tick is tried on a copy, since the program may halt at a miss.
        if let Some(attempt) = self.attempt.filter(|_| self.is_ball_landing())
            && let Some(mut copy) = game.simulation(self.machine)
            && let Some(event) = copy.tick(self.step)
        {
            ruling.ends_flight = true;
            tally = match event {
                BallEvent::Lost => tally.after_miss(attempt.cause_of_miss(self.is_hurrying)),
                _ => tally.after_return(attempt.has_steered),
            };
            if event == BallEvent::Lost && tally.balls > 0 && game.has_checkpoint() {
                let mut frame = game.with_screen(copy.screen);
                frame.tally = Some(tally);
                ruling.missed_frame = Some(frame.into());
                ruling.inputs.push(Input::RestoreCheckpoint);
            }
        }
        if game.tally != Some(tally) {
            ruling.inputs.push(Input::Tally(tally));
        }
        ruling
    }

    /// Whether a flight has just begun that can be saved, and not only with the paddle's corner.
    fn is_checkpoint_due(&self) -> bool {
        let Self { game, forecast, .. } = *self;
        let rows = game.pose_before.ball.zip(game.pose.paddle);
        let has_just_left = rows.is_some_and(|(ball, paddle)| ball.y == paddle.y - 1);
        let end = forecast.map(|forecast| &forecast.end);
        game.counts_balls()
            && (has_just_left || !game.has_checkpoint())
            && matches!(end, Some(FlightEnd::Catch { is_corner: false, .. }))
    }

    fn is_ball_landing(&self) -> bool {
        let rows = self.game.pose.ball.zip(self.game.pose.paddle);
        self.forecast.is_some() && rows.is_some_and(|(ball, paddle)| ball.y == paddle.y - 1)
    }
}
