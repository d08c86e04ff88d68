//! The window's engine, on a simulated clock.

use super::*;
use crate::device::grid::Direction;
use crate::device::{Pacing, Speed};
use crate::runtime::debug::DebugCommand;
use crate::runtime::{FileCommand, Saves, Worker};

fn endless() -> Session {
    session_on(&intcode("1105,1,0"), DeviceKind::Numbers)
}

fn lines(lines: &[&str]) -> Command {
    Command::Lines(LinesCommand::Queue(lines.iter().map(|&line| line.to_owned()).collect()))
}

#[test]
fn an_endless_loop_pauses_resumes_and_closes() {
    let mut window = Window::open(endless());
    window.send(TransportCommand::Pause);
    let steps = window.view.steps;
    window.send(TransportCommand::Faster);
    assert_eq!((&window.view.status, window.view.steps), (&Status::Paused, steps));
    window.send(TransportCommand::Resume);
    assert!(window.view.steps > steps);
    assert_eq!(window.close().status(), Status::Running);
}

#[test]
fn a_command_with_no_end_shows_its_progress_and_can_be_cancelled_or_closed_on() {
    let mut window = Window::open(echo());
    window.enter(&["/break 16", "2", "/delete all"]);
    let step_for_ever = || DebugCommand::Step(1 << 50);
    window.engine.send(step_for_ever());
    window.wait(3);
    window.now = window.now + Duration::from_secs(1);
    window.wait(1);
    assert_eq!(window.view.progress.unwrap().label, "Stepping");
    window.send(TransportCommand::Cancel);
    assert_eq!(window.messages.last(), Some(&Message::Problem(Problem::Cancelled)));
    window.engine.send(step_for_ever());
    assert_eq!(window.close().status(), Status::Paused);
}

#[test]
fn the_thread_plays_a_flood_of_lines_whole_and_in_order() {
    let mut engine = Engine::new(Store::in_memory());
    engine.launch(echo(), "test".into(), false);
    let worker = Worker::start(engine);
    (3..3000).for_each(|number| worker.send(LinesCommand::Text(number.to_string())));
    worker.send(lines(&["/quit"]));
    let has_quit = |_| {
        std::thread::sleep(Duration::from_millis(2));
        worker.take_updates().iter().any(|update| matches!(update, Update::Message(Message::Quit)))
    };
    // The limit only keeps a failure from hanging.
    assert!((0..30_000).any(has_quit));
    let all = serde_json::json!((3..3000).collect::<Vec<_>>()).to_string();
    assert_eq!(outputs(&worker.close().0.unwrap()), all);
}

#[test]
fn a_typed_line_does_not_overtake_those_that_wait() {
    let mut window = Window::open(echo());
    for command in [
        Command::Transport(TransportCommand::Hold(true)),
        lines(&["5", "6"]),
        Command::Lines(LinesCommand::Text("7".into())),
        Command::Transport(TransportCommand::Hold(false)),
    ] {
        window.send(command);
    }
    assert_eq!(outputs(&window.close()), "[5,6,7]");
}

#[test]
fn a_quick_save_leaves_a_script_running() {
    let mut window = Window::open(echo());
    for command in [
        Command::Transport(TransportCommand::Hold(true)),
        lines(&["5", "6"]),
        Command::File(FileCommand::Save(None)),
        Command::Transport(TransportCommand::Hold(false)),
    ] {
        window.send(command);
    }
    assert_eq!(outputs(&window.close()), "[5,6]");
}

#[test]
fn lines_that_wait_through_a_pause_are_played_a_turn_at_a_time() {
    let route = ["north", "south", "north"];
    let mut straight = bundled("lighthouse");
    straight.play_through(false, &route, u64::MAX);
    let mut session = bundled("lighthouse");
    session.handle(lines(&route), Origin::Script);
    session.command(TransportCommand::Pause);
    let mut window = Window::open(session);
    assert_eq!(window.view.steps, 0);
    window.send(TransportCommand::Resume);
    window.wait(2000);
    assert!(window.close().device() == straight.device());
}

