//! Detects the bundled games, and reads their lives, fuel and damage from the tiles.

use serde::{Deserialize, Serialize};

use super::screen::{BLOCK, Screen, WALL};
use crate::device::Trial;
use crate::device::grid::{Bounds, Cell};
use crate::vm::Machine;

/// Checksums of what each game draws before it first reads.
const BRICKS_OPENING: u32 = 0xfb4d_dc9e;
const CANYON_OPENING: u32 = 0x1aa9_4fa7;
const TRIAL_WORK: u64 = 200_000;
/// Both games keep this many rows at the top for a gauge made of wall tiles.
pub(crate) const GAUGE_ROWS: i64 = 2;
pub(crate) const BRICKS_LIVES: u64 = 3;
pub(crate) const CANYON_TANK: u64 = 40;
pub(crate) const CANYON_TICKS: u64 = 1120;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cartridge {
    Unknown,
    Bricks,
    Canyon(Damage),
}

impl Cartridge {
    pub(super) fn recognise(boot: &Machine) -> Self {
        let mut checksum = crc32fast::Hasher::new();
        for output in Trial::from_start_within(boot, TRIAL_WORK).outputs {
            checksum.update(&output.to_le_bytes());
        }
        match checksum.finalize() {
            BRICKS_OPENING => Self::Bricks,
            CANYON_OPENING => Self::Canyon(Damage::default()),
            _ => Self::Unknown,
        }
    }
}

/// The lives of Bricks, or the notches of fuel of Canyon.
pub(super) fn gauge(screen: &Screen) -> u64 {
    let row = Bounds::between(Cell::default(), Cell::new(CANYON_TANK as i64, 0));
    screen.tiles.cells_in(row).filter(|&(_, tile)| tile == WALL).count() as u64
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Obstacle {
    Rock,
    Wall,
}

/// What Canyon's ship last ran into, worked out from the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Damage {
    /// The obstacle, and the tick of the collision.
    pub(crate) latest: Option<(Obstacle, u64)>,
    /// A bit for each column that has a rock in the row just ahead of the ship.
    rocks_ahead: u64,
}

impl Damage {
    /// `steered_to` is where the ship's middle would be if nothing had been in its way.
    pub(super) fn end_frame(&mut self, screen: &Screen, steered_to: Option<i64>, tick: u64) {
        let Some(ship) = screen.paddle() else { return };
        let columns = 0..i64::from(u64::BITS);
        let mut under_ship = columns.clone().filter(|x| (ship.left..=ship.right).contains(x));
        if under_ship.any(|x| self.rocks_ahead >> x & 1 == 1) {
            self.latest = Some((Obstacle::Rock, tick));
        } else if steered_to.is_some_and(|column| column != ship.middle().x) {
            self.latest = Some((Obstacle::Wall, tick));
        }
        let is_rock = |&x: &i64| screen.tiles.get(Cell::new(x, ship.row - 1)) == BLOCK;
        self.rocks_ahead = columns.filter(is_rock).map(|x| 1 << x).sum();
    }
}
