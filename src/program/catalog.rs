//! The tables of bundled programs and of their source files.

/// A program that comes with Intcade.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bundled {
    pub group: Group,
    /// What the command line calls it.
    pub name: &'static str,
    pub title: &'static str,
    /// Its source, as a path under `programs/`.
    pub file: &'static str,
    /// The name of its peripheral.
    pub device: &'static str,
    /// At most 70 characters.
    pub about: &'static str,
    /// At most 40 characters.
    pub controls: &'static str,
    pub demo: Demo,
}

/// The section of the launcher that lists a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Game,
    Puzzle,
    Watch,
    Example,
}

impl Group {
    pub(crate) fn has_goal(self) -> bool {
        matches!(self, Self::Game | Self::Puzzle)
    }
}

/// How to play a program to make its picture and its preview in the launcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Demo {
    /// The lines to type. If there are none, the autopilot plays.
    pub lines: &'static [&'static str],
    pub ticks: u64,
}

/// Every bundled program, in the launcher's order within each group.
pub(crate) const ALL: &[Bundled] = &[
    Bundled {
        group: Group::Game,
        name: "bricks",
        title: "Bricks",
        file: "bricks.ints",
        device: "arcade",
        about: "Five walls to knock down, and three balls to do it with.",
        controls: "Left and right, or the mouse, move",
        demo: Demo { lines: &[], ticks: 110 },
    },
    Bundled {
        group: Group::Game,
        name: "lighthouse",
        title: "Farthing Light",
        file: "lighthouse.syns",
        device: "console",
        about: "A text adventure: you are 31 years late. Get the Light burning again.",
        controls: "Type commands, Tab completes",
        demo: Demo { lines: &["north", "north", "east", "west", "west", "north"], ticks: 999 },
    },
    Bundled {
        group: Group::Game,
        name: "canyon",
        title: "Canyon",
        file: "canyon.ints",
        device: "arcade",
        about: "Fly up a canyon. Beacons give fuel, and rocks and walls drain it.",
        controls: "Left and right, or the mouse, steer",
        demo: Demo { lines: &[], ticks: 90 },
    },
    Bundled {
        group: Group::Game,
        name: "maze",
        title: "Maze",
        file: "maze.ints",
        device: "droid",
        about: "Find the oxygen and map the maze, in as few moves as you can.",
        controls: "Arrows move the droid",
        demo: Demo { lines: &[], ticks: 500 },
    },
    Bundled {
        group: Group::Puzzle,
        name: "springdroid",
        title: "Springdroid",
        file: "springdroid.ints",
        device: "spring",
        about: "Script a droid to jump the holes in the hull.",
        controls: "Type or click a script, or F2 to solve",
        demo: Demo { lines: &[], ticks: 60 },
    },
    Bundled {
        group: Group::Puzzle,
        name: "scaffold",
        title: "Scaffold",
        file: "scaffold.ints",
        device: "camera",
        about: "Fit a robot's whole route into three short functions.",
        controls: "Type the routines, or F2 to solve",
        demo: Demo { lines: &[], ticks: 40 },
    },
    Bundled {
        group: Group::Puzzle,
        name: "amplifiers",
        title: "Amplifiers",
        file: "amplifiers.ints",
        device: "amps",
        about: "Five amplifiers in a chain: which order gives the most thrust?",
        controls: "Arrows turn the dials, F2 searches",
        demo: Demo { lines: &[], ticks: 200 },
    },
    Bundled {
        group: Group::Puzzle,
        name: "beam",
        title: "Tractor Beam",
        file: "beam.ints",
        device: "beam",
        about: "Bring a ship to the nearest place where it fits in a beam.",
        controls: "Drag the ship, or F2 to search",
        demo: Demo { lines: &[], ticks: 2600 },
    },
    Bundled {
        group: Group::Watch,
        name: "dragon",
        title: "Dragon Curve",
        file: "dragon.ints",
        device: "hull",
        about: "A robot paints a strip of paper, folded and opened out again.",
        controls: "Wheel zooms, drag pans",
        demo: Demo { lines: &[], ticks: 100_000 },
    },
    Bundled {
        group: Group::Watch,
        name: "ant",
        title: "Langton's Ant",
        file: "ant.ints",
        device: "hull",
        about: "Two rules, ten thousand moves of chaos, and then a road.",
        controls: "Wheel zooms, drag pans",
        demo: Demo { lines: &[], ticks: 11_500 },
    },
    Bundled {
        group: Group::Watch,
        name: "life",
        title: "Life",
        file: "life.ints",
        device: "camera",
        about: "Conway's Game of Life, filmed by the camera.",
        controls: "Ctrl+P pauses, Ctrl+. steps",
        demo: Demo { lines: &[], ticks: 40 },
    },
    Bundled {
        group: Group::Watch,
        name: "banner",
        title: "Banner",
        file: "banner.ints",
        device: "hull",
        about: "The hull robot paints a word, and the panel reads it back.",
        controls: "Wheel zooms, drag pans",
        demo: Demo { lines: &[], ticks: 1000 },
    },
    Bundled {
        group: Group::Watch,
        name: "network",
        title: "Network",
        file: "network.ints",
        device: "network",
        about: "Fifty computers find the square root of a number that none knows.",
        controls: "Ctrl+P pauses, Ctrl+. steps",
        demo: Demo { lines: &[], ticks: 150 },
    },
    Bundled {
        group: Group::Example,
        name: "factorial",
        title: "Factorial",
        file: "factorial.ints",
        device: "numbers",
        about: "Multiplies out n!, however many digits it takes.",
        controls: "Type a number, then Enter",
        demo: Demo { lines: &["30"], ticks: 9 },
    },
    Bundled {
        group: Group::Example,
        name: "count",
        title: "Count",
        file: "count.ints",
        device: "numbers",
        about: "Counts to twenty: a first loop to step through.",
        controls: "F4 opens the debugger",
        demo: Demo { lines: &[], ticks: 99 },
    },
    Bundled {
        group: Group::Example,
        name: "hello",
        title: "Hello",
        file: "hello.ints",
        device: "console",
        about: "Prints a greeting: the first program to read.",
        controls: "F4 opens the debugger",
        demo: Demo { lines: &[], ticks: 9 },
    },
    Bundled {
        group: Group::Example,
        name: "selftest",
        title: "Self-test",
        file: "selftest.syns",
        device: "console",
        about: "Checks all 22 instructions of the Synacor machine.",
        controls: "Enter finishes it",
        demo: Demo { lines: &[], ticks: 99 },
    },
];

macro_rules! embed {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../programs/", $path)))),*]
    };
}

/// The path under `programs/` and the text of every program and included file.
pub(super) const FILES: &[(&str, &str)] = embed![
    "amplifiers.ints",
    "ant.ints",
    "banner.ints",
    "beam.ints",
    "bricks.ints",
    "canyon.ints",
    "count.ints",
    "dragon.ints",
    "factorial.ints",
    "hello.ints",
    "lib/arcade.ints",
    "lib/basics.ints",
    "lib/calls.ints",
    "lib/control.syns",
    "lib/maths.ints",
    "lib/print.syns",
    "lib/text.ints",
    "lib/words.syns",
    "life.ints",
    "lighthouse.syns",
    "lighthouse/engine.syns",
    "lighthouse/fixtures.syns",
    "lighthouse/items.syns",
    "lighthouse/prose.syns",
    "lighthouse/puzzles.syns",
    "lighthouse/rooms.syns",
    "lighthouse/story.syns",
    "lighthouse/verbs.syns",
    "maze.ints",
    "network.ints",
    "scaffold.ints",
    "selftest.syns",
    "springdroid.ints",
];
