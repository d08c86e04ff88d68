use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn after(bytes: &[u8]) -> Transcript {
    let mut transcript = Transcript::default();
    transcript.write(bytes);
    transcript
}

fn reloaded(transcript: &Transcript) -> Transcript {
    serde_json::from_value(serde_json::to_value(transcript).unwrap()).unwrap()
}

fn styles(bytes: &[u8]) -> Vec<Style> {
    after(bytes).line(0).unwrap().cells().map(|(_, style)| style).collect()
}

#[test]
fn utf8_is_decoded_and_the_byte_after_a_broken_character_is_kept() {
    assert_eq!(after("añ☃\n".as_bytes()).text(), "añ☃\n");
    assert_eq!(after(b"a\xe2\x98\nb\xff").text(), "a\u{fffd}\nb\u{fffd}");
}

#[test]
fn all_three_forms_of_colour_are_applied() {
    let inks: Vec<_> =
        styles(b"\x1b[31ma\x1b[38;5;196mb\x1b[38;2;1;2;3mc\x1b[38:2::4:5:6md\x1b[me")
            .iter()
            .map(|style| style.ink)
            .collect();
    assert_eq!(
        inks,
        [Some([232, 88, 96]), Some([255, 0, 0]), Some([1, 2, 3]), Some([4, 5, 6]), None]
    );
}

#[test]
fn the_arguments_of_a_code_are_never_read_as_codes() {
    for (written, meant) in [
        ("31;4;4:0", "31"),
        ("4:3", "4"),
        ("58;5;1", "0"),
        ("31;58;2;0;1;4;7", "31;7"),
        ("31;58:2::0:1:4;7", "31;7"),
        ("38:5:9;1", "91;1"),
        ("38:2:1:2:3;4", "38;2;1;2;3;4"),
        ("38:5;1", "1"),
        ("48;4;1;1;1;1;7", "7"),
        ("1;73:0", "1"),
    ] {
        let style = |codes| styles(format!("\x1b[{codes}mx").as_bytes());
        assert_eq!(style(written), style(meant), "{written}");
    }
}

#[test]
fn unknown_escapes_are_dropped() {
    assert_eq!(after(b"a\x1b]0;title\x07b\x1b[?25lc\x1b]8;;x\x1b\\d\x1b[6ne").text(), "abcde");
}

#[test]
fn an_endless_escape_does_not_swallow_all_later_text() {
    let text = after(format!("\x1b]{}\nvisible", "x".repeat(600)).as_bytes()).text();
    assert!(text.ends_with("\nvisible"));
}

#[test]
fn the_cursor_overwrites() {
    assert_eq!(after(b"one\ntwo\x1b[A\rO\x1b[B\x1b[CO\x08\x08W").text(), "One\ntWO");
}

#[test]
fn an_animation_reuses_its_screen_and_keeps_what_came_before() {
    assert_eq!(after(b"intro\n\x1b[2J\x1b[Hab\ncd\x1b[2J\x1b[2;2Hx").text(), "intro\n\n x");
}

#[test]
fn the_players_escapes_stay_text() {
    let mut transcript = Transcript::default();
    transcript.echo("\x1b[2Jhi\n");
    assert_eq!((transcript.text().as_str(), transcript.output().as_str()), (" [2Jhi\n", ""));
}

#[test]
fn a_long_line_comes_back_whole() {
    let line = "x".repeat(3 * LONGEST_LINE + 5);
    assert_eq!(after(line.as_bytes()).text(), line);
}

#[test]
fn the_oldest_lines_are_dropped_and_the_rest_keep_their_numbers() {
    let text: String = (0..MAX_LINES + 10).map(|number| format!("{number}\n")).collect();
    let transcript = after(text.as_bytes());
    assert_eq!(transcript.numbers().start, 10);
    assert_eq!(transcript.line(77).unwrap().text, "77");
}

#[test]
fn a_long_line_is_never_left_without_its_start() {
    let text = "7".repeat(2 * LONGEST_LINE + 5) + &"\n1".repeat(MAX_LINES - 1);
    assert_eq!(after(text.as_bytes()).output().lines().next(), Some("1"));
}

#[test]
fn a_saved_escape_is_refused_on_the_cursors_line_as_on_any_other() {
    for row in [0, 1] {
        let mut saved = serde_json::to_value(after(b"one\ntwo")).unwrap();
        saved["lines"][row]["text"] = "\x1b[2J".into();
        assert!(serde_json::from_value::<Transcript>(saved).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_bytes_leave_it_valid_and_a_save_between_them_changes_nothing(
        bytes in prop::collection::vec(
            prop_oneof![any::<u8>(), prop::sample::select(&b"\x1b\x1b[[;129ABCDEFGHJKm]\n\x0c"[..])],
            0..200,
        ),
        cut in any::<prop::sample::Index>(),
    ) {
        let (first, second) = bytes.split_at(cut.index(bytes.len() + 1));
        let mut resumed = reloaded(&after(first));
        resumed.write(second);
        prop_assert_eq!(&reloaded(&resumed), &resumed);
        prop_assert_eq!(resumed, after(&bytes));
    }
}
