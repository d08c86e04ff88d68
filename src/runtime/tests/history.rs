//! However a moment is reached, it is the same moment.

use proptest::sample::Index;

use super::*;
use crate::device::DeviceKind;
use crate::runtime::Problem;
use crate::runtime::world::World;
use crate::testing::seeded;

/// The world after each step.
fn straight_run(session: &mut Session, plan: &Plan) -> Vec<World> {
    let steps = plan.iter().map(|step| {
        play_step(session, step, u64::MAX);
        session.game.world.clone()
    });
    steps.collect()
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn the_size_of_a_slice_never_changes_a_result(plan in any_plan(), slice in 1..3000_u64) {
        for (program, device) in SHELF.iter() {
            let (mut whole, mut sliced) = (session_on(program, *device), session_on(program, *device));
            for (step, world) in plan.iter().zip(straight_run(&mut whole, &plan)) {
                play_step(&mut sliced, step, if step.1 < 4000 { 1 } else { slice });
                prop_assert!(sliced.game.world == world, "{} after {step:?}", program.name());
            }
            prop_assert_eq!(sliced.take_printed(), whole.take_printed());
            prop_assert_eq!(sliced.take_events(), whole.take_events());
        }
    }

    #[test]
    fn saving_and_loading_after_every_step_ends_as_a_straight_run_does(plan in any_plan()) {
        for (program, device) in SHELF.iter() {
            let mut session = session_on(program, *device);
            for (step, world) in plan.iter().zip(straight_run(&mut session_on(program, *device), &plan)) {
                play_step(&mut session, step, u64::MAX);
                session = reopened(&session);
                prop_assert!(session.game.world == world, "{} after {step:?}", program.name());
            }
        }
    }

    #[test]
    fn seeking_finds_each_moment_as_it_was_even_after_a_load(plan in any_plan(), stops: [Index; 4]) {
        for (program, device) in SHELF.iter() {
            let mut session = session_on(program, *device);
            let worlds = straight_run(&mut session, &plan);
            for mut session in [reopened(&session), session] {
                for world in stops.iter().map(|stop| stop.get(&worlds)) {
                    session.seek(Moment::at_clock(world.now.clock)).unwrap();
                    prop_assert!(session.game.world == *world, "{} at {:?}", program.name(), world.now);
                }
            }
        }
    }

    #[test]
    fn a_detour_that_is_rewound_leaves_no_trace(plan in any_plan(), detour in any_plan(), fork: Index) {
        let (before, after) = plan.split_at(fork.index(plan.len()));
        for (program, device) in SHELF.iter() {
            let (mut straight, mut session) = (session_on(program, *device), session_on(program, *device));
            straight_run(&mut straight, &plan);
            straight_run(&mut session, &before.to_vec());
            let fork = Moment::at_clock(session.game.world.now.clock);
            straight_run(&mut session, &detour);
            session.seek(fork).unwrap();
            straight_run(&mut session, &after.to_vec());
            prop_assert!(session.game.world == straight.game.world, "{}", program.name());
            prop_assert_eq!(session.game.to_save().log, straight.game.to_save().log);
        }
    }
}

#[test]
fn rewinding_passes_back_through_every_tick() {
    for name in ["bricks", "ant", "maze", "beam", "amplifiers", "network"] {
        let mut session = bundled(name);
        session.offer(Input::Autopilot(true));
        let ticks = (0..40).map(|_| {
            session.run(1, u64::MAX);
            session.game.world.clone()
        });
        for world in ticks.collect::<Vec<_>>().iter().rev() {
            assert!(session.game.world == *world, "{name} at {:?}", world.now);
            session.rewind(1).unwrap();
        }
        assert_eq!((session.span().position, session.span().length), (1, 40), "{name}");
    }
}

#[test]
fn a_seek_that_is_broken_off_changes_nothing() {
    let mut session = session_on(&crate::testing::intcode("1105,1,0"), DeviceKind::Numbers);
    session.take_few_snapshots();
    session.run(1, 10_000_000);
    let before = session.game.world.clone();
    lose_patience(&mut session);
    assert_eq!(session.seek(Moment::at_step(9_000_000)), Err(Problem::Interrupted));
    assert_eq!(session.game.world, before);
}
