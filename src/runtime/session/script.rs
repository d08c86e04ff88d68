//! What a line that has waited in the queue comes to, now that its turn has come.

use super::summary::Status;
use crate::device::Input;
use crate::runtime::command::Command;
use crate::runtime::game::{Game, State};
use crate::runtime::lines::{Lines, Origin};
use crate::runtime::message::Problem;
use crate::runtime::slash;

pub(super) enum Due {
    Command(Result<Command, Problem>, Origin),
    Notice(String),
    Nothing,
}

pub(super) fn take_due(lines: &mut Lines, game: &Game, is_paused: bool) -> Due {
    let has_stopped =
        !matches!(Status::of(game, is_paused), Status::Paused | Status::Waiting | Status::Finished);
    if has_stopped || game.world().state == State::Running {
        lines.overtake(|text| game.world().device.undo_count(text).is_some());
    }
    if has_stopped {
        match lines.drop_overtaken(usize::MAX).iter().filter(|line| !line.trim().is_empty()).count()
        {
            0 => {}
            skipped => {
                return Due::Notice(format!(
                    "The program stopped with {skipped} more of the lines to play."
                ));
            }
        }
    } else if !game.can_run()
        && let Some(text) = lines.take_overtaken()
    {
        return give(text);
    }
    let Some((line, origin)) = lines.take_next() else { return Due::Nothing };
    match slash::parse(&line).map(|command| heeding_undo(command, game)) {
        Ok(Command::Text(text)) => give(text),
        // To a script, text that a pause holds up has been played, so its undo is for that.
        Ok(Command::Undo(count))
            if let taken @ 1.. =
                lines.drop_overtaken(usize::try_from(count).unwrap_or(usize::MAX)).len() =>
        {
            match count - taken as u64 {
                0 => Due::Notice(undone(taken)),
                rest => Due::Command(Ok(Command::Undo(rest)), origin),
            }
        }
        command => {
            if command.as_ref().is_ok_and(Command::leaves_the_present) {
                lines.drop_overtaken(usize::MAX);
            }
            Due::Command(command, origin)
        }
    }
}

/// A peripheral may take a plain word for `/undo`.
pub(super) fn heeding_undo(command: Command, game: &Game) -> Command {
    match command {
        Command::Text(text) if let Some(count) = game.world().device.undo_count(&text) => {
            Command::Undo(count)
        }
        other => other,
    }
}

pub(super) fn undone(turns: usize) -> String {
    if turns == 1 { "Undone.".into() } else { format!("{turns} turns undone.") }
}

/// Whoever wrote the line, its turn coming is not the player playing on.
fn give(text: String) -> Due {
    Due::Command(Ok(Input::Line(text).into()), Origin::Script)
}
