use super::TextEvidence::{Numbers, PerhapsText, ProbablyText, Text};
use super::*;
use crate::program::Program;

const ECHO: &str = "top: IN c\nOUT c\njump top";
const DOUBLER: &str = "top: IN c\nMUL c #2 c\nOUT c\njump top";
const SUM: &str = "top: IN c\nADD n c n\nJNZ c #top\nOUT n\nHALT";

fn machine(source: &str) -> Machine {
    let source = format!("INCLUDE \"lib/text.ints\"\n{source}\nc: DATA 0\nn: DATA 0");
    Program::from_file("test.ints".as_ref(), source.as_bytes(), None).unwrap().machine()
}

#[track_caller]
fn assert_guesses(wanted: TextEvidence, sources: &[&str]) {
    for source in sources {
        let verdict = Guess::new(&machine(source), &Options::default()).finish();
        assert_eq!(verdict, wanted.into(), "{source}");
    }
}

#[test]
fn a_program_that_looks_at_characters_is_text_whatever_it_prints() {
    assert_guesses(
        Text,
        &[
            "read_line n\nOUT n\nHALT",
            // Counts digits until the end of input.
            "top: IN c\njump_if_less c, #1, end\njump_if_less c, #'0', top\nincrease n, #1
             jump top\nend: OUT n\nHALT",
            // Makes capitals.
            "top: IN c\njump_if_less c, #'a', put\nADD c #-32 c\nput: OUT c\njump top",
            // Reads everything, and only then counts its plus signs.
            "INCB #9000\ntop: INCB #1\nIN @0\nJNZ @0 #top
             back: INCB #-1\nJZ @0 #end\njump_unless_equal @0, #'+', back\nincrease n, #1
             jump back\nend: OUT n\nHALT",
            // Counts white space, which it knows as 9 to 13.
            "top: IN c\nJZ c #end\njump_if_less c, #9, top\njump_unless_less c, #14, top
             increase n, #1\njump top\nend: OUT n\nHALT",
            "OUT #'>'\nread_line n\nHALT",
        ],
    );
}

#[test]
fn a_program_that_takes_and_gives_numbers_stays_on_the_teletype() {
    assert_guesses(
        Numbers,
        &[
            DOUBLER,
            SUM,
            "IN c\nOUT c\nHALT",
            "OUT #42\nHALT",
            // Says whether a guess is too low, until it is 10.
            "top: IN c\njump_if_equal c, #10, end\nSLT c #10 c\nMUL c #-1 c\nOUT c\njump top\nend: HALT",
            // Counts the values of two digits or more, and then those that are 42.
            "top: IN c\nJZ c #end\njump_if_less c, #10, top\nincrease n, #1\njump top\nend: OUT n\nHALT",
            "top: IN c\nJZ c #end\njump_unless_equal c, #42, top\nincrease n, #1\njump top
             end: OUT n\nHALT",
            // Counts the values from 30 to 99.
            "top: IN c\nJZ c #end\njump_if_less c, #30, top\njump_unless_less c, #100, top
             increase n, #1\njump top\nend: OUT n\nHALT",
        ],
    );
}

#[test]
fn an_ambiguous_program_gets_an_alternative() {
    assert_guesses(PerhapsText, &[ECHO, "print \"42\"\nHALT", "IN c\nprint \"done\\n\"\nHALT"]);
    assert_guesses(
        ProbablyText,
        &["print \"hi\"\nHALT", "top: IN c\nJNZ c #top\nprint \"ok\\n\"\nHALT"],
    );
}

#[test]
fn a_reader_of_a_few_symbols_is_text_and_a_game_with_two_magic_numbers_is_not() {
    let brackets = "top: IN c\njump_if_equal c, #'(', top\njump_if_equal c, #')', top\nOUT n\nHALT";
    assert_guesses(ProbablyText, &[brackets]);
    let game =
        "top: IN c\njump_if_equal c, #99, end\njump_unless_equal c, #42, top\nOUT #1\nend: HALT";
    assert_guesses(PerhapsText, &[game]);
}

#[test]
fn pending_input_decides_unless_it_could_be_a_typo() {
    let long = "-1000,".repeat(MAX_INPUT);
    let takes_six = format!("{}print \"sum\\n\"\nHALT", "IN c\n".repeat(6));
    let adds_pairs = "top: IN c\nIN n\nADD c n n\nOUT n\njump top";
    for (source, input, wanted) in [
        (ECHO, "hi\n", Text),
        (ECHO, "1\nx\n", ProbablyText),
        (ECHO, "104,105\n", PerhapsText),
        (ECHO, &long, PerhapsText),
        (SUM, "1 2 x\n", PerhapsText),
        (SUM, "a whole sentence\n", ProbablyText),
        (SUM, "1 2 3\n", Numbers),
        (&takes_six, "3,4,5\n", ProbablyText),
        (adds_pairs, "1000000\n", PerhapsText),
        ("IN c\nOUT c\nHALT", "five\n", Numbers),
    ] {
        let verdict = Guess::before_input(&machine(source), input.as_bytes());
        assert_eq!(verdict, wanted.into(), "{source}\ngiven {input:.20}");
    }
}

#[test]
fn pending_numbers_outweigh_everything_but_a_printed_prompt() {
    let guess = |source| {
        let mut guess = Guess::new(&machine(source), &Options::default());
        guess.expect_numbers();
        guess
    };
    assert_eq!(guess("read_line n\nOUT n\nHALT").finish(), PerhapsText.into());
    assert_eq!(guess(SUM).finish(), Numbers.into());
    assert_eq!(guess("print \"How many?\"\nIN c\nHALT").finish(), Text.into());
}

#[test]
fn a_first_output_is_judged_with_what_follows_it() {
    let judge = |first: i64, rest| Guess::after_output(&machine(rest), &first.into());
    assert_eq!(judge(79, "print \"K\\n\"\nHALT"), Text.into());
    assert_eq!(judge(27, "print \"[1mBold\\n\"\nHALT"), Text.into());
    assert_eq!(judge(61, "OUT #67\nOUT #71\nOUT #73\nHALT"), ProbablyText.into());
    assert_eq!(judge(79, "OUT #1000\nHALT"), Numbers.into());
}

#[test]
fn a_flag_means_its_peripheral_unless_the_program_shows_itself_to_be_another() {
    let guess = |source, options| Guess::new(&machine(source), &options).finish().kind;
    let white = Options { start_white: true, ..Options::default() };
    assert_eq!(guess(SUM, Options { feedback: true, ..Options::default() }), DeviceKind::Amps);
    assert_eq!(
        guess(SUM, Options { phases: Some([0; 5]), ..Options::default() }),
        DeviceKind::Amps
    );
    assert_eq!(guess("OUT #1\nOUT #0\nHALT", white.clone()), DeviceKind::Hull);
    assert_eq!(guess("print \"Hello\"\nHALT", white), DeviceKind::Console);
}
