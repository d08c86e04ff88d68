//! An adventure's screen, and what the mouse does there.

use super::{Player, text};
use crate::device::adventure::Adventure;
use crate::device::guide::HintSubject;
use crate::runtime::{AidCommand, Command, LinesCommand, Status};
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

    fn click_step(&mut self, is_wanted: impl Fn(&[String]) -> bool) {
        let button = self.target(|action| {
            matches!(action, Action::Game(GameAction::Send(Command::Lines(LinesCommand::Queue(lines)))) if is_wanted(lines))
        });
        let at = button.expect("the hint has no such step").centre();
        self.drag(at, at);
        self.until_idle();
    }

    /// Waits until the queued lines have been played.
    fn until_idle(&mut self) {
        self.until_current();
        (0..30).for_each(|_| self.frame());
    }

    /// Clicks a thing in the text, and returns the labels in its menu.
    fn open_menu_of(&mut self, thing: &str) -> Vec<String> {
        self.click_on(|click| matches!(click, Click::Offer(offer) if offer.title == thing));
        let (_, offer) = self.app.play.as_ref().unwrap().viewer().offer.clone().unwrap();
        offer.choices.iter().map(|(label, _)| label.clone()).collect()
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

#[test]
fn a_thing_in_the_prose_is_a_link_with_the_verbs_that_have_been_shown() {
    let mut player = Player::in_the_lighthouse(1280, 1400);
    player.type_text("n, n, n, w\n");
    player.until_text("twelfth is laid");
    player.until_idle();
    assert!(
        player.hotspot(|it| matches!(it, Click::Offer(offer) if offer.title == "sea")).is_none()
    );
    assert_eq!(player.open_menu_of("jigsaw"), ["Look", "Use"]);
    player.click_on(|click| *click == Click::Line("look jigsaw".into()));
    player.until_text("Nine thousand pieces");
    player.type_text("take all\n");
    player.until_idle();
    assert_eq!(player.open_menu_of("cosy"), ["Look", "Use", "Drop"]);
    player.type_text("x teapot\n");
    player.until_idle();
    assert_eq!(player.open_menu_of("cosy"), ["Look", "Use", "Fill", "Pour", "Empty", "Drop"]);
}

#[test]
fn a_solutions_steps_are_ticked_off_and_a_click_plays_the_next_or_all() {
    let again = Action::from(AidCommand::Hint(HintSubject::Puzzle));
    let mut player = Player::in_the_lighthouse(800, 500);
    player.type_text("/hint\n/hint\n/hint\nn\nlook\nwalk north\n");
    player.until_idle();
    player.click_step(|lines| lines == ["north"]);
    player.type_text("e\n");
    player.until_idle();
    assert!(player.place_of(&again).is_some(), "a player who strays is offered new steps");
    player.type_text("undo\n");
    player.until_idle();
    player.click_step(|lines| lines[0].starts_with("west") && lines[0].ends_with("use kettle"));
    player.until_text("tongue of paper");
    assert!(player.place_of(&GameAction::CloseHint.into()).is_none());
}

#[test]
fn the_longest_hint_leaves_most_of_a_small_window_to_the_text() {
    let mut player =
        Player::with_file("ship.syns", include_str!("../../../tests/programs/ship.syns"));
    player.app.shell.surface = Surface::new(800, 500, 1.0);
    let mut height = |line: &str| {
        player.type_text(line);
        player.until_idle();
        player.app.draw();
        player.app.play.as_ref().unwrap().viewer().reader.area.h
    };
    let whole = height("");
    assert!(height("/hint\n/hint\n") > 0.6 * whole);
}

#[test]
fn a_win_has_an_end_screen_that_gives_way_to_the_map_and_enter_undoes_nothing() {
    let is_code = |click: &Click| matches!(click, Click::Copy(text) if text == "wFDpcYxA7mmG");
    let is_room = |click: &Click| matches!(click, Click::Command(Command::Aid(AidCommand::Go(_))));
    let mut player = Player::in_the_lighthouse(1280, 800);
    player.app.handle(Event::Pasted(include_str!("../../../tests/scripts/lighthouse.txt").into()));
    until!(player, |view| view.status == Status::Halted);
    assert!(player.place_of(&GameAction::GoBack.into()).is_none());
    assert!(player.hotspot(is_code).is_some() && player.hotspot(is_room).is_none());
    let targets = player.app.targets.top_down().map(|(_, action)| action);
    let lists_code =
        |it: &&Action| matches!(it, Action::Game(GameAction::PressScene(Some(it))) if is_code(it));
    assert_eq!(targets.filter(lists_code).count(), 1);
    player.press(Key::F(3));
    assert!(player.hotspot(is_room).is_some());
    player.press(Key::F(3));
    assert!(player.hotspot(is_room).is_none());
}

#[test]
fn a_carried_items_description_follows_its_state() {
    let mut player = Player::in_the_lighthouse(1280, 800);
    let mut after = |line| {
        player.type_text(line);
        player.until_idle();
        Adventure::of(&player.view().device).unwrap().item_descriptions["torch"].clone()
    };
    assert!(after("take torch, x torch\n").contains("It is off"));
    assert!(after("use torch\n").contains("It is on"));
}

#[test]
fn a_map_that_was_dragged_away_comes_back_when_the_player_walks_on() {
    let mut player = Player::in_the_lighthouse(1280, 800);
    let is_fitted = |player: &mut Player| {
        player.until_idle();
        player.hotspot(|_| true).expect("a frame is drawn");
        player.app.play.as_ref().unwrap().viewer().viewport.is_fitted()
    };
    assert!(is_fitted(&mut player));
    let area = player.app.play.as_ref().unwrap().viewer().viewport.area;
    player.drag(area.corner() + point(5.0, 5.0), point(area.right(), area.bottom()));
    assert!(!is_fitted(&mut player));
    player.type_text("n\n");
    assert!(is_fitted(&mut player));
}

#[test]
fn a_problem_goes_with_the_next_line() {
    let mut player = Player::in_the_lighthouse(1280, 800);
    player.type_text("/go moon\n");
    player.until_toast("moon");
    player.type_text("n\n");
    assert_eq!(player.app.shell.toasts.text(), "");
}
