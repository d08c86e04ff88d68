//! Fifty computers and the NAT.
//!
//! Time goes in rounds. In each, every computer in turn reads one packet, or -1, and runs until it
//! reads again. What they send lands at the start of the next round.

use std::fmt::Write;

use imbl::Vector;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::decimal::brief;
use super::{
    Bus, Cue, Deadline, Flow, Input, Medium, Model, Options, Outcome, Peripheral, Profile, Rack,
    Report, Situation, Speed, Trial, json_integer,
};
use crate::vm::Int;

pub(crate) const COMPUTERS: usize = 50;
pub(crate) const NAT: u8 = 255;
/// The limit on packets that are queued or in flight.
const MAX_PACKETS: usize = 65_536;
const MAX_ROUNDS: u64 = 100_000;
/// How long the network may idle with nothing in the NAT. A program may poll for a while before it
/// first sends.
const MAX_SILENT_ROUNDS: u64 = 50;
const WAKES_KEPT: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Packet {
    pub(crate) from: u8,
    pub(crate) to: u8,
    pub(crate) x: i64,
    pub(crate) y: i64,
}

/// A packet that a computer has begun to write.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct PartialPacket {
    to: u8,
    x: Option<i64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Computer {
    pub(crate) queue: Vector<Packet>,
    draft: Option<PartialPacket>,
    /// The last round in which it read a packet or wrote anything.
    pub(crate) busy_in: u64,
    pub(crate) sent: u64,
    pub(crate) received: u64,
    /// Bit n is set once it has sent to address n, and bit 50 once it has sent to the NAT.
    links: u64,
}

impl Computer {
    /// Every address that it has sent to.
    pub(crate) fn links(&self) -> impl Iterator<Item = u8> {
        (0..COMPUTERS as u8).chain([NAT]).filter(|&to| self.links & link(to) != 0)
    }
}

