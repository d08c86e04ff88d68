//! The help text for each peripheral: its rules, its current task, and the button for the next
//! part.
//!
//! They are in one file to keep their wording consistent. A phrase that names a key needs a row in
//! [`touch_wording`](super::touch_wording).

use crate::device::adventure::Adventure;
use crate::device::arcade::cartridge::Cartridge;
use crate::device::grid::Cell;
use crate::device::guide::KnownGame;
use crate::device::numbers::dials::FIRST_PART;
use crate::device::numbers::puzzle_mode::PuzzleMode;
use crate::device::spring::script::Gait;
use crate::device::{Device, Input, amps, hull, spring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    /// The key under which the settings file records that the player has seen these rules.
    pub(crate) topic: &'static str,
    /// Each line is a paragraph.
    pub(crate) text: &'static str,
}

pub(crate) fn rules(device: &Device) -> Rules {
    let (topic, text) = match device {
        Device::Arcade(arcade) if matches!(arcade.cartridge(), Cartridge::Canyon(_)) => (
            "canyon",
            "← and →, the mouse or a finger steer the ship. Reach the end of the canyon before the \
             fuel runs out: a beacon refills some, and rocks and walls take it.\n\
             Hold ↑ to fly faster, for a better time.",
        ),
        Device::Arcade(arcade) if !arcade.is_brick_game() => (
            "joystick",
            "← and →, the mouse or a finger move the joystick. Hold ↑ to speed the game up.",
        ),
        Device::Arcade(_) => (
            "arcade",
            "Hold ← or → toward the marker, and the paddle stops on it. The mouse or a finger \
             moves it too.\n\
             A miss costs a ball, and you have less and less time to set off. Wins rank by time and \
             balls lost: hold ↑ to hurry, at your own risk.",
        ),
        Device::Amps(_) => (
            "amps",
            "A signal passes through five amplifiers, and what comes out is the thrust. Each has a \
             phase dial, and each phase is used once, so there are 120 orders. The target is the \
             thrust of the best one.\n\
             ← and → choose a dial, and ↑ and ↓ turn it. F feeds the last amplifier back into the \
             first. F2 tries every order.",
        ),
        Device::Beam(_) => (
            "beam",
            "A beam widens from the top left corner, and each probe tells whether it pulls at one \
             cell. A survey probes the nearest 50 by 50 by itself.\n\
             A ship of 100 by 100 cells has to lie wholly in the beam, as near to the corner as it \
             can. Drag it there, and nudge it with the arrows: what is outside the beam shows red. \
             F2 searches for you.",
        ),
        Device::Camera(camera) if camera.scaffold.is_some() => (
            "scaffold",
            "The robot has to pass over every piece of scaffold, and not fall off. Its functions, A, \
             B and C, are turns and distances: L,8 is left, then 8 forward. The main routine calls \
             them: A,B,A,C. A line holds 20 characters.\n\
             Type them, or click a stretch of scaffold to add it to the chosen function. Each \
             function colours the stretches that it fits. F2 writes a routine for you.",
        ),
        Device::Camera(_) => (
            "camera",
            "The program prints pictures in characters, and the camera shows them as a film.\n\
             Ctrl+P pauses, Ctrl+. goes one frame on, and holding ◀◀ rewinds.",
        ),
        Device::Console(console) => match console.adventure() {
            Some(adventure) if adventure.is_day_25() => (
                "ship",
                "Type north, south, east or west to move, and take or drop with an item's name. \
                 Some items are deadly, and Ctrl+Z takes back a turn.\n\
                 The floor beyond the checkpoint weighs you, and lets only one load of items \
                 through. F2 explores and weighs for you.",
            ),
            Some(_) => (
                "adventure",
                "Read, then click an underlined word, or type what to do: an exit's name, look, \
                 inv, or take and use with a thing's name. A line may hold several, with commas.\n\
                 F3 shows or hides a map that draws itself, and a click on a room walks there. \
                 /hint helps, and Ctrl+Z takes back a turn, even a fatal one.",
            ),
            None => (
                "console",
                "The program prints text here. When it waits, type a line and press Enter.\n\
                 F4 opens the debugger, and Restart, in the menu, runs the program again.",
            ),
        },
        Device::Droid(_) => (
            "droid",
            "An arrow key sends the droid along a corridor, as far as the next junction. A question \
             mark is a way that it has not tried, and a click on one sends it there.\n\
             Find the oxygen system, and leave no question mark. F2 explores for you.",
        ),
        Device::Hull(_) => (
            "hull",
            "The robot works alone. At each move it reads the colour underfoot, paints the panel \
             black or white, turns, and moves on. Blue panels have had no paint.\n\
             F8 speeds it up, and the wheel zooms. C starts it again on the other colour.",
        ),
        Device::Network(_) => (
            "network",
            "Fifty computers send each other packets of two numbers, x and y. They work alone.\n\
             The NAT, in the middle, keeps the last packet sent to it. Whenever all fifty are idle \
             it sends that packet to computer 0, to wake them. The network has settled when the NAT \
             sends the same y twice running. F8 speeds it up.",
        ),
        Device::Numbers(numbers) => match numbers.mode {
            PuzzleMode::Dials(_) => (
                "dials",
                "This program reads nothing. Two numbers from 0 to 99, the noun and the verb, go \
                 into cells 1 and 2, and it leaves a result in cell 0.\n\
                 Turn the dials, click the chart, or type a pair. The chart is blue where the \
                 result was too low, and amber where it was too high. F2 tries every pair.",
            ),
            PuzzleMode::Buttons(_) => (
                "buttons",
                "The program reads one number, which chooses a part, and the last number that it \
                 prints is that part's answer.\n\
                 Each button on the teletype runs it afresh with one part's number. F2 runs both.",
            ),
            PuzzleMode::None | PuzzleMode::Undecided => (
                "numbers",
                "The program reads and prints whole numbers of any size. When it waits, type one \
                 or several and press Enter.\n\
                 F4 opens the debugger, and Restart, in the menu, runs the program again.",
            ),
        },
        Device::Spring(_) => (
            "spring",
            "Before each step the droid runs your script, and if J ends up true it jumps four tiles. \
             Sensors A to D are true where there is hull 1 to 4 tiles ahead. T is a spare register.\n\
             NOT A J sets J if the next tile is a hole. AND D J keeps J only if there is hull to \
             land on, and OR works likewise. Get across with WALK, and to finish, with RUN, which \
             adds sensors E to I. F2 works a script out.",
        ),
    };
    Rules { topic, text }
}

