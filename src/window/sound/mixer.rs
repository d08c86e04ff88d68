//! Synthesises the sounds of `assets/sounds.txt`, and mixes those that are playing.

use std::f32::consts::TAU;

use crate::device::Cue;

const SOUNDS: &str = include_str!("../../../assets/sounds.txt");
/// A note fades in over this many samples, to avoid a click.
const ATTACK: f32 = 130.0;

/// One cue's sound. It never overlaps itself, which keeps a game at full speed from buzzing.
struct Voice {
    name: &'static str,
    samples: Vec<f32>,
    /// The least time between two starts. This and `age` are in samples.
    min_interval: usize,
    age: usize,
    gain: f32,
}

pub(super) struct Mixer(Vec<Voice>);

impl Mixer {
    /// `rate` is samples a second.
    pub(super) fn new(rate: u32) -> Self {
        let samples_in = |milliseconds: f32| (milliseconds * rate as f32 / 1000.0) as usize;
        let mut voices: Vec<Voice> = Vec::new();
        for line in SOUNDS.lines().filter(|line| !line.starts_with(';')) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let numbers: Vec<f32> = words.iter().filter_map(|word| word.parse().ok()).collect();
            match (&words[..], &numbers[..], voices.last_mut()) {
                (["=", name, _], &[min_interval], _) => {
                    voices.push(Voice {
                        name,
                        samples: Vec::new(),
                        min_interval: samples_in(min_interval),
                        age: usize::MAX,
                        gain: 0.0,
                    });
                }
                ([wave, ..], &[from, to, length, level], Some(voice)) => {
                    let pitch = (from / rate as f32, to / rate as f32);
                    voice.samples.extend(note(wave, pitch, samples_in(length), level / 100.0));
                }
                _ => {}
            }
        }
        Self(voices)
    }

    /// Starts the cue and returns its samples, or `None` if it was started too recently.
    pub(super) fn play(&mut self, cue: Cue, gain: f32) -> Option<&[f32]> {
        let name = format!("{cue:?}");
        let is_ready = |voice: &&mut Voice| {
            voice.name == name && voice.age >= voice.min_interval.max(voice.samples.len())
        };
        let voice = self.0.iter_mut().find(is_ready)?;
        (voice.age, voice.gain) = (0, gain);
        Some(&voice.samples)
    }

    pub(super) fn skip(&mut self, samples: usize) {
        for voice in &mut self.0 {
            voice.age = voice.age.saturating_add(samples);
        }
    }

    pub(super) fn fill(&mut self, output: &mut [f32]) {
        output.fill(0.0);
        for voice in &self.0 {
            for (mixed, sample) in
                output.iter_mut().zip(voice.samples.get(voice.age..).unwrap_or_default())
            {
                *mixed += sample * voice.gain;
            }
        }
        self.skip(output.len());
        // `tanh` is a soft limiter, so that many sounds at once do not clip.
        for mixed in output {
            *mixed = mixed.tanh();
        }
    }
}

/// Generates a note whose pitch slides between two frequencies, in cycles per sample.
fn note(
    wave: &str,
    (from, to): (f32, f32),
    length: usize,
    level: f32,
) -> impl Iterator<Item = f32> {
    // The first harmonics alone sound less harsh than the exact wave.
    let harmonics: &[(f32, f32)] = match wave {
        "square" => &[(1.0, 1.0), (3.0, 0.33), (5.0, 0.2)],
        "triangle" => &[(1.0, 0.9), (3.0, -0.1), (5.0, 0.04)],
        _ => &[(1.0, 1.0)],
    };
    let mut phase = 0.0;
    (0..length).map(move |index| {
        let progress = index as f32 / length as f32;
        phase += from + (to - from) * progress;
        let tone: f32 = harmonics
            .iter()
            .map(|(multiple, weight)| weight * (TAU * multiple * phase).sin())
            .sum();
        tone * level * (index as f32 / ATTACK).min(1.0) * (1.0 - progress)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE_RATE: usize = 44_100;
    const CUES: [Cue; 8] = [
        Cue::Step,
        Cue::Paint,
        Cue::Bounce,
        Cue::Brick,
        Cue::Code,
        Cue::Lose,
        Cue::Win,
        Cue::Bonus,
    ];

    fn peak(samples: &[f32]) -> f32 {
        samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    #[test]
    fn every_cue_has_a_short_sound_with_no_clicks() {
        for cue in CUES.into_iter().chain((0..Cue::STREAK_NOTES as u8).map(Cue::Streak)) {
            let (mut mixer, mut second) = (Mixer::new(SAMPLE_RATE as u32), vec![0.0; SAMPLE_RATE]);
            mixer.play(cue, 1.0);
            mixer.fill(&mut second);
            assert!((0.05..0.6).contains(&peak(&second)), "{cue:?}");
            assert!(second.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.1), "{cue:?}");
            assert_eq!(peak(&second[SAMPLE_RATE - 1000..]), 0.0, "{cue:?}");
        }
    }

    #[test]
    fn a_cue_repeats_no_faster_than_its_minimum_interval() {
        let (mut mixer, mut frame) = (Mixer::new(SAMPLE_RATE as u32), [0.0; SAMPLE_RATE / 100]);
        let loud_frames = (0..100).filter(|_| {
            mixer.play(Cue::Step, 1.0);
            mixer.fill(&mut frame);
            peak(&frame) > 0.0
        });
        assert_eq!(loud_frames.count(), 30);
    }
}
