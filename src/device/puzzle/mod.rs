//! The twelve Intcode days of Advent of Code 2019: how each is recognised, and where its answers
//! are read.

mod answers;
mod signatures;
mod sniff;

pub(crate) use sniff::looks_like_an_input;

use super::numbers::puzzle_mode::MAX_PUZZLE_CELLS;
use super::{Device, DeviceKind, Options, Trial};
use crate::vm::{Int, Kind, Machine};

/// Several times the work that any day's program does before it first reads or halts.
const TRIAL_WORK: u64 = 500_000;

/// The answers to part 1 and part 2.
pub(crate) type Answers = [Option<String>; 2];

#[derive(Debug)]
pub(crate) struct Day {
    pub(crate) number: u8,
    pub(crate) title: &'static str,
    pub(crate) device: DeviceKind,
    /// The goal of each part.
    pub(crate) goals: &'static [&'static str],
    /// How many ticks of autopilot to run for the launcher's thumbnail, without revealing an
    /// answer.
    pub(crate) ticks_for_cover: u64,
    /// Whether a program is this day's. It is given the unstarted machine, and a trial run up to
    /// the first read.
    fits: fn(&Machine, &Trial) -> bool,
}

impl Day {
    /// Recognises a program by running copies of it, for a few hundredths of a second at most.
    pub(crate) fn of(boot: &Machine) -> Option<&'static Self> {
        if boot.kind() != Kind::Intcode || boot.extent() > MAX_PUZZLE_CELLS {
            return None;
        }
        let trial = Trial::from_start_within(boot, TRIAL_WORK);
        let has_protocol =
            |device: DeviceKind| device == DeviceKind::Numbers || device.recognises(&trial);
        DAYS.iter().find(|day| has_protocol(day.device) && (day.fits)(boot, &trial))
    }

    /// The words of this day's program, without those that the puzzle tells the player to change.
    pub(crate) fn fixed_words<'a>(&self, words: &'a [Int]) -> &'a [Int] {
        let changed = match self.number {
            2 => 3,
            13 | 17 => 1,
            _ => 0,
        };
        words.get(changed..).unwrap_or_default()
    }

    /// The settings of the runs that reach every answer, with the autopilot on where there is one.
    pub(crate) fn runs(&self) -> Vec<Options> {
        let second = match self.device {
            DeviceKind::Amps => Some(Options { feedback: true, ..Options::default() }),
            DeviceKind::Hull => Some(Options { start_white: true, ..Options::default() }),
            _ => None,
        };
        [Options::default()].into_iter().chain(second).collect()
    }

    /// The answers that the device holds now.
    pub(crate) fn answers(&self, device: &Device, has_halted: bool) -> Answers {
        if device.kind() == self.device { answers::of(device, has_halted) } else { [None, None] }
    }
}

/// Whether a program's first line is the Synacor Challenge's greeting.
pub(crate) fn is_synacor_challenge(boot: &Machine) -> bool {
    boot.kind() == Kind::Synacor && {
        let trial = Trial::from_start_within(boot, TRIAL_WORK);
        trial.text().lines().next().is_some_and(|line| line.contains("Synacor"))
    }
}

static DAYS: [Day; 12] = [
    Day {
        number: 2,
        title: "Noun and verb",
        device: DeviceKind::Numbers,
        goals: &[
            "Run it with noun 12 and verb 2, and read cell 0.",
            "Find the pair that gives 19690720. The answer is 100 × noun + verb.",
        ],
        ticks_for_cover: 700,
        fits: signatures::has_dials,
    },
    Day {
        number: 5,
        title: "Diagnostics",
        device: DeviceKind::Numbers,
        goals: &[
            "Run it with 1. The answer is the number after the zeros.",
            "Run it with 5. The answer is the one output.",
        ],
        ticks_for_cover: 4,
        fits: signatures::runs_diagnostics,
    },
    Day {
        number: 7,
        title: "Amplifiers",
        device: DeviceKind::Amps,
        goals: &[
            "Find the order of the phases with the greatest thrust.",
            "Close the feedback loop, and find the greatest thrust again.",
        ],
        ticks_for_cover: 15,
        fits: signatures::protocol_is_enough,
    },
    Day {
        number: 9,
        title: "Self-check",
        device: DeviceKind::Numbers,
        goals: &[
            "Run it with 1. The answer is the one output.",
            "Run it with 2. The answer is the one output.",
        ],
        ticks_for_cover: 0,
        fits: signatures::checks_the_machine,
    },
    Day {
        number: 11,
        title: "Hull robot",
        device: DeviceKind::Hull,
        goals: &[
            "Let the robot finish from a black start. How many panels get paint?",
            "Start it on white, and read the letters that it paints.",
        ],
        ticks_for_cover: 4000,
        fits: signatures::paints_briefly_from_white,
    },
    Day {
        number: 13,
        title: "Arcade",
        device: DeviceKind::Arcade,
        goals: &[
            "How many blocks are there? Play one game to its end.",
            "Break every block, for the final score.",
        ],
        ticks_for_cover: 200,
        fits: signatures::takes_a_coin,
    },
    Day {
        number: 15,
        title: "Repair droid",
        device: DeviceKind::Droid,
        goals: &[
            "Find the oxygen system. How many moves is it from the start?",
            "Map the whole maze. How long does the oxygen take to fill it?",
        ],
        ticks_for_cover: 400,
        fits: signatures::protocol_is_enough,
    },
    Day {
        number: 17,
        title: "Scaffold",
        device: DeviceKind::Camera,
        goals: &[
            "Each ◆ is a crossing: point at it for its column and row. Multiply the two, and add \
             the products. Or send the robot out, and it does the sum.",
            "Route the robot over all of the scaffold, for the dust that it collects.",
        ],
        ticks_for_cover: 2,
        fits: signatures::takes_a_coin,
    },
    Day {
        number: 19,
        title: "Tractor beam",
        device: DeviceKind::Beam,
        goals: &[
            "Let the survey count the lit cells of the nearest 50 by 50.",
            "Find the nearest place where the ship fits: 10000 × x + y.",
        ],
        ticks_for_cover: 150,
        fits: signatures::protocol_is_enough,
    },
    Day {
        number: 21,
        title: "Springdroid",
        device: DeviceKind::Spring,
        goals: &[
            "Write a script that gets the droid across with WALK.",
            "Get it across with RUN, which has more sensors and worse holes.",
        ],
        ticks_for_cover: 5,
        fits: signatures::protocol_is_enough,
    },
    Day {
        number: 23,
        title: "Network",
        device: DeviceKind::Network,
        goals: &[
            "Watch for the first packet that reaches the NAT, and its y.",
            "Watch until the NAT sends the same y twice running.",
        ],
        ticks_for_cover: 3,
        fits: signatures::protocol_is_enough,
    },
    Day {
        number: 25,
        title: "The ship",
        device: DeviceKind::Console,
        goals: &["Carry the right weight past the checkpoint, for the password."],
        ticks_for_cover: 120,
        fits: signatures::starts_aboard_the_ship,
    },
];
