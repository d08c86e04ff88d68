//! Tells a list of numbers from a Synacor binary, and reads and writes both.

use super::archive_format::ArchiveFormat;
use super::list::{self, NumberList};
use super::load_error::{LoadCause, MAX_BYTES};
use super::load_note::Joining;
use super::{foreign, notebook, text};
use crate::asm::quoted;
use crate::vm::{Int, Kind, Machine, SYNACOR_WORDS, Stop};

/// A list of data faults within a few instructions, and a program with a bug seldom does.
const TRIAL_STEPS: u64 = 8;
/// A longer list is assumed to be a program, and gets no trial run.
const MAX_TRIAL_WORDS: usize = 1 << 14;

pub(super) struct Content {
    pub kind: Kind,
    pub words: Vec<Int>,
    /// What was taken and what was left out, unless the file was one plain program.
    pub note: Option<String>,
    /// Whether the list is a whole file and can run, unlike a quoted example or a file of answers.
    is_likely_program: bool,
}

/// Reads a file that is not source. `wanted` overrides the guess at the machine. An archive may
/// unpack to `max_unpacked` bytes.
pub(super) fn read(
    bytes: &[u8],
    wanted: Option<Kind>,
    max_unpacked: usize,
) -> Result<Content, LoadCause> {
    match ArchiveFormat::of(bytes) {
        _ if bytes.len() > MAX_BYTES => Err(LoadCause::TooLarge),
        Some(format) => read_archive(format, bytes, wanted, max_unpacked),
        None => read_plain(bytes, wanted),
    }
}

/// Each list that a text file holds, with the line and column where it starts.
pub(super) fn read_each(bytes: &[u8], wanted: Option<Kind>) -> Vec<((usize, usize), Content)> {
    let text = text::decode_lossy(bytes).filter(|text| foreign::document(text).is_none());
    let Some(text) = text.filter(|_| foreign::binary(bytes).is_none()) else { return Vec::new() };
    let cells = notebook::cells(&text);
    let lists = list::parse_each(cells.as_ref().unwrap_or(&text)).into_iter();
    let read =
        |list: NumberList| Some((list.start, from_list(list, wanted, cells.is_some()).ok()?));
    lists.filter_map(read).collect()
}

/// The one program in an archive.
fn read_archive(
    format: ArchiveFormat,
    bytes: &[u8],
    wanted: Option<Kind>,
    max_unpacked: usize,
) -> Result<Content, LoadCause> {
    let (mut programs, mut first, mut files) = (Vec::new(), None, 0);
    format.each_file(bytes, max_unpacked, &mut |name, bytes| {
        files += 1;
        first.get_or_insert_with(|| (quoted(name), bytes.to_vec()));
        // Any binary loads as Synacor if that is asked for, so `wanted` only applies to text here.
        let is_likely_program =
            |kind| read_plain(bytes, kind).is_ok_and(|content| content.is_likely_program);
        let as_words = wanted.filter(|_| text::is_certain(bytes));
        if programs.len() < 2 && is_likely_program(as_words) {
            programs.push((quoted(name), bytes.to_vec()));
        }
    })?;
    let (name, content) = match (&programs[..], &first) {
        ([(name, bytes)], _) => (name, read_plain(bytes, wanted)?),
        ([(first, _), (second, _), ..], _) => {
            return Err(LoadCause::SeveralInside(first.clone(), second.clone()));
        }
        ([], Some((name, bytes))) if files == 1 => {
            let refusal = |cause| LoadCause::NoProgramInside(format!(" ({name}: {cause})"));
            let content = read_plain(bytes, wanted).map_err(refusal)?;
            let fault = early_fault(content.kind, &content.words);
            (name, fault.map_or(Ok(content), |fault| Err(refusal(fault)))?)
        }
        ([], _) => return Err(LoadCause::NoProgramInside(String::new())),
    };
    let others = match files - 1 {
        0 => "nothing".to_owned(),
        1 => "1 other file".to_owned(),
        others => format!("{others} other files"),
    };
    let inner = content.note.map_or(String::new(), |note| format!("; in it, {note}"));
    let note = format!("took {name} from the archive, and left out {others}{inner}");
    Ok(Content { note: Some(note), ..content })
}

