use proptest::prelude::*;
use proptest::sample::select;

use super::parse;
use crate::testing::seeded;

fn read(text: &str) -> Result<Vec<i64>, String> {
    let list = parse(text).map_err(|cause| cause.to_string())?;
    Ok(list.words.iter().map(|word| word.to_i64().unwrap()).collect())
}

fn hard_wrap(text: &str, width: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    characters.chunks(width).map(String::from_iter).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_form_reads_as_the_clean_list() {
    for text in [
        "104,-7\n1000,99",
        "104,-7,1000\n99",
        "104,\n-7,1000\n99",
        "104,-\n7,100\n0,99",
        "104,-7\n,1000,\n99",
        "; a test, 1, 2, 3\n104,-7, ; 0\n1000,99 ; the end",
        "104 ; 0\n-7 ; minus\n1000\n99;",
        "104,-7 /* 1,2,3\n*/ ,1000,99",
        "Day 9\n104\n-7\n1000\n99",
        "Year: 2019\n=====\n104,-7,1000,99",
        "2019 day 9\n104,-7,1000,99",
        "\"Sensor test\"\n104,-7,1000,99",
        "Day 9: 104,-7,1000,99",
        "# Mine\nIt's short (2, 3).\n```text\n104,-7,1000,99\n```\n1 thing is left.",
        "~~~\n104,-7,1000,99\n~~~",
        "```python\np = [104, -7, 1000, 99]\n```",
        "0: 104,-7\n2: 1000,99",
        "0x00 | 104 -7\n1000\n0x03 | 99",
        "0000  104,-7\n0002  1000,99",
        "address,value\n0,104\n1,-7\n2,1000\n3,99",
        "// old = [1,2,3]\nlet m = vec![0; 64]; run(vec![104, -7, 1_000, 99], 5);",
        "pub const P: [i64; 4] = [\n    104, -7, // out\n    1000, 99,\n];",
        "let p = [|104; -7; 1000; 99|]",
        "[| 104L; -7L;\n   1000L; 99L |]",
        "#include <a.h>\nlong p[4] = {104L, -7L, 1000LL, 99};",
        "let p = r#\"104,-7,1000,99\"#;",
        "p = \"\\\n104,-7,\\\n1000,99\\n\".split(',')",
        "p = '''\n104,-7,1000,99\n'''",
        "{\"program\": [\"104\", \"-7\", \"1000\", \"99\"]}",
        "let p = [104; -7; 1000; 99]",
        "sep=;\n104;-7;1000\n;;\n99;;",
        "104.0,-7.0,1000.0,99.0",
        "104; -7; 1000; 99",
        "p = (\"104,-7,1000\"\n     \",99\")",
        "String p = \"104,-7,10\" +\n  \"00,99\";",
        "p = '104,-7,1000,\\n' \\\n    '99\\n'",
        "colour = rgb(1, 2, 3)\np = [104, -7, 1000, 99]",
        "\"104\",\"-7\"\n\"1000\",\"99\"",
    ] {
        assert_eq!(read(text), Ok(vec![104, -7, 1000, 99]), "{text}");
    }
}

#[test]
fn a_wrapped_list_reads_the_same_indented_padded_or_double_spaced() {
    let words: Vec<i64> = (0..200).map(|n| (n * n * 37) % 21_103 - 9).collect();
    for separator in [",", ", "] {
        let list = words.iter().map(i64::to_string).collect::<Vec<_>>().join(separator);
        for width in [60, 72, 80] {
            let lines = hard_wrap(&list, width);
            for form in ["    @\n", "@ \n", "@\n\n", "\t@  \n \n"] {
                let text: String = lines.lines().map(|line| form.replace('@', line)).collect();
                assert_eq!(read(&text).as_ref(), Ok(&words), "{text}");
            }
            let trimmed: Vec<_> = lines.lines().map(str::trim).collect();
            assert_eq!(read(&trimmed.join("\n")).as_ref(), Ok(&words));
        }
    }
}

#[test]
fn indented_or_annotated_rows_of_one_width_are_still_rows() {
    for text in ["  1,0,0,0\n  2,0,0,0\n  99", "1,0,0,0 # add\n2,0,0,0 # square\n99"] {
        assert_eq!(read(text), Ok(vec![1, 0, 0, 0, 2, 0, 0, 0, 99]));
    }
}

#[test]
fn addresses_may_be_hexadecimal() {
    let rows: String = (0..200).map(|address| format!("{address:04x}: 7\n")).collect();
    assert_eq!(read(&rows), Ok(vec![7; 200]));
}

#[test]
fn rows_of_one_width_with_only_blanks_between_are_rows() {
    assert_eq!(read("104 1\n104 2\n99"), Ok(vec![104, 1, 104, 2, 99]));
    assert_eq!(read("104\n100\n99"), Ok(vec![104, 100, 99]));
}

#[test]
fn ambiguous_text_and_typos_are_reported() {
    let numbered: String = (1..=10).map(|line| format!("{line}\t104\n")).collect();
    let long = "1234,".repeat(40);
    for (text, wanted) in [
        ("1,0,0,0\n2,0,0,0\n99", "two numbers, `0,2`, or cut one, `02`"),
        ("1,10\n02,3,99", "line 2, column 1: the line break before this could"),
        (&hard_wrap(&long, 48).replacen('1', "", 1), "`123,4`, or cut one, `1234`"),
        (&hard_wrap(&format!("{long}x,1"), 48), "line 5, column 9: `x` is not"),
        ("1,2;3,4", "column 4: this `;` could part two numbers or start a comment"),
        ("104 ; 0\n99 ; 1", "could part two numbers or start a comment"),
        (&numbered, "could be line numbers or part of the program"),
        ("a = [1,2,3]\nb = [4,5,6]", "line 2, column 6: the file holds two lists"),
        ("One:\n1,2,3\nTwo:\n4,5,6", "and one at line 2, column 1"),
        ("Saved (2019 12 09)\n1,2,3", "two lists"),
        ("p = \"1,2,3,\" + 99", "`99` follows the end"),
        ("\"1,2,3\"\n\"4,99\"", "line 2, column 2: this string could be a new row"),
        ("p = \"1,2,3\"\np += \",4,5,99\"", "two lists"),
        ("p = \"1,2,3,\" +\n  \"3,x\"", "line 2, column 6: `x` is not"),
        ("a { color: rgb(104, 7, 99) }", "is not a whole number"),
        ("(1) Open the box", "`Open` follows the end"),
        ("1;x;3;4", "`x` is not"),
        ("1,#N/A,3\n4,5,6", "`#N/A` is not"),
        ("1,1.000,3", "`1.000` is not"),
        ("104,1.1259E+15,99", "`1.1259E+15` may have lost digits"),
        ("p = [1,2,3,x]", "`x` is not"),
        ("0: 1,2,3\n4: 99", "address is `4`, but 3 numbers come before"),
        ("1,two\n3,4,5", "`two` is not"),
        ("1 two\n3 4 5", "`two` is not"),
        ("l04\n1\n2\n99", "`l04` is not"),
        ("1,2,3\nfour\n5", "`four` is not"),
        ("1;2;;3", "a number is missing"),
        ("1,10 02,3", "column 6: there is no comma"),
    ] {
        let message = read(text).unwrap_err();
        assert!(message.contains(wanted), "{text}: {message}");
    }
}

#[derive(Clone, Copy, Debug)]
enum ListLayout {
    Wrapped(usize),
    Rows { length: usize, address: &'static str, ending: &'static str },
}

const SURROUNDINGS: &[&str] = &[
    "@\n",
    "Day 9, part 2\n\n@",
    "Here is mine:\n```intcode\n@\n```\nHave fun.",
    "import sys\nprogram = [\n@\n]\nrun(program, 1, 2)",
    "pub const P: [i64; 99] = [\n@\n];",
    "long p[] = {\n@\n};",
    "const input = `\n@\n`;",
];

fn formatted(words: &[i64], separator: &str, quote: &str, layout: ListLayout) -> String {
    let row = |words: &[i64]| {
        words.iter().map(|word| format!("{quote}{word}{quote}")).collect::<Vec<_>>().join(separator)
    };
    match layout {
        ListLayout::Wrapped(width) => hard_wrap(&row(words), width),
        ListLayout::Rows { length, address, ending } => {
            let ending = if separator == ";" { "" } else { ending };
            let address = address.replace('\t', if separator == ";" { ";" } else { "\t" });
            let line = |(index, words): (usize, &[i64])| {
                address.replace('@', &(index * length).to_string()) + &row(words) + ending
            };
            words.chunks(length).enumerate().map(line).collect::<Vec<_>>().join("\n")
        }
    }
}

fn layouts() -> impl Strategy<Value = ListLayout> {
    let addresses = select(&["", "", "  ", "@: ", "@\t"][..]);
    let endings = select(&["", ",", ", ; step 1", " // 1,2,3", " # it's [done]"][..]);
    prop_oneof![
        (40..100usize).prop_map(ListLayout::Wrapped),
        (2..12usize, addresses, endings).prop_map(|(length, address, ending)| ListLayout::Rows {
            length,
            address,
            ending
        }),
    ]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_program_in_any_form_is_read_whole_or_both_readings_are_named(
        rest in prop::collection::vec(prop_oneof![0..10i64, -999..22_202i64, any::<i64>()], 12..120),
        separator in select(&[",", ", ", ";"][..]),
        quote in select(&["", "", "\""][..]),
        layout in layouts(),
        surroundings in select(SURROUNDINGS),
    ) {
        let words = [vec![1101], rest].concat();
        let list = formatted(&words, separator, quote, layout);
        let text = surroundings.replace('@', &list);
        match read(&text) {
            Ok(read) => prop_assert_eq!(read, words, "{}", text),
            Err(message) => {
                prop_assert!(message.contains("or cut one"), "{message}\n{text}");
                prop_assert!(list.lines().count() <= 5, "{message}\n{text}");
            }
        }
    }
}
