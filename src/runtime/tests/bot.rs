//! A bot in the window: the controls, handing over, and what is kept of its games.

use super::*;
use crate::device::Speed;
use crate::device::grid::Direction;
use crate::runtime::storage::{Scores, SolvedLevels};
use crate::runtime::{AidCommand, BotReply, BotState, FakeBot, Saves, slash};

fn watching(mut session: Session, bot: &FakeBot) -> Window {
    session.attach_bot(Box::new(bot.clone()));
    Window::launch(session, false)
}

fn always(line: &str) -> FakeBot {
    FakeBot::new(&[], BotReply::Line(line.into()))
}

fn state(window: &Window) -> BotState {
    window.view.bot.as_ref().unwrap().state.clone()
}

fn answers(window: &Window) -> u64 {
    window.view.bot.as_ref().unwrap().answers
}

/// A bot that walks to and fro in the maze for ever.
fn in_the_maze() -> (Window, FakeBot) {
    let bot = FakeBot::new(&["1", "2", "3", "4"].repeat(1000), BotReply::NotYet);
    let mut window = watching(bundled("maze"), &bot);
    window.wait(200);
    (window, bot)
}

#[test]
fn it_hears_each_value_and_one_question_for_each_wait() {
    let bot = FakeBot::new(&["7", "8 -9"], BotReply::NotYet);
    let mut window = watching(echo(), &bot);
    window.wait(100);
    assert_eq!(bot.record().heard, "?\n7\n?\n8\n-9\n?\n");
    assert_eq!(window.view.status, Status::Running);
}

#[test]
fn it_plays_at_the_autopilots_speed_and_obeys_pause_and_one_tick() {
    let (mut window, _) = in_the_maze();
    assert_eq!(window.view.speed, Speed::PerSecond(120));
    let before = answers(&window);
    window.wait(1000);
    assert!((110..=125).contains(&(answers(&window) - before)), "{}", answers(&window));
    window.send(TransportCommand::Pause);
    let (paused_at, ticks) = (answers(&window), window.view.ticks);
    window.wait(500);
    assert_eq!(answers(&window), paused_at);
    for count in 1..=3 {
        window.send(TransportCommand::Tick);
        assert_eq!((window.view.ticks, &window.view.status), (ticks + count, &Status::Paused));
    }
    assert_eq!(state(&window), BotState::Playing);
}

#[test]
fn the_debugger_steps_through_a_read_that_the_bot_answers() {
    let bot = always("7");
    let mut session = echo();
    session.pause_for_debugger();
    let mut window = watching(session, &bot);
    window.enter(&["/step 20"]);
    assert_eq!((window.view.steps, answers(&window)), (20, 3));
    assert_eq!(state(&window), BotState::Playing);
}

#[test]
fn going_back_or_touching_the_controls_hands_over() {
    let commands: [Command; 7] = [
        Input::Steer(Some(Direction::Up)).into(),
        LinesCommand::Text("n".into()).into(),
        AidCommand::ToggleAutopilot.into(),
        HistoryCommand::Undo(1).into(),
        TransportCommand::Seek(3).into(),
        TransportCommand::SecondChance.into(),
        slash::parse("/back 5").unwrap(),
    ];
    for command in commands {
        let (mut window, bot) = in_the_maze();
        window.send(command.clone());
        assert_eq!(state(&window), BotState::HandedOver, "{command:?}");
        assert!(!bot.record().is_running);
    }
}

#[test]
fn looking_on_does_not_hand_over() {
    let (mut window, _) = in_the_maze();
    window.send(Input::Steer(None));
    window.send(TransportCommand::Faster);
    window.enter(&["/regs", "/save", "/step 3", "/continue"]);
    assert_eq!(state(&window), BotState::Playing);
}

#[test]
fn a_restart_or_another_level_starts_it_afresh_and_closing_ends_it() {
    let (mut window, bot) = in_the_maze();
    window.send(Input::Steer(Some(Direction::Up)));
    for (starts, command) in [(2, HistoryCommand::Restart), (3, HistoryCommand::Level(2))] {
        window.send(command);
        window.wait(100);
        assert_eq!((bot.record().starts, state(&window)), (starts, BotState::Playing));
        assert!(bot.record().heard.starts_with("?\n") && window.view.is_by_bot);
    }
    let _kept_for_the_report = window.close();
    assert!(!bot.record().is_running);
}

