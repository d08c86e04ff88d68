//! The input line, and the replies above it.

use super::{Player, text};
use crate::device::DeviceKind;
use crate::runtime::{FileCommand, HistoryCommand, Input, Status};
use crate::scene::paint::point;
use crate::scene::{self, Click, Controls};
use crate::window::action::{Action, GameAction};
use crate::window::event::{Chord, Event, Key};
use crate::window::surface::Surface;

#[test]
fn a_click_on_a_reply_closes_it_and_leaves_the_line_alone() {
    let mut player = Player::playing("maze");
    player.type_text("/help\n");
    player.until_current();
    player.type_text("/save x");
    player.click(GameAction::CloseReply);
    assert_eq!(player.place_of(&GameAction::CloseReply.into()), None);
    assert_eq!(player.typed(), "/save x");
}

#[test]
fn a_click_on_a_switch_leaves_the_line_alone() {
    let mut player = Player::playing("scaffold");
    player.type_text("A,B,A");
    player.click_on(|click| matches!(click, Click::Input(Input::Flip(_))));
    assert_eq!(player.typed(), "A,B,A");
}

#[test]
fn typing_pasting_history_and_undo_reach_the_program() {
    let mut player = Player::playing("lighthouse");
    player.type_text("take tor\t\n");
    player.until_text("take torch\n");
    player.app.handle(Event::Pasted("drop torch\ninv".into()));
    player.until_text("inv\n");
    player.press(Key::Up);
    player.press(Key::Enter);
    until!(player, |view| text(view).matches("take torch\n").count() == 2);
    (0..3).for_each(|_| player.down(Chord::ctrl('z')));
    until!(player, |view| !text(view).contains("drop torch"));
    assert!(text(player.view()).contains("take torch\n"));
}

#[test]
fn a_line_that_is_not_a_number_stays_in_the_editor() {
    let mut player = Player::playing("factorial");
    player.type_text("5x\n");
    player.until_toast("`5x` is not a whole number");
    player.press(Key::Backspace);
    player.press(Key::Enter);
    player.until_text("120");
}

#[test]
fn a_command_line_that_is_opened_again_completes_what_is_in_it_now() {
    let mut player = Player::playing("maze");
    player.type_text("/hel\t");
    player.press(Key::Escape);
    player.type_text("/\t");
    assert_eq!(player.typed(), crate::runtime::slash::completions("/")[0]);
}

#[test]
fn option_with_a_letter_types_only_where_it_is_no_shortcut() {
    let mut player = Player::playing("lighthouse");
    let toggles = player.app.shell.settings.toggles.clone();
    player.type_text("a");
    for (letter, character) in [('w', '∑'), ('l', '@')] {
        player.app.handle(Event::KeyOrText { chord: Chord::alt(letter), character, repeat: false });
    }
    player.type_text("b\n");
    player.until_text("a@b");
    assert_ne!(player.app.shell.settings.toggles, toggles);
}

#[test]
fn an_undo_that_is_refused_does_not_pause() {
    let mut player = Player::playing("factorial");
    player.down(Chord::ctrl('z'));
    player.until_toast("nothing to undo");
    player.app.act(FileCommand::Save(None).into());
    player.until_toast("Saved");
    assert_eq!(player.view().status, Status::Waiting);
}

#[test]
fn a_line_typed_ahead_is_not_validated_against_the_previous_prompt() {
    let mut player = Player::playing("scaffold");
    player.type_text("A\nL,8\n");
    until!(player, |view| {
        matches!(scene::of(&view.device).controls(), Controls::Type(prompt) if prompt.label == "Function B")
    });
}

