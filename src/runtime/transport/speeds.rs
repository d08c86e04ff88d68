//! How fast the player wants a game to go.

use std::time::Duration;

use crate::device::{DeviceKind, Speed};
use crate::runtime::game::World;

pub(super) const RATES: [u32; 14] = [1, 2, 4, 6, 8, 12, 20, 30, 60, 120, 250, 500, 1000, 4000];

impl Speed {
    pub(in crate::runtime) fn faster(self) -> Self {
        RATES.map(Self::PerSecond).into_iter().find(|&speed| speed > self).unwrap_or(Self::FlatOut)
    }

    pub(in crate::runtime) fn slower(self) -> Self {
        RATES.map(Self::PerSecond).into_iter().rfind(|&speed| speed < self).unwrap_or(self)
    }

    pub(crate) fn interval(self) -> Duration {
        match self {
            Self::PerSecond(rate) => Duration::from_secs(1) / rate,
            Self::FlatOut => Duration::ZERO,
        }
    }
}

/// The speeds that the player chose: for each peripheral, one by hand, and one for the
/// autopilot or a bot.
#[derive(Default)]
pub(super) struct Speeds(Vec<((DeviceKind, bool), Choice)>);

#[derive(Clone, Copy)]
enum Choice {
    Exactly(Speed),
    /// A faster choice is a minimum, since some peripherals speed up by themselves.
    AtLeast(Speed),
}

impl Choice {
    fn new(speed: Speed, usual: Speed) -> Self {
        if speed > usual { Self::AtLeast(speed) } else { Self::Exactly(speed) }
    }

    fn speed(self, usual: Speed) -> Speed {
        match self {
            Self::AtLeast(speed) if speed < usual => usual,
            Self::AtLeast(speed) | Self::Exactly(speed) => speed,
        }
    }
}

impl Speeds {
    pub(super) fn of(&self, world: &World, is_automatic: bool) -> Speed {
        let (key, usual) =
            ((world.device.kind(), is_automatic), default_speed(world, is_automatic));
        self.0.iter().find(|(it, _)| *it == key).map_or(usual, |(_, choice)| choice.speed(usual))
    }

    pub(super) fn adjust_speed(
        &mut self,
        world: &World,
        is_automatic: bool,
        change: fn(Speed) -> Speed,
    ) {
        let (key, usual) =
            ((world.device.kind(), is_automatic), default_speed(world, is_automatic));
        let choice = Choice::new(change(self.of(world, is_automatic)), usual);
        self.0.retain(|(it, _)| *it != key);
        self.0.push((key, choice));
    }
}

fn default_speed(world: &World, is_automatic: bool) -> Speed {
    let profile = world.device.kind().profile();
    let steady = profile.autopilot.filter(|_| is_automatic).unwrap_or(profile.speed);
    world.device.situation().pace.unwrap_or(steady)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speeds_run_from_one_a_second_to_flat_out() {
        assert_eq!(Speed::PerSecond(1).slower(), Speed::PerSecond(1));
        assert_eq!(Speed::FlatOut.slower().faster(), Speed::FlatOut);
    }

    #[test]
    fn faster_lets_a_peripheral_speed_up_further_and_slower_does_not() {
        let [slow, usual, fast, later] = [6, 8, 12, 1000].map(Speed::PerSecond);
        assert_eq!(Choice::new(fast, usual).speed(usual), fast);
        assert_eq!(Choice::new(fast, usual).speed(later), later);
        assert_eq!(Choice::new(slow, usual).speed(later), slow);
    }
}
