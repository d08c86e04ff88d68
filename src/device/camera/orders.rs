//! The words in which the vacuum robot is told where to go.

pub(crate) const LONGEST_LINE: usize = 20;
/// How many one-character words fit in a line, with their commas.
pub(super) const MOST_WORDS: usize = LONGEST_LINE.div_ceil(2);
pub(super) const MOST_ORDERS: usize = MOST_WORDS * MOST_WORDS;
pub(crate) const NAMES: [&str; 3] = ["A", "B", "C"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Left,
    Right,
    Forward(u64),
}

pub(super) fn spell(orders: &[Order]) -> String {
    let word = |order: &Order| match order {
        Order::Left => "L".to_owned(),
        Order::Right => "R".to_owned(),
        Order::Forward(distance) => distance.to_string(),
    };
    orders.iter().map(word).collect::<Vec<_>>().join(",")
}

/// A function's orders, up to the first word that is not one.
pub(super) fn orders(line: &str) -> Vec<Order> {
    line.split(',').map_while(order).collect()
}

/// The functions that a main routine calls, up to the first word that is not one.
pub(super) fn calls(line: &str) -> Vec<usize> {
    line.split(',').map_while(call).collect()
}

pub(super) fn order(word: &str) -> Option<Order> {
    match word {
        "L" => Some(Order::Left),
        "R" => Some(Order::Right),
        _ => word.parse().ok().map(Order::Forward),
    }
}

pub(super) fn call(word: &str) -> Option<usize> {
    NAMES.iter().position(|&name| name == word)
}
