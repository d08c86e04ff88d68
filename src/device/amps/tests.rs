use super::*;
use crate::device::Input;

fn phases_after(inputs: impl IntoIterator<Item = Input>) -> Value {
    let mut session = crate::testing::bundled("amplifiers");
    for input in inputs {
        session.offer(input);
    }
    session.summary().readouts["phases"].take()
}

#[test]
fn a_dial_swaps_phases_with_the_one_that_it_turns_to() {
    let keys = [Direction::Down, Direction::Left, Direction::Left, Direction::Down];
    assert_eq!(phases_after(keys.map(|key| Input::Steer(Some(key)))), json!([4, 1, 3, 2, 0]));
}

#[test]
fn the_dials_keep_their_notches_when_the_wiring_changes() {
    let inputs = [Input::Point(Cell::new(1, 4)), Input::Flip("feedback".into())];
    assert_eq!(phases_after(inputs), json!([5, 9, 7, 8, 6]));
}

#[test]
fn each_order_is_different_and_maps_back_to_its_index() {
    let mut amps = Amps::new(&Options { feedback: true, ..Options::default() });
    assert!((0..ORDERS).map(|index| amps.order(index)).is_sorted_by(|a, b| a < b));
    assert_eq!(amps.order(ORDERS - 1), [9, 8, 7, 6, 5]);
    for index in 0..ORDERS {
        amps.phases = amps.order(index);
        assert_eq!(amps.order_index(), Some(index));
    }
}

#[test]
fn phases_with_a_repeat_have_no_index() {
    let options = Options { phases: Some([0, 1, 1, 3, 4]), ..Options::default() };
    assert_eq!(Amps::new(&options).order_index(), None);
}

#[test]
fn the_target_is_known_from_the_first_run_and_is_what_trying_every_order_finds() {
    let amps = |session: &crate::runtime::Session| match session.device() {
        crate::device::Device::Amps(amps) => (**amps).clone(),
        _ => unreachable!(),
    };
    for phases in ["0,1,2,3,4", "5,6,7,8,9"] {
        let mut session = crate::testing::bundled("amplifiers");
        session.play_through(false, &[phases], 9999);
        let first = amps(&session);
        assert!(!first.has_reached_target());
        let mut searched = crate::testing::bundled("amplifiers");
        searched.play_through(false, &[phases, "/auto"], 9999);
        let searched = amps(&searched);
        let (index, best) = searched.best().unwrap();
        assert_eq!((searched.tried.contains(&None), first.target()), (false, Some(best)));

        let order = first.order(index).map(|phase| phase.to_string()).join(",");
        session.play_through(false, &[&order], 9999);
        assert!(amps(&session).has_reached_target());
    }
}
