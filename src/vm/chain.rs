//! How both interpreters dispatch: each instruction's handler ends by calling the next one's.
//!
//! The optimiser turns those calls into jumps, and the host predicts each of them separately. Rust
//! does not promise that, so a chain is cut off long before real calls could overflow the stack.

/// Debug builds and WebAssembly make real calls, so their chains are shorter.
const MAX_LENGTH: u32 = if cfg!(any(debug_assertions, target_family = "wasm")) { 64 } else { 2048 };

/// Starts chains until `fuel` instructions have run or one stops early, and returns how many ran.
/// `chain` takes some fuel and returns what is left of it, which is at most 1 if it ran out.
#[inline(always)]
pub(super) fn run(fuel: u64, mut chain: impl FnMut(u32) -> u32) -> u64 {
    let mut ran = 0;
    loop {
        let share = (fuel - ran).min(MAX_LENGTH.into()) as u32;
        let left = chain(share);
        ran += u64::from(share - left);
        if left > 1 || left == share {
            return ran;
        }
    }
}

/// Returns `fuel` from the last function of a chain, hidden from the optimiser. Otherwise each
/// handler would keep its own copy and make a real call instead of a jump.
#[inline(always)]
pub(super) fn end(fuel: u32) -> u32 {
    std::hint::black_box(fuel)
}
