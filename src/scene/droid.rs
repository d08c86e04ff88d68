//! The repair droid's maze: fog, walls lit by the droid's lamp, the shortest way and the oxygen.

use std::f32::consts::{PI, TAU};
use std::sync::{Arc, LazyLock};

use image::{Rgba, RgbaImage};

use super::paint::{Canvas, Colour, MIN_TARGET, Point, Rect, Sprite, SpriteSheet, Theme, rect};
use super::viewport::{Lens, span};
use super::{Click, Controls, Ending, Gauge, Scene, Viewer, grid_bitmap, hardware};
use crate::device::Input;
use crate::device::droid::maze::{AIR, FLOOR, FOG, WALL};
use crate::device::droid::{Droid, DroidStage, Motion, START};
use crate::device::grid::{Bounds, Cell, Direction};

static SPRITES: LazyLock<SpriteSheet> =
    LazyLock::new(|| SpriteSheet::parse(include_str!("../../assets/sprites/droid.txt")));

/// A dithered fog texture that tiles seamlessly.
static FOG_TEXTURE: LazyLock<Arc<Sprite>> = LazyLock::new(|| {
    const SIDE: u32 = 128;
    const DITHER: [[f32; 2]; 2] = [[0.0, 0.5], [0.75, 0.25]];
    Sprite::new(RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let [u, v] = [x, y].map(|at| TAU * at as f32 / SIDE as f32);
        let swirl = (2.0 * v + 1.3 * u.sin()).sin()
            + (u + (3.0 * v).sin()).sin()
            + 0.5 * (3.0 * u - 5.0 * v).sin();
        let depth = (1.4 + 0.6 * swirl + DITHER[y as usize % 2][x as usize % 2]).floor();
        Rgba([255, 255, 255, (60.0 * depth) as u8])
    }))
});

/// A cell smaller than this many points is drawn without a sprite.
const SMALLEST_SPRITE: f32 = 6.0;
const MAX_SPRITES: i64 = 2500;
/// How many cells the lamp lights on each side.
const LAMP_REACH: f32 = 7.0;
/// A path or an oxygen front with more cells than this is drawn with some skipped.
const MAX_MARKS: usize = 2000;

impl Scene for Droid {
    fn draw(&self, canvas: &mut Canvas, area: Rect, viewer: &mut Viewer) {
        hardware::monitor(canvas, area, "Repair droid", |canvas, display| {
            let margin = if self.map.is_complete() { 0.5 } else { 1.5 };
            let lens = viewer.lens(canvas, display, span(self.map.bounds()).inset(-margin), 48.0);
            let at = self.position(viewer.phase);
            draw_fog(canvas, display);
            self.draw_maze(canvas, &lens, at);
            self.draw_path(canvas, &lens);
            self.draw_sprites(canvas, &lens, at);
            self.draw_click_target(canvas, &lens, viewer);
            hardware::scanlines(canvas, display, viewer);
        });
    }

    fn gauges(&self) -> Vec<Gauge> {
        let minutes = if let DroidStage::Flooding { minutes, .. } = self.stage {
            Some(minutes)
        } else {
            None
        };
        vec![
            Gauge::new("Moves", self.moves),
            Gauge::answer("Distance", self.distance()),
            Gauge::answer("Fill minutes", minutes),
        ]
    }

    fn controls(&self) -> Controls {
        if self.map.is_complete() { Controls::Watch } else { Controls::Steer }
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        match self.controls() {
            Controls::Steer => &[("Arrows", "run"), ("Click", "go there")],
            _ => &[("Wheel", "zoom")],
        }
    }

    fn hint(&self) -> Option<String> {
        let hint = match self.oxygen {
            None => "Choose a way with the arrows, and find the oxygen system.",
            Some(_) => "Found it! Now go to each question mark that is left.",
        };
        Some(hint.into())
    }

    fn ending(&self) -> Option<Ending> {
        let (distance, minutes) = (self.distance()?, self.fill_minutes()?);
        let detail = format!(
            "The oxygen is {distance} moves from the start, and fills the maze in {minutes} minutes."
        );
        Some(Ending::done("Air restored", detail))
    }
}

fn draw_fog(canvas: &mut Canvas, display: Rect) {
    let side = canvas.pitch(3.0) * FOG_TEXTURE.width();
    for row in 0..=(display.h / side) as u32 {
        for column in 0..=(display.w / side) as u32 {
            let bank = rect(display.x, display.y, side, side)
                .shifted(column as f32 * side, row as f32 * side);
            canvas.stretch(&FOG_TEXTURE, bank, canvas.theme.panel);
        }
    }
}

