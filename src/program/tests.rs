//! Tests of loading as a whole.

use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;
use std::{fmt, fs};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use tempfile::{TempDir, tempdir};

use super::*;
use crate::asm;
use crate::testing::seeded;
use crate::vm::{Int, Kind};

fn numbers(program: &Program) -> Vec<i64> {
    program.words().iter().map(|word| word.to_i64().unwrap()).collect()
}

fn load(bytes: &[u8], kind: Option<Kind>) -> (Kind, Vec<i64>) {
    let program = Program::from_bytes("file", bytes, kind).unwrap();
    (program.kind(), numbers(&program))
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[track_caller]
fn assert_refused<T: fmt::Debug>(result: Result<T, LoadError>, wanted: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(wanted), "{wanted:?} is not in {message:?}");
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    for text in [
        "104,-7,99",
        "\r\n\r\n 104, -7,\t99 \r\n\r\n",
        "104,\r-7,\r99,\r",
        "104\n-7\n99\n",
        "104 \u{2212}7\u{a0}+99\x1a",
        "[104, -7, 99,]",
        "\"[104,-7,99]\"\n",
        "```\n104,-7,99\n```",
        "# día 1, [2]\n104,-7// shown\n99 # done",
    ] {
        let marked = format!("\u{feff}{text}");
        for text in [text, &marked] {
            let utf32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
            let (little, big) = (utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes));
            for bytes in [text.into(), little, big, utf32] {
                assert_eq!(load(&bytes, None), (Kind::Intcode, vec![104, -7, 99]), "{text:?}");
            }
        }
    }
}

#[test]
fn one_plain_list_has_no_note() {
    for text in ["104,7,99", " 104, 7, 99,\r\n", "104,\n7,99", "104\n7\n99\n", "[104 7 99]"] {
        assert_eq!(Program::from_bytes("a", text.as_bytes(), None).unwrap().note(), None, "{text}");
    }
}

#[test]
fn the_note_says_what_was_taken_and_what_was_left_out() {
    let notebook = r#"{"cells": [{"source": ["n = 1\n", "p = \"104,7,99\"\n"]}], "nbformat": 4}"#;
    for (text, wanted) in [
        ("2019\n104,7,99", "4 numbers from lines 1 to 2 as rows of one list, with 1 in the first"),
        ("104,7,99\n\n12\n34", "with 3 in the first and 1 in the last, and left out nothing"),
        ("1,0,0,0,99\n\n104,7,104,8,99", "10 numbers from lines 1 to 3 as rows"),
        ("0,1,2\n104,7,99,0", "with 3 in the first and 4 in the last"),
        ("0\n104\n7\n99", "4 numbers from lines 1 to 4 as one list"),
        ("104\n7\n99\n\n12", "as rows of one list"),
        ("104,10\n00,104\n,7,99", "joined where they were cut at 6 columns"),
        ("p = '104,7,104' ',8,99'", "5 numbers from line 1, joined from 2 strings"),
        ("Day 9\n104,7,99", "took 3 numbers from line 2, and left out the rest of the file"),
        ("104,7,99 # 1,2", "left out the comments"),
        ("0: 104,7,\n2: 99", "left out the first column, which holds addresses"),
        ("104,7,", "ends in a comma, and may be cut off"),
        (notebook, "3 numbers from line 2 of the notebook's cells"),
    ] {
        let program = Program::from_bytes("a", text.as_bytes(), None).unwrap();
        let note = program.note().unwrap_or_default();
        assert!(note.contains(wanted), "{text}: {note}");
    }
}

#[test]
fn a_comment_may_be_in_a_legacy_code_page() {
    assert_eq!(load(b"# d\xeda\n99", None).1, [99]);
}

#[test]
fn a_synacor_binary_is_recognised_by_its_first_word() {
    assert_eq!(load(b"\x13\0\x41\0\0\0", None), (Kind::Synacor, vec![19, 65, 0]));
    // This one starts with a tab, if it is read as UTF-16.
    assert_eq!(load(b"\x09\0\0\x80\x31\0\x32\0", None), (Kind::Synacor, vec![9, 32768, 49, 50]));
}

#[test]
fn a_list_in_the_strings_of_a_synacor_binary_is_not_the_program() {
    let binary = utf16("\x13H\x13i\x13\n\x12Pick one:\n1 2 3\n", u16::to_le_bytes);
    for wanted in [None, Some(Kind::Synacor)] {
        let (kind, words) = load(&binary, wanted);
        assert_eq!((kind, &words[..2]), (Kind::Synacor, &[19, 72][..]));
    }
}

