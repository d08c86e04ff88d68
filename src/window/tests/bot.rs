//! A bot's pane, and the keys that take over from it.

use super::golden::assert_screen;
use super::*;
use crate::runtime::{BotReply, BotState, FakeBot};
use crate::testing::bundled;
use crate::window::{Launch, Start};

fn watching(name: &str, bot: &FakeBot) -> Player {
    clock::reset();
    let mut session = bundled(name);
    session.attach_bot(Box::new(bot.clone()));
    let store = session.store().clone();
    let (start, target) = (Start::Now(session.into()), name.into());
    let launch = Launch { start, target, may_continue: false, debug: false, record: false };
    Player { app: App::new(Some(launch), store) }
}

fn state(view: &View) -> &BotState {
    &view.bot.as_ref().unwrap().state
}

#[test]
fn a_bot_that_has_crashed_shows_the_cause_and_its_last_lines() {
    let bot =
        FakeBot::new(&["1", "2", "3", "4"], BotReply::Failed("ended with exit code 1".into()));
    bot.record().errors = vec!["Traceback:".into(), "".into(), "  KeyError: (0, 1)".into()];
    let mut player = watching("maze", &bot);
    until!(player, |view| matches!(state(view), BotState::Failed(_)));
    assert_screen("bot", &mut player);
}

#[test]
fn it_plays_on_while_the_editor_has_the_focus_until_an_arrow_is_pressed() {
    let mut player = watching("bricks", &FakeBot::new(&[], BotReply::Line("0".into())));
    until!(player, |view| view.ticks > 2);
    player.app.handle(Event::FocusLost);
    until!(player, |view| view.ticks > 8 && *state(view) == BotState::Playing);
    player.press(Key::Left);
    until!(player, |view| *state(view) == BotState::HandedOver && view.ticks > 14);
}
