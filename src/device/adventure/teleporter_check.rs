//! The check that guards the Synacor Challenge's teleporter, and a quick way to compute it.
//!
//! With k the eighth register, and everything modulo 32768:
//! f(0, n) = n + 1; f(m, 0) = f(m - 1, k); f(m, n) = f(m - 1, f(m, n - 1)).

use super::Adventure;
use crate::device::guide::KnownGame;
use crate::device::trial::trial_copy;
use crate::vm::{Budget, Int, Machine, Stop};

pub(crate) const VALUES: u16 = 1 << 15;
/// Each level past the fourth adds many seconds to a search.
const MAX_DEPTH: u16 = 6;
/// How many words of the routine to look through for its call of itself.
const ROUTINE_LENGTH: usize = 64;
const CONFIRMATION_WORK: u64 = 200_000_000;

/// The arguments and the result in the Synacor Challenge. A patch may have overwritten them.
const ORIGINAL: (u16, u16, u16) = (4, 1, 6);
const CHECK_LENGTH: usize = 12;

const HALT: u16 = 0;
const SET: u16 = 1;
const EQ: u16 = 4;
const JMP: u16 = 6;
const CALL: u16 = 17;
const RET: u16 = 18;
const NOOP: u16 = 21;
const R0: u16 = VALUES;
const R1: u16 = VALUES + 1;
const R7: u16 = VALUES + 7;

/// The code `set r0 m; set r1 n; call routine; eq r1 r0 wanted`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TeleporterCheck {
    /// `None` if a patch has overwritten its start.
    routine: Option<u16>,
    pub(crate) m: u16,
    pub(crate) n: u16,
    pub(crate) wanted: u16,
    /// A patch skips the routine, so any value of r7 gets past.
    pub(crate) is_skipped: bool,
}

impl TeleporterCheck {
    /// Only in the Synacor Challenge is it known what a patched check used to be.
    pub(crate) fn find(game: Option<&Adventure>, machine: &Machine) -> Option<Self> {
        let memory = machine.synacor_memory()?;
        // Other calls have the same shape, but their routines neither recur nor read r7.
        let is_the_routine = |start: u16| {
            let rest = memory.get(usize::from(start)..).unwrap_or_default();
            let body = &rest[..rest.len().min(ROUTINE_LENGTH)];
            body.contains(&R7) && body.windows(2).any(|pair| pair == [CALL, start])
        };
        let called = memory.windows(CHECK_LENGTH).find_map(|words| match *words {
            [SET, R0, m @ ..=MAX_DEPTH, SET, R1, n, CALL, start, EQ, R1, R0, wanted]
                if n < VALUES && wanted < VALUES && is_the_routine(start) =>
            {
                Some(Self { routine: Some(start), m, n, wanted, is_skipped: false })
            }
            _ => None,
        });
        if game.and_then(KnownGame::of) != Some(KnownGame::Challenge) {
            return called;
        }
        let is_whole = |start: &u16| !matches!(memory[usize::from(*start)], SET | JMP | RET | NOOP);
        // With 0 for m, the routine returns before it reads r7.
        called.filter(|it| it.m > 0 && it.routine.as_ref().is_some_and(is_whole)).or_else(|| {
            let mut targets = memory.windows(2).filter(|pair| pair[0] == CALL).map(|pair| pair[1]);
            let start = targets.find(|&start| is_the_routine(start))?;
            let (m, n, wanted) = ORIGINAL;
            Some(Self { routine: Some(start).filter(is_whole), m, n, wanted, is_skipped: true })
        })
    }

    pub(crate) fn passes(self, k: u16) -> bool {
        f(self.m, self.n, k) == self.wanted
    }

    /// The value in r7, if it does not pass.
    pub(super) fn wrong_value_in(game: &Adventure, machine: &Machine) -> Option<u16> {
        let check = Self::find(Some(game), machine)?;
        let (_, value) = machine.registers().into_iter().find(|(name, _)| *name == "r7")?;
        u16::try_from(value.to_i64()?).ok().filter(|&k| k < VALUES && !check.passes(k))
    }

