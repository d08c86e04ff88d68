//! Decides, for one machine, between native code and the interpreter.
//!
//! A [`Jit`] is either cooling down or active. In a cooldown, the interpreter runs and nothing is
//! profiled. While it is active, native code runs where there is any, and other instructions are
//! single-stepped and profiled. Single steps are slow, so they use up a budget that only native
//! code refills. When the budget is empty, the next cooldown starts.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::code_cache::{CodeCache, CompileStatus};
use super::code_image::CodeImage;
use super::execution_profile::{Arrival, ExecutionProfile};
use super::fallback::Fallback;
use super::guest::Guest;
use super::native_frame::{ExitReason, STEPS_PER_WORK};
use super::region;
use crate::vm::int::Int;
use crate::vm::slice::{Meter, Stop};

// The budget's unit is the time of one interpreted instruction.
const STEP_COST: u64 = 24;
const ENTRY_COST: u64 = 8;
const INITIAL_BUDGET: u64 = 512 * STEP_COST;
const MAX_BUDGET: u64 = 16 * INITIAL_BUDGET;

/// The cooldown doubles up to this many times while profiling finds nothing to compile.
const MAX_DOUBLINGS: u32 = 4;
/// The cooldown also doubles after this many failed attempts.
const ATTEMPTS_PER_DOUBLING: u32 = 64;
/// The minimum cooldown for each folded word, since all of them are checked again afterwards.
const COOLDOWN_PER_CONSTANT: u64 = 16;

/// Cooldowns are counted in instructions, and `sync_interval` in work.
#[derive(Clone, Copy)]
struct JitTuning {
    warm_up: u64,
    cooldown: u64,
    /// Added to the cooldown for each slice, since native code gains little in short slices.
    cooldown_per_stop: u64,
    sync_interval: u64,
    waits_for_compiler: bool,
}

impl JitTuning {
    /// Profiling that leads to no native code takes a fortieth of the time at first, and less
    /// later.
    const DEFAULT: Self = Self {
        // A shorter run would end before native code had saved the time spent compiling it.
        warm_up: 2_000_000,
        cooldown: 40 * INITIAL_BUDGET,
        cooldown_per_stop: 100,
        sync_interval: 250_000,
        // A test must not depend on when a thread finishes.
        waits_for_compiler: cfg!(test),
    };
}

pub(in crate::vm) struct Jit<G> {
    cache: CodeCache<G>,
    tuning: JitTuning,
    /// The instructions left in this cooldown, or 0 while active.
    pub(super) cooldown: u64,
    doublings: u32,
    /// The times that the budget ran out while the compiler was busy, since it was last nearly
    /// full.
    failed_attempts: u32,
    budget: u64,
    /// The work left before the next call of [`sync`](Self::sync).
    until_sync: u64,
    /// The image's folded words match memory, so it must be dropped before any unchecked write.
    image: Option<Arc<CodeImage<G>>>,
    profile: ExecutionProfile,
    arrival: Arrival,
    #[cfg(test)]
    pub steps: u64,
}

impl<G: Guest> Jit<G> {
    fn new(cache: CodeCache<G>, tuning: JitTuning) -> Self {
        Self {
            cache,
            tuning,
            cooldown: tuning.warm_up,
            doublings: 0,
            failed_attempts: 0,
            budget: INITIAL_BUDGET,
            until_sync: 0,
            image: None,
            profile: ExecutionProfile::default(),
            arrival: Arrival::FallThrough,
            #[cfg(test)]
            steps: 0,
        }
    }

    /// Compiles after a short cooldown, on the calling thread.
    #[cfg(test)]
    pub fn eager(cooldown: u64, sync_interval: u64) -> Self {
        let (warm_up, cooldown_per_stop, waits_for_compiler) = (cooldown, 0, true);
        let tuning =
            JitTuning { warm_up, cooldown, cooldown_per_stop, sync_interval, waits_for_compiler };
        Self::new(CodeCache::default(), tuning)
    }

