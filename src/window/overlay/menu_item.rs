//! The rows that the menus list.

use crate::IS_BROWSER;
use crate::device::{DeviceKind, Doubt};
use crate::runtime::{HistoryCommand, TransportCommand};
use crate::scene;
use crate::window::action::{Action, GameAction};
use crate::window::keys::{self, Binding};
use crate::window::play::PlayScreen;
use crate::window::shell::{MAX_VOLUME, Shell};
use crate::window::ui::Button;

/// Other words that find the action with each label.
const SYNONYMS: [(&str, &str); 9] = [
    ("Faster", "speed"),
    ("Slower", "speed"),
    ("Quieter", "volume"),
    ("Sound", "mute"),
    ("Restart", "new game reset"),
    ("Quit", "exit"),
    ("Help", "rules"),
    ("Saved games…", "load"),
    ("Picture and sound…", "settings options"),
];

pub(super) struct MenuItem {
    pub(super) button: Button,
    /// The state of its check box, if it has one.
    pub(super) is_on: Option<bool>,
}

impl MenuItem {
    pub(super) fn plain(button: Button) -> Self {
        Self { button, is_on: None }
    }

    /// `None` if the action is not available now.
    pub(super) fn of(binding: &Binding, play: Option<&PlayScreen>, shell: &Shell) -> Option<Self> {
        let mut button = Button::new(binding.label, binding.key_name(), binding.action.clone());
        let mut is_on = None;
        match &binding.action {
            Action::Menu => return None,
            Action::Toggle(toggle) => is_on = Some(shell.is_on(*toggle)),
            Action::Volume(1) => {
                button.label += &format!(" (volume {} of {MAX_VOLUME})", shell.volume())
            }
            Action::Peripherals | Action::Launcher | Action::Help => _ = play?,
            Action::Quit if IS_BROWSER => return None,
            Action::ShowLastNotice if shell.toasts.last_text.is_empty() => return None,
            Action::CopyLink => _ = play.filter(|_| IS_BROWSER)?,
            Action::Game(GameAction::Panel) if !shell.surface.is_small() => return None,
            // At a page's launcher it opens the text as a program.
            Action::Paste if IS_BROWSER && play.is_none() => button.label += " a program",
            Action::Paste => _ = play.filter(|play| play.is_typing())?,
            Action::Game(action) => {
                is_on = play.filter(|play| play.is_available(action))?.check_state(action, shell);
                if *action == GameAction::Rewind {
                    button.action = GameAction::GoBack.into();
                } else if *action == GameAction::Send(TransportCommand::SkipToEnd.into()) {
                    button = play?.skip_button()?;
                }
            }
            _ => {}
        }
        Some(Self { button, is_on })
    }

    pub(super) fn of_peripheral(kind: DeviceKind, play: Option<&PlayScreen>) -> Self {
        let is_in_use = play.is_some_and(|play| play.view.device.kind() == kind);
        let command = match play.and_then(|play| play.view.doubt).map(Doubt::device) {
            Some(other) if other == kind => HistoryCommand::TakeOtherChoice,
            _ => HistoryCommand::ChangeDevice(kind),
        };
        let button = Button::new(kind.profile().title, kind.name(), command);
        Self { button, is_on: Some(is_in_use) }
    }

    /// Every action that is available, and then the controls that have no action.
    pub(super) fn all(play: Option<&PlayScreen>, shell: &Shell) -> Vec<Self> {
        let own = play.into_iter().flat_map(|play| play.own_actions(shell));
        let own = own.map(|(button, is_on)| Self { button, is_on: Some(is_on) });
        let bound = keys::bindings().filter_map(|binding| Self::of(binding, play, shell));
        let with_keys = play.filter(|_| !shell.is_touch);
        let gestures = keys::GESTURES.iter().filter(|_| with_keys.is_some());
        let gestures = gestures.map(|&(key, label)| Button::new(label, key, Action::Nothing));
        let own_keys = with_keys.into_iter().flat_map(|play| {
            let (device, title) = (&play.view.device, play.view.device.kind().profile().title);
            let keys = scene::of(device).keys().iter();
            keys.map(move |(key, label)| {
                Button::new(format!("{title}: {label}"), *key, Action::Nothing)
            })
        });
        own.chain(bound).chain(own_keys.chain(gestures).map(Self::plain)).collect()
    }

    /// Whether each word of `search` is in the label, the key or a synonym, in any case.
    pub(super) fn matches(&self, search: &str) -> bool {
        let Button { label, key, .. } = &self.button;
        let synonyms = SYNONYMS.iter().find(|(it, _)| it == label).map_or("", |(_, words)| words);
        let text = format!("{label} {key} {synonyms}").to_lowercase();
        search.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }
}
