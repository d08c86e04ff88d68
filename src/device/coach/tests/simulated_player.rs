//! A simulated person at the keys, who sees the paddle and the marker and nothing else.

use std::collections::VecDeque;
use std::time::Duration;

use super::arcade_harness::ArcadeHarness;
use crate::device::Pacing;
use crate::device::arcade::Arcade;
use crate::device::grid::Direction;
use crate::program::Program;
use crate::runtime::AidCommand;
use crate::scene::hardware::scatter;

/// The most by which a reaction is quicker or slower.
const JITTER: Duration = Duration::from_millis(80);
const TIME_LIMIT: Duration = Duration::from_secs(20 * 60);

#[derive(Clone, Copy, Debug)]
pub(super) enum Skill {
    /// Holds left and right in turn, for 0.8 s each.
    Blind,
    /// Holds left, right or nothing, for up to a second at a time.
    Random,
    Looks {
        late_ms: u64,
        wrong_keys: f32,
        hurries: bool,
    },
}

/// How one game ended.
pub(super) struct Played {
    pub(super) game: Arcade,
    pub(super) time: Duration,
    pub(super) blocks_broken: u64,
}

pub(super) struct SimulatedPlayer {
    skill: Skill,
    seed: u64,
    /// The key that the player last decided to press. `None` is no key.
    intent: Option<Direction>,
    /// Key changes that are waiting out the reaction time, each with when it is due.
    pending: VecDeque<(Duration, Option<Direction>)>,
}

impl SimulatedPlayer {
    pub(super) fn play(program: &Program, pacing: Pacing, skill: Skill, seed: u64) -> Played {
        let mut player = Self { skill, seed: seed << 32, intent: None, pending: VecDeque::new() };
        let mut harness = ArcadeHarness::new(program, pacing);
        harness.send(AidCommand::Hurry(matches!(skill, Skill::Looks { hurries: true, .. })));
        harness.tap(Direction::Left);
        let (start, mut blocks_broken) = (harness.elapsed(), 0);
        let mut fewest_blocks = harness.view().screen.blocks();
        loop {
            let game = harness.view();
            let blocks = game.screen.blocks();
            blocks_broken += fewest_blocks.saturating_sub(blocks);
            // Blocks come back after a miss, and are not counted twice. Bricks builds new walls.
            fewest_blocks = if game.counts_balls() { fewest_blocks.min(blocks) } else { blocks };
            if game.over {
                return Played { game, time: harness.elapsed() - start, blocks_broken };
            }
            assert!(harness.elapsed() < TIME_LIMIT, "stuck at tick {}", game.ticks);
            player.decide(&game, harness.elapsed());
            harness.run_to_next_event(player.pending.front().map_or(TIME_LIMIT, |&(when, _)| when));
            while let Some((_, key)) =
                player.pending.pop_front_if(|(when, _)| *when <= harness.elapsed())
            {
                harness.steer(key);
            }
        }
    }

    fn decide(&mut self, seen: &Arcade, now: Duration) {
        match self.skill {
            Skill::Looks { late_ms, wrong_keys, .. } => self.look(seen, now, late_ms, wrong_keys),
            _ if !self.pending.is_empty() => {}
            Skill::Blind => {
                let seconds = if self.intent.is_none() { 1.6 * self.chance() } else { 0.8 };
                self.intent = Some(self.intent.map_or(Direction::Left, Direction::reverse));
                self.plan(now + Duration::from_secs_f32(seconds), self.intent);
            }
            Skill::Random => {
                let keys = [Some(Direction::Left), Some(Direction::Right), None];
                let (key, seconds) = (keys[(3.0 * self.chance()) as usize], self.chance());
                self.plan(now + Duration::from_secs_f32(seconds), key);
            }
        }
    }

    fn look(&mut self, seen: &Arcade, now: Duration, late_ms: u64, wrong_keys: f32) {
        let intent = match distance_to_goal(seen) {
            Some(..=-1) => Some(Direction::Left),
            Some(1..) => Some(Direction::Right),
            _ => None,
        };
        if std::mem::replace(&mut self.intent, intent) == intent {
            return;
        }
        let mut when = now + self.reaction(late_ms);
        if intent.is_some() && self.chance() < wrong_keys {
            self.plan(when, intent.map(Direction::reverse));
            when += self.reaction(late_ms);
        }
        self.plan(when, intent);
    }

    fn plan(&mut self, when: Duration, key: Option<Direction>) {
        let busy_until = self.pending.back().map_or(when, |&(last, _)| last);
        self.pending.push_back((when.max(busy_until), key));
    }

    fn reaction(&mut self, late_ms: u64) -> Duration {
        Duration::from_millis(late_ms) - JITTER + JITTER.mul_f32(2.0 * self.chance())
    }

    fn chance(&mut self) -> f32 {
        self.seed += 1;
        scatter(self.seed)
    }
}

/// The goal is the marker. Canyon has none, so there it is to be within two columns of the beacon.
fn distance_to_goal(seen: &Arcade) -> Option<i64> {
    let paddle = seen.pose.paddle?.x;
    match seen.is_brick_game() {
        true => Some(seen.assist.forecast.as_ref()?.marker(paddle)? - paddle),
        false => Some((seen.pose.ball?.x - paddle) / 3),
    }
}