    /// Has the default tuning, and compiles on a thread, as it does outside tests.
    #[cfg(test)]
    pub fn threaded() -> Self {
        Self::new(
            CodeCache::default(),
            JitTuning { waits_for_compiler: false, ..JitTuning::DEFAULT },
        )
    }

    #[cfg(test)]
    pub fn has_compiled(&self) -> bool {
        self.cache.image().is_some()
    }

    #[cfg(test)]
    pub fn regions(&self) -> usize {
        self.cache.image().map_or(0, |image| image.regions())
    }

    #[cfg(test)]
    pub fn image(&self) -> std::sync::Weak<CodeImage<G>> {
        self.image.as_ref().map(Arc::downgrade).unwrap_or_default()
    }

    /// A dropped image is checked against memory again before it next runs.
    pub(super) fn drop_image_if(&mut self, is_invalid: impl FnOnce(&CodeImage<G>) -> bool) {
        if self.image.take_if(|image| is_invalid(image)).is_some() {
            self.until_sync = 0;
        }
    }

    /// Runs one or more instructions, within the meter's budget and up to a breakpoint, or returns
    /// why it cannot.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        guest: &mut G,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
    ) -> Option<Stop> {
        if self.cooldown == 0 {
            if self.budget > 0 {
                return self.run_active(guest, meter, input, fallback);
            }
            self.start_cooldown(guest);
        }
        let (steps, work) = (meter.steps, meter.work);
        let stop =
            meter.with_work_limit(self.cooldown, |meter| fallback.advance(guest, meter, input));
        self.count_cooldown(meter.steps - steps, meter.work - work, stop.is_some());
        if self.cooldown == 0 && guest.needs_single_steps() {
            self.cooldown = self.tuning.warm_up;
        }
        stop
    }

    /// Counts interpreted instructions. Memoised steps and extra work are left out, since native
    /// code would not speed them up.
    #[inline(always)]
    pub(super) fn count_cooldown(&mut self, steps: u64, work: u64, has_stopped: bool) {
        self.cooldown = self.cooldown.saturating_sub(steps.min(work));
        self.profile.steps += steps.min(work);
        if has_stopped && self.cooldown < self.tuning.warm_up {
            self.cooldown += self.tuning.cooldown_per_stop;
        }
    }

    #[inline(never)]
    fn run_active(
        &mut self,
        guest: &mut G,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
    ) -> Option<Stop> {
        if self.until_sync == 0 {
            self.sync(guest, fallback.breakpoints());
        }
        let before = meter.work;
        let reason = self.run_native(guest, meter);
        let has_paused = meter.work > before
            && (reason == Some(ExitReason::Fuel) || fallback.breakpoints().contains(&guest.pc()));
        let stop = match has_paused || meter.fuel() == 0 {
            true => None,
            false => self.single_step(guest, meter, input, fallback, reason),
        };
        self.until_sync = self.until_sync.saturating_sub(meter.work - before);
        stop
    }

    fn run_native(&mut self, guest: &mut G, meter: &mut Meter) -> Option<ExitReason> {
        let image = self.image.as_deref()?;
        // Native code may leave up to a region's worth of fuel unused, and work may overrun a
        // little.
        let work = meter.work_left().min(self.until_sync);
        let fuel = meter.steps_left().min(work * STEPS_PER_WORK + region::MAX_OPS as u64);
        let run = image.run(guest, fuel)?;
        meter.add_steps(run.steps);
        meter.add_work(run.work());
        self.profile.steps += run.steps;
        self.budget = (self.budget + run.steps).saturating_sub(ENTRY_COST).min(MAX_BUDGET);
        self.arrival = match run.reason {
            ExitReason::NoEntry => Arrival::MissingEntry,
            ExitReason::Fuel | ExitReason::Bailout => Arrival::FallThrough,
        };
        if let Some(jump) = run.jump.filter(|_| run.reason == ExitReason::Fuel) {
            self.profile.record_jump(jump);
        }
        #[cfg(test)]
        (self.steps += run.steps);
        Some(run.reason)
    }

    /// `after` is how native code ended, if it has just run.
    fn single_step(
        &mut self,
        guest: &mut G,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
        after: Option<ExitReason>,
    ) -> Option<Stop> {
        let (from, sample) = (guest.pc(), guest.sample());
        let stop = meter.with_work_limit(1, |meter| fallback.advance(guest, meter, input));
        self.budget = self.budget.saturating_sub(STEP_COST);
        if !matches!(stop, None | Some(Stop::Output(_))) {
            return stop;
        }
        meter.add_work(STEP_COST / 2);
        if let Some(cell) = sample.write
            && self.image.take_if(|image| image.is_folded(cell)).is_some()
        {
            self.profile.rewritten.insert(cell);
        }
        let to = guest.pc();
        self.profile.record(&sample, self.arrival, from, to, guest.shape().extent);
        self.arrival = match after {
            Some(ExitReason::Bailout) => Arrival::MissingEntry,
            Some(ExitReason::NoEntry) if sample.length == 0 => Arrival::MissingEntry,
            _ if to == from + sample.length => Arrival::FallThrough,
            _ => Arrival::Branch,
        };
        stop
    }

    /// Submits the profile, and installs the latest image if it matches memory and has no
    /// breakpoint.
    #[cold]
    fn sync(&mut self, guest: &mut G, breakpoints: &BTreeSet<u64>) {
        self.until_sync = self.tuning.sync_interval;
        self.submit(guest);
        let Some(latest) = self.cache.image() else { return };
        if self.image.as_ref().is_some_and(|image| Arc::ptr_eq(image, &latest)) {
            return;
        }
        let mut is_valid = !latest.contains_any(breakpoints);
        for &(cell, constant) in latest.constants() {
            let word = guest.word(cell);
            is_valid &= word == Some(constant);
            if word.is_some_and(|word| word != constant) {
                self.profile.rewritten.insert(cell);
            }
        }
        if is_valid {
            guest.install(&latest);
            self.image = Some(latest);
        }
    }

    #[cold]
    fn start_cooldown(&mut self, guest: &G) {
        let status = self.submit(guest);
        let constants = self.cache.image().map_or(0, |image| image.constants().len() as u64);
        self.cooldown = match status {
            CompileStatus::Unavailable => u64::MAX,
            _ => (self.tuning.cooldown << self.doublings).max(constants * COOLDOWN_PER_CONSTANT),
        };
        self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
        self.failed_attempts = (MAX_DOUBLINGS * ATTEMPTS_PER_DOUBLING)
            .min(self.failed_attempts + u32::from(status == CompileStatus::Compiling));
        (self.image, self.arrival) = (None, Arrival::FallThrough);
        (self.budget, self.until_sync) = (INITIAL_BUDGET, 0);
    }

    fn submit(&mut self, guest: &G) -> CompileStatus {
        let status = self.cache.submit(guest, &mut self.profile, self.tuning.waits_for_compiler);
        if self.budget > MAX_BUDGET - INITIAL_BUDGET {
            (self.doublings, self.failed_attempts) = (0, 0);
        } else if status == CompileStatus::Compiling {
            self.doublings = self.failed_attempts / ATTEMPTS_PER_DOUBLING;
        }
        status
    }
}

impl<G: Guest> Default for Jit<G> {
    fn default() -> Self {
        Self::new(CodeCache::default(), JitTuning::DEFAULT)
    }
}

/// A clone shares the code cache, and starts with a warm-up.
impl<G: Guest> Clone for Jit<G> {
    fn clone(&self) -> Self {
        Self::new(self.cache.clone(), self.tuning)
    }
}