#[test]
fn asking_for_synacor_takes_a_list_or_any_binary() {
    let synacor = Some(Kind::Synacor);
    assert_eq!(load(b"19,65", synacor), (Kind::Synacor, vec![19, 65]));
    assert_eq!(load(b"\x63\0\x41\0", synacor).1, [99, 65]);
    assert_eq!(load(b"\xff\xff", synacor).1, [65535]);
    assert_refused(Program::from_bytes("file", b"19,-1", synacor), "does not fit a Synacor word");
    assert_refused(Program::from_bytes("file", b"19,x5", synacor), "`x5`");
}

#[test]
fn what_is_not_a_program_is_refused_by_name() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "file: the file is empty"),
        (b"\xef\xbb\xbf\r\n", "the file is empty"),
        (b"# soon\n[]", "holds no numbers"),
        (b"\0GITCRYPT\0\x01\x02", "git-crypt unlock"),
        (b"\n<!doctype HTML><p>1,2", "web page"),
        (b"<html><script>rgb(1,2,3)</script>", "web page"),
        (b"Please log in first.", "request to log in"),
        (b"../inputs/13.txt", "the path `../inputs/13.txt`"),
        (b"top:\n  OUT #1\n", "ends in .ints"),
        (b"1,2,\n\xc2\xa03,4.5", "line 2, column 4: `4.5` is not a whole number"),
        (b"1,,2", "column 3: a number is missing"),
        (b"1,10\n02,3", "line 2, column 1: the line break before this could"),
        (b"[1,2", "expected a closing ]"),
        (b"[1,2] 3", "`3` follows the end"),
        (b"\x15\0\x15", "odd length (3 bytes)"),
        (&b"\x15\0".repeat(32769), "32769 words"),
        (b"\x89PNG\r\n\x1a\n", "PNG picture"),
        (b"RIFF\x10\0\0\0WEBPVP8 ", "WebP picture"),
        (b"\0\0\0\x18ftypheic", "HEIC picture"),
        (b"MIME-Version: 1.0\nContent-Type: multipart/related;\n\n<pre>104,7,99", "MHTML"),
        (br#"{"memory": [104, 7, 99], "relative_base": 0}"#, "another VM's saved state"),
        (b"\x80\x04\x95\x20\0\0", "another VM's saved state"),
        (b"rgb(104, 7, 99)", "`rgb(104` is not"),
        (b"for p in permutations([0, 1, 2, 3, 4]):", "column 24: these numbers are no program"),
        (b"permutations([5, 6, 7, 8, 9])", "no program"),
        (b"PK\x03\x04\0\0", "zip archive"),
        (b"\0\0\0\x18ftypisom", "neither Intcode text nor a Synacor binary"),
        (&[b'9'; 400_000], "the number is too large"),
    ];
    for (bytes, wanted) in cases {
        assert_refused(Program::from_bytes("file", bytes, None), wanted);
    }
}

#[test]
fn a_folder_a_missing_file_and_a_huge_file_are_refused() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("input");
    assert_refused(Program::open(folder.path(), None), "this is a folder");
    assert_refused(Program::open(&path, None), "no such file");
    fs::File::create(&path).unwrap().set_len(load_error::MAX_BYTES as u64 + 1).unwrap();
    assert_refused(Program::open(&path, None), "64 MiB");
}

#[cfg(unix)]
#[test]
fn a_stream_without_end_is_refused() {
    assert_refused(read_file(Path::new("/dev/zero")).map(|bytes| bytes.len()), "64 MiB");
    let source = Program::from_file(Path::new("a.ints"), b"INCLUDE \"/dev/zero\"", None);
    assert_refused(source, "not an ordinary file");
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_reported_with_its_target() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("input");
    std::os::unix::fs::symlink("../private/9.txt", &path).unwrap();
    assert_refused(Program::open(&path, None), "dangling link: it points to `../private/9.txt`");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// The files as a tar, a compressed tar and a zip.
fn archives(files: &[(&str, &[u8])]) -> [Vec<u8>; 3] {
    let (mut tar, mut zipped) = (tar::Builder::new(Vec::new()), Vec::new());
    let mut zip = rawzip::ZipArchiveWriter::new(&mut zipped);
    for &(name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, bytes).unwrap();

        let file = zip.new_file(name).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let packer = flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast());
        let mut writer = config.wrap(packer);
        writer.write_all(bytes).unwrap();
        let (packer, descriptor) = writer.finish().unwrap();
        packer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    zip.finish().unwrap();
    let tar = tar.into_inner().unwrap();
    [gzip(&tar), tar, zipped]
}

