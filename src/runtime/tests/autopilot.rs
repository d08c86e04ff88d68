//! When a restart or a rewind switches the autopilot off.

use std::time::Duration;

use crate::runtime::{
    Command, Game, HistoryCommand, Mark, Origin, Save, Scheduler, Session, Time, TransportCommand,
    Wake,
};
use crate::testing::{BUNDLED, bundled, session_on};

/// Every bundled program that has an autopilot, a little way into its run.
fn on_autopilot() -> Vec<Session> {
    let piloted = BUNDLED.iter().filter(|(_, device)| device.profile().autopilot.is_some());
    let mut sessions: Vec<_> =
        piloted.map(|(program, device)| session_on(program, *device)).collect();
    sessions.iter_mut().for_each(|session| session.play_through(true, &[], 30));
    sessions.retain(is_on_autopilot);
    assert!(sessions.len() > 5);
    sessions
}

fn is_on_autopilot(session: &Session) -> bool {
    session.game().world().rack.autopilot
}

/// Gives the commands a tenth of a second apart.
fn in_the_window(session: &mut Session, commands: impl IntoIterator<Item = Command>) {
    let (mut scheduler, mut now) = (Scheduler::paced(), Time::default());
    for command in commands {
        scheduler.send(command);
        now = now + Duration::from_millis(100);
        (0..100).find(|_| scheduler.advance(session, now) != Wake::Now);
    }
}

#[test]
fn a_restart_stops_the_autopilot_only_in_the_window() {
    for mut session in on_autopilot() {
        for origin in [Origin::Script, Origin::Terminal] {
            session.handle(HistoryCommand::Restart, origin);
            assert!(is_on_autopilot(&session) && session.game().is_aided());
        }
        session.handle(HistoryCommand::Restart, Origin::Window);
        assert!(!is_on_autopilot(&session) && !session.game().is_aided());
    }
}

#[test]
fn going_back_stops_the_autopilot_once_the_game_runs_again() {
    let rewind = [
        Command::Transport(TransportCommand::Rewind(true)),
        Command::Transport(TransportCommand::Rewind(false)),
    ];
    for going_back in [&rewind[..], &[Command::Transport(TransportCommand::SecondChance)]] {
        for mut session in on_autopilot() {
            in_the_window(&mut session, going_back.iter().cloned());
            assert!(!is_on_autopilot(&session), "{}", session.game().program().name());
        }
    }
    let mut session = on_autopilot().remove(0);
    in_the_window(
        &mut session,
        [Command::Transport(TransportCommand::Pause)].into_iter().chain(rewind),
    );
    assert!(session.game().has_future(), "looking back while paused loses nothing");
    in_the_window(&mut session, [Command::Transport(TransportCommand::Resume)]);
    assert!(!is_on_autopilot(&session));
}

#[test]
fn rewinding_turns_stops_at_a_restart_and_a_save_keeps_its_mark() {
    let mut session = bundled("lighthouse");
    session.play_through(false, &["look", "/restart", "inv", "look"], u64::MAX);
    let held = std::iter::repeat_n(Command::Transport(TransportCommand::Rewind(true)), 30);
    in_the_window(&mut session, held.chain([Command::Transport(TransportCommand::Rewind(false))]));
    assert_eq!(session.game().span().position, 2);

    let file = session.game().to_save().encode().unwrap();
    let loaded = Game::resume(Save::decode(&file).unwrap()).unwrap();
    assert_eq!(loaded.marks(), [(Mark::Restart, 2)]);
}