#[test]
fn commands_sent_just_before_closing_reach_the_autosave() {
    let mut window = Window::open(bundled("amplifiers"));
    let steer = Command::from(Input::Steer(Some(Direction::Right)));
    (0..7).for_each(|_| window.engine.send(steer.clone()));
    let session = window.close();
    let program = session.game().program();
    let (_, save) = Saves::of(session.store(), program).current_game(None).0.unwrap();
    assert_eq!((save.log.len(), &save.current), (7, session.game().world()));
}

#[test]
fn ticks_come_at_the_speed_shown_or_one_at_a_time() {
    let mut window = Window::open(bundled("ant"));
    let (Speed::PerSecond(rate), before) = (window.view.speed, window.view.ticks) else {
        panic!("it is not paced");
    };
    window.wait(1000);
    assert!((window.view.ticks - before).abs_diff(rate.into()) <= 1 + u64::from(rate) / 50);
    window.send(TransportCommand::Pause);
    let before = window.view.ticks;
    (0..3).for_each(|_| window.send(TransportCommand::Tick));
    window.wait(1000);
    assert_eq!(window.view.ticks, before + 3);
}

#[test]
fn rewind_runs_back_to_the_first_tick_and_play_goes_on_from_there() {
    let mut window = Window::open(bundled("ant"));
    window.wait(500);
    window.send(TransportCommand::Rewind(true));
    window.wait(1000);
    assert!(window.view.span.position == 1 && window.view.span.length > 2);
    window.send(TransportCommand::Rewind(false));
    window.wait(200);
    let View { aided, span, .. } = window.view;
    assert!(aided && span.position > 1 && span.position == span.length);
}

#[test]
fn a_long_stretch_with_no_turns_in_it_stays_on_disk_when_play_goes_on_before_it() {
    let mut window = Window::open(bundled("bricks"));
    window.send(Input::Autopilot(true));
    while window.view.ticks < 300 {
        window.wait(500);
    }
    window.send(TransportCommand::Pause);
    let furthest = window.view.ticks;
    window.send(TransportCommand::Seek(100));
    window.wait(500);
    window.send(TransportCommand::Resume);
    window.wait(500);
    let said = format!("{:?}", window.messages);
    assert!(said.contains("What lay ahead"), "{said}");
    let session = window.close();
    let slots = crate::runtime::Saves::of(session.store(), session.game().program()).list();
    let ticks = |path| session.store().files.read_save(path).unwrap().current.now.ticks;
    assert_eq!(slots.iter().map(|slot| ticks(&slot.path)).max(), Some(furthest));
}

#[test]
fn a_panic_becomes_a_fault_that_can_be_undone() {
    let mut window = Window::open(echo());
    window.enter(&["5", "6"]);
    window.send(Command::Panic);
    assert!(window.view.panic.as_ref().is_some_and(|cause| cause.ends_with("as asked")));
    let Status::Fault(cause) = &window.view.status else { panic!("it did not fault") };
    assert!(cause.contains("a bug in Intcade") && cause.ends_with("as asked"), "{cause}");
    window.enter(&["/undo"]);
    assert_eq!(outputs(&window.close()), "[5]");
}

#[test]
fn an_autosave_that_cannot_be_written_is_reported_and_tried_again() {
    let folder = tempfile::tempdir().unwrap();
    let home = folder.path().join("home");
    std::fs::write(&home, "a file is in the way").unwrap();
    let store = Store::at(home.clone());
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5"]);
    let has_complained = |_| {
        std::thread::sleep(Duration::from_millis(2));
        window.wait(1000);
        store.write_failure().is_some()
    };
    assert!((0..30_000).any(has_complained));
    std::fs::remove_file(&home).unwrap();
    window.close();
    assert_eq!(outputs(&Window::open(echo_in(&Store::at(home))).close()), "[5]");
}

