use super::*;
use crate::runtime::{Input, Session, Status};
use crate::testing::bundled;

fn drone_after(session: &mut Session, input: Input, ticks: u64) -> Value {
    session.offer(input);
    session.run(ticks, u64::MAX);
    session.report().readouts["drone"].take()
}

#[test]
fn a_key_flies_the_drone_one_cell_and_then_on_if_it_is_held() {
    let (mut session, right) = (bundled("beam"), Input::Steer(Some(Direction::Right)));
    assert_eq!(drone_after(&mut session, right, u64::from(REPEAT_DELAY) + 1), json!([1, 0]));
    session.run(5, u64::MAX);
    assert_eq!(drone_after(&mut session, Input::Steer(None), 20), json!([6, 0]));
}

#[test]
fn a_drone_held_against_the_edge_of_the_field_comes_to_rest() {
    let mut session = bundled("beam");
    assert_eq!(drone_after(&mut session, Input::Point(Cell::new(70, 3)), 1), json!([70, 3]));
    assert_eq!(drone_after(&mut session, Input::Steer(Some(Direction::Up)), 1000), json!([70, 0]));
    assert_eq!(session.status(), Status::Waiting);
}