fn link(to: u8) -> u64 {
    1 << usize::from(to).min(COMPUTERS)
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Network {
    pub(crate) computers: Vec<Computer>,
    /// In round 0 the computers read their addresses.
    pub(crate) round: u64,
    round_is_over: bool,
    /// Whether the running computer has had this round's input.
    served: bool,
    /// The running computer's step count when its turn began.
    turn_began: u64,
    /// The packets sent in this round.
    pub(crate) flying: Vector<Packet>,
    /// The last packet that reached the NAT.
    pub(crate) nat: Option<Packet>,
    pub(crate) first_y: Option<i64>,
    /// The y of the packets that the NAT sent last, oldest first.
    pub(crate) wakes: Vec<i64>,
}

impl Network {
    /// How many packets the computers have sent.
    pub(crate) fn packets(&self) -> u64 {
        self.computers.iter().fold(0, |sum, computer| sum.saturating_add(computer.sent))
    }

    pub(crate) fn queued(&self) -> usize {
        self.computers.iter().map(|computer| computer.queue.len()).sum()
    }

    /// How many computers did something in this round.
    pub(crate) fn busy(&self) -> usize {
        self.computers.iter().filter(|computer| computer.busy_in == self.round).count()
    }

    pub(crate) fn repeated_y(&self) -> Option<i64> {
        self.wakes.last_chunk().filter(|[before, last]| before == last).map(|&[_, last]| last)
    }

    fn serve(&mut self, bus: &mut Bus) {
        let address = bus.rack.active();
        let computer = &mut self.computers[address];
        self.served = true;
        if self.round == 0 {
            bus.feed(address as i64);
        } else if let Some(packet) = computer.queue.pop_front() {
            bus.feed(packet.x);
            bus.feed(packet.y);
            computer.busy_in = self.round;
            computer.received = computer.received.saturating_add(1);
        } else {
            bus.feed(-1);
        }
    }

    fn begin_round(&mut self, bus: &mut Bus) -> Flow {
        let flying = std::mem::take(&mut self.flying);
        if self.repeated_y().is_some() {
            if !flying.is_empty() {
                bus.cue(Cue::Win);
            }
            return Flow::Finished;
        }
        for packet in flying {
            match self.computers.get_mut(usize::from(packet.to)) {
                Some(computer) => computer.queue.push_back(packet),
                None => self.nat = Some(packet),
            }
            self.first_y = self.first_y.or(self.nat.map(|packet| packet.y));
        }
        if self.round >= MAX_ROUNDS {
            return Flow::Broken(format!("the NAT sent no y twice running in {MAX_ROUNDS} rounds"));
        }
        self.round += 1;
        self.round_is_over = false;
        Flow::Go
    }

    fn end_round(&mut self, bus: &mut Bus) -> Flow {
        self.round_is_over = true;
        let last_busy = self.computers.iter().map(|computer| computer.busy_in).max().unwrap_or(0);
        match (self.round - last_busy, self.nat) {
            (1.., Some(kept)) => {
                self.flying.push_back(Packet { from: NAT, to: 0, ..kept });
                if self.wakes.len() >= WAKES_KEPT {
                    self.wakes.remove(0);
                }
                self.wakes.push(kept.y);
                bus.cue(Cue::Bounce);
            }
            (MAX_SILENT_ROUNDS.., None) => {
                return Flow::Broken(format!(
                    "the network has been idle for {MAX_SILENT_ROUNDS} rounds, \
                     and the NAT has no packet to wake it with"
                ));
            }
            _ => {}
        }
        Flow::Tick
    }

    fn write(&mut self, from: usize, value: &Int) -> Result<(), String> {
        let computer = &mut self.computers[from];
        computer.busy_in = self.round;
        computer.draft = match (computer.draft, value.to_i64()) {
            (None, to) => Some(PartialPacket {
                to: to.and_then(address).ok_or_else(|| bad_address(value))?,
                x: None,
            }),
            (Some(_), None) => {
                return Err(format!("sent {}, but x and y are 64 bits", brief(value)));
            }
            (Some(PartialPacket { to, x: None }), x) => Some(PartialPacket { to, x }),
            (Some(PartialPacket { to, x: Some(x) }), Some(y)) => {
                self.flying.push_back(Packet { from: from as u8, to, x, y });
                computer.sent = computer.sent.saturating_add(1);
                computer.links |= link(to);
                None
            }
        };
        if computer.draft.is_none() && self.flying.len() + self.queued() > MAX_PACKETS {
            return Err(format!(
                "sent a packet with {MAX_PACKETS} still unread, which is the limit"
            ));
        }
        Ok(())
    }
}

fn address(value: i64) -> Option<u8> {
    u8::try_from(value).ok().filter(|&address| usize::from(address) < COMPUTERS || address == NAT)
}

fn bad_address(value: &Int) -> String {
    format!("sent a packet to {}, but addresses are 0 to {} and {NAT}", brief(value), COMPUTERS - 1)
}

impl Model for Network {
    const PROFILE: Profile = Profile {
        title: "Network",
        medium: Medium::Picture,
        speed: Speed::PerSecond(4),
        autopilot: None,
    };

    fn recognises(trial: &Trial) -> bool {
        trial.reads_twice_first() && {
            let reply = trial.given(&[0, -1, -1]);
            let (packets @ [_, ..], []) = reply.outputs.as_chunks() else { return false };
            reply.waits() && packets.iter().all(|&[to, _, _]| address(to).is_some())
        }
    }

    fn new(_options: &Options) -> Self {
        Self { computers: vec![Computer::default(); COMPUTERS], ..Self::default() }
    }
}

impl Peripheral for Network {
    fn power_on(&mut self, bus: &mut Bus) {
        *self = Self::new(&Options::default());
        // If the copies pass the memory limit, the first read reports that.
        _ = bus.reboot_sharing_memory(COMPUTERS);
    }

    fn on_output(&mut self, value: Int, bus: &mut Bus) -> Flow {
        let from = bus.rack.active();
        let written = match self.served {
            true => self.write(from, &value),
            false => Err(format!("wrote {} before it had read its address", brief(&value))),
        };
        written.map_or_else(|how| Flow::Broken(format!("computer {from} {how}")), |()| Flow::Go)
    }

    fn on_read(&mut self, bus: &mut Bus) -> Flow {
        if bus.rack.machines().len() != COMPUTERS {
            return bus.reboot_sharing_memory(COMPUTERS).map_or_else(Flow::Broken, |()| Flow::Go);
        } else if self.round_is_over {
            return self.begin_round(bus);
        } else if !self.served {
            self.serve(bus);
            return Flow::Go;
        }
        bus.activate(bus.rack.active() + 1);
        (self.served, self.turn_began) = (false, bus.rack.machine().steps());
        if bus.rack.active() == 0 { self.end_round(bus) } else { Flow::Go }
    }

    fn on_halt(&mut self, bus: &mut Bus) -> Flow {
        let address = bus.rack.active();
        Flow::Broken(match self.computers[address].draft {
            Some(_) => format!("computer {address} halted in the middle of a packet"),
            None => format!("computer {address} halted, but a network's computers run for good"),
        })
    }

    fn on_input(&mut self, input: &Input, _bus: &mut Bus) -> Outcome {
        input.numbers()?;
        Err("the network takes no input: its computers read each other's packets".into())
    }

    fn deadline(&self) -> Option<Deadline> {
        Some(Deadline::after(self.turn_began, "reading"))
    }
}

impl Report for Network {
    fn situation(&self) -> Situation {
        Situation::awaiting("a packet")
    }

    fn readouts(&self, _rack: &Rack) -> Value {
        let integer = |y: Option<i64>| y.map(|y| json_integer(&y.into()));
        json!({
            "first_y": integer(self.first_y),
            "repeated_y": integer(self.repeated_y()),
            "packets": self.packets(),
        })
    }

    fn picture(&self) -> String {
        let mut text = String::from("packets sent, by address\n");
        for (row, computers) in self.computers.chunks(10).enumerate() {
            let counts: String = computers.iter().map(|one| format!(" {:>5}", one.sent)).collect();
            _ = writeln!(text, "{:>2}:{counts}", row * 10);
        }
        match self.nat {
            Some(Packet { x, y, .. }) => text + &format!("the NAT holds x {x}, y {y}\n"),
            None => text + "the NAT is empty\n",
        }
    }

    fn footprint(&self) -> usize {
        COMPUTERS * size_of::<Computer>()
            + (self.queued() + self.flying.len()) * size_of::<Packet>()
    }

    fn is_valid(&self, rack: &Rack) -> bool {
        let exists = |at: u8| address(at.into()).is_some();
        let computer_is_valid = |computer: &Computer| {
            computer.busy_in <= self.round && computer.draft.is_none_or(|draft| exists(draft.to))
        };
        self.computers.len() == COMPUTERS
            && rack.machines().len() <= COMPUTERS
            && self.round <= MAX_ROUNDS
            && self.wakes.len() <= WAKES_KEPT
            && self.computers.iter().all(computer_is_valid)
            && self.flying.iter().all(|packet| exists(packet.from) && exists(packet.to))
            && self.flying.len() + self.queued() <= MAX_PACKETS + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TestBus, intcode};

    #[test]
    fn a_network_that_never_settles_stops_at_a_stated_round() {
        let mut rig = TestBus::new(&intcode("3,0,99"));
        let bus = &mut rig.bus();
        let mut network = Network { round: MAX_ROUNDS - 1, ..Network::new(&Options::default()) };
        assert_eq!(network.begin_round(bus), Flow::Go);
        let message = "the NAT sent no y twice running in 100000 rounds";
        assert_eq!(network.begin_round(bus), Flow::Broken(message.into()));
    }
}