fn read_plain(bytes: &[u8], wanted: Option<Kind>) -> Result<Content, LoadCause> {
    if let Some(cause) = foreign::binary(bytes) {
        return Err(cause);
    }
    if let Some(text) = text::decode_lossy(bytes) {
        // If Synacor is asked for, bytes that are not certainly text may be a binary.
        let meant_as_text = wanted != Some(Kind::Synacor) || text::is_certain(bytes);
        let is_text = meant_as_text && is_readable(&text);
        // The strings in a Synacor binary may hold a list too.
        let is_binary = starts_like_synacor(bytes) && !is_readable(&text);
        let cells = notebook::cells(&text);
        let text = cells.as_ref().unwrap_or(&text);
        match foreign::document(text).map_or_else(|| list::parse(text), Err) {
            Ok(list) if is_text || !(list.is_excerpt || is_binary) => {
                return from_list(list, wanted, cells.is_some());
            }
            Err(cause) if is_text => return Err(foreign::text(text).unwrap_or(cause)),
            _ => {}
        }
    }
    match wanted {
        Some(Kind::Intcode) => Err(LoadCause::NotText),
        None if !starts_like_synacor(bytes) => Err(LoadCause::Unrecognised),
        _ => Ok(Content {
            kind: Kind::Synacor,
            words: synacor_words(bytes)?,
            note: None,
            is_likely_program: true,
        }),
    }
}

fn from_list(
    list: NumberList,
    wanted: Option<Kind>,
    is_in_notebook: bool,
) -> Result<Content, LoadCause> {
    let NumberList { words, is_excerpt, start: (line, column), mut note } = list;
    let kind = wanted.unwrap_or(Kind::Intcode);
    let can_run = match early_fault(kind, &words) {
        Some(fault) if is_excerpt => {
            return Err(LoadCause::List { line, column, problem: fault.to_string() });
        }
        fault => fault.is_none(),
    };
    // One answer in ten happens to end in the digits of an opcode.
    let may_be_answers = words.len() == 1 || note.joining == Some(Joining::Column);
    let is_likely_program =
        can_run && !is_excerpt && (!may_be_answers || words.contains(&99.into()));
    note.is_in_notebook = is_in_notebook;
    Ok(Content { kind, note: note.text(words.len(), can_run), words, is_likely_program })
}

/// Runs the first few instructions with no input, and returns any fault.
fn early_fault(kind: Kind, words: &[Int]) -> Option<LoadCause> {
    let mut machine =
        Machine::new(kind, Some(words).filter(|_| words.len() <= MAX_TRIAL_WORDS)?).ok()?;
    (0..TRIAL_STEPS).find_map(|_| match machine.run(1) {
        Stop::Fault(fault) => Some(LoadCause::NoProgram(fault)),
        _ => None,
    })
}

/// The text of a source file.
pub(super) fn source_text(bytes: &[u8]) -> Result<String, LoadCause> {
    match foreign::binary(bytes) {
        Some(cause) => Err(cause),
        None => text::decode_lossy(bytes).ok_or(LoadCause::NotText),
    }
}

/// Whether the bytes are a valid Synacor binary, and start with no other format's signature.
pub(crate) fn could_be_binary(bytes: &[u8]) -> bool {
    foreign::binary(bytes).is_none() && synacor_words(bytes).is_ok()
}

/// The words as a file holds them.
pub(crate) fn encode_words(kind: Kind, words: &[Int]) -> Vec<u8> {
    match kind {
        Kind::Intcode => {
            let mut line = Vec::new();
            for word in words {
                line.extend(word.to_string().bytes().chain([b',']));
            }
            line.pop();
            line.push(b'\n');
            line
        }
        Kind::Synacor => {
            let words = words.iter().filter_map(Int::to_i64);
            words.flat_map(|word| (word as u16).to_le_bytes()).collect()
        }
    }
}

/// Whether a person could have written this. A Synacor binary also decodes as UTF-16, but its
/// opcodes come out as control characters and its registers as U+8000 to U+8007.
fn is_readable(text: &str) -> bool {
    let is_code = |c: char| {
        (c.is_ascii_control() && !matches!(c, '\t' | '\n' | '\x1b'))
            || ('\u{8000}'..='\u{8007}').contains(&c)
    };
    !text.chars().take(64).any(is_code)
}

/// The first word must be an opcode. Many formats start with zeros, so `halt` counts only alone.
fn starts_like_synacor(bytes: &[u8]) -> bool {
    matches!(bytes, [1..=21, 0, ..] | [0, 0])
}

fn synacor_words(bytes: &[u8]) -> Result<Vec<Int>, LoadCause> {
    match bytes.as_chunks() {
        (words, _) if words.len() > SYNACOR_WORDS => Err(LoadCause::TooManyWords(words.len())),
        (words, []) => Ok(words.iter().map(|&w| i64::from(u16::from_le_bytes(w)).into()).collect()),
        _ => Err(LoadCause::OddLength(bytes.len())),
    }
}
