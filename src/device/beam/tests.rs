use super::ship_placement::ShipFit;
use super::*;
use crate::device::Device;
use crate::runtime::{Input, Session, Status};
use crate::testing::bundled;

fn drone_after(session: &mut Session, input: Input, ticks: u64) -> Value {
    session.offer(input);
    session.run(ticks, u64::MAX);
    session.summary().readouts["drone"].take()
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

#[test]
fn the_fit_is_reported_and_the_arrows_move_the_ship_to_the_solution() {
    let mut session = bundled("beam");
    let mut fit_after = |inputs: &[Input]| {
        for input in inputs {
            session.offer(input.clone());
        }
        session.run(u64::MAX, u64::MAX);
        let Device::Beam(beam) = session.device() else { unreachable!() };
        (beam.placement.fit_at(beam.placement.corner()), beam.square(), session.status())
    };
    let put = |x, y| [Input::Put(Cell::new(x, y))];
    assert_eq!(fit_after(&[]), (ShipFit::Uncharted, None, Status::Waiting));
    assert_eq!(fit_after(&put(500, -7)), (ShipFit::Out(10_000), None, Status::Waiting));
    assert_eq!(fit_after(&put(755, 1000)), (ShipFit::Loose(111), None, Status::Waiting));
    assert_eq!(fit_after(&put(676, 889)), (ShipFit::Out(1), None, Status::Waiting));
    let tap = [Some(Direction::Left), None].map(Input::Steer);
    assert_eq!(fit_after(&tap), (ShipFit::Nearest, Some(6_750_889), Status::Finished));
}
