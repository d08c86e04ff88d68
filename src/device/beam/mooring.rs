//! The ship in the player's hands, and the chart of the beam that it is fitted to.

use serde::{Deserialize, Serialize};

use super::edges::{Edges, SHIP, Span, Step};
use super::field::{FIELD, REACH};
use crate::device::grid::{Bounds, Cell, Grid};

/// Just clear of the survey.
const PARKED: Cell = Cell::new(60, 0);
/// Where the ship's top left corner can be.
const BERTHS: Bounds = Bounds { min: FIELD.min, max: Cell::new(REACH - SHIP, REACH - SHIP) };
/// The beam is charted this many rows past the ship, so that the player sees where to take it.
const LOOKAHEAD: i64 = 250;

/// How the ship sits in the beam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Uncharted,
    /// This many of its cells are outside.
    Out(i64),
    /// It could be this many rows nearer the emitter.
    Loose(i64),
    Nearest,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mooring {
    /// Absent until the ship has been touched.
    corner: Option<Cell>,
    /// The arrows move the ship, and not the drone.
    pub(crate) is_steered: bool,
    /// Apart from the autopilot's edges, since the berth that this finds is kept from the player.
    pub(crate) chart: Edges,
    is_chart_ended: bool,
}

impl Mooring {
    pub(crate) fn corner(&self) -> Cell {
        self.corner.unwrap_or(PARKED)
    }

    /// The place nearest to `corner` at which the whole ship is in the field.
    pub(crate) fn within_reach(corner: Cell) -> Cell {
        Cell::new(corner.x.clamp(0, BERTHS.max.x), corner.y.clamp(0, BERTHS.max.y))
    }

    /// The lit part of each row that the ship would take up, as far as they are charted.
    pub(crate) fn rows_under(&self, corner: Cell) -> impl Iterator<Item = (i64, Option<Span>)> {
        let row = |y: i64| Some((y, *self.chart.rows.get(usize::try_from(y).ok()?)?));
        (corner.y..corner.y + SHIP).map_while(row)
    }

    pub(crate) fn fit_at(&self, corner: Cell) -> Fit {
        let lit = |span: Span| (span.right + 1).min(corner.x + SHIP) - span.left.max(corner.x);
        let outside = |(_, span): (i64, Option<Span>)| SHIP - span.map_or(0, lit).max(0);
        match (self.rows_under(corner).map(outside).sum(), self.chart.ship) {
            _ if (self.chart.rows.len() as i64) < corner.y + SHIP => Fit::Uncharted,
            (0, Some(berth)) if berth == corner => Fit::Nearest,
            (0, berth) => Fit::Loose(berth.map_or(0, |berth| corner.y - berth.y).max(0)),
            (cells, _) => Fit::Out(cells),
        }
    }

    pub(crate) fn is_berthed(&self) -> bool {
        self.corner.is_some() && self.corner == self.chart.ship
    }

    /// Returns whether that changed anything.
    pub(super) fn put(&mut self, corner: Cell) -> bool {
        let before = (self.corner, self.is_steered);
        (self.corner, self.is_steered) = (Some(Self::within_reach(corner)), true);
        before != (self.corner, true)
    }

    /// `None` once the chart reaches far enough.
    pub(super) fn extend_chart(&mut self, scan: &Grid) -> Option<Step> {
        let wanted = (self.corner?.y + SHIP + LOOKAHEAD).min(REACH);
        let is_short = !self.is_chart_ended && (self.chart.rows.len() as i64) < wanted;
        let step = is_short.then(|| self.chart.step(scan))?;
        self.is_chart_ended = matches!(step, Step::GaveUp(_));
        Some(step)
    }

    pub(super) fn is_valid(&self) -> bool {
        BERTHS.contains(self.corner()) && self.chart.is_valid()
    }
}
