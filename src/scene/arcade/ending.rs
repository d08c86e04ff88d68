//! What the card at the end of a game says.

use super::{canyon, pace_option};
use crate::device::Pacing;
use crate::device::arcade::Arcade;
use crate::device::arcade::cartridge::Cartridge;
use crate::device::arcade::tally::MissCause;
use crate::device::decimal::brief;
use crate::device::win::minutes_and_seconds;
use crate::scene::{Ending, GameOption};

pub(super) fn of(game: &Arcade) -> Ending {
    let lost = game.has_known_goal() && !game.won();
    let has_balls_left = game.counts_balls() && game.tally.is_some_and(|tally| tally.balls > 0);
    let (title, cause) = match (game.cartridge(), game.tally.and_then(|tally| tally.miss)) {
        _ if !game.has_known_goal() => ("Game over", None),
        _ if !lost => ("You win", None),
        (Cartridge::Canyon(damage), _) => {
            ("Out of fuel", Some(canyon::cause_of_death(game, damage)))
        }
        (_, Some(miss)) if !has_balls_left => ("Out of balls", Some(describe_miss(miss))),
        _ => ("Game over", None),
    };
    let time = game.pacing.map(|pacing| {
        let time = game.win().map_or(minutes_and_seconds(game.seconds), |win| win.describe());
        let reason = if game.assist.pacing == pacing { "" } else { ", the easiest used" };
        format!("Time    {time}, at the {} pace{reason}", pacing.name())
    });
    let lines = [
        cause.map(|cause| format!("{cause}\n")),
        Some(format!("Score   {}", brief(&game.score()))),
        time,
        game.tally.map(|tally| format!("Streak  {}", tally.best_streak)),
    ];
    let detail = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
    let gentle = GameOption { label: "Practise on Gentle", ..pace_option(game, Pacing::Gentle) };
    let easier = (lost && !gentle.is_on).then_some(gentle);
    Ending { lost, is_card: true, easier, ..Ending::done(title, detail) }
}

pub(super) fn describe_miss(cause: MissCause) -> &'static str {
    match cause {
        MissCause::Late => "You set off too late.",
        MissCause::LateInAHurry => "You set off too late: hurrying leaves less time.",
        MissCause::StoppedShort => "You stopped short. Keep going until the paddle is there.",
        MissCause::WrongWay => "You went the wrong way first.",
        MissCause::LeftThePlace => "The paddle was in place, and you moved it away.",
        MissCause::Corner => "You were late, and the paddle's corner sent the ball out of reach.",
    }
}
