//! Running, slicing, saving and seeking all give the same world at the same moment.

use proptest::sample::Index;

use super::*;
use crate::runtime::ExecutionOptions;
use crate::runtime::game::{Replay, Work};

/// The world after each step.
fn straight_run(game: &mut Game, plan: &[Step]) -> Vec<World> {
    let steps = plan.iter().map(|step| {
        play_step(game, step, u64::MAX, &mut DeviceOutput::default());
        game.world().clone()
    });
    steps.collect()
}

/// Returns how many instructions were replayed.
fn seek(game: &mut Game, goal: Moment) -> u64 {
    let mut replay = Replay::to(game, goal);
    let outcome = replay.advance(game, &mut Monitor::default(), &mut { u64::MAX });
    assert_eq!(outcome, Ok(Work::Done(None)));
    game.jump_to(&mut replay.world);
    game.world().now.steps - replay.start.steps
}

proptest! {
    #![proptest_config(seeded(68))]

    #[test]
    fn the_size_of_a_slice_never_changes_a_result(
        index in 0..BUNDLED.len(),
        plan in any_plan(),
        slice in 1..3000_u64,
    ) {
        let (mut whole, mut sliced) = (game_of(index), game_of(index));
        let [mut of_whole, mut of_sliced] = [DeviceOutput::default(), DeviceOutput::default()];
        for step in &plan {
            play_step(&mut whole, step, u64::MAX, &mut of_whole);
            play_step(&mut sliced, step, if step.1 < 4000 { 1 } else { slice }, &mut of_sliced);
            prop_assert!(sliced.world() == whole.world(), "after {step:?}");
        }
        prop_assert_eq!(of_sliced.printed, of_whole.printed);
        prop_assert_eq!(of_sliced.notices, of_whole.notices);
    }

    #[test]
    fn saving_and_loading_after_every_step_ends_as_a_straight_run_does(
        index in 0..BUNDLED.len(),
        plan in any_plan(),
    ) {
        let mut game = game_of(index);
        for (step, world) in plan.iter().zip(straight_run(&mut game_of(index), &plan)) {
            play_step(&mut game, step, u64::MAX, &mut DeviceOutput::default());
            game = resumed(&game);
            prop_assert!(*game.world() == world, "after {step:?}");
        }
    }

    #[test]
    fn seeking_finds_each_moment_as_it_was_even_after_a_load(
        index in 0..BUNDLED.len(),
        plan in any_plan(),
        stops: [Index; 4],
    ) {
        let mut game = game_of(index);
        let worlds = straight_run(&mut game, &plan);
        for mut game in [resumed(&game), game] {
            for world in stops.iter().map(|stop| stop.get(&worlds)) {
                seek(&mut game, Moment::at_clock(world.now.clock));
                prop_assert!(game.world() == world, "at {:?}", world.now);
            }
        }
    }

    #[test]
    fn a_detour_that_is_rewound_leaves_no_trace(
        index in 0..BUNDLED.len(),
        plan in any_plan(),
        detour in any_plan(),
        fork: Index,
    ) {
        let (before, after) = plan.split_at(fork.index(plan.len()));
        let (mut straight, mut game) = (game_of(index), game_of(index));
        straight_run(&mut straight, &plan);
        straight_run(&mut game, before);
        let fork = Moment::at_clock(game.world().now.clock);
        straight_run(&mut game, &detour);
        seek(&mut game, fork);
        straight_run(&mut game, after);
        prop_assert!(game.world() == straight.world());
        prop_assert_eq!(game.to_save().log, straight.to_save().log);
    }
}

#[test]
fn rewinding_passes_back_through_every_tick() {
    for name in ["bricks", "ant", "maze", "beam", "amplifiers", "network"] {
        let mut session = bundled(name);
        session.offer(Input::Autopilot(true));
        let ticks = (0..40).map(|_| {
            session.run(1, u64::MAX);
            session.game().world().clone()
        });
        for world in ticks.collect::<Vec<_>>().iter().rev() {
            assert!(session.game().world() == world, "{name} at {:?}", world.now);
            session.seek_back(1);
            while session.job_progress().is_some() {
                session.advance_job();
            }
        }
        let span = session.game().span();
        assert_eq!((span.position, span.length), (1, 40), "{name}");
    }
}

#[test]
fn a_seek_that_is_broken_off_changes_nothing() {
    let mut game = Game::new(intcode("1105,1,0"), Default::default(), DeviceKind::Numbers).unwrap();
    game.set_options(ExecutionOptions { few_snapshots: true, ..ExecutionOptions::default() });
    let mut session = Session::new(game, Store::in_memory());
    session.run(1, 10_000_000);
    let before = session.game().world().clone();
    session.play_within("/back 1000000", 2);
    assert_eq!(session.said(), format!("error: {}", Problem::Cancelled));
    assert_eq!(*session.game().world(), before);
}

#[test]
fn the_first_undo_in_a_long_game_that_is_reopened_replays_little_of_it() {
    let slow_echo = "3,30, 1101,0,2000,31, 1001,31,-1,31, 1005,31,6, 4,30, 1105,1,0";
    let mut game = Game::new(intcode(slow_echo), Default::default(), DeviceKind::Numbers).unwrap();
    straight_run(&mut game, &vec![(vec![Input::Line("7".into())], 5000); 1500]);
    let mut game = resumed(&game);
    let (whole, last_turn) = (game.world().now.steps, game.moment_before_turn(1499));
    let replayed = seek(&mut game, last_turn);
    assert!(replayed < whole / 5, "{replayed} of {whole}");
}
