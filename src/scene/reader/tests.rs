use super::paragraph::{ParagraphKind, block};
use super::*;
use crate::device::transcript::Transcript;
use crate::scene::Viewer;
use crate::scene::paint::{Canvas, Face, Theme, point};

const WRAPPED: &str = "The keeper wrote in a small and careful hand, and broke each line\n\
                       where the margin came, without a thought for anyone who might read\n\
                       it on a narrower page.\n";

fn written(text: &str) -> Transcript {
    let mut transcript = Transcript::default();
    transcript.write(text.as_bytes());
    transcript
}

fn numbered(count: usize) -> Transcript {
    let mut transcript = Transcript::default();
    (0..count).for_each(|number| transcript.write(format!("line {number}\n").as_bytes()));
    transcript
}

/// The rows drawn in a view that is `columns` wide and three rows high.
fn shown(transcript: &Transcript, viewer: &mut Viewer, columns: u32) -> Vec<String> {
    shown_from(transcript, viewer, columns, None)
}

fn shown_from(
    transcript: &Transcript,
    viewer: &mut Viewer,
    columns: u32,
    reply_start: Option<u64>,
) -> Vec<String> {
    rows_of(&Document { reply_start, ..Document::plain(transcript, 14.0) }, viewer, columns, 3)
}

fn rows_of(document: &Document, viewer: &mut Viewer, columns: u32, rows: u32) -> Vec<String> {
    let mut canvas = Canvas::new(8 * columns + 12, 20 * rows + 10, 1.0, Theme::USUAL);
    let area = canvas.area();
    draw(&mut canvas, area, viewer, document);
    let text = |(_, positions): &(f32, Vec<(wrapper::TextPosition, f32)>)| {
        let letters = positions[..positions.len() - 1].iter().map(|(position, _)| {
            document
                .transcript
                .line(position.line)
                .unwrap()
                .text
                .chars()
                .nth(position.column)
                .unwrap_or(' ')
        });
        letters.collect::<String>().trim_end().to_owned()
    };
    viewer.reader.drawn.iter().map(text).collect()
}

fn as_prose(text: &str, columns: u32) -> Vec<String> {
    let transcript = written(text);
    let document = Document { prose: Some(Face::Mono), ..Document::plain(&transcript, 14.0) };
    rows_of(&document, &mut Viewer::still(), columns, 30)
}

#[test]
fn the_more_button_takes_the_place_of_the_last_row() {
    let transcript = numbered(9);
    for (reply_start, rows) in [(None, 3), (Some(0), 2)] {
        let (mut canvas, mut viewer) = (Canvas::new(200, 60, 1.0, Theme::USUAL), Viewer::still());
        let area = canvas.area();
        draw(
            &mut canvas,
            area,
            &mut viewer,
            &Document { reply_start, ..Document::plain(&transcript, 14.0) },
        );
        assert_eq!(viewer.reader.drawn.len(), rows);
    }
}

#[test]
fn a_paragraph_that_the_game_wrapped_is_rewrapped_only_in_an_adventure() {
    assert_eq!(
        as_prose(WRAPPED, 56),
        [
            "The keeper wrote in a small and careful hand, and broke",
            "each line where the margin came, without a thought for",
            "anyone who might read it on a narrower page.",
        ]
    );
    let transcript = written(WRAPPED);
    assert_eq!(rows_of(&Document::plain(&transcript, 14.0), &mut Viewer::still(), 56, 30).len(), 5);
}

#[test]
fn lists_tables_verse_and_pictures_keep_their_lines() {
    for (text, kind) in [
        (
            "1. Wind the clock before you go up, and mind the loose stair\n2. Trim it\n",
            ParagraphKind::Prose,
        ),
        (
            "The lamp is lit above the bay, the boats are coming home,\n\
             And every one of them tonight is silvered by the foam.\n",
            ParagraphKind::Prose,
        ),
        (
            "high water at the north steps    four in the morning, or so\n\
             low water at the north steps     ten in the morning\n",
            ParagraphKind::Preformatted,
        ),
        ("+--+\n|/\\|\n+--+\n", ParagraphKind::Preformatted),
    ] {
        assert_eq!(as_prose(text, 200), text.lines().collect::<Vec<_>>());
        assert_eq!(block(&written(text), 0..2, 0)[0].kind, kind, "{text}");
    }
}

