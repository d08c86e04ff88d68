//! Reads the lettering that hull programs paint: capitals 4 wide and 6 high, 5 cells apart.

use super::grid::Cell;

const PITCH: i64 = 5;
pub(super) const HEIGHT: i64 = 6;

/// Each row is one hex digit, with the high bit leftmost. Y is 5 wide, and is matched by its first
/// four columns.
#[rustfmt::skip]
const SHAPES: [(char, u32); 22] = [
    ('A', 0x699f99), ('B', 0xe9e99e), ('C', 0x698896), ('D', 0xe9999e), ('E', 0xf8e88f),
    ('F', 0xf8e888), ('G', 0x698b97), ('H', 0x99f999), ('I', 0x722227), ('J', 0x311196),
    ('K', 0x9acaa9), ('L', 0x88888f), ('N', 0x9ddbb9), ('O', 0x699996), ('P', 0xe99e88),
    ('R', 0xe99ea9), ('S', 0x78861e), ('T', 0xf44444), ('U', 0x999996), ('Y', 0x885222),
    ('Z', 0xf1248f), (' ', 0),
];

/// The text from x = 1 to `right_edge` in rows 0 to 5, with `?` for a shape that is no letter.
/// Gives nothing unless most shapes are letters.
pub(super) fn read(right_edge: i64, is_white: impl Fn(Cell) -> bool) -> Option<String> {
    let letter_at = |left: i64| {
        let shape = (0..4 * HEIGHT)
            .fold(0, |bits, at| bits << 1 | u32::from(is_white(Cell::new(left + at % 4, at / 4))));
        SHAPES.iter().find(|&&(_, known)| known == shape).map_or('?', |&(letter, _)| letter)
    };
    let text: String = (1..=right_edge).step_by(PITCH as usize).map(letter_at).collect();
    let letters = text.chars().filter(char::is_ascii_alphabetic).count();
    (letters > text.matches('?').count()).then(|| text.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_rows(rows: [&str; 6]) -> Option<String> {
        read(rows[0].len() as i64 - 1, |cell| {
            rows[cell.y as usize].as_bytes().get(cell.x as usize) == Some(&b'#')
        })
    }

    #[test]
    fn letters_are_read_and_an_unknown_shape_is_a_question_mark() {
        let rows = [
            " #  # #    ####  ",
            " #  # #    ####  ",
            " #### #          ",
            " #  # #          ",
            " #  # #     #    ",
            " #  # ####       ",
        ];
        assert_eq!(read_rows(rows).as_deref(), Some("HL?"));
    }

    #[test]
    fn a_y_may_touch_the_next_letter() {
        let rows = [
            " #   ##   ", //
            " #   ##   ",
            "  # # #   ",
            "   #  #   ",
            "   #  #   ",
            "   #  ####",
        ];
        assert_eq!(read_rows(rows).as_deref(), Some("YL"));
    }

    #[test]
    fn noise_is_not_lettering() {
        assert_eq!(read_rows([" ####"; 6]), None);
    }
}
