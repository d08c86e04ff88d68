//! Hints for Farthing Light.

use super::puzzle::Puzzle;
use super::scout::Scout;
use crate::device::Trial;
use crate::device::adventure::Adventure;

pub(super) fn is_this(game: &Adventure) -> bool {
    game.map.rooms().front().is_some_and(|room| room.name == "Relief Tender")
}

/// Words of the game's own `hint`, and the puzzle that they point to.
pub(super) static TELLTALES: [(&[&str], &Puzzle); 6] = [
    (&["any power", "six cups"], &BOILER),
    (&["beyond the ducts"], &DUCTS),
    (&["bigger basin", "the hole and the patches"], &SUIT),
    (&["prism outside"], &PRISM),
    (&["Moth"], &LENS),
    (&["Use the prism", "order of levers"], &LIGHT),
];

/// The game's own `hint` knows what is still undone, even where nothing shows it.
pub(super) fn puzzle_at_hand(scout: &Scout) -> Option<&'static Puzzle> {
    let advice = scout.after("hint")?.heard;
    let fits = |(words, _): &(&[&str], _)| words.iter().any(|words| advice.contains(words));
    TELLTALES.into_iter().find(fits).map(|(_, puzzle)| puzzle)
}

/// What the scout typed, if that has got it past `puzzle`.
fn directions_past(puzzle: &Puzzle, scout: Scout) -> Option<String> {
    (puzzle_at_hand(&scout)?.name != puzzle.name).then(|| scout.directions())
}

static BOILER: Puzzle = Puzzle {
    name: "The power",
    nudge: "The station ran on steam. Find where it was made, beyond the keeper's living quarters, \
            and read what is written there.",
    method: "The boiler takes exactly six cups. The kettle holds seven and the teapot four, and \
             the cistern has water. `fill`, `pour` and `empty` them until six are left in one.",
    solve: |scout| {
        const MEASURING: [&str; 7] = [
            "empty teapot",
            "fill kettle",
            "pour kettle",
            "empty teapot",
            "pour kettle",
            "fill kettle",
            "pour kettle",
        ];
        let ready = scout.fetch("teapot")?.fetch("kettle")?.go_to("Cistern")?;
        [&MEASURING[1..], &MEASURING[..]].into_iter().find_map(|steps| {
            let done = ready.after_all(steps)?.go_to("Boiler Room")?.after("use kettle")?;
            directions_past(&BOILER, done)
        })
    },
};

static DUCTS: Puzzle = Puzzle {
    name: "The ducts",
    nudge: "The keeper left something useful beyond the air ducts. Her logbook tells how she found \
            her way.",
    method: "With the boiler going, the air moves toward the far end. Take the ribbon from the \
             orchard, use it at each turning west of the boiler, and go where it points.",
    solve: |scout| directions_past(&DUCTS, scout.fetch("patches")?),
};

static SUIT: Puzzle = Puzzle {
    name: "The suit",
    nudge: "The suit leaks, and one patch is no use until you know where. See what the keeper left \
            in the workshop's basin.",
    method: "Under water a leak makes bubbles. Use the suit where there is water enough, and then \
             use the patches.",
    solve: |scout| {
        let ready = scout.fetch("patches")?.fetch("suit")?;
        directions_past(&SUIT, ready.after("use patches")?).or_else(|| {
            let dunked = ready.go_to("Cistern")?.after_all(&["use suit", "use patches"])?;
            directions_past(&SUIT, dunked)
        })
    },
};

static PRISM: Puzzle = Puzzle {
    name: "The keeper",
    nudge: "The last entry in the logbook says where the keeper went, and what she took.",
    method: "Carry the mended suit through the airlock, east of the Rotunda, and keep going.",
    solve: |scout| directions_past(&PRISM, scout.fetch("suit")?.fetch("prism")?),
};

static LENS: Puzzle = Puzzle {
    name: "The lens",
    nudge: "The lens is filthy, and cleaning it was never the keeper's job. The workshop has a \
            manual.",
    method: "Moth follows the brightest light. Cover the chapel's lamp with the cosy from the \
             mess, switch on the torch, and walk to the top of the tower.",
    solve: |scout| {
        let mut scout = scout.fetch("torch")?;
        if let Some(with_cosy) = scout.fetch("cosy") {
            scout = with_cosy.go_to("Chapel")?.after("use cosy")?;
        }
        let sees_moth = |scout: &Scout| {
            let heard = scout.after("look").map(|looked| looked.heard).unwrap_or_default();
            heard.contains("Moth is bobbing") || heard.contains("Moth blunders")
        };
        let mut leading = scout.go(sees_moth)?.after("turn torch on")?;
        if leading.is_in("Lantern") {
            leading = leading.after("down")?;
        }
        directions_past(&LENS, leading.go_to("Lantern")?)
    },
};

static LIGHT: Puzzle = Puzzle {
    name: "The Light",
    nudge: "The lantern needs its prism, and a ship will trust only one order of colours. Three \
            things in the station each tell a part of it.",
    method: "Use the prism in the lantern. Then read the postcard, the almanac and the sampler in \
             the cabin: only one order of the four levers keeps all their rules. Pull one with \
             `use red`.",
    solve: |scout| {
        let ready = match scout.fetch("prism") {
            Some(with_prism) => with_prism.go_to("Lantern")?.after("use prism")?,
            None => scout.go_to("Lantern")?,
        };
        let levers = ["red", "amber", "green", "white"].map(String::from);
        // Leaving the room resets any levers that have been pulled.
        [&[][..], &["down", "up"]].into_iter().find_map(|reset| {
            let ready = ready.after_all(reset)?;
            let order = ready.order_of_use(&levers, Trial::halts)?;
            Some(ready.after_each("use", &order)?.directions())
        })
    },
};