#[test]
fn a_silent_bot_is_reported_once() {
    let mut window = watching(echo(), &FakeBot::new(&[], BotReply::NotYet));
    window.wait(1500);
    assert_eq!(state(&window), BotState::Playing);
    window.wait(9000);
    let notices = window.messages.iter().filter(|it| matches!(it, Message::Notice(_)));
    assert_eq!((state(&window), notices.count()), (BotState::Silent, 1));
}

#[test]
fn the_game_waits_for_a_bot_to_read_but_not_for_ever() {
    let bot = always("7");
    let mut window = watching(echo(), &bot);
    bot.record().backlog = 20 << 20;
    window.wait(50);
    let before = answers(&window);
    window.wait(1000);
    assert_eq!(answers(&window), before);
    window.wait(1500);
    assert!(answers(&window) > before && bot.record().is_input_closed);
}

#[test]
fn its_save_replays_with_no_bot() {
    let session = in_the_maze().0.close();
    let mut copy = reopened(&session);
    let steps = session.game().world().steps();
    play(&mut copy, &[&format!("/back {steps}"), &format!("/step {steps}")]);
    assert_eq!(copy.device(), session.device());
}

#[test]
fn its_games_never_replace_the_one_that_a_person_would_continue() {
    let store = Store::in_memory();
    let mut window = Window::open(echo_in(&store));
    window.enter(&["5"]);
    window.close();
    let mut window = watching(echo_in(&store), &FakeBot::new(&["7", "0"], BotReply::Ended));
    window.send(HistoryCommand::Restart);
    window.wait(100);
    assert_eq!(window.view.status, Status::Halted);
    let session = window.close();
    assert_eq!(Saves::of(&store, session.game().program()).list().len(), 1);
    assert_eq!(outputs(&Window::open(echo_in(&store)).close()), "[5]");
}

fn lose_bricks(window: &mut Window) {
    window.send(TransportCommand::SkipToEnd);
    window.wait(4000);
    assert_eq!(window.view.status, Status::Halted);
}

#[test]
fn its_score_stands_apart_and_is_compared_with_the_autopilots() {
    let mut window = watching(bundled("bricks"), &always("0"));
    lose_bricks(&mut window);
    let verdict = window.view.bot.clone().unwrap().verdict.unwrap();
    assert_eq!(verdict.matches("points in").count(), 2, "{verdict}");
    assert!(!window.view.scores[0].aided);
    let scores: Scores = window.close().store().read().unwrap();
    assert!(scores.programs.keys().all(|key| key.starts_with("bot:")), "{scores:?}");
}

#[test]
fn a_game_that_a_person_and_a_bot_have_shared_is_the_persons_with_aid() {
    let mut window = watching(bundled("bricks"), &FakeBot::new(&["0"; 5], BotReply::Ended));
    window.wait(500);
    window.send(Input::Numbers(vec![0.into(); 2000]));
    lose_bricks(&mut window);
    assert!(!window.view.is_by_bot && window.view.scores[0].aided);
}

#[test]
fn its_solution_earns_a_person_no_mark() {
    let mut solved = bundled("scaffold");
    solved.play_through(true, &[], u64::MAX);
    let crate::device::Device::Camera(camera) = solved.device() else { panic!("no camera") };
    let lines = camera.form.lines.each_ref().map(String::as_str);
    let mut window = watching(bundled("scaffold"), &FakeBot::new(&lines, BotReply::Ended));
    window.send(TransportCommand::SkipToEnd);
    window.wait(4000);
    assert!(!window.view.levels.as_ref().unwrap().marks[&1].aided);
    let session = window.close();
    let identity = crate::program::editions::identity(session.game().program());
    assert!(session.store().read::<SolvedLevels>().unwrap().of(&identity).is_empty());
    assert!(session.game().holds_autopilot_solution());
}

#[test]
fn a_person_who_takes_over_a_routine_cannot_change_the_lines_that_were_sent() {
    let mut window = watching(bundled("scaffold"), &FakeBot::new(&["A", "L"], BotReply::Ended));
    window.wait(1000);
    window.send(Input::Fill { line: Some(1), text: "R".into() });
    assert!(matches!(window.messages.last(), Some(Message::Problem(_))));
    window.enter(&["R", "R", "n"]);
    window.wait(1000);
    assert_eq!(window.view.status, Status::Halted);
}