/// The colours of [`FOG`], [`WALL`], [`FLOOR`] and [`AIR`].
fn palette(theme: &Theme) -> [Colour; 4] {
    let floor = theme.casing;
    [
        theme.display.faded(0.0),
        theme.edge.toward(theme.dim, 0.8),
        floor,
        floor.toward(theme.cool, 0.75),
    ]
}

impl Droid {
    /// The droid's interpolated position, in cells. A bump moves it a little way and back.
    fn position(&self, phase: f32) -> Point {
        let ahead = match self.motion {
            Motion::Rested => 0.0,
            Motion::Moved => phase - 1.0,
            Motion::Bumped => 0.25 * (phase * PI).sin(),
        };
        Point::centre_of(self.cell).toward(Point::centre_of(self.cell.step(self.facing)), ahead)
    }

    fn draw_maze(&self, canvas: &mut Canvas, lens: &Lens, lamp: Point) {
        let (theme, colours) = (canvas.theme, palette(canvas.theme));
        let Some(area) = grown(self.map.bounds(), 1).overlap(lens.visible()) else { return };
        if lens.cell < SMALLEST_SPRITE || area.width() * area.height() > MAX_SPRITES {
            return grid_bitmap::draw(canvas, lens, &self.map.cells, &colours);
        }
        let visible_cells = VisibleCells::of(self, grown(area, 2));
        for cell in area.cells() {
            let square = lens.square(cell);
            let near = (1.0 - (Point::centre_of(cell) - lamp).length() / LAMP_REACH).max(0.0);
            let lit = |kind: u8, warmth: f32| {
                colours[usize::from(kind)].toward(theme.warm, warmth * near * near)
            };
            match visible_cells.shown(cell) {
                WALL if visible_cells.shown(cell.step(Direction::Down)) == WALL => {
                    canvas.tile(&SPRITES["wall"], square, lit(WALL, 0.6));
                }
                WALL => canvas.tile(&SPRITES["wall-face"], square, lit(WALL, 0.6)),
                FLOOR => canvas.tile(&SPRITES["floor"], square, lit(FLOOR, 0.25)),
                FOG if visible_cells.is_beside_floor(cell) => {
                    canvas.figure(
                        &SPRITES["mist"],
                        square.centre(),
                        0.7 * lens.cell,
                        0.0,
                        theme.cool,
                    );
                }
                FOG => {}
                _ => {
                    canvas.fill(square, colours[usize::from(AIR)]);
                    let random = hardware::scatter((cell.y << 16 ^ cell.x) as u64);
                    if let Some(bubbles) = ["bubbles-0", "bubbles-1"].get((random * 4.0) as usize) {
                        canvas.figure(
                            &SPRITES[bubbles],
                            square.centre(),
                            0.8 * lens.cell,
                            0.0,
                            theme.text.faded(0.7),
                        );
                    }
                }
            }
        }
    }

    fn draw_path(&self, canvas: &mut Canvas, lens: &Lens) {
        let (theme, centre) = (canvas.theme, |cell| lens.square(cell).centre());
        let lit = match self.stage {
            DroidStage::Exploring => 0,
            DroidStage::Lighting(lit) => lit,
            DroidStage::Flooding { .. } => self.way.len(),
        };
        let (stride, thickness) = (self.way.len() / MAX_MARKS + 1, (lens.cell / 4.0).max(1.0));
        for (index, pair) in self.way.windows(2).enumerate().step_by(stride) {
            if index < lit {
                canvas.line(centre(pair[0]), centre(pair[1]), thickness, theme.warm);
            } else {
                canvas.fill(
                    Rect::around(centre(pair[0]), thickness, thickness),
                    theme.warm.faded(0.8),
                );
            }
        }
        let (sparks, colour) = match &self.stage {
            DroidStage::Exploring => return,
            DroidStage::Lighting(lit) => {
                (self.way.get(*lit..=*lit).unwrap_or_default(), theme.warm)
            }
            DroidStage::Flooding { front, .. } => (&front[..], theme.cool),
        };
        for &cell in sparks.iter().step_by(sparks.len() / MAX_MARKS + 1) {
            canvas.glow(centre(cell), 3.0 * lens.cell, colour.faded(0.8));
            canvas.fill(lens.square(cell).inset(lens.cell / 4.0), theme.text);
        }
    }

