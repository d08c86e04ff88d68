//! A simulated person at the keys, who sees the paddle and the marker and nothing else.

use std::collections::VecDeque;
use std::time::Duration;

use super::arcade_harness::ArcadeHarness;
use crate::device::Pacing;
use crate::device::arcade::Arcade;
use crate::device::grid::Direction;
use crate::program::Program;
use crate::scene::hardware::scatter;

const REACTION: Duration = Duration::from_millis(250);
/// The most by which a reaction is quicker or slower.
const JITTER: Duration = Duration::from_millis(80);
const WRONG_PRESSES: f32 = 0.05;
const TIME_LIMIT: Duration = Duration::from_secs(20 * 60);

pub(super) struct SimulatedPlayer {
    seed: u64,
    /// The key that the player last decided to press. `None` is no key.
    intent: Option<Direction>,
    /// Key changes that are waiting out the reaction time, each with when it is due.
    pending: VecDeque<(Duration, Option<Direction>)>,
}

impl SimulatedPlayer {
    /// Plays one game. Returns how long it took, if it was won.
    pub(super) fn play(program: &Program, pacing: Pacing, seed: u64) -> Option<Duration> {
        let mut player = Self { seed: seed << 32, intent: None, pending: VecDeque::new() };
        let mut harness = ArcadeHarness::new(program, pacing);
        let start = harness.elapsed();
        harness.tap(Direction::Left);
        loop {
            let seen = harness.view();
            if seen.over {
                return seen.won().then_some(harness.elapsed() - start);
            }
            assert!(harness.elapsed() < TIME_LIMIT, "stuck at tick {}", seen.ticks);
            player.look(&seen, harness.elapsed());
            harness.run_to_next_event(player.pending.front().map_or(TIME_LIMIT, |&(when, _)| when));
            while let Some((_, key)) =
                player.pending.pop_front_if(|(when, _)| *when <= harness.elapsed())
            {
                harness.steer(key);
            }
        }
    }

    fn look(&mut self, seen: &Arcade, now: Duration) {
        let both = seen.assist.forecast.as_ref().zip(seen.pose.paddle);
        let intent =
            match both.and_then(|(it, paddle)| Some((it.marker(paddle.x)? - paddle.x).signum())) {
                Some(-1) => Some(Direction::Left),
                Some(1) => Some(Direction::Right),
                _ => None,
            };
        if std::mem::replace(&mut self.intent, intent) == intent {
            return;
        }
        let mut when = now + self.reaction();
        if intent.is_some() && self.chance() < WRONG_PRESSES {
            self.plan(when, intent.map(Direction::reverse));
            when += self.reaction();
        }
        self.plan(when, intent);
    }

    fn plan(&mut self, when: Duration, key: Option<Direction>) {
        let busy_until = self.pending.back().map_or(when, |&(last, _)| last);
        self.pending.push_back((when.max(busy_until), key));
    }

    fn reaction(&mut self) -> Duration {
        REACTION - JITTER + JITTER.mul_f32(2.0 * self.chance())
    }

    fn chance(&mut self) -> f32 {
        self.seed += 1;
        scatter(self.seed)
    }
}
