//! The cabinet's screen: tiles and a score, written as triples.

use serde::{Deserialize, Serialize};

use crate::device::PICTURE_LIMIT;
use crate::device::decimal::brief;
use crate::device::grid::{Bounds, Cell, Grid};
use crate::device::modulus::Modulus;
use crate::vm::Int;

pub(crate) const WALL: u8 = 1;
pub(crate) const BLOCK: u8 = 2;
pub(crate) const PADDLE: u8 = 3;
pub(crate) const BALL: u8 = 4;

/// The paddle's tiles, from `left` to `right` inclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Paddle {
    pub(crate) row: i64,
    pub(crate) left: i64,
    pub(crate) right: i64,
}

impl Paddle {
    pub(crate) fn middle(self) -> Cell {
        Cell::new(self.left.midpoint(self.right), self.row)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Screen {
    pub(crate) tiles: Grid,
    pub(crate) score: Option<Int>,
    /// The ball drawn last, while it is on the screen.
    pub(crate) ball: Option<Cell>,
    /// The row that a paddle tile was last drawn on.
    paddle_row: Option<i64>,
    /// The start of a triple.
    pending: Vec<Int>,
}

impl Screen {
    /// Takes one output. Returns the cell of a block that it removed.
    pub(super) fn write(&mut self, value: Int, modulus: Modulus) -> Result<Option<Cell>, String> {
        let [x, y] = &self.pending[..] else {
            self.pending.push(value);
            return Ok(None);
        };
        let on_screen = |value: &Int| value.to_i64().filter(|at| (0..PICTURE_LIMIT).contains(at));
        let removed = match (on_screen(x), on_screen(y), value.to_i64()) {
            (None, Some(0), _) if *x == modulus.to_word((-1).into()) => {
                self.score = Some(value);
                None
            }
            (Some(x), Some(y), Some(tile @ 0..=4)) => self.draw(Cell::new(x, y), tile as u8),
            (Some(_), Some(_), _) => {
                return Err(format!("the arcade has tiles 0 to 4, not {}", brief(&value)));
            }
            _ => {
                return Err(format!(
                    "a tile at {}, {} is off the screen, which is at most {PICTURE_LIMIT} by {PICTURE_LIMIT}",
                    brief(x),
                    brief(y)
                ));
            }
        };
        self.pending.clear();
        Ok(removed)
    }

    fn draw(&mut self, cell: Cell, tile: u8) -> Option<Cell> {
        let before = self.tiles.set(cell, tile);
        match tile {
            BALL => self.ball = Some(cell),
            PADDLE => self.paddle_row = Some(cell.y),
            _ => {}
        }
        if tile != BALL && self.ball == Some(cell) {
            self.ball = None;
        }
        (before == BLOCK && tile != BLOCK).then_some(cell)
    }

    pub(crate) fn blocks(&self) -> u64 {
        self.tiles.count(BLOCK)
    }

    /// The rectangle from the top left corner to the furthest tile drawn.
    pub(crate) fn bounds(&self) -> Bounds {
        self.tiles.bounds().unwrap_or_default().including(Cell::default())
    }

    /// Whether a game that halted now would be won.
    pub(super) fn shows_a_win(&self) -> bool {
        self.blocks() == 0 && self.score.as_ref().is_some_and(|score| *score > Int::from(0))
    }

    pub(crate) fn paddle(&self) -> Option<Paddle> {
        let y = self.paddle_row?;
        let row = Bounds { min: Cell::new(0, y), max: Cell::new(PICTURE_LIMIT, y) };
        let mut columns = self.tiles.patches_in(row).flat_map(|(corner, patch)| {
            let tiles = (corner.x..).zip(patch[(y - corner.y) as usize]);
            tiles.filter_map(|(x, tile)| (tile == PADDLE).then_some(x))
        });
        let left = columns.next()?;
        Some(Paddle { row: y, left, right: columns.last().unwrap_or(left) })
    }

    /// Whether paddle tiles fill their row from wall to wall, as people edit day 13 to win it.
    pub(super) fn has_floor_of_paddles(&self) -> bool {
        let last = self.bounds().max.x;
        self.paddle().is_some_and(|paddle| paddle.left <= 1 && paddle.right >= (last - 1).max(3))
    }

    pub(super) fn is_mid_triple(&self) -> bool {
        !self.pending.is_empty()
    }

    pub(super) fn is_valid(&self) -> bool {
        let whole = Bounds { min: Cell::default(), max: Cell::new(PICTURE_LIMIT, PICTURE_LIMIT) };
        let mut cells = self.ball.into_iter().chain(self.paddle_row.map(|y| Cell::new(0, y)));
        self.pending.len() < 3
            && self.tiles.lies_within(whole)
            && cells.all(|cell| whole.contains(cell))
    }
}