#[test]
fn the_one_program_in_an_archive_is_opened_though_its_manual_quotes_another() {
    let manual: &[u8] = b"Try the program \"19,66,0\" first.";
    for archive in archives(&[("manual", manual), ("a/game.bin", b"\x13\0\x41\0")]) {
        assert_eq!(load(&archive, None), (Kind::Synacor, vec![19, 65]));
    }
    assert_eq!(load(&gzip(b"104,1,99"), None).1, [104, 1, 99]);
}

#[test]
fn files_of_answers_in_an_archive_are_not_taken_for_programs() {
    let answers: [(&str, &[u8]); 2] = [("answer", b"7703\n"), ("answers", b"503\n71\n12\n")];
    for archive in archives(&[answers[0], ("input", b"104,1,99"), answers[1]]) {
        let program = Program::from_bytes("a", &archive, None).unwrap();
        assert_eq!(numbers(&program), [104, 1, 99]);
        assert_eq!(
            program.note(),
            Some("took `input` from the archive, and left out 2 other files")
        );
    }
    for archive in archives(&answers).into_iter().chain(archives(&[("answers", b"77\n71\n12")])) {
        assert_refused(Program::from_bytes("a", &archive, None), "holds no program");
    }
}

#[test]
fn zeros_may_follow_a_compressed_archive_but_nothing_else() {
    let [tgz, ..] = archives(&[("input", b"104,1,99")]);
    assert_eq!(load(&[&tgz[..], &[0; 5000]].concat(), None).1, [104, 1, 99]);
    assert_refused(Program::from_bytes("a", &[&tgz[..], b"\0more"].concat(), None), "damaged");
}

#[test]
fn an_archive_without_exactly_one_whole_program_is_refused() {
    let refused = |bytes: &[u8], why| assert_refused(Program::from_bytes("a", bytes, None), why);
    for archive in archives(&[("one", b"99"), ("two\x1b", b"104,1,99")]) {
        refused(&archive, r"more than one program, `one` and `two\u{1b}`");
    }
    for archive in archives(&[("one", b"1,x")]) {
        refused(&archive, "no program (`one`: line 1, column 3");
    }
    for archive in archives(&[("one", "1,".repeat(2000).as_bytes())]) {
        refused(&archive[..archive.len() / 2], "damaged");
    }
    refused(&gzip(&vec![b' '; 1 << 20]).repeat(65), "unpacks to more than 64 MiB");
}

#[test]
fn scripts_are_decoded_or_refused_with_the_line() {
    assert_eq!(decode_text(&utf16("\u{feff}é\r\nb\rc", u16::to_be_bytes)).unwrap(), "é\nb\nc");
    assert_refused(decode_text(b"north\r\ntake caf\xe9"), "line 2 is damaged");
    assert_refused(decode_text(b"\0\0\0"), "not text");
}

#[test]
fn includes_are_found_beside_their_includer_and_read_once_even_in_a_cycle() {
    let folder = folder(&[
        ("main.INTS", "INCLUDE \"parts/a\"\nINCLUDE \"parts/../parts/b\"\nDATA 3"),
        ("parts/a", "INCLUDE \"b\"\nDATA 2"),
        ("parts/b", "INCLUDE \"a\"\nINCLUDE \"../main.INTS\"\nDATA 1"),
    ]);
    let paths = ["main.INTS", "parts/a", "parts/b"].map(|name| folder.path().join(name));
    let program = Program::open(&paths[0], None).unwrap();
    assert_eq!(numbers(&program), [1, 2, 3]);
    assert_eq!((program.name(), program.sources()), ("main.INTS", &paths[..]));
}

#[test]
fn the_bundled_library_can_be_included_unless_a_file_of_that_name_is_there() {
    let main = ("main.ints", "INCLUDE \"lib/basics.ints\"\njump 7");
    let own = ("lib/basics.ints", "MACRO jump to\nDATA to\nENDM");
    let open = |files| Program::open(folder(files).path().join(main.0), None).unwrap();
    let files = [main, own];
    assert_eq!(numbers(&open(&files[..1])), [1106, 0, 7]);
    assert_eq!(numbers(&open(&files)), [7]);
}

#[test]
fn a_failed_assembly_names_the_included_file_and_lists_what_to_watch() {
    let folder = folder(&[("main.syns", "INCLUDE \"a\""), ("a", "noop\nINCLUDE \"b\"")]);
    let paths = ["main.syns", "a", "b"].map(|name| folder.path().join(name));
    let error = Program::open(&paths[0], None).unwrap_err();
    assert_eq!(error.sources(), paths);
    assert_refused::<()>(Err(error), "a:2:9: cannot include `b`: there is no such file");
}

