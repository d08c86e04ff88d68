//! An adventure's screen, and what the mouse does there.

use super::{Player, text};
use crate::device::guide::HintSubject;
use crate::runtime::{AidCommand, Status};
use crate::scene::Click;
use crate::scene::paint::{Face, point};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Event, Key};
use crate::window::shell::Request;
use crate::window::surface::Surface;

impl Player {
    fn in_the_lighthouse(width: u32, height: u32) -> Self {
        let mut player = Self::playing("lighthouse");
        player.app.shell.surface = Surface::new(width, height, 1.0);
        player
    }

    fn columns_of_text(&mut self) -> f32 {
        let canvas = self.app.draw();
        let viewer = self.app.play.as_ref().unwrap().viewer();
        viewer.reader.line_width / canvas.column_width(Face::Book, viewer.text_size)
    }
}

#[test]
fn the_text_has_70_to_90_columns_in_any_usual_window() {
    let mut player = Player::playing("lighthouse");
    for (width, height) in [(800, 500), (1000, 700), (1280, 800), (1920, 1080), (3440, 1440)] {
        player.app.shell.surface = Surface::new(width, height, 1.0);
        let columns = player.columns_of_text().round();
        assert!((70.0..=90.0).contains(&columns), "{columns} at {width}");
    }
}

#[test]
fn the_divider_drags_is_remembered_and_a_click_puts_it_back() {
    let is_divider = |click: &Click| matches!(click, Click::Divider(_));
    let mut player = Player::in_the_lighthouse(1280, 800);
    let start = player.hotspot(is_divider).unwrap().centre();
    player.drag(start, start - point(200.0, 0.0));

    let mut player = player.reopen();
    player.open("lighthouse");
    player.app.shell.surface = Surface::new(1280, 800, 1.0);
    assert!((player.hotspot(is_divider).unwrap().centre().x - (start.x - 200.0)).abs() < 5.0);
    player.click_on(is_divider);
    assert_eq!(player.hotspot(is_divider).unwrap().centre(), start);
}

#[test]
fn the_history_is_there_after_reopening() {
    let mut player = Player::playing("lighthouse");
    player.type_text("x torch\n");
    player.until_text("look torch\n");
    let mut player = player.reopen();
    player.open("lighthouse");
    [Key::Up, Key::Enter].into_iter().for_each(|key| player.press(key));
    until!(player, |view| text(view).matches("look torch\n").count() == 2);
}

#[test]
fn a_click_on_a_carried_item_opens_its_context_menu() {
    let is_torch = |click: &Click| matches!(click, Click::Offer(offer) if offer.title == "torch");
    let is_drop = |click: &Click| *click == Click::Line("drop torch".into());
    let mut player = Player::in_the_lighthouse(1280, 800);
    player.type_text("take all\n");
    player.until_text("take torch\n");
    player.click_on(is_torch);
    player.press(Key::Escape);
    assert!(player.hotspot(is_drop).is_none() && player.app.overlays.is_empty());
    player.click_on(is_torch);
    player.click_on(is_drop);
    player.until_text("drop torch\n");
}

#[test]
fn a_double_click_on_an_exit_takes_it_once() {
    let mut player = Player::in_the_lighthouse(1280, 800);
    let at = player.hotspot(|click| *click == Click::Line("north".into())).unwrap().centre();
    player.click_at(at);
    player.click_at(at);
    player.until_text("Landing Stage ==");
    player.until_current();
    assert_eq!(player.view().span.position, 1);
}

#[test]
fn a_press_on_the_transcripts_bar_jumps_there_and_a_drag_follows() {
    let is_more = |click: &Click| matches!(click, Click::NextPage);
    let mut player = Player::in_the_lighthouse(800, 500);
    player.type_text("look\nlook\ninv\n");
    player.until_text("inv\n");
    assert!(player.hotspot(is_more).is_none());
    let bar = player.target(|action| matches!(action, Action::DragScrollBar(_))).unwrap();
    player.app.handle(Event::Press(bar.corner() + point(4.0, 1.0)));
    assert!(player.hotspot(is_more).is_some());
    player.app.handle(Event::Move(point(0.0, 5000.0)));
    assert!(player.hotspot(is_more).is_none());
}

#[test]
fn a_hint_stays_open_during_play() {
    let close = Action::from(GameAction::CloseHint);
    let mut player = Player::playing("lighthouse");
    player.app.act(AidCommand::Hint(HintSubject::Puzzle).into());
    player.until_current();
    player.type_text("n\n");
    player.until_text("Landing Stage ==");
    assert!(player.place_of(&close).is_some());
    player.press(Key::Escape);
    assert!(player.place_of(&close).is_none());
}

#[test]
fn a_hint_closes_when_the_game_ends() {
    let close = Action::from(GameAction::CloseHint);
    let mut player = Player::playing("lighthouse");
    player.app.act(AidCommand::Hint(HintSubject::Puzzle).into());
    player.until_current();
    player.type_text("n\nn\nn\ne\ne\ne\n");
    until!(player, |view| view.status == Status::Halted);
    player.type_text("undo\n");
    until!(player, |view| view.status == Status::Waiting);
    assert!(player.place_of(&close).is_none());
}

#[test]
fn typing_undo_takes_back_a_death() {
    let mut player = Player::playing("lighthouse");
    player.type_text("n\nn\nn\ne\ne\ne\n");
    until!(player, |view| view.status == Status::Halted);
    player.type_text("undo\n");
    until!(player, |view| view.status == Status::Waiting);
}

#[test]
fn a_middle_click_asks_for_the_selection_only_where_there_is_typing() {
    for (program, pastes) in [("lighthouse", true), ("bricks", false)] {
        let mut player = Player::playing(program);
        player.app.handle(Event::MiddleClick);
        assert_eq!(player.app.shell.requests.contains(&Request::PasteSelection), pastes);
    }
}

#[test]
fn the_more_button_pages_to_the_end_of_the_text() {
    let mut player = Player::in_the_lighthouse(800, 500);
    let is_more = |click: &Click| matches!(click, Click::NextPage);
    player.click_on(is_more);
    let is_at_end = (0..5).any(|_| {
        let tag = player.hotspot(is_more);
        tag.inspect(|tag| player.click_at(tag.centre())).is_none()
    });
    assert!(is_at_end);
}
