//! What passes between Rust and native code.

/// Native instructions to a unit of work.
pub(super) const STEPS_PER_WORK: u64 = 4;

/// The one argument of a native function. `S` is the guest's state.
#[repr(C)]
pub(super) struct NativeFrame<C> {
    pub fuel: u64,
    /// The latest computed jump that left a function, from and to.
    pub jump: [u64; 2],
    /// By guest address, where the function for it starts, or 0.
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

/// How a native function ends: the next address, or with the top bit set a reason to stop.
///
/// Most instructions have a way to decline, so all that it says is packed into one constant.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct PackedExit(pub u64);

impl PackedExit {
    const STOPS: u64 = 1 << 63;
    const BAILOUT: u64 = 1 << 62;

    pub fn out_of_fuel(at: u64) -> Self {
        Self(Self::STOPS | at)
    }

    /// `uncounted` instructions have run that are not yet taken from the fuel. It is -1 if the
    /// declined one was taken.
    pub fn bailout(at: u64, uncounted: i16) -> Self {
        Self(Self::STOPS | Self::BAILOUT | u64::from(uncounted.cast_unsigned()) << 32 | at)
    }

    /// The next address, the unpaid instructions, and the reason.
    pub fn unpack(self) -> (u64, i64, ExitReason) {
        if self.0 & Self::STOPS == 0 {
            return (self.0, 0, ExitReason::NoEntry);
        }
        let reason =
            if self.0 & Self::BAILOUT == 0 { ExitReason::Fuel } else { ExitReason::Bailout };
        (u64::from(self.0 as u32), i64::from((self.0 >> 32) as i16), reason)
    }
}

/// What a spell of native code did.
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
