//! Where the beam can be probed, and what is known of each cell.

use crate::device::grid::{Bounds, Cell, Grid};

pub(crate) const DARK: u8 = 1;
pub(crate) const LIT: u8 = 2;
/// Probes have x and y below this, which keeps `10000x + y` unambiguous.
pub(crate) const REACH: i64 = 10_000;
pub(crate) const FIELD: Bounds = square(REACH);
pub(crate) const SURVEY: Bounds = square(50);

const fn square(side: i64) -> Bounds {
    Bounds { min: Cell::new(0, 0), max: Cell::new(side - 1, side - 1) }
}

/// Whether the beam pulls at `cell`. `None` if it has not been probed.
pub(super) fn pulls_at(scan: &Grid, cell: Cell) -> Option<bool> {
    Some(scan.get(cell)).filter(|&known| known != 0).map(|known| known == LIT)
}
