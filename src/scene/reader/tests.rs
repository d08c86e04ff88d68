use super::*;
use crate::scene::Look;
use crate::scene::paint::{Canvas, Theme, point};

fn numbered(count: usize) -> Transcript {
    let mut transcript = Transcript::default();
    (0..count).for_each(|number| transcript.write(format!("line {number}\n").as_bytes()));
    transcript
}

/// The rows drawn in a view of `columns` by three.
fn shown(transcript: &Transcript, look: &mut Look, columns: u32) -> Vec<String> {
    shown_from(transcript, look, columns, None)
}

fn shown_from(
    transcript: &Transcript,
    look: &mut Look,
    columns: u32,
    reply_start: Option<u64>,
) -> Vec<String> {
    let mut canvas = Canvas::new(8 * columns + 12, 60, 1.0, Theme::USUAL);
    let area = canvas.area();
    draw(
        &mut canvas,
        area,
        look,
        &Page { transcript, rises: false, reply_start, marks: &|_, _| Vec::new() },
    );
    let text = |(_, line, columns): &(Rect, u64, Range<usize>)| {
        transcript.line(*line).unwrap().text[columns.clone()].trim_end().to_owned()
    };
    look.reader.drawn.iter().map(text).collect()
}

#[test]
fn text_wraps_at_words_and_reflows() {
    let (mut transcript, look) = (Transcript::default(), &mut Look::still());
    transcript.write(b"a lamp and a ladder\n");
    assert_eq!(shown(&transcript, look, 10), ["a lamp and", "a ladder"]);
    assert_eq!(shown(&transcript, look, 8), ["a lamp", "and a", "ladder"]);
}

#[test]
fn a_scrolled_view_stays_put_until_it_is_scrolled_to_the_end_again() {
    let look = &mut Look::still();
    look.reader.scroll_rows(-4);
    assert_eq!(shown(&numbered(10), look, 20)[0], "line 3");
    assert_eq!(shown(&numbered(50), look, 20)[0], "line 3");
    look.reader.scroll_rows(1000);
    assert_eq!(shown(&numbered(50), look, 20)[2], "line 49");
    assert_eq!(shown(&numbered(60), look, 20)[2], "line 59");
}

#[test]
fn a_selection_spans_lines_whichever_way_it_is_dragged() {
    let (transcript, look) = (numbered(3), &mut Look::still());
    shown(&transcript, look, 20);
    look.reader.select(point(32.0, 30.0), point(40.0, 5.0));
    assert_eq!(look.reader.selected_text(&transcript).unwrap(), "0\nline");
}

#[test]
fn a_search_goes_back_from_the_end_and_wraps_round() {
    let (transcript, look) = (numbered(30), &mut Look::still());
    let mut lines = Vec::new();
    assert!(look.reader.search(&transcript, "E 2"));
    for _ in 0..12 {
        lines.push(look.reader.found.unwrap().line);
        look.reader.search_on(&transcript, true);
    }
    assert_eq!(lines, [29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 2, 29]);
    assert!(!look.reader.search(&transcript, "lamp"));
}

#[test]
fn a_long_reply_is_shown_from_its_start_until_the_player_scrolls_on() {
    let look = &mut Look::still();
    assert_eq!(shown_from(&numbered(10), look, 20, Some(2))[0], "line 2");
    look.reader.scroll_rows(100);
    assert_eq!(shown_from(&numbered(10), look, 20, Some(2))[2], "line 9");
    assert_eq!(shown_from(&numbered(10), look, 20, Some(2))[2], "line 9");
    assert_eq!(shown_from(&numbered(20), look, 20, Some(11))[0], "line 11");
}
