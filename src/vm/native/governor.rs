//! Decides, for one machine, between native code and the interpreter.
//!
//! A machine either rests or attends. At rest the interpreter runs, and nothing is watched. While
//! it attends, native code runs where there is some, and the rest goes in single steps that are
//! surveyed. Those are slow, so they are paid for from a credit that only native code refills.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::fallback::Fallback;
use super::frame::{End, SPEED_UP};
use super::guest::Guest;
use super::image::Image;
use super::library::{Library, Status};
use super::region;
use super::survey::{Arrival, Survey};
use crate::vm::int::Int;
use crate::vm::slice::{Meter, Stop};

// Credit is counted in the time of one interpreted instruction.
const STEP_COST: u64 = 24;
const ENTRY_COST: u64 = 8;
const TRIAL_CREDIT: u64 = 512 * STEP_COST;
const MOST_CREDIT: u64 = 16 * TRIAL_CREDIT;

/// A rest doubles up to this many times while attending brings nothing new.
const MOST_DOUBLINGS: u32 = 4;
/// It also doubles after this many rests in which the compiler worked, with little to show for it.
const PATIENCE: u32 = 64;
/// The least rest for each constant that has to be checked after it.
const REST_PER_CONSTANT: u64 = 16;

/// Rests are counted in instructions, and the time between visits in work.
#[derive(Clone, Copy)]
struct Pace {
    first_rest: u64,
    rest: u64,
    /// What each stop adds to a rest. A program that stops more often has little to gain.
    rest_per_stop: u64,
    between_visits: u64,
    waits_for_compiler: bool,
}

impl Pace {
    /// Attending in vain takes a fortieth of the time at first, and soon far less.
    const USUAL: Self = Self {
        // A shorter run would be over before the compiler had paid for its start.
        first_rest: 2_000_000,
        rest: 40 * TRIAL_CREDIT,
        rest_per_stop: 100,
        between_visits: 250_000,
        waits_for_compiler: false,
    };
}

pub(in crate::vm) struct Native {
    library: Library,
    pace: Pace,
    /// Instructions for the interpreter before attending again.
    rest: u64,
    doublings: u32,
    /// Rests with the compiler at work, since the credit was last nearly full.
    disappointments: u32,
    credit: u64,
    /// Work before the next visit to the library.
    until_visit: u64,
    /// Its constants match the machine's memory. So it is dropped before any unwatched write.
    image: Option<Arc<Image>>,
    survey: Survey,
    arrival: Arrival,
    #[cfg(test)]
    pub steps: u64,
}

impl Native {
    fn new(library: Library, pace: Pace) -> Self {
        Self {
            library,
            pace,
            rest: pace.first_rest,
            doublings: 0,
            disappointments: 0,
            credit: TRIAL_CREDIT,
            until_visit: 0,
            image: None,
            survey: Survey::default(),
            arrival: Arrival::Fell,
            #[cfg(test)]
            steps: 0,
        }
    }

    /// One that compiles almost at once, and waits for the code.
    #[cfg(test)]
    pub fn eager(rest: u64, between_visits: u64) -> Self {
        Self::new(
            Library::default(),
            Pace {
                first_rest: rest,
                rest,
                rest_per_stop: 0,
                between_visits,
                waits_for_compiler: true,
            },
        )
    }

    /// One that keeps the usual pace, but waits for the code.
    #[cfg(test)]
    pub fn patient() -> Self {
        Self::new(Library::default(), Pace { waits_for_compiler: true, ..Pace::USUAL })
    }

    #[cfg(test)]
    pub fn has_compiled(&self) -> bool {
        self.library.image().is_some()
    }

    #[cfg(test)]
    pub fn regions(&self) -> usize {
        self.library.image().map_or(0, |image| image.functions.len())
    }

    #[cfg(test)]
    pub fn image(&self) -> std::sync::Weak<Image> {
        self.image.as_ref().map(Arc::downgrade).unwrap_or_default()
    }

    /// The image then has to be checked again before it runs.
    pub(super) fn drop_image_if(&mut self, is_unfit: impl FnOnce(&Image) -> bool) {
        if self.image.take_if(|image| is_unfit(image)).is_some() {
            self.until_visit = 0;
        }
    }

