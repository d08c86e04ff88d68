//! Handles [`LinesCommand`], and turns the next queued line into a command.

use super::history::undone;
use crate::device::decimal::brief;
use crate::device::{Expansion, Input, end_of_input};
use crate::runtime::command::LinesCommand::{self, *};
use crate::runtime::command::{Command, HistoryCommand};
use crate::runtime::game::{Game, RunState};
use crate::runtime::job::{Effect, Handled};
use crate::runtime::lines::{LineQueue, Origin, escape};
use crate::runtime::message::{Message, Problem};
use crate::runtime::slash;

pub(in crate::runtime) fn handle(
    command: LinesCommand,
    origin: Origin,
    lines: &mut LineQueue,
    game: &Game,
    stays_paused: bool,
) -> Handled {
    match command {
        Text(text) if lines.is_empty() && !game.can_run() => return play(text, lines, game),
        Text(text) => {
            lines.push_text(text, origin);
            if stays_paused {
                return Ok(Effect::notice("That line waits until the program reads."));
            }
        }
        Queue(more) => lines.extend(more, origin),
        EndInput(_) if game.world().state != RunState::Waiting => {
            return Err("the program is not waiting for input".into());
        }
        EndInput(value) => {
            let value = value.unwrap_or_else(|| end_of_input(game.world().rack.machine()).into());
            let notice = format!("Gave the program {} as the end of its input.", brief(&value));
            return Ok(Effect::Apply(Input::Numbers(vec![value]), Some(notice)));
        }
        Help => return Ok(Effect::reply(slash::help())),
        Quit => {
            lines.clear();
            return Ok(Effect::Message(Message::Quit));
        }
    }
    Ok(Effect::Nothing)
}

/// Plays a line's first command, and queues any others ahead of all that waits.
pub(in crate::runtime) fn play(text: String, lines: &mut LineQueue, game: &Game) -> Handled {
    let Expansion { input, rest, notice } = game.expand(text)?;
    if let Some(rest) = rest {
        lines.put_first(vec![escape(rest)], Origin::Script);
    }
    Ok(Effect::Apply(input, notice))
}

pub(in crate::runtime) enum NextLine {
    Command(Result<Command, Problem>, Origin),
    Notice(String),
}

pub(in crate::runtime) fn take_next(
    lines: &mut LineQueue,
    game: &Game,
    is_paused: bool,
) -> Option<NextLine> {
    let has_stopped = match game.world().state {
        RunState::Waiting | RunState::Finished => false,
        RunState::Running => !is_paused,
        RunState::Halted | RunState::Fault(_) | RunState::Broken(_) => true,
    };
    if has_stopped || game.world().state == RunState::Running {
        lines.defer_text(|text| undo_count(text, game).is_some());
    }
    if has_stopped {
        let dropped = lines.drop_deferred(usize::MAX);
        if let count @ 1.. = dropped.iter().filter(|line| !line.trim().is_empty()).count() {
            let notice = format!("The program stopped with {count} more of the lines to play.");
            return Some(NextLine::Notice(notice));
        }
    } else if !game.can_run()
        && let Some(text) = lines.take_deferred()
    {
        return Some(as_input(text));
    }
    let (line, origin) = lines.take_next()?;
    Some(match slash::parse(&line).map(|command| resolve_undo_word(command, game)) {
        Ok(Command::Lines(Text(text))) => as_input(text),
        // A script counts deferred text as played, so its undo removes that text first.
        Ok(Command::History(HistoryCommand::Undo(count))) => {
            let dropped = lines.drop_deferred(usize::try_from(count).unwrap_or(usize::MAX)).len();
            match count - dropped as u64 {
                0 => NextLine::Notice(undone(dropped)),
                rest => NextLine::Command(Ok(HistoryCommand::Undo(rest).into()), origin),
            }
        }
        command => {
            if command.as_ref().is_ok_and(|command| command.properties().drops_lines) {
                lines.drop_deferred(usize::MAX);
            }
            NextLine::Command(command, origin)
        }
    })
}

/// A peripheral may take a plain word for `/undo`.
pub(in crate::runtime) fn resolve_undo_word(command: Command, game: &Game) -> Command {
    match &command {
        Command::Lines(Text(text)) if let Some(count) = undo_count(text, game) => {
            HistoryCommand::Undo(count).into()
        }
        _ => command,
    }
}

fn undo_count(text: &str, game: &Game) -> Option<u64> {
    game.world().device.typing_aid()?.undo_count(text)
}

/// A queued line does not unpause the game, so it counts as a script's.
fn as_input(text: String) -> NextLine {
    NextLine::Command(Ok(Input::Line(text).into()), Origin::Script)
}