    /// Marks the cell under the pointer, if a click can send the droid there. A finger covers many
    /// cells, so it means the nearest question mark among them.
    fn draw_click_target(&self, canvas: &mut Canvas, lens: &Lens, viewer: &mut Viewer) {
        let Some(pointer) = viewer.pointer.filter(|_| !self.map.is_complete()) else { return };
        let can_go = |cell: &Cell| {
            self.map.cells.get(*cell) != WALL
                && Direction::ALL.iter().any(|&way| self.map.is_open(cell.step(way)))
        };
        let reach =
            if viewer.is_touch { (0.4 * MIN_TARGET / lens.cell.max(3.0)) as i64 } else { 0 };
        let (under, distance) =
            (lens.cell_at(pointer), |cell| (lens.square(cell).centre() - pointer).length());
        let marks = grown(Bounds::around(under), reach).cells().filter(can_go);
        let mark = (marks.filter(|&cell| self.map.cells.get(cell) == FOG))
            .min_by(|&one, &other| distance(one).total_cmp(&distance(other)));
        if let Some(cell) = mark.or(Some(under).filter(can_go)) {
            viewer.hotspot(canvas, lens.square(under), Click::Input(Input::Point(cell)));
            canvas.outline(lens.square(cell), 2.0, canvas.theme.cool);
        }
    }

    fn draw_sprites(&self, canvas: &mut Canvas, lens: &Lens, at: Point) {
        let (theme, size) = (canvas.theme, lens.cell.max(12.0));
        let sprite_size = if size < 30.0 { 1.4 * size } else { size };
        canvas.fill(lens.square(START), theme.panel);
        canvas.figure(&SPRITES["start"], lens.square(START).centre(), size, 0.0, Colour::WHITE);
        if let Some(oxygen) = self.oxygen.map(|cell| lens.square(cell).centre()) {
            canvas.glow(oxygen, 3.0 * size, theme.cool.faded(0.7));
            canvas.figure(&SPRITES["oxygen"], oxygen, sprite_size, 0.0, Colour::WHITE);
        }
        let sprite = ["droid-up", "droid-right", "droid-down", "droid-left"][self.facing as usize];
        canvas.glow(lens.place(at), 3.0 * size, theme.warm.faded(0.4));
        canvas.figure(&SPRITES[sprite], lens.place(at), sprite_size, 0.0, Colour::WHITE);
    }
}

fn grown(Bounds { min, max }: Bounds, by: i64) -> Bounds {
    Bounds { min: Cell::new(min.x - by, min.y - by), max: Cell::new(max.x + by, max.y + by) }
}

/// A flat copy of the visible cells, for quick lookups of each cell's neighbours.
struct VisibleCells {
    area: Bounds,
    kinds: Vec<u8>,
}

impl VisibleCells {
    fn of(droid: &Droid, area: Bounds) -> Self {
        Self { area, kinds: area.cells().map(|cell| droid.map.cells.get(cell)).collect() }
    }

    fn known(&self, cell: Cell) -> u8 {
        self.kinds
            [((cell.y - self.area.min.y) * self.area.width() + cell.x - self.area.min.x) as usize]
    }

    fn is_beside_floor(&self, cell: Cell) -> bool {
        Direction::ALL.iter().any(|&way| self.known(cell.step(way)) >= FLOOR)
    }

    /// The kind of cell to draw. The droid can never probe the outside of a corner, so that is
    /// drawn as wall.
    fn shown(&self, cell: Cell) -> u8 {
        let is_corner = |way: Direction| {
            self.known(cell.step(way)) == WALL
                && self.known(cell.step(way.right())) == WALL
                && self.known(cell.step(way).step(way.right())) >= FLOOR
        };
        match self.known(cell) {
            FOG if !self.is_beside_floor(cell) && Direction::ALL.into_iter().any(is_corner) => WALL,
            kind => kind,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::golden::{assert_scene, played};

    #[test]
    fn exploring_matches_its_golden_picture() {
        assert_scene("droid", &played("maze", true, &[], 300).view_of_device());
    }

    #[test]
    fn flooding_matches_its_golden_picture() {
        assert_scene("droid-flood", &played("maze", true, &[], 2900).view_of_device());
    }
}
