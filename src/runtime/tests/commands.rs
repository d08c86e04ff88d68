//! No slash command, however it is mangled, panics or spoils the game.

use proptest::collection::vec;
use proptest::sample::select;

use super::*;
use crate::runtime::slash;
use crate::testing::{any_number, present, seeded};

fn any_command() -> impl Strategy<Value = String> {
    const WORDS: &[&str] = &[
        "pc",
        "rb",
        "r0",
        "r7",
        "all",
        "any",
        "main",
        "main+1",
        "0x10",
        "'a'",
        "changed",
        "up",
        "18446744073709551615",
        "9223372036854775808",
        "32767",
        "32768",
        "\x1b[2J",
    ];
    // That one would write a file wherever its argument says.
    let names = slash::completions("/").into_iter().filter(|name| name != "/transcript");
    let argument = prop_oneof![
        6 => any_number().prop_map(|number| number.to_string()),
        3 => select(WORDS).prop_map(String::from),
        1 => any::<Vec<u8>>().prop_map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
    ];
    let known = (select(names.collect::<Vec<_>>()), vec(argument, 0..3))
        .prop_map(|(name, arguments)| format!("{name} {}", arguments.join(" ")));
    prop_oneof![9 => known, 1 => any::<String>().prop_map(|text| format!("/{text}"))]
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_commands_leave_a_game_that_can_be_shown_saved_and_replayed(
        index in 0..SHELF.len(),
        plan in any_plan(),
        commands in vec(any_command(), 1..30),
    ) {
        let (program, device) = &SHELF[index];
        let (mut session, _folder) = housed(session_on(program, *device));
        lose_patience(&mut session);
        let mut plan = plan.iter();
        for command in commands {
            plan.next().into_iter().for_each(|step| play_step(&mut session, step, u64::MAX));
            session.play(&command);
        }
        session.paused = true;
        let said = play(&mut session, &[]);
        prop_assert!(!said.contains(|c: char| c.is_control() && c != '\n'), "{said:?}");
        present(&session);

        let mut replayed = reopened(&session);
        replayed.game.timeline.drop_snapshots();
        replayed.game.world = replayed.game.timeline.first().clone();
        replayed.seek(Moment::NEVER).unwrap();
        prop_assert!(replayed.game.world == session.game.world);
    }
}