    /// The value that passes, if the check is no deeper than the real one, so that trying every
    /// value takes a few milliseconds.
    pub(crate) fn quick_solution(self) -> Option<u16> {
        let is_quick = self.m < 4 || self.m == 4 && self.n < 8;
        (1..VALUES).take_while(|_| is_quick).find(|&k| self.passes(k))
    }

    /// Runs the program's own routine on a copy, in case it is not the one computed here. A routine
    /// that has been overwritten is trusted.
    pub(crate) fn is_confirmed_by(self, machine: &Machine, k: u16) -> bool {
        let Some(routine) = self.routine else { return true };
        let int = |word: u16| Int::from(i64::from(word));
        let mut copy = trial_copy(machine);
        // The call is written at the end of memory, where no program has code.
        let (call, start) = ([CALL, routine, HALT], VALUES - 3);
        let registers = [("pc", start), ("r0", self.m), ("r1", self.n), ("r7", k)];
        let is_ready = (start..)
            .zip(call)
            .all(|(at, word)| copy.write(at.into(), int(word)).is_ok())
            && registers.iter().all(|&(name, value)| copy.set_register(name, int(value)).is_ok());
        let budget = Budget { steps: u64::MAX / 2, work: CONFIRMATION_WORK };
        is_ready
            && copy.run_slice(budget, None).stop == Stop::Halted
            && copy.registers().contains(&("r0", int(self.wanted)))
    }
}

fn f(m: u16, n: u16, k: u16) -> u16 {
    // Level m is level m - 1 applied n + 1 times to k. Levels up to 2 are affine in n.
    let second = Affine { slope: k + 1, offset: 2 * k + 1 };
    let third = |n: u16| second.repeated(n + 1).at(k);
    let last_level = |below: &dyn Fn(u16) -> u16| (0..=n).fold(k, |x, _| below(x));
    match m {
        0 => (n + 1) % VALUES,
        1 => (n + k + 1) % VALUES,
        2 => second.at(n),
        3 => third(n),
        4 if n < VALUES / 16 => last_level(&third),
        _ => {
            let level = (4..m).fold(tabulate(k, |x| second.at(x)), |below, _| {
                tabulate(k, |x| below[usize::from(x)])
            });
            last_level(&|x| level[usize::from(x)])
        }
    }
}

/// The level above `below`, for every n.
fn tabulate(k: u16, below: impl Fn(u16) -> u16) -> Vec<u16> {
    std::iter::successors(Some(below(k)), |&x| Some(below(x))).take(VALUES.into()).collect()
}

#[derive(Clone, Copy)]
struct Affine {
    slope: u16,
    offset: u16,
}

impl Affine {
    fn at(self, x: u16) -> u16 {
        x.wrapping_mul(self.slope).wrapping_add(self.offset) % VALUES
    }

    fn after(self, first: Self) -> Self {
        Self { slope: self.slope.wrapping_mul(first.slope), offset: self.at(first.offset) }
    }

    fn repeated(self, times: u16) -> Self {
        (0..u16::BITS).rev().fold(Self { slope: 1, offset: 0 }, |so_far, bit| {
            let doubled = so_far.after(so_far);
            if times >> bit & 1 == 1 { self.after(doubled) } else { doubled }
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn the_short_cuts_agree_with_the_definition(
            m in 0..=MAX_DEPTH,
            n in prop_oneof![0..4_u16, 0..VALUES, Just(VALUES - 1)],
            k in prop_oneof![0..VALUES, Just(VALUES - 1)],
        ) {
            let mut level: Vec<u16> = (1..VALUES).chain([0]).collect();
            for _ in 0..m {
                let mut above = vec![level[usize::from(k)]];
                for previous in 0..level.len() - 1 {
                    above.push(level[usize::from(above[previous])]);
                }
                level = above;
            }
            prop_assert_eq!(f(m, n, k), level[usize::from(n)]);
        }
    }
}
