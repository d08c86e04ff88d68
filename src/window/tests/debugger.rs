//! The debugger's panel, by keyboard and by mouse.

use super::Player;
use crate::runtime::Status;
use crate::runtime::debug::DebugCommand;
use crate::runtime::debug::{CodeLine, Inspection, Place};
use crate::vm::Int;
use crate::window::debugger_action::DebuggerAction;
use crate::window::event::{Chord, Key};

const SCALER: &str = "
    IN n
    ADD n, #1, n
    MUL n, factor, n
    OUT n
    HALT
    n: DATA 0
    factor: DATA 2";

impl Player {
    pub(super) fn debugging() -> Self {
        let mut player = Self::with_file("scaler.ints", SCALER);
        player.press(Key::F(4));
        until_inspection!(player, |inspection| !inspection.code.is_empty()
            && !inspection.cells.is_empty());
        player
    }
}

fn cell(inspection: &Inspection, address: u64) -> Option<&Int> {
    inspection.cells.iter().find(|cell| cell.place == Place::Cell(address)).map(|cell| &cell.value)
}

#[test]
fn a_click_in_the_margin_stops_the_program_and_steps_go_both_ways() {
    let mut player = Player::debugging();
    player.click(DebugCommand::ToggleBreakpoint(6));
    player.down(Chord::ctrl('d'));
    player.type_text("5\n");
    until_inspection!(player, |inspection| inspection.pc == 6);
    assert_eq!(player.view().status, Status::Paused);
    player.down(Chord::ctrl('n'));
    until_inspection!(player, |inspection| inspection.pc == 10);
    player.click(DebuggerAction::ShowCode(Some(10)));
    player.type_text("bb");
    until_inspection!(player, |inspection| inspection.pc == 2);
}

#[test]
fn a_cell_is_reached_by_its_label_and_edited_with_keys_alone() {
    let mut player = Player::debugging();
    player.type_text("\t\tgfactor\n");
    until_inspection!(player, |inspection| inspection.located.0 == 14);
    player.type_text("\n100\n");
    until_inspection!(player, |inspection| cell(inspection, 14) == Some(&Int::from(100)));
    player.press(Key::Escape);
    player.type_text("3\n");
    player.until_text("400");
}

#[test]
fn an_invalid_address_is_refused_and_can_be_corrected() {
    let mut player = Player::debugging();
    player.type_text("\t\tg9000000x\n");
    player.until_toast("`9000000x` is not a number");
    player.press(Key::Backspace);
    player.type_text("\n");
    until_inspection!(player, |inspection| cell(inspection, 9_000_000).is_some());
}

#[test]
fn opening_it_pauses_a_game_that_is_steered_and_closing_it_ends_the_inspection() {
    let mut player = Player::playing("bricks");
    player.press(Key::Left);
    until!(player, |view| view.status == Status::Running);
    player.press(Key::F(4));
    until!(player, |view| view.paused && view.inspection.is_some());
    player.press(Key::F(4));
    until!(player, |view| view.inspection.is_none());
}

#[test]
fn a_click_follows_a_call_which_can_be_named_and_there_is_a_way_back() {
    let filler = "0,".repeat(500);
    let mut player = Player::with_file("far.txt", &format!("3,6,1105,1,507,99,0,{filler}104,1,99"));
    player.press(Key::F(4));
    until_inspection!(player, |inspection| !inspection.code.is_empty());
    player.click(DebuggerAction::GoTo(507));
    until_inspection!(player, |inspection| inspection.anchor == 507);
    player.type_text(":goal\n");
    player.press(Key::Left);
    until_inspection!(player, |inspection| {
        inspection.code.iter().filter_map(CodeLine::row).any(|row| row.operands == "#1, #goal")
    });
}
