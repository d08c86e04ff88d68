//! A peripheral's access to its machines and to the front end.

use serde::{Deserialize, Serialize};

use super::input::{Outcome, Refusal};
use super::modulus::Modulus;
use crate::vm::{Int, Machine};

/// Which release's rules the peripherals follow. A save keeps its own, so that its log still replays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Revision {
    #[default]
    First,
    /// Synacor has negative values, and the arcade's autopilot leaves a floor of paddles still.
    Second,
}

/// The machines wired to a peripheral. One runs at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rack {
    machines: Vec<Machine>,
    active: usize,
    pub(crate) autopilot: bool,
    #[serde(default)]
    pub(super) revision: Revision,
    /// In bytes, for all the machines together. It overrides the boot machine's limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    memory_limit: Option<u64>,
    /// A copy of the active machine that the peripheral can go back to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checkpoint: Option<Machine>,
}

impl Rack {
    pub(crate) fn new(machine: Machine) -> Self {
        let (machines, revision) = (vec![machine], Revision::Second);
        Self {
            machines,
            active: 0,
            autopilot: false,
            revision,
            memory_limit: None,
            checkpoint: None,
        }
    }

    pub(crate) fn machines(&self) -> &[Machine] {
        &self.machines
    }

    pub(crate) fn machines_mut(&mut self) -> &mut [Machine] {
        &mut self.machines
    }

    pub(crate) fn machines_and_checkpoint_mut(&mut self) -> impl Iterator<Item = &mut Machine> {
        self.machines.iter_mut().chain(&mut self.checkpoint)
    }

    pub(crate) fn footprint(&self) -> usize {
        self.machines.iter().chain(&self.checkpoint).map(Machine::footprint).sum()
    }

    /// The index of the machine that runs next.
    pub(crate) fn active(&self) -> usize {
        self.active
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.machines[self.active]
    }

    pub(crate) fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machines[self.active]
    }

    pub(crate) fn memory_limit(&self, boot: &Machine) -> u64 {
        self.memory_limit.unwrap_or(boot.memory_limit())
    }

    /// The limit outlasts a reboot.
    pub(crate) fn set_memory_limit(&mut self, bytes: u64) {
        self.memory_limit = Some(bytes);
        self.share_memory(bytes);
    }

    fn share_memory(&mut self, bytes: u64) {
        let share = bytes / self.machines.len() as u64;
        for machine in self.machines_and_checkpoint_mut() {
            machine.set_memory_limit(share);
        }
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.active < self.machines.len()
            && self.checkpoint.as_ref().is_none_or(|copy| copy.kind() == self.machine().kind())
    }
}

/// A sound effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cue {
    Step,
    Paint,
    Bounce,
    Brick,
    Code,
    Lose,
    Win,
    /// A note of a rising scale, below [`Cue::STREAK_NOTES`].
    Streak(u8),
    Bonus,
}

impl Cue {
    pub(crate) const STREAK_NOTES: u32 = 10;
}

/// A peripheral's side effects, which are not saved. A replay discards them.
#[derive(Debug, Default)]
pub(crate) struct DeviceOutput {
    pub(crate) printed: Vec<u8>,
    /// If `Some`, collects the values that the program writes for its player.
    pub(crate) values: Option<Vec<Int>>,
    pub(crate) notices: Vec<String>,
    /// Holds each cue at most once.
    pub(crate) cues: Vec<Cue>,
    /// How often [`Cue::Lose`] has been given.
    pub(crate) losses: u64,
    /// Work done by the peripheral itself, in units of one instruction.
    pub(crate) extra_work: u64,
    /// The current input restarted the program.
    pub(crate) restarted: bool,
}

impl DeviceOutput {
    pub(crate) fn tell_player(&mut self, value: &Int) {
        if let Some(values) = &mut self.values {
            values.push(value.clone());
        }
    }
}

/// A peripheral's connection for the length of one call.
pub(crate) struct Bus<'a> {
    pub(crate) rack: &'a mut Rack,
    /// The program as it is before its first instruction.
    pub(crate) boot: &'a Machine,
    pub(crate) output: &'a mut DeviceOutput,
}

impl Bus<'_> {
    /// Queues a value for the active machine.
    pub(crate) fn feed(&mut self, value: impl Into<Int>) {
        let (value, modulus) = (value.into(), self.modulus());
        self.rack.machine_mut().push_input(modulus.to_word(value));
    }

    /// How the machines' words stand for negative values.
    pub(super) fn modulus(&self) -> Modulus {
        match self.rack.revision {
            Revision::First => Modulus::None,
            Revision::Second => Modulus::of(self.rack.machine()),
        }
    }

    pub(crate) fn feed_line(&mut self, line: &str) {
        for byte in line.bytes().chain([b'\n']) {
            self.feed(i64::from(byte));
        }
    }

    /// Replaces the machines with `count` fresh copies of the program, which share the memory
    /// limit. The first runs.
    pub(crate) fn reboot(&mut self, count: usize) {
        self.rack.machines = vec![self.boot.clone(); count.max(1)];
        (self.rack.active, self.rack.checkpoint) = (0, None);
        self.rack.share_memory(self.rack.memory_limit(self.boot));
        self.add_work((count * self.boot.footprint() / 8) as u64);
    }

    /// Reboots in response to an input, so that steps and ticks count from 0 again.
    pub(crate) fn restart(&mut self) {
        self.reboot(1);
        self.output.restarted = true;
    }

    /// Like [`Self::reboot`], but if the copies do not fit in the memory limit, there is just one.
    pub(crate) fn reboot_sharing_memory(&mut self, count: usize) -> Result<(), String> {
        let limit = self.rack.memory_limit(self.boot);
        let share = limit / count.max(1) as u64;
        if self.boot.footprint() as u64 > share {
            self.reboot(1);
            let mebibytes = limit >> 20;
            return Err(format!(
                "{count} copies of the program pass the memory limit of {mebibytes} MiB"
            ));
        }
        self.reboot(count);
        Ok(())
    }

    pub(super) fn set_checkpoint(&mut self) {
        self.rack.checkpoint = Some(self.rack.machine().clone());
    }

    pub(super) fn restore_checkpoint(&mut self) -> Outcome {
        *self.rack.machine_mut() = self.rack.checkpoint.clone().ok_or(Refusal::Ignored)?;
        Ok(())
    }

    /// Selects the machine that runs next. The index wraps round.
    pub(crate) fn activate(&mut self, index: usize) {
        self.rack.active = index % self.rack.machines.len();
    }

    pub(crate) fn autopilot(&self) -> bool {
        self.rack.autopilot
    }

    /// Switches the autopilot off and tells the player why.
    pub(crate) fn give_up(&mut self, reason: impl Into<String>) {
        self.rack.autopilot = false;
        self.notice(reason);
    }

    pub(crate) fn notice(&mut self, text: impl Into<String>) {
        self.output.notices.push(text.into());
    }

    /// Sends bytes to standard output under `run`.
    pub(crate) fn print(&mut self, bytes: &[u8]) {
        self.output.printed.extend_from_slice(bytes);
    }

    pub(crate) fn cue(&mut self, cue: Cue) {
        self.output.losses += u64::from(cue == Cue::Lose);
        if !self.output.cues.contains(&cue) {
            self.output.cues.push(cue);
        }
    }

    /// Charges work to the slice's budget, so that the worker still answers commands promptly.
    pub(crate) fn add_work(&mut self, work: u64) {
        self.output.extra_work += work;
    }
}
