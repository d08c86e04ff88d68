//! A hint as the player gets it, and how far they have followed its steps.

use std::fmt;

use crate::device::Device;
use crate::device::adventure::phrase::Phrase;
use crate::device::adventure::{Adventure, Room, command_list};

/// What a hint is asked about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum HintSubject {
    #[default]
    Puzzle,
    /// Farthing Light's codes that no puzzle leads to.
    Tallies,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hint {
    /// Begins with the puzzle's name, if there is one.
    pub(crate) title: String,
    pub(crate) text: String,
    pub(crate) subject: HintSubject,
    /// What asking again would give, such as "method".
    pub(crate) next: Option<&'static str>,
    /// The text points to [`HintSubject::Tallies`].
    pub(crate) mentions_tallies: bool,
    pub(crate) steps: Vec<HintStep>,
    /// The number of the transcript's last line when the hint was given.
    pub(crate) first_line: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HintStep {
    /// A command for the game, or a slash command.
    pub(crate) line: String,
    /// The room in which it is to be typed.
    pub(super) room: Option<Room>,
}

impl HintStep {
    fn is_slash_command(&self) -> bool {
        self.line.starts_with('/')
    }
}

/// How many steps have been played, and whether the player is where the next one belongs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct HintProgress {
    pub(crate) done: usize,
    pub(crate) has_strayed: bool,
}

impl Hint {
    pub(crate) fn of_text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub(crate) fn progress(&self, device: &Device) -> HintProgress {
        let (Some(game), Some(transcript)) = (Adventure::of(device), device.transcript()) else {
            return HintProgress { done: 0, has_strayed: true };
        };
        let mut done = 0;
        for typed in transcript.typed_since(self.first_line) {
            let end = self.end_of_next_turn(done);
            let is_typed = |step: &HintStep| Phrase::of(&step.line) == Phrase::of(&typed);
            if self.steps[done..end].last().is_some_and(is_typed) {
                done = end;
            }
        }
        let room = self.steps.get(done).and_then(|step| step.room.as_ref());
        let is_elsewhere =
            room.zip(game.map.room_here()).is_some_and(|(room, here)| !room.is(here));
        let is_undone = transcript.numbers().end <= self.first_line;
        HintProgress { done, has_strayed: is_elsewhere || is_undone }
    }

    /// A slash command leaves no trace in the transcript, so it goes with the step after it.
    pub(crate) fn end_of_next_turn(&self, done: usize) -> usize {
        let for_game = self.steps[done..].iter().position(|step| !step.is_slash_command());
        for_game.map_or(self.steps.len(), |offset| done + offset + 1)
    }
}

/// The lines that play these steps. They stop at a refusal, as typed ones do.
pub(crate) fn lines_for(steps: &[HintStep]) -> Vec<String> {
    let runs = steps.chunk_by(|a, b| !a.is_slash_command() && !b.is_slash_command());
    let join =
        |run: &[HintStep]| command_list::join(&Vec::from_iter(run.iter().map(|it| &*it.line)));
    runs.map(join).collect()
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let argument = if self.subject == HintSubject::Tallies { " tallies" } else { "" };
        let again = self.next.map(|next| format!("/hint{argument} again gives the {next}."));
        let steps = (!self.steps.is_empty())
            .then(|| format!("From here, type:\n{}", lines_for(&self.steps).join("\n")));
        let parts = [Some(self.title.clone()), Some(self.text.clone()), again, steps];
        let parts: Vec<String> = parts.into_iter().flatten().filter(|it| !it.is_empty()).collect();
        f.write_str(&parts.join("\n"))
    }
}