    /// Runs as many instructions as is convenient, within the meter's budget and up to a breakpoint.
    /// That is at least one, unless it says why not.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
    ) -> Option<Stop> {
        if self.rest == 0 {
            if self.credit > 0 {
                return self.attend(guest, meter, input, fallback);
            }
            self.retire(guest);
        }
        let (steps, work) = (meter.steps, meter.work);
        let stop = meter.within(self.rest, |meter| fallback.advance(guest, meter, input));
        self.count_rest(meter.steps - steps, meter.work - work, stop.is_some());
        if self.rest == 0 && guest.needs_single_steps() {
            self.rest = self.pace.first_rest;
        }
        stop
    }

    #[inline(always)]
    pub(super) fn rest(&self) -> u64 {
        self.rest
    }

    /// Native code would save neither the steps that were skipped nor the work beyond the steps.
    #[inline(always)]
    pub(super) fn count_rest(&mut self, steps: u64, work: u64, has_stopped: bool) {
        self.rest = self.rest.saturating_sub(steps.min(work));
        self.survey.steps += steps.min(work);
        if has_stopped && self.rest < self.pace.first_rest {
            self.rest += self.pace.rest_per_stop;
        }
    }

    #[inline(never)]
    fn attend(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
    ) -> Option<Stop> {
        if self.until_visit == 0 {
            self.visit(guest, fallback.breakpoints());
        }
        let before = meter.work;
        let end = self.run_native(guest, meter);
        let has_paused = meter.work > before
            && (end == Some(End::Fuel) || fallback.breakpoints().contains(&guest.pc()));
        let stop = match has_paused || meter.fuel() == 0 {
            true => None,
            false => self.single_step(guest, meter, input, fallback, end),
        };
        self.until_visit = self.until_visit.saturating_sub(meter.work - before);
        stop
    }

    fn run_native(&mut self, guest: &mut impl Guest, meter: &mut Meter) -> Option<End> {
        let image = self.image.as_deref().filter(|image| image.has_entry(guest.pc()))?;
        // It stops up to a region short of its fuel, and work need not be kept to exactly.
        let work = meter.work_left().min(self.until_visit);
        let fuel = meter.steps_left().min(work * SPEED_UP + region::LARGEST as u64);
        let run = guest.run_native(image, fuel)?;
        meter.skip(run.steps);
        meter.charge(run.work());
        self.survey.steps += run.steps;
        self.credit = (self.credit + run.steps).saturating_sub(ENTRY_COST).min(MOST_CREDIT);
        self.arrival = if run.end == End::NoEntry { Arrival::Missed } else { Arrival::Fell };
        if let Some(jump) = run.jump.filter(|_| run.end == End::Fuel) {
            self.survey.note_jump(jump);
        }
        #[cfg(test)]
        (self.steps += run.steps);
        Some(run.end)
    }

    /// `after` is how native code ended, if it has just run.
    fn single_step(
        &mut self,
        guest: &mut impl Guest,
        meter: &mut Meter,
        input: &mut VecDeque<Int>,
        fallback: &impl Fallback,
        after: Option<End>,
    ) -> Option<Stop> {
        let (from, sighting) = (guest.pc(), guest.sight());
        let stop = meter.within(1, |meter| fallback.advance(guest, meter, input));
        self.credit = self.credit.saturating_sub(STEP_COST);
        if !matches!(stop, None | Some(Stop::Output(_))) {
            return stop;
        }
        meter.charge(STEP_COST / 2);
        if let Some(cell) = sighting.write
            && self.image.take_if(|image| image.is_baked(cell)).is_some()
        {
            self.survey.rewritten.insert(cell);
        }
        let to = guest.pc();
        self.survey.note(&sighting, self.arrival, from, to, guest.shape().extent);
        self.arrival = match after {
            Some(End::Declined) => Arrival::Missed,
            Some(End::NoEntry) if sighting.length == 0 => Arrival::Missed,
            _ if to == from + sighting.length => Arrival::Fell,
            _ => Arrival::Jumped,
        };
        stop
    }

    /// Hands in the survey, and takes the latest image if it fits.
    #[cold]
    fn visit(&mut self, guest: &mut impl Guest, breakpoints: &BTreeSet<u64>) {
        self.until_visit = self.pace.between_visits;
        self.submit(guest);
        let Some(latest) = self.library.image() else { return };
        if self.image.as_ref().is_some_and(|image| Arc::ptr_eq(image, &latest)) {
            return;
        }
        let mut fits = !latest.runs_any(breakpoints);
        for &(cell, constant) in latest.constants() {
            let word = guest.word(cell);
            fits &= word == Some(constant);
            if word.is_some_and(|word| word != constant) {
                self.survey.rewritten.insert(cell);
            }
        }
        if fits {
            guest.adopt(&latest);
            self.image = Some(latest);
        }
    }

    /// Hands in the survey, and starts a rest.
    #[cold]
    fn retire(&mut self, guest: &impl Guest) {
        let status = self.submit(guest);
        let constants = self.library.image().map_or(0, |image| image.constants().len() as u64);
        self.rest = match status {
            Status::Unavailable => u64::MAX,
            _ => (self.pace.rest << self.doublings).max(constants * REST_PER_CONSTANT),
        };
        self.doublings = MOST_DOUBLINGS.min(self.doublings + 1);
        self.disappointments = (MOST_DOUBLINGS * PATIENCE)
            .min(self.disappointments + u32::from(status == Status::Compiling));
        (self.image, self.arrival) = (None, Arrival::Fell);
        (self.credit, self.until_visit) = (TRIAL_CREDIT, 0);
    }

    fn submit(&mut self, guest: &impl Guest) -> Status {
        let status = self.library.submit(guest, &mut self.survey, self.pace.waits_for_compiler);
        if self.credit > MOST_CREDIT - TRIAL_CREDIT {
            (self.doublings, self.disappointments) = (0, 0);
        } else if status == Status::Compiling {
            self.doublings = self.disappointments / PATIENCE;
        }
        status
    }
}

impl Default for Native {
    fn default() -> Self {
        Self::new(Library::default(), Pace::USUAL)
    }
}

/// A copy shares the code, and starts at rest.
impl Clone for Native {
    fn clone(&self) -> Self {
        Self::new(self.library.clone(), self.pace)
    }
}