#[test]
fn includes_nest_no_more_than_256_deep() {
    let folder = folder(&[("main.ints", "INCLUDE \"0\"")]);
    for n in 0..300 {
        fs::write(folder.path().join(n.to_string()), format!("INCLUDE \"{}\"", n + 1)).unwrap();
    }
    assert_refused(Program::open(folder.path().join("main.ints"), None), "more than 256 deep");
}

#[test]
fn source_with_no_words_is_refused() {
    assert_refused(Program::from_file(Path::new("a.ints"), b"; soon", None), "program is empty");
}

#[test]
fn the_saved_form_is_name_kind_and_words_and_is_checked() {
    let saved = r#"{"name":"big","kind":"intcode","words":[104,"18446744073709551616"]}"#;
    let program = Program::from_bytes("big", b"104,18446744073709551616", None).unwrap();
    assert_eq!(serde_json::to_string(&program).unwrap(), saved);
    assert_eq!(serde_json::from_str::<Program>(saved).unwrap().words(), program.words());
    assert!(serde_json::from_str::<Program>(&saved.replace("intcode", "synacor")).is_err());
    let hostile: Program = serde_json::from_str(&saved.replace("big", r"\u001b[2J")).unwrap();
    assert_eq!(hostile.name(), r"\u{1b}[2J");
}

#[test]
fn every_bundled_program_survives_being_written_out_and_being_disassembled() {
    for program in bundled::ALL.iter().map(|row| row.load().unwrap()) {
        assert_eq!(load(&program.to_bytes(), None), (program.kind(), numbers(&program)));
        let source = asm::disassemble(program.words(), program.kind());
        assert_eq!(asm::assemble(&source, program.kind()).unwrap(), program.words());
    }
}

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"1", b"99", b"-", b",", b",", b" ", b"\n", b"\r", b"#", b"/", b"[", b"]", b"\"", b"\0",
    b"\x15", b"\x1b", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\xe2\x88\x92", b"\xd8", b"<",
    b";", b":", b"0", b"1,2,3", b"day", b"```", b"/*", b"*/", b"\\", b"=", b"'",
];

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn any_bytes_load_or_get_a_printable_error(
        bytes in prop_oneof![
            prop::collection::vec(any::<u8>(), 0..300),
            prop::collection::vec(select(PIECES), 0..10).prop_map(|pieces| pieces.concat()),
        ],
        name in select(&["input", "a\x1b.ints", "a.syns"][..]),
        kind in select(&[None, Some(Kind::Intcode), Some(Kind::Synacor)][..]),
    ) {
        match Program::from_file(Path::new(name), &bytes, kind) {
            Ok(program) => prop_assert_eq!(&program.machine().read(0), &program.words()[0]),
            Err(error) => {
                let message = error.to_string();
                prop_assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{error:?}");
            }
        }
        prop_assert!(Program::each_in(Path::new(name), &bytes, kind).iter().all(|(_, list)| !list.words().is_empty()));
        prop_assert!(!decode_text(&bytes).is_ok_and(|text| text.contains(['\r', '\0'])));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_mangled_archive_gives_a_program_or_a_printable_error(
        format in 0..3_usize,
        changes in prop::collection::vec((any::<Index>(), prop_oneof![any::<u8>(), Just(0), Just(255)]), 1..6),
        cut in prop::option::weighted(0.2, any::<Index>()),
    ) {
        static WHOLE: LazyLock<[Vec<u8>; 3]> =
            LazyLock::new(|| archives(&[("notes\x1b", b"Read me."), ("a/input", b"104,1,99")]));
        let mut bytes = WHOLE[format].clone();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
        match Program::from_bytes("a", &bytes, None) {
            // A tar has no checksum over its contents.
            Ok(program) => prop_assert!(format == 1 || numbers(&program) == [104, 1, 99]),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
}

/// Checks the public types' auto traits, which a new private field could remove silently.
const _: () = {
    use crate::vm::{Fault, Machine, ParseIntError, Stop, ValueError};

    const fn crosses_threads<T: Clone + Send + Sync>() {}
    const fn can_be_boxed<T: std::error::Error + Send + Sync + 'static>() {}

    crosses_threads::<(Int, Kind, Machine, Program, Stop)>();
    can_be_boxed::<Fault>();
    can_be_boxed::<ValueError>();
    can_be_boxed::<ParseIntError>();
    can_be_boxed::<LoadError>();
    can_be_boxed::<asm::Error>();
};