#[test]
fn the_launched_game_is_the_one_handed_back_whatever_was_opened_later() {
    let mut window = Window::open(echo());
    window.enter(&["5"]);
    window.open_target("factorial", false);
    assert_eq!(window.view.program.name(), "factorial");
    assert_eq!(outputs(&window.close()), "[5]");
}

#[test]
fn a_won_stage_with_more_to_do_is_continued_and_a_lost_game_is_not() {
    let is_continued = |name: &str, play: fn(&mut Window)| {
        let session = bundled(name);
        let (store, kind) = (session.store().clone(), session.device().kind());
        let mut window = Window::open(session);
        play(&mut window);
        window.wait(60_000);
        assert!(window.view.status.has_ended(), "{name}");
        Window::open(session_in(&store, window.close().game().program(), kind))
            .continuation
            .is_some()
    };
    assert!(!is_continued("bricks", |window| {
        window.send(TransportCommand::Pace(Pacing::Original));
        for _ in 0..40 {
            window.send(Input::Steer(Some(Direction::Left)));
            window.wait(3000);
        }
    }));
    assert!(is_continued("springdroid", |window| {
        window.enter(&["NOT A J", "NOT B T", "OR T J", "NOT C T", "OR T J", "AND D J", "WALK"]);
    }));
}

#[test]
fn a_game_that_was_left_at_its_first_instruction_is_continued_with_what_lies_ahead() {
    let store = Store::in_memory();
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5", "6", "/back 9999"]);
    window.close();
    let mut window = Window::open(echo_in(&store));
    window.enter(&["/redo", "/redo", "/redo"]);
    assert_eq!(outputs(&window.close()), "[5,6]");
}

#[test]
fn saving_an_open_source_file_restarts_it_only_if_its_words_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("echo.ints");
    let write = |tail: &str| {
        std::fs::write(&path, format!("top: IN n\nOUT n\nJZ #0, #top\nn: DATA 0\n{tail}")).unwrap();
    };
    write("");
    let mut window = Window::open(echo_in(&Store::at(folder.path().join("home"))));
    window.open_target(path.clone(), false);
    window.enter(&["5", "6"]);
    for (tail, turns) in [("; a remark", 2), ("DATA 1", 0)] {
        write(tail);
        window.wait(1000);
        assert_eq!(window.view.span.length, turns, "{tail}");
    }
    window.enter(&["/undo"]);
    assert_eq!(window.view.span.length, 2);
    window.close();
}

#[test]
fn a_panic_while_another_file_is_opened_leaves_the_game_whole() {
    let mut window = Window::open(echo());
    window.enter(&["5"]);
    window
        .engine
        .send(EngineCommand::Open { target: "panic.txt".into(), start: StartFrom::CurrentGame });
    window.enter(&["6"]);
    assert_eq!(outputs(&window.close()), "[5,6]");
}

#[test]
fn the_debugger_catches_up_while_the_player_gets_ready() {
    let mut window = Window::open(bundled("bricks"));
    window.send(DebugCommand::Show(Default::default()));
    window.send(Input::Steer(Some(Direction::Down)));
    window.enter(&["/step 5", "/continue"]);
    window.wait(300);
    let shown = window.view.inspection.as_ref().unwrap().pc;
    assert_eq!(shown, window.close().game().world().rack.machine().pc());
}

#[test]
fn a_branch_opens_though_it_is_over_and_one_that_is_gone_gives_the_current_game() {
    let mut window = Window::open(bundled("factorial"));
    window.send(lines(&["5"]));
    window.engine.flush();
    let branch = window.engine.branch().unwrap();
    for (branch, status) in [(branch, Status::Halted), (branch + 1, Status::Waiting)] {
        let start = StartFrom::Branch(branch);
        window.engine.send(EngineCommand::Open { target: "factorial".into(), start });
        window.wait(200);
        assert_eq!(window.view.status, status);
    }
}
