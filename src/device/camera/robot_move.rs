//! Parses and formats the vacuum robot's movement language: moves, and calls of its routines A, B
//! and C.

pub(crate) const LONGEST_LINE: usize = 20;
/// How many one-character words fit in a line, with their commas.
pub(super) const MAX_WORDS: usize = LONGEST_LINE.div_ceil(2);
pub(super) const MAX_MOVES: usize = MAX_WORDS * MAX_WORDS;
pub(crate) const NAMES: [&str; 3] = ["A", "B", "C"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RobotMove {
    Left,
    Right,
    Forward(u64),
}

pub(super) fn format_moves(moves: &[RobotMove]) -> String {
    let word = |step: &RobotMove| match step {
        RobotMove::Left => "L".to_owned(),
        RobotMove::Right => "R".to_owned(),
        RobotMove::Forward(distance) => distance.to_string(),
    };
    moves.iter().map(word).collect::<Vec<_>>().join(",")
}

/// A function's moves, up to the first word that is not one.
pub(super) fn parse_moves(line: &str) -> Vec<RobotMove> {
    line.split(',').map_while(parse_move).collect()
}

/// The functions that a main routine calls, up to the first word that is not one.
pub(super) fn parse_calls(line: &str) -> Vec<usize> {
    line.split(',').map_while(parse_call).collect()
}

pub(super) fn parse_move(word: &str) -> Option<RobotMove> {
    match word {
        "L" => Some(RobotMove::Left),
        "R" => Some(RobotMove::Right),
        _ => word.parse().ok().map(RobotMove::Forward),
    }
}

pub(super) fn parse_call(word: &str) -> Option<usize> {
    NAMES.iter().position(|&name| name == word)
}
