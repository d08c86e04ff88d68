//! Random play in two windows on one program, against a model of what must still be on disk.

use proptest::collection::vec;

use super::*;
use crate::runtime::{HistoryCommand, Saves};

#[derive(Clone, Debug)]
enum PlayerAction {
    Turns(usize),
    Save,
    Load,
    Restart,
    ChangeDevice,
    /// With `afresh`, the window does not continue the autosave.
    Reopen {
        afresh: bool,
    },
}

fn any_action() -> impl Strategy<Value = PlayerAction> {
    prop_oneof![
        6 => (1..8_usize).prop_map(PlayerAction::Turns),
        1 => Just(PlayerAction::Save),
        2 => Just(PlayerAction::Load),
        2 => Just(PlayerAction::Restart),
        1 => Just(PlayerAction::ChangeDevice),
        3 => any::<bool>().prop_map(|afresh| PlayerAction::Reopen { afresh }),
    ]
}

/// The model of a game: the lines typed in it. Every line is unique.
type TypedLines = Vec<String>;

/// The games in all saves of the program. Each restart in a save begins another game.
fn on_disk(store: &Store) -> Vec<TypedLines> {
    let mut games = Vec::new();
    for slot in Saves::of(store, &intcode(ECHO)).list() {
        games.push(TypedLines::new());
        for entry in store.files.read_save(&slot.path).unwrap().log {
            match entry.input {
                Input::Line(line) => games.last_mut().unwrap().push(line),
                Input::Restart => games.push(TypedLines::new()),
                _ => {}
            }
        }
    }
    games
}

fn is_on_disk(store: &Store, game: &TypedLines) -> bool {
    game.is_empty() || on_disk(store).iter().any(|saved| saved.starts_with(game))
}

/// The game that a window would continue.
fn newest_autosave(store: &Store) -> TypedLines {
    let program = intcode(ECHO);
    let Some((_, save)) = Saves::of(store, &program).latest_autosave(&program).0 else {
        return TypedLines::new();
    };
    let since_restart = save.log.iter().filter(|entry| entry.clock >= save.current.began.clock);
    let line =
        |input: &Input| if let Input::Line(line) = input { Some(line.clone()) } else { None };
    since_restart.filter_map(|entry| line(&entry.input)).collect()
}

fn start(store: &Store, afresh: bool) -> (Window, TypedLines) {
    let (continued, window) = (newest_autosave(store), Window::launch(echo_in(store), !afresh));
    let played = if window.is_continued { continued } else { TypedLines::new() };
    (window, played)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_replaced_game_is_saved_and_the_longest_is_never_pruned(
        actions in vec((0..2_usize, any_action()), 10..50),
    ) {
        let store = Store::in_memory();
        let mut windows = [start(&store, true), start(&store, true)];
        let (mut quick, mut longest, mut numbers) = (None, 0, 3..);
        for (which, next) in actions {
            let (window, played) = &mut windows[which];
            let before = played.clone();
            match next {
                PlayerAction::Turns(count) => {
                    for line in numbers.by_ref().take(count).map(|number| number.to_string()) {
                        window.enter(&[&line]);
                        played.push(line);
                    }
                    continue;
                }
                PlayerAction::Save => {
                    window.enter(&["/save"]);
                    quick = Some(played.clone());
                    continue;
                }
                PlayerAction::Load => {
                    window.enter(&["/load"]);
                    let Some(quick) = &quick else { continue };
                    played.clone_from(quick);
                }
                PlayerAction::Restart => {
                    window.enter(&["/restart"]);
                    played.clear();
                }
                PlayerAction::ChangeDevice => {
                    let kinds = [DeviceKind::Numbers, DeviceKind::Console];
                    window.send(HistoryCommand::ChangeDevice(kinds[usize::from(window.view.device.kind() == kinds[0])]));
                    played.clear();
                }
                PlayerAction::Reopen { afresh } => {
                    window.engine.finish(window.now);
                    windows[which] = start(&store, afresh);
                }
            }
            longest = longest.max(before.len());
            prop_assert!(is_on_disk(&store, &before), "{before:?} is lost to {next:?}");
            prop_assert!(on_disk(&store).iter().map(Vec::len).max().unwrap_or(0) >= longest);
            prop_assert!(quick.iter().all(|quick| is_on_disk(&store, quick)));
        }
        for (window, played) in windows {
            window.close();
            longest = longest.max(played.len());
            prop_assert!(is_on_disk(&store, &played), "{played:?} is lost on closing");
        }
        prop_assert_eq!(on_disk(&store).iter().map(Vec::len).max().unwrap_or(0), longest);
        prop_assert!(Saves::of(&store, &intcode(ECHO)).list().len() <= 8);
    }
}
