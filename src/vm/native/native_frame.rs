//! What passes between Rust and native code.

/// How many native instructions count as one unit of work.
pub(super) const STEPS_PER_WORK: u64 = 4;

/// The one argument of a native function. `C` is the guest's context.
#[repr(C)]
pub(super) struct NativeFrame<C> {
    pub fuel: u64,
    /// The source and target of the latest computed jump that left a function.
    pub jump: [u64; 2],
    /// The address of the function for each guest address, or 0.
    pub entries: *const usize,
    pub entry_count: u64,
    pub context: C,
}

pub(super) const NO_JUMP: [u64; 2] = [u64::MAX; 2];

/// Why native code stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitReason {
    /// No function starts at the next instruction.
    NoEntry,
    /// The fuel might not last to the next check.
    Fuel,
    /// The next instruction needs the general path.
    Bailout,
}

/// A native function's result: the next guest address, and with the top bit set a reason to stop.
///
/// Most instructions can bail out, so each bailout is kept down to one constant.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct PackedExit(pub u64);

impl PackedExit {
    const STOPS: u64 = 1 << 63;
    const BAILOUT: u64 = 1 << 62;

    pub fn out_of_fuel(at: u64) -> Self {
        Self(Self::STOPS | at)
    }

    /// `uncounted` instructions have run but are not yet subtracted from the fuel. It is -1 if the
    /// instruction that bails out has been subtracted already.
    pub fn bailout(at: u64, uncounted: i16) -> Self {
        Self(Self::STOPS | Self::BAILOUT | u64::from(uncounted.cast_unsigned()) << 32 | at)
    }

    /// The next address, the uncounted instructions, and the reason.
    pub fn unpack(self) -> (u64, i64, ExitReason) {
        if self.0 & Self::STOPS == 0 {
            return (self.0, 0, ExitReason::NoEntry);
        }
        let reason =
            if self.0 & Self::BAILOUT == 0 { ExitReason::Fuel } else { ExitReason::Bailout };
        (u64::from(self.0 as u32), i64::from((self.0 >> 32) as i16), reason)
    }
}

/// The result of one call into native code.
pub(in crate::vm) struct NativeRun {
    pub pc: u64,
    pub steps: u64,
    pub(super) reason: ExitReason,
    pub(super) jump: Option<(u64, u64)>,
}

impl NativeRun {
    pub fn work(&self) -> u64 {
        self.steps.div_ceil(STEPS_PER_WORK)
    }
}
