//! Traces both edges of the beam row by row, starting each row from the edges of the row above.

use imbl::Vector;
use serde::{Deserialize, Serialize};

use super::field::{FIELD, REACH, pulls_at};
use crate::device::grid::{Cell, Grid};

/// The side of the square that has to fit.
pub(crate) const SHIP: i64 = 100;
/// How far right the beam is looked for, in cells for each row since it was last seen.
const MAX_SLOPE: i64 = 16;
const MAX_EMPTY_ROWS: usize = 50;
/// A straight beam takes under twenty moves for each row.
const MAX_MOVES: u64 = 1_000_000;

/// The first and last lit x of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LitSpan {
    pub(crate) left: i64,
    pub(crate) right: i64,
}

#[derive(Debug, PartialEq)]
pub(super) enum TraceStep {
    Moved,
    /// Tracing cannot go on until this cell has been probed.
    Probe(Cell),
    RowDone,
    GaveUp(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edges {
    /// One entry for each row from y = 0. Near the emitter the beam can pass between two cells,
    /// which leaves a row empty.
    pub(crate) rows: Vector<Option<LitSpan>>,
    /// The x being examined in the next row, and that row's left edge once it is found.
    x: i64,
    left: Option<i64>,
    moves: u64,
    /// The top left corner of the nearest square that fits.
    pub(crate) ship: Option<Cell>,
}

impl Edges {
    /// The left end of the last row that was lit.
    pub(crate) fn front(&self) -> Cell {
        let (y, span) = self.last_seen();
        Cell::new(span.left, y)
    }

    /// The side of the largest square in the beam whose bottom left corner is [`Self::front`], up
    /// to [`SHIP`].
    pub(crate) fn largest_square(&self) -> i64 {
        let left = self.front().x;
        let mut narrowest = SHIP;
        let fitting = (1..).zip(self.rows.iter().rev()).take_while(|&(side, row)| {
            let width = row.filter(|row| row.left <= left).map_or(0, |row| row.right - left + 1);
            narrowest = narrowest.min(width);
            side <= narrowest
        });
        fitting.count() as i64
    }

    pub(super) fn step(&mut self, scan: &Grid) -> TraceStep {
        let y = self.rows.len() as i64;
        let (seen_at, above) = self.last_seen();
        if y >= REACH {
            return TraceStep::GaveUp(format!(
                "no {SHIP} by {SHIP} square fits in the first {y} rows"
            ));
        } else if y - seen_at > MAX_EMPTY_ROWS as i64 {
            return TraceStep::GaveUp(format!(
                "no beam in the {MAX_EMPTY_ROWS} rows after {seen_at}"
            ));
        } else if self.moves >= MAX_MOVES {
            return TraceStep::GaveUp(format!(
                "the edges are too ragged to follow in {MAX_MOVES} moves"
            ));
        }
        let lit = |x| match Cell::new(x, y) {
            cell if FIELD.contains(cell) => pulls_at(scan, cell).ok_or(cell),
            _ => Ok(false),
        };
        // An edge is a lit cell whose outer neighbour is dark.
        let outward = if self.left.is_some() { 1 } else { -1 };
        let look = || Ok((lit(self.x)?, lit(self.x)? && lit(self.x + outward)?));
        let furthest = (above.right + MAX_SLOPE * (y - seen_at).max(1)).min(REACH - 1);
        match (look(), self.left) {
            (Err(cell), _) => return TraceStep::Probe(cell),
            (Ok((true, true)), _) => self.x += outward,
            (Ok((true, false)), None) => {
                (self.left, self.x) = (Some(self.x), self.x.max(above.right))
            }
            (Ok((true, false)), Some(left)) => {
                return self.end_row(Some(LitSpan { left, right: self.x }));
            }
            (Ok((false, _)), None) if self.x >= furthest => return self.end_row(None),
            (Ok((false, _)), Some(left)) if self.x <= left => return self.end_row(None),
            (Ok((false, _)), _) => self.x -= outward,
        }
        self.moves += 1;
        TraceStep::Moved
    }

    fn end_row(&mut self, span: Option<LitSpan>) -> TraceStep {
        self.rows.push_back(span);
        let front = self.front();
        (self.x, self.left) = (front.x, None);
        if self.ship.is_none() && self.largest_square() == SHIP {
            self.ship = Some(Cell::new(front.x, front.y - SHIP + 1));
        }
        TraceStep::RowDone
    }

    /// The last row that was lit, or else the emitter.
    fn last_seen(&self) -> (i64, LitSpan) {
        let mut rows = (0..self.rows.len() as i64).rev().zip(self.rows.iter().rev());
        rows.find_map(|(y, row)| Some((y, (*row)?))).unwrap_or_default()
    }

    pub(super) fn footprint(&self) -> usize {
        self.rows.len() * size_of::<Option<LitSpan>>()
    }

    pub(super) fn is_valid(&self) -> bool {
        let in_order = |left, right| 0 <= left && left <= right && right < REACH;
        self.rows.len() as i64 <= REACH
            && self.rows.iter().flatten().all(|span| in_order(span.left, span.right))
            && in_order(self.left.unwrap_or(0), self.x)
            && self.ship.is_none_or(|corner| FIELD.contains(corner))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::field::{DARK, LIT};
    use super::*;

    fn follow(pulls: impl Fn(i64, i64) -> bool) -> Result<Cell, String> {
        let (mut edges, mut scan) = (Edges::default(), Grid::default());
        loop {
            match (edges.step(&scan), edges.ship) {
                (_, Some(ship)) => return Ok(ship),
                (TraceStep::GaveUp(reason), _) => return Err(reason),
                (TraceStep::Probe(at), _) => {
                    _ = scan.set(at, if pulls(at.x, at.y) { LIT } else { DARK })
                }
                _ => {}
            }
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(8))]

        #[test]
        fn the_ship_is_where_a_search_of_every_cell_puts_it(left in 100..3000_i64, spread in 110..160_i64) {
            let right = left * spread / 100 + 50;
            let pulls = |x, y| (left * y..=right * y).contains(&(1000 * x));
            let fits = |at: &Cell| pulls(at.x + SHIP - 1, at.y) && pulls(at.x, at.y + SHIP - 1);
            prop_assert_eq!(follow(pulls).ok(), FIELD.cells().find(fits));
        }
    }

    #[test]
    fn a_beam_that_fills_the_field_holds_the_ship_at_the_emitter() {
        assert_eq!(follow(|_, _| true), Ok(Cell::new(0, 0)));
    }

    #[test]
    fn the_ship_goes_beyond_a_narrow_row() {
        assert_eq!(follow(|x, y| x < if y == 60 { 99 } else { 100 }), Ok(Cell::new(0, 61)));
    }

    #[test]
    fn a_beam_that_ends_or_never_widens_or_flickers_is_given_up() {
        let reason = |pulls: fn(i64, i64) -> bool| follow(pulls).unwrap_err();
        assert_eq!(reason(|x, y| x == y && y <= 70), "no beam in the 50 rows after 70");
        assert_eq!(reason(|x, y| x == y), "no 100 by 100 square fits in the first 10000 rows");
        assert!(reason(|x, y| x == 0 || y % 2 == 1).contains("too ragged"));
    }
}