#[test]
fn a_run_of_blank_lines_becomes_one_gap() {
    assert_eq!(as_prose("one\n\n\n\n\ntwo\n", 20), ["one", "", "two"]);
}

#[test]
fn the_cursors_row_is_in_view_wherever_it_is_on_the_screen() {
    for (row, word) in [(1, "top"), (12, "middle"), (25, "bottom")] {
        let transcript = written(&format!("\x1b[2J\x1b[25;1Hbottom\x1b[{row};1H{word}"));
        assert!(shown(&transcript, &mut Viewer::still(), 80).contains(&word.to_owned()), "{word}");
    }
}

#[test]
fn a_search_matches_across_a_line_break() {
    let found = Reader::default().search(&written(WRAPPED), "each line where");
    assert_eq!(found, Some(Tally { nth: 1, total: 1 }));
}

#[test]
fn text_wraps_at_words_and_reflows() {
    let (mut transcript, viewer) = (Transcript::default(), &mut Viewer::still());
    transcript.write(b"a lamp and a ladder\n");
    assert_eq!(shown(&transcript, viewer, 10), ["a lamp and", "a ladder"]);
    assert_eq!(shown(&transcript, viewer, 8), ["a lamp", "and a", "ladder"]);
}

#[test]
fn a_scrolled_view_stays_put_until_it_is_scrolled_to_the_end_again() {
    let viewer = &mut Viewer::still();
    viewer.reader.scroll_rows(-4);
    assert_eq!(shown(&numbered(10), viewer, 20)[0], "line 3");
    assert_eq!(shown(&numbered(50), viewer, 20)[0], "line 3");
    viewer.reader.scroll_rows(1000);
    assert_eq!(shown(&numbered(50), viewer, 20)[2], "line 49");
    assert_eq!(shown(&numbered(60), viewer, 20)[2], "line 59");
}

#[test]
fn a_selection_spans_lines_whichever_way_it_is_dragged() {
    let (transcript, viewer) = (numbered(3), &mut Viewer::still());
    shown(&transcript, viewer, 20);
    viewer.reader.select(point(32.0, 30.0), point(40.0, 5.0));
    assert_eq!(viewer.reader.selected_text(&transcript).unwrap(), "0\nline");
}

#[test]
fn a_search_goes_back_from_the_end_and_wraps_round() {
    let (transcript, viewer) = (numbered(30), &mut Viewer::still());
    let mut lines = Vec::new();
    assert_eq!(viewer.reader.search(&transcript, "E 2"), Some(Tally { nth: 11, total: 11 }));
    for _ in 0..12 {
        lines.push(viewer.reader.search.found.unwrap().line);
        viewer.reader.search_on(&transcript, true);
    }
    assert_eq!(lines, [29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 2, 29]);
    assert_eq!(viewer.reader.search_on(&transcript, false), Some(Tally { nth: 11, total: 11 }));
    assert_eq!(viewer.reader.search(&transcript, "lamp"), None);
}

#[test]
fn a_long_reply_is_shown_from_its_start_until_the_player_scrolls_on() {
    let viewer = &mut Viewer::still();
    assert_eq!(shown_from(&numbered(10), viewer, 20, Some(2))[0], "line 2");
    viewer.reader.scroll_rows(100);
    assert_eq!(shown_from(&numbered(10), viewer, 20, Some(2))[2], "line 9");
    assert_eq!(shown_from(&numbered(10), viewer, 20, Some(2))[2], "line 9");
    assert_eq!(shown_from(&numbered(20), viewer, 20, Some(11))[0], "line 11");
}
