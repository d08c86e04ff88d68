use serde_json::{Value, json};

use super::*;

fn after(rooms: &[&str]) -> Adventure {
    let rooms: Value = rooms.iter().map(|name| json!({ "name": name })).collect();
    let mut game = Adventure::default();
    game.map = serde_json::from_value(json!({ "rooms": rooms })).unwrap();
    game
}

#[test]
fn the_topic_changes_when_a_puzzle_is_left_behind() {
    let [beach, inland, vault] =
        ["Beach", "Jungle", "Vault Lock"].map(|last| after(&["Foothills", "Beach", last]));
    assert_eq!(
        [&beach, &inland, &vault].map(topic),
        ["The island", "The island", "The vault"].map(Some)
    );
}
