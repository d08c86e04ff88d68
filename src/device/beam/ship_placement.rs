//! The ship that the player places, and the traced edges that it is checked against.

use serde::{Deserialize, Serialize};

use super::edges::{Edges, LitSpan, SHIP, TraceStep};
use super::field::{FIELD, REACH};
use crate::device::grid::{Bounds, Cell, Grid};

/// The ship's starting position, just outside the survey.
const PARKED: Cell = Cell::new(60, 0);
/// Where the ship's top left corner can be.
const CORNER_BOUNDS: Bounds = Bounds { min: FIELD.min, max: Cell::new(REACH - SHIP, REACH - SHIP) };
/// The beam is charted this many rows past the ship, so that the player sees where to take it.
const LOOKAHEAD: i64 = 250;

/// How well the ship fits in the beam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShipFit {
    Uncharted,
    /// This many of its cells are outside.
    Out(i64),
    /// It fits, but could be this many rows nearer the emitter.
    Loose(i64),
    Nearest,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ShipPlacement {
    /// `None` until the player has moved the ship.
    corner: Option<Cell>,
    /// The arrows move the ship, and not the drone.
    pub(crate) is_steered: bool,
    /// These edges are separate from the autopilot's, since the solution that they reveal is hidden
    /// from the player.
    pub(crate) chart: Edges,
    is_chart_ended: bool,
}

impl ShipPlacement {
    pub(crate) fn corner(&self) -> Cell {
        self.corner.unwrap_or(PARKED)
    }

    /// The place nearest to `corner` at which the whole ship is in the field.
    pub(crate) fn clamp_to_field(corner: Cell) -> Cell {
        Cell::new(corner.x.clamp(0, CORNER_BOUNDS.max.x), corner.y.clamp(0, CORNER_BOUNDS.max.y))
    }

    /// The lit part of each row that the ship would take up, as far as they are charted.
    pub(crate) fn rows_under(&self, corner: Cell) -> impl Iterator<Item = (i64, Option<LitSpan>)> {
        let row = |y: i64| Some((y, *self.chart.rows.get(usize::try_from(y).ok()?)?));
        (corner.y..corner.y + SHIP).map_while(row)
    }

    pub(crate) fn fit_at(&self, corner: Cell) -> ShipFit {
        let lit = |span: LitSpan| (span.right + 1).min(corner.x + SHIP) - span.left.max(corner.x);
        let outside = |(_, span): (i64, Option<LitSpan>)| SHIP - span.map_or(0, lit).max(0);
        match (self.rows_under(corner).map(outside).sum(), self.chart.ship) {
            _ if (self.chart.rows.len() as i64) < corner.y + SHIP => ShipFit::Uncharted,
            (0, Some(solution)) if solution == corner => ShipFit::Nearest,
            (0, solution) => {
                ShipFit::Loose(solution.map_or(0, |solution| corner.y - solution.y).max(0))
            }
            (cells, _) => ShipFit::Out(cells),
        }
    }

    pub(crate) fn is_at_solution(&self) -> bool {
        self.corner.is_some() && self.corner == self.chart.ship
    }

    /// Returns whether that changed anything.
    pub(super) fn put(&mut self, corner: Cell) -> bool {
        let before = (self.corner, self.is_steered);
        (self.corner, self.is_steered) = (Some(Self::clamp_to_field(corner)), true);
        before != (self.corner, true)
    }

    /// Takes one step of tracing. Returns `None` once the chart reaches far enough.
    pub(super) fn extend_chart(&mut self, scan: &Grid) -> Option<TraceStep> {
        let wanted = (self.corner?.y + SHIP + LOOKAHEAD).min(REACH);
        let is_short = !self.is_chart_ended && (self.chart.rows.len() as i64) < wanted;
        let step = is_short.then(|| self.chart.step(scan))?;
        self.is_chart_ended = matches!(step, TraceStep::GaveUp(_));
        Some(step)
    }

    pub(super) fn is_valid(&self) -> bool {
        CORNER_BOUNDS.contains(self.corner()) && self.chart.is_valid()
    }
}
