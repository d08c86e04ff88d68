//! The tables of bundled programs and of their source files.

use super::bundled::Bundled;

/// Every bundled program, in the launcher's order: games first.
pub(crate) const ALL: &[Bundled] = &[
    Bundled {
        name: "bricks",
        title: "Bricks",
        file: "bricks.ints",
        device: "arcade",
        about: "Five walls to knock down, and three balls to do it with.",
        controls: "Left and right move the paddle",
    },
    Bundled {
        name: "canyon",
        title: "Canyon",
        file: "canyon.ints",
        device: "arcade",
        about: "Fly up a narrowing canyon, from beacon to beacon, on little fuel.",
        controls: "Left and right steer the ship",
    },
    Bundled {
        name: "maze",
        title: "Maze",
        file: "maze.ints",
        device: "droid",
        about: "Find the oxygen in a maze that the program digs for itself.",
        controls: "Arrows move the droid",
    },
    Bundled {
        name: "scaffold",
        title: "Scaffold",
        file: "scaffold.ints",
        device: "camera",
        about: "Fit a robot's whole route into three short functions.",
        controls: "Type the routines, or F2 to solve",
    },
    Bundled {
        name: "springdroid",
        title: "Springdroid",
        file: "springdroid.ints",
        device: "spring",
        about: "Script a droid to jump the holes in the hull.",
        controls: "Type a script, or F2 to solve",
    },
    Bundled {
        name: "dragon",
        title: "Dragon Curve",
        file: "dragon.ints",
        device: "hull",
        about: "A robot paints a strip of paper, folded and opened out again.",
        controls: "Wheel zooms, drag pans",
    },
    Bundled {
        name: "ant",
        title: "Langton's Ant",
        file: "ant.ints",
        device: "hull",
        about: "Two rules, ten thousand moves of chaos, and then a road.",
        controls: "Wheel zooms, drag pans",
    },
    Bundled {
        name: "life",
        title: "Life",
        file: "life.ints",
        device: "camera",
        about: "Conway's Game of Life, filmed by the camera.",
        controls: "Space pauses, . steps",
    },
    Bundled {
        name: "banner",
        title: "Banner",
        file: "banner.ints",
        device: "hull",
        about: "The hull robot paints a word, and the panel reads it back.",
        controls: "Wheel zooms, drag pans",
    },
    Bundled {
        name: "beam",
        title: "Tractor Beam",
        file: "beam.ints",
        device: "beam",
        about: "Probe a beam for the nearest place where a ship fits.",
        controls: "F2 searches",
    },
    Bundled {
        name: "amplifiers",
        title: "Amplifiers",
        file: "amplifiers.ints",
        device: "amps",
        about: "Five amplifiers in a chain: which order is the loudest?",
        controls: "F2 tries every order",
    },
    Bundled {
        name: "network",
        title: "Network",
        file: "network.ints",
        device: "network",
        about: "Fifty computers find the square root of a number that none knows.",
        controls: "Space pauses, . steps",
    },
    Bundled {
        name: "factorial",
        title: "Factorial",
        file: "factorial.ints",
        device: "numbers",
        about: "Multiplies out n!, however many digits it takes.",
        controls: "Type a number, then Enter",
    },
    Bundled {
        name: "count",
        title: "Count",
        file: "count.ints",
        device: "numbers",
        about: "Counts to twenty: a first loop to step through.",
        controls: "F4 opens the debugger",
    },
    Bundled {
        name: "hello",
        title: "Hello",
        file: "hello.ints",
        device: "console",
        about: "Prints a greeting: the first program to read.",
        controls: "F4 opens the debugger",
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
    "lib/maths.ints",
    "lib/text.ints",
    "life.ints",
    "maze.ints",
    "network.ints",
    "scaffold.ints",
    "springdroid.ints",
];
