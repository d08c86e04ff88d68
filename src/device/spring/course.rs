//! A stretch of hull that the program has shown in its replay of a fall, and a simulation of the
//! droid on it.

use serde::{Deserialize, Serialize};

use super::script::{Gait, SpringInstruction, jumps};
use crate::device::film::AsciiFrame;
use crate::device::grid::Cell;

pub(crate) const JUMP: u32 = 4;
/// The longest course, in tiles. With the sensors' reach added, it still fits in 64 bits.
const MAX_LENGTH: u32 = 48;
const REPLAY_WIDTH: u32 = 17;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Course {
    /// A bit for each tile that is a hole. Bit 0 is the tile where the droid starts.
    pub(super) holes: u64,
    /// The droid's gait when it fell here.
    pub(super) gait: Gait,
}

pub(super) fn find_droid(frame: &AsciiFrame) -> Option<Cell> {
    frame.cells().find(|&(_, symbol)| symbol == b'@').map(|(cell, _)| cell)
}

impl Course {
    /// Reads the hull from a replay's first frame.
    pub(super) fn read(frame: &AsciiFrame, start: Cell, gait: Gait) -> Option<Self> {
        let hull = frame.rows().last()?.get(usize::try_from(start.x).ok()?..)?;
        let mut holes = hull.bytes().enumerate().filter(|&(_, symbol)| symbol == b'.');
        let holes =
            holes.try_fold(0, |holes, (x, _)| (x < MAX_LENGTH as usize).then(|| holes | 1 << x))?;
        Some(Self { holes, gait })
    }

    /// The first tile past the last hole.
    pub(super) fn end(self) -> u32 {
        u64::BITS - self.holes.leading_zeros()
    }

    pub(crate) fn is_hole(self, x: u32) -> bool {
        self.holes.unbounded_shr(x) & 1 == 1
    }

    /// How many holes it has, however wide each is.
    pub(crate) fn gaps(self) -> u32 {
        (self.holes & !(self.holes << 1)).count_ones()
    }

    /// How far a droid that stands at `x` goes next.
    pub(crate) fn stride(self, instructions: &[SpringInstruction], x: u32) -> u32 {
        if jumps(instructions, self.ground(x)) { JUMP } else { 1 }
    }

    /// The sensors' readings at `x`, with A as bit 0.
    pub(super) fn ground(self, x: u32) -> u64 {
        !self.holes.unbounded_shr(x + 1)
    }

    /// Whether a droid that jumps from just those tiles gets across.
    pub(super) fn is_crossed(self, jumps_from: impl Fn(u32) -> bool) -> bool {
        let mut x = 0;
        while x < self.end() && !self.is_hole(x) {
            x += if jumps_from(x) { JUMP } else { 1 };
        }
        x >= self.end()
    }

    pub(super) fn is_crossed_by(self, instructions: &[SpringInstruction]) -> bool {
        self.is_crossed(|x| jumps(instructions, self.ground(x)))
    }

    /// Whether some choice among the jumps from the tiles in `allowed` gets across.
    pub(super) fn can_be_crossed(self, allowed: u64) -> bool {
        let mut reached = 1_u64;
        for x in 0..self.end() {
            let standing = reached & !self.holes & 1 << x;
            reached |= standing << 1 | (standing & allowed) << JUMP;
        }
        reached >> self.end() != 0
    }

    /// The frame for tile `x` of a crossing, drawn as a replay would be.
    pub(super) fn frame(self, instructions: &[SpringInstruction], x: u32) -> AsciiFrame {
        let mut take_off = 0;
        loop {
            let next = take_off + self.stride(instructions, take_off);
            if next > x {
                break;
            }
            take_off = next;
        }
        let height = [1, 2, 3, 2][(x - take_off) as usize];
        let symbol = |column, level| match level {
            _ if (column, level) == (x, height) => '@',
            0 if !self.is_hole(column) => '#',
            _ => '.',
        };
        let row = |level| (0..self.width()).map(|column| symbol(column, level)).collect::<String>();
        (0..4).rev().map(row).collect()
    }

    /// How many tiles to show: as many as a replay has, or enough to land on.
    pub(crate) fn width(self) -> u32 {
        (self.end() + JUMP - 1).max(REPLAY_WIDTH)
    }

    pub(super) fn is_valid(self) -> bool {
        self.end() <= MAX_LENGTH
    }
}