#[test]
fn one_click_takes_the_other_peripheral_with_all_that_was_typed() {
    let mut player = Player::with_file("echo.ints", "top: IN c\nOUT c\nJZ #0 #top\nc: DATA 0");
    player.type_text("3,4\n5\n");
    until!(player, |view| text(view) == "3\n3\n4\n4\n5\n5\n");
    let button = player.place_of(&HistoryCommand::TakeOtherChoice.into()).unwrap();
    player.app.handle(Event::Press(button));
    until!(player, |view| text(view) == "3,4\n3,4\n5\n5\n" && view.doubt.is_none());
    player.type_text("/undo 2\n/undo\n");
    until!(player, |view| text(view) == "3\n3\n4\n4\n5\n5\n" && view.doubt.is_some());
}

#[test]
fn words_typed_as_the_first_line_switch_to_the_console() {
    let mut player = Player::with_file("echo.txt", "3,7,4,7,1105,1,0,0");
    player.type_text("hi\n");
    player.until_text("hi\nhi\n");
    player.type_text("ho\n");
    until!(player, |view| text(view) == "hi\nhi\nho\nho\n");
}

#[test]
fn the_bar_of_a_long_reply_takes_a_click_and_a_drag() {
    for is_debugging in [false, true] {
        let mut player = Player::playing("lighthouse");
        player.app.shell.surface = Surface::new(800, 500, 1.0);
        if is_debugging {
            player.press(Key::F(4));
            until_inspection!(player, |inspection| !inspection.code.is_empty());
        }
        player.type_text("/help\n");
        player.until_current();
        let above = |player: &mut Player| player.place_of(&Action::Key(Key::PageUp));
        let at_first = above(&mut player).unwrap();
        player.click(Action::Key(Key::PageDown));
        let later = above(&mut player).unwrap();
        assert!(later.y > at_first.y);

        // A click on the thumb must neither scroll nor close the reply.
        let thumb = later + (later - at_first) + point(0.0, 4.0);
        player.click_at(thumb);
        player.app.handle(Event::Move(point(thumb.x, 0.0)));
        assert_eq!(above(&mut player), Some(later));
        player.app.handle(Event::Press(thumb));
        player.app.handle(Event::Move(point(thumb.x, 0.0)));
        assert_eq!(above(&mut player), Some(at_first));
    }
}

#[test]
fn an_input_method_is_wanted_for_a_path_or_a_note_and_not_at_a_prompt() {
    let mut player = Player::playing("lighthouse");
    for (typed, is_wanted) in [("take ", false), ("torch\n/go ", false), ("1\n/note ", true)] {
        player.type_text(typed);
        assert_eq!(player.app.is_typing_free_text(), is_wanted, "{typed}");
    }
    player.app.act(Action::Menu);
    assert!(!player.app.is_typing_free_text());
    player.app.act(Action::Open);
    assert!(player.app.is_typing_free_text());
}

#[test]
fn one_click_runs_a_program_that_reads_numbers_and_prints_text() {
    let source = "top: IN n\nline: OUT #'H'\nOUT #'o'\nOUT #10\nADD n #-1 n\nJNZ n #line\n\
                  JZ #0 #top\nn: DATA 0";
    let mut player = Player::with_file("ho.ints", source);
    player.type_text("2\n");
    until!(player, |view| view.doubt.is_some() && view.ticks > 0 && view.status == Status::Waiting);
    player.click(HistoryCommand::TakeOtherChoice);
    until!(player, |view| text(view) == "2\nHo\nHo\n");
    player.type_text("1\n");
    until!(player, |view| text(view) == "2\nHo\nHo\n1\nHo\n" && view.status == Status::Waiting);
}

#[test]
fn a_key_ends_the_input_after_the_lines_typed_before_it() {
    let source = "next: IN c\nADD n #1 n\nJNZ c #next\nOUT n\nOUT #10\nHALT\nc: DATA 0\nn: DATA 47";
    let mut player = Player::with_file("count.ints", source);
    player.app.act(HistoryCommand::ChangeDevice(DeviceKind::Console).into());
    until!(player, |view| view.device.kind() == DeviceKind::Console
        && view.status == Status::Waiting);
    player.type_text("ab\nc");
    player.down(Chord::ctrl('g'));
    until!(player, |view| view.status == Status::Halted && text(view) == "ab\nc\n5\n");
}
