//! Finds the paragraphs in an adventure's lines, so that they can be wrapped afresh.

use std::borrow::Cow;
use std::ops::Range;

use crate::device::adventure::Role;
use crate::device::transcript::{Line, Transcript};

/// A longer run of lines is shown line by line, so that no frame reads far beyond its view.
const LONGEST_PASSAGE: usize = 48;
/// The widths at which a game might wrap its own text.
const GAME_WIDTHS: Range<usize> = 45..133;
/// Verse seldom has lines so long.
const SURELY_PROSE: usize = 65;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matter {
    Words,
    /// A table or a picture, whose columns must line up.
    Layout,
    Gap,
}

/// Lines that are shown as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Paragraph {
    pub(super) lines: Range<u64>,
    pub(super) matter: Matter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Blanks,
    Prose,
    /// A title, an entry of a list, a prompt or a command.
    None,
}

/// The paragraphs of the run of like lines that `number` is in. Only the lines `within` count.
pub(super) fn passage(transcript: &Transcript, within: Range<u64>, number: u64) -> Vec<Paragraph> {
    let company_of = |number| transcript.line(number).map_or(Company::None, |line| company(&line));
    let own = company_of(number);
    let reach = |side: &mut dyn Iterator<Item = u64>| {
        let alike = |&other: &u64| own != Company::None && company_of(other) == own;
        side.take(LONGEST_PASSAGE).take_while(alike).count() as u64
    };
    let mut run = number - reach(&mut (within.start..number).rev())..number + 1;
    if run.clone().count() <= LONGEST_PASSAGE {
        run.end += reach(&mut (run.end..within.end));
    }
    if run.clone().count() > LONGEST_PASSAGE {
        run = number..number + 1;
    }
    if own == Company::Blanks {
        return vec![Paragraph { lines: run, matter: Matter::Gap }];
    }
    let lines: Vec<Cow<Line>> = run.clone().filter_map(|number| transcript.line(number)).collect();
    let is_layout = own == Company::Prose && lines.iter().any(|line| is_laid_out(line));
    let matter = if is_layout { Matter::Layout } else { Matter::Words };
    let texts: Vec<&str> = lines.iter().map(|line| line.text.trim_end()).collect();
    let width = wrapped_width(&texts).filter(|_| !is_layout);
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    for (index, number) in run.enumerate() {
        let was_wrapped = |width| runs_on(texts[index - 1], texts[index], width);
        match paragraphs.last_mut() {
            Some(open) if width.is_some_and(was_wrapped) => open.lines.end += 1,
            _ => paragraphs.push(Paragraph { lines: number..number + 1, matter }),
        }
    }
    paragraphs
}

/// What stands between a line and the next when they are read as one.
pub(super) fn joint(line: &Line) -> Option<char> {
    let is_hyphenated =
        line.text.strip_suffix('-').is_some_and(|it| it.ends_with(char::is_alphabetic));
    (!line.continues && !is_hyphenated && !line.text.ends_with(' ')).then_some(' ')
}

fn company(line: &Line) -> Company {
    if line.has_typing() || Role::of(&line.text) != Role::Prose {
        Company::None
    } else if line.text.trim().is_empty() && !line.has_paper() {
        Company::Blanks
    } else {
        Company::Prose
    }
}

/// Whether it is spaced into columns, or is more symbols than words.
fn is_laid_out(line: &Line) -> bool {
    let text = line.text.trim();
    let follows_a_sentence = |at: usize| text[..at].ends_with(['.', '!', '?', ':', '"', ')', '\'']);
    let is_wording = |c: &char| c.is_alphanumeric() || ".,;:!?'\"‘’“”…".contains(*c);
    let marks = || text.chars().filter(|&c| c != ' ');
    line.has_paper()
        || text.contains("   ")
        || text.contains(" | ")
        || text.match_indices("  ").any(|(at, _)| !follows_a_sentence(at))
        || !text.contains(char::is_alphabetic)
        || 3 * marks().filter(is_wording).count() < 2 * marks().count()
}

/// The width to which the game wrapped these lines, if it did. Prose breaks in mid-sentence, where
/// verse has a stop or a capital.
fn wrapped_width(lines: &[&str]) -> Option<usize> {
    let width = lines.iter().map(|line| line.chars().count()).max()?;
    let is_mid_sentence = |pair: &&[&str]| {
        runs_on(pair[0], pair[1], width)
            && pair[1].starts_with(char::is_lowercase)
            && (width >= SURELY_PROSE || pair[0].ends_with(char::is_alphanumeric))
    };
    let breaks = lines.windows(2).filter(is_mid_sentence).count();
    (GAME_WIDTHS.contains(&width) && breaks > 0 && 3 * breaks >= lines.len() - 1).then_some(width)
}

/// Whether `line` ended only for want of space. People who wrap by hand leave a little slack.
fn runs_on(line: &str, next: &str, width: usize) -> bool {
    let word = next.split(' ').next().unwrap_or_default();
    let number = word.strip_suffix(['.', ')']).filter(|number| number.parse::<u8>().is_ok());
    let starts_afresh = matches!(word, "" | "*" | "•" | "-") || number.is_some();
    !starts_afresh && line.chars().count() + 1 + word.chars().count() > width - width / 10
}