/// The player's current task, if the peripheral's state is enough to tell.
pub(crate) fn task(device: &Device) -> Option<String> {
    Some(String::from(match device {
        Device::Amps(_) => "Find the order of the phases with the greatest thrust.",
        Device::Beam(_) => "Drag the ship to the nearest place where it fits in the beam.",
        Device::Camera(camera) if camera.scaffold.is_some() => {
            "Route the robot over all of the scaffold."
        }
        Device::Console(console) => return adventure_task(console.adventure()?),
        Device::Droid(droid) if droid.oxygen.is_none() => {
            "Find the oxygen system, and map the maze."
        }
        Device::Droid(_) => "Map the rest, to release the oxygen.",
        Device::Spring(_) => "Script the droid across the holes with WALK, and then with RUN.",
        _ => return None,
    }))
}

fn adventure_task(adventure: &Adventure) -> Option<String> {
    let game = KnownGame::of(adventure)?;
    let (all, found) = (game.codes(), adventure.good_codes().count().min(game.codes()));
    // The count is not broken across lines.
    let count = format!("{found}\u{a0}of\u{a0}{all}");
    Some(match game {
        KnownGame::Challenge => format!("Explore, and find the codes: {count}."),
        KnownGame::Lighthouse => format!("Get the Light burning. Tallies: {count}."),
        KnownGame::Ship => "Get past the checkpoint, for the password.".into(),
    })
}

/// The name of the game, as far as the peripheral can tell it.
pub(crate) fn title(device: &Device) -> &'static str {
    match Adventure::of(device) {
        Some(adventure) => KnownGame::of(adventure).map_or("A text adventure", KnownGame::title),
        None => device.kind().profile().title,
    }
}

/// The label and input of the button that starts the next part after a run has ended.
pub(crate) fn next_part(device: &Device, is_puzzle: bool) -> Option<(&'static str, Input)> {
    match device {
        Device::Amps(amps) if !amps.feedback && amps.has_reached_target() => {
            Some(("Close the loop", Input::Flip(amps::FEEDBACK.into())))
        }
        Device::Hull(hull) if is_puzzle && !hull.start_white => {
            Some(("Start on white", Input::Flip(hull::START_WHITE.into())))
        }
        Device::Hull(_) if is_puzzle => {
            Some(("Start on black", Input::Flip(hull::START_WHITE.into())))
        }
        Device::Spring(droid)
            if droid.stage == spring::SpringStage::Across && droid.gait == Gait::Walk =>
        {
            Some(("Now RUN", Input::Line(Gait::Run.word().into())))
        }
        Device::Numbers(numbers) => match &numbers.mode {
            PuzzleMode::Dials(dials) if dials.first_result.is_none() => {
                Some(("Try 12 and 2", Input::Point(FIRST_PART)))
            }
            PuzzleMode::Dials(dials) => {
                dials.hit.is_none().then_some(("Search", Input::Autopilot(true)))
            }
            PuzzleMode::Buttons(buttons) => buttons.next_part().map(|part| {
                (["Run part 1", "Run part 2"][part], Input::Point(Cell::new(part as i64, 0)))
            }),
            PuzzleMode::None | PuzzleMode::Undecided => None,
        },
        _ => None,
    }
}
