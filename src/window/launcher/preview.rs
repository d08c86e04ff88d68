//! The few seconds of itself that the selected card plays. They lead up to its thumbnail.

use std::path::PathBuf;
use std::time::Duration;

use super::card::Card;
use super::demo;
use crate::device::Device;
use crate::runtime::{Store, views_so_far};
use crate::window::clock::Stopwatch;
use crate::window::task_queue::TaskQueue;

/// A card that is only passed over is not played.
const DELAY: Duration = Duration::from_millis(250);
const LENGTH: Duration = Duration::from_secs(4);
const MAX_FRAMES: u64 = 110;

enum Stage {
    Waiting(Box<Card>, Stopwatch),
    Recording,
    Playing(Vec<Device>, Stopwatch),
    Done,
}

pub(super) struct Preview {
    target: Option<PathBuf>,
    stage: Stage,
    recorder: TaskQueue<(PathBuf, Vec<Device>)>,
}

impl Preview {
    pub(super) fn new() -> Self {
        Self { target: None, stage: Stage::Done, recorder: TaskQueue::new() }
    }

    /// A saved game is not played, since its history may be long.
    pub(super) fn select(&mut self, card: Option<&Card>) {
        let card = card.filter(|card| !card.is_save);
        if card.map(|card| &card.target) != self.target.as_ref() {
            self.target = card.map(|card| card.target.clone());
            let wait = |card: &Card| Stage::Waiting(card.clone().into(), Stopwatch::start());
            self.stage = card.map_or(Stage::Done, wait);
        }
    }

    pub(super) fn update(&mut self, store: &Store) {
        for (target, frames) in self.recorder.take_results() {
            if Some(target) == self.target {
                self.stage = Stage::Playing(frames, Stopwatch::start());
            }
        }
        match &self.stage {
            Stage::Waiting(card, since) if since.elapsed() >= DELAY => {
                let (card, store) = (card.clone(), store.clone());
                self.recorder.push(move || {
                    let frames = demo::play(&card, store).map(|it| views_so_far(it, MAX_FRAMES));
                    (card.target, frames.unwrap_or_default())
                });
                self.stage = Stage::Recording;
            }
            Stage::Playing(_, since) if since.elapsed() >= LENGTH => self.stage = Stage::Done,
            _ => {}
        }
    }

    pub(super) fn is_active(&self) -> bool {
        !matches!(self.stage, Stage::Done)
    }

    /// What to draw in place of the card's thumbnail.
    pub(super) fn frame_of(&self, card: &Card) -> Option<&Device> {
        let Stage::Playing(frames, since) = &self.stage else { return None };
        let index = since.elapsed().div_duration_f32(LENGTH) * frames.len() as f32;
        frames.get(index as usize).filter(|_| self.target.as_ref() == Some(&card.target))
    }
}
