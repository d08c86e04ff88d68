//! Random play in two windows on one program, against a model of what must still be on disk.

use proptest::collection::vec;

use super::*;
use crate::runtime::{HistoryCommand, Saves};

#[derive(Clone, Debug)]
enum Move {
    Turns(usize),
    Save,
    Load,
    Restart,
    ChangeDevice,
    /// With a script, the window does not continue the autosave.
    Reopen {
        afresh: bool,
    },
}

fn any_move() -> impl Strategy<Value = Move> {
    prop_oneof![
        6 => (1..8_usize).prop_map(Move::Turns),
        1 => Just(Move::Save),
        2 => Just(Move::Load),
        2 => Just(Move::Restart),
        1 => Just(Move::ChangeDevice),
        3 => any::<bool>().prop_map(|afresh| Move::Reopen { afresh }),
    ]
}

/// A game is the lines played in it, and no line is ever typed twice.
type Played = Vec<String>;

/// What each stretch between restarts holds, in every save of the program.
fn on_disk(store: &Store) -> Vec<Played> {
    let mut games = Vec::new();
    for slot in Saves::of(store, &intcode(ECHO)).list() {
        games.push(Played::new());
        for entry in store.files.read_save(&slot.path).unwrap().log {
            match entry.input {
                Input::Line(line) => games.last_mut().unwrap().push(line),
                Input::Restart => games.push(Played::new()),
                _ => {}
            }
        }
    }
    games
}

fn is_on_disk(store: &Store, game: &Played) -> bool {
    game.is_empty() || on_disk(store).iter().any(|saved| saved.starts_with(game))
}

/// The game that a window would continue.
fn newest_autosave(store: &Store) -> Played {
    let program = intcode(ECHO);
    let Some((_, save)) = Saves::of(store, &program).latest_autosave(&program).0 else {
        return Played::new();
    };
    let since_restart = save.log.iter().filter(|entry| entry.clock >= save.current.began.clock);
    let line =
        |input: &Input| if let Input::Line(line) = input { Some(line.clone()) } else { None };
    since_restart.filter_map(|entry| line(&entry.input)).collect()
}

fn start(store: &Store, afresh: bool) -> (Window, Played) {
    let (continued, window) = (newest_autosave(store), Window::launch(echo_in(store), !afresh));
    let played = if window.is_continued { continued } else { Played::new() };
    (window, played)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn whatever_replaces_a_game_leaves_it_on_disk_and_the_longest_stays_there(
        moves in vec((0..2_usize, any_move()), 10..50),
    ) {
        let store = Store::in_memory();
        let mut windows = [start(&store, true), start(&store, true)];
        let (mut quick, mut longest, mut numbers) = (None, 0, 3..);
        for (which, next) in moves {
            let (window, played) = &mut windows[which];
            let before = played.clone();
            match next {
                Move::Turns(count) => {
                    for line in numbers.by_ref().take(count).map(|number| number.to_string()) {
                        window.enter(&[&line]);
                        played.push(line);
                    }
                    continue;
                }
                Move::Save => {
                    window.enter(&["/save"]);
                    quick = Some(played.clone());
                    continue;
                }
                Move::Load => {
                    window.enter(&["/load"]);
                    let Some(quick) = &quick else { continue };
                    played.clone_from(quick);
                }
                Move::Restart => {
                    window.enter(&["/restart"]);
                    played.clear();
                }
                Move::ChangeDevice => {
                    let kinds = [DeviceKind::Numbers, DeviceKind::Console];
                    window.send(HistoryCommand::ChangeDevice(kinds[usize::from(window.view.device.kind() == kinds[0])]));
                    played.clear();
                }
                Move::Reopen { afresh } => {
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
