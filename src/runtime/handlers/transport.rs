//! Handles [`TransportCommand`].

use std::time::Duration;

use crate::device::{Input, Speed};
use crate::runtime::command::TransportCommand::{self, *};
use crate::runtime::debug::why_stopped;
use crate::runtime::game::Game;
use crate::runtime::job::{Effect, Handled};
use crate::runtime::transport::{PausedBy, Transport};

const SECOND_CHANCE: Duration = Duration::from_secs(5);

pub(in crate::runtime) fn handle(
    command: TransportCommand,
    transport: &mut Transport,
    game: &Game,
    can_go_on: bool,
) -> Handled {
    match command {
        Continue if game.world().state.has_ended() && !can_go_on => return Err(why_stopped(game)),
        TogglePause if transport.is_paused() => transport.resume(),
        Resume | Continue => transport.resume(),
        Pause | TogglePause => transport.pause(PausedBy::Player),
        Hold(on) => transport.is_held = on,
        Tick => transport.pause_after_tick(can_go_on),
        Faster => transport.change_speed(game.world(), Speed::faster),
        Slower => transport.change_speed(game.world(), Speed::slower),
        SkipToEnd => {
            transport.resume();
            transport.is_skipping = true;
        }
        Pace(pacing) => transport.pacing = pacing,
        ToggleMarker => transport.hides_marker = !transport.hides_marker,
        Interrupt if can_go_on => transport.pause(PausedBy::Debugger),
        // The scheduler has stopped the jobs while the command was in its queue.
        Cancel | Interrupt => {}
        Rewind(true) => {
            transport.stops_autopilot = true;
            transport.start_rewinding();
        }
        Rewind(false) => transport.release_rewind(u64::MAX),
        SecondChance => {
            transport.stops_autopilot = true;
            let ticks = SECOND_CHANCE.div_duration_f32(transport.speed(game.world()).interval());
            let wait = Effect::Apply(Input::ReleaseControls, None);
            return Ok(Effect::seek_back(game, ticks.min(100.0) as u64, wait));
        }
        Seek(position) => {
            if !game.span().in_turns {
                transport.pause(PausedBy::Player);
            }
            return Ok(Effect::seek(game, game.moment_at(position), Effect::Nothing));
        }
    }
    Ok(Effect::Nothing)
}
