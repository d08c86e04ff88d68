//! No slash command, however it is mangled, panics or spoils the game.

use proptest::collection::vec;
use proptest::sample::select;

use super::*;
use crate::runtime::slash;
use crate::testing::{any_number, present};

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
    let argument = prop_oneof![
        6 => any_number().prop_map(|number| number.to_string()),
        3 => select(WORDS).prop_map(String::from),
        1 => any::<Vec<u8>>().prop_map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
    ];
    let known = (select(slash::completions("/")), vec(argument, 0..3))
        .prop_map(|(name, arguments)| format!("{name} {}", arguments.join(" ")));
    prop_oneof![9 => known, 1 => any::<String>().prop_map(|text| format!("/{text}"))]
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_commands_leave_a_game_that_can_be_shown_saved_and_replayed(
        index in 0..BUNDLED.len(),
        plan in any_plan(),
        commands in vec(any_command(), 1..30),
    ) {
        let (program, device) = &BUNDLED[index];
        let mut session = session_on(program, *device);
        let mut plan = plan.into_iter();
        for command in commands {
            if let Some((inputs, stretch)) = plan.next() {
                inputs.into_iter().for_each(|input| session.offer(input));
                session.run(u64::MAX, stretch);
            }
            session.play_within(&command, MAX_JOB_SLICES);
        }
        let said = session.said();
        prop_assert!(!said.contains(|c: char| c.is_control() && c != '\n'), "{said:?}");
        present(&session);

        let mut game = resumed(session.game());
        let mut replayed = game.to_save().first;
        game.replay(&mut replayed, Moment::NEVER, &mut { u64::MAX }, &mut Monitor::default()).unwrap();
        prop_assert!(replayed == *session.game().world());
    }
}
