//! Finds the paragraphs in an adventure's lines, so that they can be rewrapped.

use std::borrow::Cow;
use std::ops::Range;

use crate::device::adventure::LineRole;
use crate::device::transcript::{StyledLine, Transcript};

/// A longer run of lines is shown line by line, so that no frame reads far beyond its view.
const MAX_BLOCK_LINES: usize = 48;
/// The widths at which a game might wrap its own text.
const GAME_WIDTHS: Range<usize> = 45..133;
/// Lines this long are taken for prose, since verse seldom has them.
const MIN_PROSE_WIDTH: usize = 65;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ParagraphKind {
    Prose,
    /// A table or a picture, whose columns must line up.
    Preformatted,
    Gap,
}

/// Lines that are shown as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Paragraph {
    pub(super) lines: Range<u64>,
    pub(super) kind: ParagraphKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineKind {
    Blanks,
    Prose,
    /// A title, an entry of a list, a prompt or a command.
    None,
}

/// The paragraphs of the block that line `number` is in. A block is a run of lines of one
/// `LineKind`, cut to `within`.
pub(super) fn block(transcript: &Transcript, within: Range<u64>, number: u64) -> Vec<Paragraph> {
    let kind_of = |number| transcript.line(number).map_or(LineKind::None, |line| line_kind(&line));
    let own = kind_of(number);
    let reach = |side: &mut dyn Iterator<Item = u64>| {
        let alike = |&other: &u64| own != LineKind::None && kind_of(other) == own;
        side.take(MAX_BLOCK_LINES).take_while(alike).count() as u64
    };
    let mut run = number - reach(&mut (within.start..number).rev())..number + 1;
    if run.clone().count() <= MAX_BLOCK_LINES {
        run.end += reach(&mut (run.end..within.end));
    }
    if run.clone().count() > MAX_BLOCK_LINES {
        run = number..number + 1;
    }
    if own == LineKind::Blanks {
        return vec![Paragraph { lines: run, kind: ParagraphKind::Gap }];
    }
    let lines: Vec<Cow<StyledLine>> =
        run.clone().filter_map(|number| transcript.line(number)).collect();
    let preformatted = own == LineKind::Prose && lines.iter().any(|line| is_preformatted(line));
    let kind = if preformatted { ParagraphKind::Preformatted } else { ParagraphKind::Prose };
    let texts: Vec<&str> = lines.iter().map(|line| line.text.trim_end()).collect();
    let width = wrapped_width(&texts).filter(|_| !preformatted);
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    for (index, number) in run.enumerate() {
        let was_wrapped = |width| is_soft_break(texts[index - 1], texts[index], width);
        match paragraphs.last_mut() {
            Some(open) if width.is_some_and(was_wrapped) => open.lines.end += 1,
            _ => paragraphs.push(Paragraph { lines: number..number + 1, kind }),
        }
    }
    paragraphs
}

/// The separator to insert when a line is joined to the next.
pub(super) fn separator(line: &StyledLine) -> Option<char> {
    let is_hyphenated =
        line.text.strip_suffix('-').is_some_and(|it| it.ends_with(char::is_alphabetic));
    (!line.continues && !is_hyphenated && !line.text.ends_with(' ')).then_some(' ')
}

fn line_kind(line: &StyledLine) -> LineKind {
    if line.has_typing() || LineRole::of(&line.text) != LineRole::Prose {
        LineKind::None
    } else if line.text.trim().is_empty() && !line.has_paper() {
        LineKind::Blanks
    } else {
        LineKind::Prose
    }
}

/// Whether a line is spaced into columns, or has more symbols than words.
fn is_preformatted(line: &StyledLine) -> bool {
    let text = line.text.trim();
    let follows_a_sentence = |at: usize| text[..at].ends_with(['.', '!', '?', ':', '"', ')', '\'']);
    let is_wording = |c: &char| c.is_alphanumeric() || ".,;:!?'\"‘’“”…".contains(*c);
    let visible = || text.chars().filter(|&c| c != ' ');
    line.has_paper()
        || text.contains("   ")
        || text.contains(" | ")
        || text.match_indices("  ").any(|(at, _)| !follows_a_sentence(at))
        || !text.contains(char::is_alphabetic)
        || 3 * visible().filter(is_wording).count() < 2 * visible().count()
}

/// The width to which the game wrapped these lines, if it did. Prose breaks in mid-sentence, where
/// verse has a stop or a capital.
fn wrapped_width(lines: &[&str]) -> Option<usize> {
    let width = lines.iter().map(|line| line.chars().count()).max()?;
    let is_mid_sentence = |pair: &&[&str]| {
        is_soft_break(pair[0], pair[1], width)
            && pair[1].starts_with(char::is_lowercase)
            && (width >= MIN_PROSE_WIDTH || pair[0].ends_with(char::is_alphanumeric))
    };
    let breaks = lines.windows(2).filter(is_mid_sentence).count();
    (GAME_WIDTHS.contains(&width) && breaks > 0 && 3 * breaks >= lines.len() - 1).then_some(width)
}

/// Whether `line` ended only because the next word did not fit. A tenth of the width is allowed as
/// slack, for text that was wrapped manually.
fn is_soft_break(line: &str, next: &str, width: usize) -> bool {
    let word = next.split(' ').next().unwrap_or_default();
    let number = word.strip_suffix(['.', ')']).filter(|number| number.parse::<u8>().is_ok());
    let starts_item = matches!(word, "" | "*" | "•" | "-") || number.is_some();
    !starts_item && line.chars().count() + 1 + word.chars().count() > width - width / 10
}
