//! Recognises calls, for the debugger. Intcode has no call instruction. By convention, a program
//! stores the return address in a relative cell, jumps, and later jumps back through that cell.

use super::instruction::{Instruction, JUMP_IF_FALSE, JUMP_IF_TRUE};
use super::memory::Memory;
use super::registers::Registers;
use crate::vm::int::Int;

const JUMP_LENGTH: u64 = 3;
/// `ADD` and `MUL` of two constants into a relative cell, each with its identity element.
const COPIES: [(i64, i64); 2] = [(21_101, 0), (21_102, 1)];
/// How many words before a jump its return address may be stored.
const MAX_SETUP_WORDS: u64 = 32;
/// How many cells below the relative base are searched for return addresses.
const MAX_STACK_CELLS: u64 = 4096;

pub(super) fn is_call(memory: &Memory, site: u64) -> bool {
    let word = |at: u64| memory.read(at).to_i64();
    let back = site.checked_add(JUMP_LENGTH).and_then(|back| i64::try_from(back).ok());
    let stores_it = |at: u64| {
        COPIES.into_iter().find(|&(copy, _)| word(at) == Some(copy)).is_some_and(|(_, neutral)| {
            [[back, Some(neutral)], [Some(neutral), back]].contains(&[word(at + 1), word(at + 2)])
        })
    };
    matches!(Instruction::decode(&memory.read(site)).opcode(), JUMP_IF_TRUE | JUMP_IF_FALSE)
        && (site.saturating_sub(MAX_SETUP_WORDS)..site.saturating_sub(3)).rev().any(stores_it)
}

/// The call whose return address this is, if it is one.
pub(super) fn returning_to(memory: &Memory, address: &Int) -> Option<u64> {
    let site = u64::try_from(address.to_i64()?).ok()?.checked_sub(JUMP_LENGTH)?;
    is_call(memory, site).then_some(site)
}

/// The calls whose return addresses lie under the relative base, innermost first.
pub(super) fn in_progress(
    memory: &Memory,
    registers: &Registers,
    loaded: &[Int],
    is_returning: bool,
) -> impl Iterator<Item = u64> {
    let base = registers.base.to_i64().and_then(|base| u64::try_from(base).ok()).unwrap_or(0);
    let pc = Int::from_u64(registers.pc);
    (base.saturating_sub(MAX_STACK_CELLS)..=base).rev().filter_map(move |cell| {
        let site = returning_to(memory, &memory.read(cell))?;
        // The cell at the base is left over from an earlier call, except on entering or leaving a
        // routine.
        let is_live = cell < base || is_returning || memory.read(site + 2) == pc;
        // A cell that is unchanged since loading is an operand, not a stored return address.
        let is_stored = usize::try_from(cell).ok().and_then(|cell| loaded.get(cell))
            != Some(&memory.read(cell));
        (is_live && is_stored).then_some(site)
    })
}
